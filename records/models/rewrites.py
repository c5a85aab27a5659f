"""Tells when a table that has no history was written."""

from django.db import models


class Rewrite(models.Model):
    """The mark is new after each transaction that writes the table. See `records.remembering`."""

    table_name = models.CharField(max_length=63, primary_key=True)
    mark = models.UUIDField()

    def __str__(self) -> str:
        return self.table_name
