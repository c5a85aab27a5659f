"""The watch that is kept on a circuit after a change."""

from django.db import models

from assets.models import Asset, Line
from records.models import Record, User


class Watch(Record):
    """What it shows is worked out from the logs and trouble reports: see `work.watching`."""

    circuit = models.ForeignKey(Asset, models.PROTECT, related_name="+")
    change = models.TextField()
    changed_at = models.DateTimeField("changed")
    until = models.DateTimeField("watched until")
    changed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    # The status of which people were last told.
    told = models.CharField(max_length=20, default="watching", editable=False)

    # Set by `work.watching.add_comparisons`.
    status: str
    comparison: str

    class Meta:
        verbose_name = "watch after a change"
        verbose_name_plural = "watches after a change"
        ordering = ["-changed_at", "-id"]

    def __str__(self) -> str:
        return f"Watch on {self.circuit}"

    @property
    def line(self) -> Line:
        return self.circuit.line
