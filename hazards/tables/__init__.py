"""The tables of the hazard log."""
