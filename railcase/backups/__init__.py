"""Backups: one ZIP file with every table, stored file and key.

Tables are in PostgreSQL's COPY text format, and the schema is a list of migrations. The output of pg_dump
would not do: that of the embedded version does not load into an older server.
"""

FORMAT = 1
MANIFEST = "manifest.json"
# Values are written and read in one form, whatever the two servers' settings are.
SAME_TEXT = """SET LOCAL client_encoding = 'UTF8'; SET LOCAL DateStyle = 'ISO'; SET LOCAL timezone = 'UTC';
SET LOCAL IntervalStyle = 'postgres'; SET LOCAL extra_float_digits = 3; SET LOCAL statement_timeout = 0"""
