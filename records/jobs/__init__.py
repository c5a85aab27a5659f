"""Background jobs, periodic duties, the heartbeat, and the notices that workers mail."""
