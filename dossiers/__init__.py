"""PDF dossiers: assemble, render, sign, verify."""
