"""Stored files, attachments, and the files that commands write."""
