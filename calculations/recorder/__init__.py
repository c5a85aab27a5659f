"""The event recorder audit: how cars were driven against the cab code."""
