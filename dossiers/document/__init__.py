"""The types of a dossier's data. Issued dossiers embed these fields, so their names must last.

Dates and times are text, in the line's time zone, and empty where there is none.
"""
