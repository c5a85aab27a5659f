"""Signed messages to other systems, from an outbox."""

from records import moved_names

moved_names.install()
