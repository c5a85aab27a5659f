"""The import and export mechanism that each kind of table plugs into."""
