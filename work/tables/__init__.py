"""Work, as tables to import and export."""
