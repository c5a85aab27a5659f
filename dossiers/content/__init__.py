"""What a dossier says, gathered from the records as plain data."""
