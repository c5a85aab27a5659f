"""Times that a hazard came about, and the reports that were sent."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from assets.models import Line
from hazards.models.log import Hazard
from records.models import Record


class Occurrence(Record):
    hazard = models.ForeignKey(Hazard, models.PROTECT, related_name="occurrences")
    description = models.CharField("what happened", max_length=300)
    occurred_at = models.DateTimeField("occurred")
    discovered_at = models.DateTimeField("discovered", help_text="Reporting clocks start here.")
    ptc = models.BooleanField("in a PTC system", default=False)
    signal_failure = models.BooleanField("a false proceed or other hazardous signal failure", default=False)
    accident = models.BooleanField(
        "an accident or notifiable event",
        default=False,
        help_text="On an FTA line, one of those that 49 CFR 674.33 lists.",
    )
    retirement_asked = models.BooleanField("asked to be retired", default=False, editable=False)

    class Meta:
        ordering = ["discovered_at", "id"]

    def __str__(self) -> str:
        return self.description

    def clean(self) -> None:
        if (
            self.occurred_at
            and self.discovered_at
            and not self.occurred_at <= self.discovered_at <= timezone.now()
        ):
            raise ValidationError({"discovered_at": "This must lie between the occurrence and now."})

    @property
    def line(self) -> Line:
        return self.hazard.line


class SentReport(Record):
    occurrence = models.ForeignKey(Occurrence, models.PROTECT, related_name="reports")
    citation = models.CharField(max_length=20)
    sent_at = models.DateTimeField("sent")
    recipient = models.CharField(max_length=300)
    content = models.TextField("what was sent", blank=True)

    def __str__(self) -> str:
        return f"{self.citation} to {self.recipient}"
