"""Reads the records of a dossier's scope: its casework, and the state of the railway."""
