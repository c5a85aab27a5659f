"""Turns that data into pages, and the pages into a PDF. Nothing here reads the database."""
