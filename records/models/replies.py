"""The API's answers to requests that carried an idempotency key. These are not records."""

from django.db import models
from django.utils import timezone


class Reply(models.Model):
    """It names no account and no address, so that it cannot tell who made a confidential report."""

    key = models.CharField(
        max_length=64, primary_key=True, help_text="A keyed hash of the account and its key."
    )
    request = models.CharField(max_length=64, help_text="A keyed hash of what was asked.")
    answer = models.TextField(help_text="Status, headers and body, encrypted.")
    at = models.DateTimeField(default=timezone.now, db_index=True)
    lasting = models.BooleanField(default=False, db_default=False, help_text="Kept for a year, not a day.")

    def __str__(self) -> str:
        return f"reply of {self.at}"
