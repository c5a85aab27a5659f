"""Brake rate tests: what measured stops say about the rate that the signalling assumes."""
