"""Signed notifications to other systems, sent from an outbox."""
