"""Crews, their planned week, and each maintainer's own work."""
