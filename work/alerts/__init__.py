"""Alerts: who is told of bad news, and what happens when nobody answers."""
