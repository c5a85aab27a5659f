"""An agency's own value for a limit that nobody publishes."""

from django.db import models

from assets.models.lines import Line
from records.models import Record


class LimitSetting(Record):
    """It counts once a second person approves it. It is then never edited: a later one takes its place."""

    name = models.CharField("limit", max_length=60)
    line = models.ForeignKey(
        Line, models.PROTECT, null=True, blank=True, related_name="+", help_text="Blank for every line."
    )
    value = models.FloatField(help_text="In the limit's own unit.")
    reason = models.TextField(help_text="Why this value is right for your railway.")
    approved_at = models.DateTimeField("approved", null=True, editable=False)
    # What evidence pins. It is empty until approval, so that a proposal makes nothing stale.
    pin_key = models.BigIntegerField(null=True, editable=False)

    frozen = "OLD.approved_at IS NOT NULL"

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.name.replace('_', ' ').capitalize()}: {self.value:g}"
