"""The hazard log."""

from django.db import models

from assets.models import Asset, Line
from hazards.models.findings import Finding
from hazards.risk import Probability, Severity, risk_level
from records.models import Record, unique


class Hazard(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="hazards")
    code = models.CharField("hazard", max_length=40)
    title = models.CharField(max_length=300)
    category = models.CharField(
        max_length=80, blank=True, help_text="Such as LOS, NRB, ARB or timer extension."
    )
    description = models.TextField(blank=True)
    severity = models.CharField(max_length=1, choices=Severity.choices, blank=True)
    probability = models.CharField(max_length=1, choices=Probability.choices, blank=True)
    owner = models.CharField(
        max_length=150, blank=True, help_text="The person or department that answers for it."
    )
    assets = models.ManyToManyField(Asset, blank=True, related_name="hazards")
    findings = models.ManyToManyField(Finding, blank=True, related_name="hazards")
    source = models.TextField(blank=True, help_text="Where the facts and the rating come from.")

    needs = ("line",)

    class Meta:
        ordering = ["code", "id"]
        constraints = [
            unique("line", "code", name="hazard_code", message="The line has a hazard with this code.")
        ]

    def __str__(self) -> str:
        return f"{self.code} {self.title}"

    @property
    def risk(self) -> str | None:
        return risk_level(self.severity, self.probability)

    @property
    def status(self) -> str:
        return "assessed" if self.risk else "reported"
