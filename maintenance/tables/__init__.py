"""The tables of tests, of procedures and of who tests what."""
