"""Signed checkpoints of the history, and its verification."""
