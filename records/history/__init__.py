"""Audited transactions, the triggers that log them, signatures, and views of the past."""
