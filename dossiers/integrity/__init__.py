"""What makes a dossier checkable: its embedded data, its signatures, and their verification."""
