"""Signing in, second factors, API tokens and account management."""
