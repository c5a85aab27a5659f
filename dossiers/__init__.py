"""PDF dossiers: assemble, render, sign, verify."""

from records import moved_names

moved_names.install()
