"""Software versions, as approved and as installed."""
