"""Files of brake tests and recorder downloads, and the brake rates that designs rely on."""

from django.db import models

from analyses import kinds
from analyses.models.bases import OfFleet
from assets.models.fields import measure, source_field
from records.models import unique


class DataFile(OfFleet):
    service = models.CharField(max_length=20, choices=kinds.choices, editable=False)
    name = models.CharField(max_length=255, editable=False)
    sha256 = models.CharField("SHA-256", max_length=64, editable=False)
    ends_at = models.DateTimeField("last sample", null=True, editable=False)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class DesignRate(OfFleet):
    """A brake rate that tests must support. Approving a model adds its rate."""

    rate_mphps = measure("rate (mph/s)", 8, 0.1)
    source = source_field()

    class Meta:
        ordering = ["fleet_id", "-rate_mphps"]
        constraints = [
            unique("fleet", "rate_mphps", name="analyses_design_rate", message="That rate is listed.")
        ]

    def __str__(self) -> str:
        return f"{self.rate_mphps:g} mph/s for {self.fleet.code}"
