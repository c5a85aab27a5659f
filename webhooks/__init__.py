"""Signed messages to other systems, from an outbox."""
