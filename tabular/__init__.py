"""Reads CSV and workbooks as people save them, and writes them safely. No Django."""
