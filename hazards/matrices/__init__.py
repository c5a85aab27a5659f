"""Risk matrices: how one is approved, and what is counted in its cells."""
