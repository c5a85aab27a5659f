"""Engineering as pure typed functions. No Django, no clock, no database."""
