"""Braking models, their approval, what-if scenarios and measured stops."""

from typing import Any

from django.db import models

from analyses.models.bases import OfFleet, checking
from assets.models import Line
from assets.models.fields import measure, source_field
from calculations.braking import Model
from calculations.braking.scenarios import BASELINE, parse_changes
from calculations.checks import BadInput
from records.models import Record, unique


class BrakingModel(OfFleet):
    """One revision of a vehicle type's model. Once approved it never changes: a new revision replaces it."""

    class Standing(models.TextChoices):
        DRAFT = "draft"
        APPROVED = "approved"
        PUBLISHED = "published", "Adopted from a published report, unsigned"

    revision = models.PositiveIntegerField(editable=False)
    definition = models.TextField(help_text="In TOML, as for calc braking: rate, timers and each [[speed]].")
    standing = models.CharField(max_length=10, choices=Standing, default=Standing.DRAFT, editable=False)
    source = source_field()

    frozen = "OLD.standing <> 'draft'"

    class Meta:
        ordering = ["fleet_id", "-revision"]
        constraints = [
            unique("fleet", "revision", name="analyses_model_revision", message="That revision exists.")
        ]

    def __str__(self) -> str:
        return f"{self.fleet.code} model, revision {self.revision}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self.revision:
            earlier = BrakingModel.everything.filter(fleet=self.fleet)
            self.revision = max(earlier.values_list("revision", flat=True), default=0) + 1
        super().save(*args, **kwargs)

    @property
    def parameters(self) -> Model:
        return Model.from_toml(self.definition)

    def clean(self) -> None:
        with checking("definition"):
            Model.from_toml(self.definition)


class ModelApproval(Record):
    """Puts a model into service. Evidence pins these and not the models, so that a draft disturbs nothing."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    model = models.OneToOneField(BrakingModel, models.PROTECT, related_name="approval")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"approval of {self.model}"


class Scenario(Record):
    """A change that is on offer. It takes part in what-if runs only."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="scenarios")
    name = models.CharField(max_length=100)
    changes = models.TextField(
        help_text="KEY=VALUE, separated by semicolons: response_s=0; speed.15.recognition_s=3.2; "
        "block.1T-3T.length_ft=640; section.S2.speed_mph=45"
    )

    class Meta:
        ordering = ["id"]
        constraints = [
            unique("line", "name", name="analyses_scenario_name", message="The line has such a scenario.")
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def parsed(self) -> dict[str, float | bool]:
        return parse_changes(self.changes.replace("\n", ";").split(";"))

    def clean(self) -> None:
        with checking("changes"):
            if not self.parsed or self.name == BASELINE:
                raise BadInput(f"Give at least one change, and a name other than {BASELINE!r}.")


class MeasuredStop(OfFleet):
    name = models.CharField("stop", max_length=100)
    authorized_mph = measure("authorized speed (mph)", 250, 1)
    entry_mph = measure("entry speed (mph)", 250, 1, null=True, blank=True)
    grade_pct = measure("grade (%)", 15, -15, default=0)
    distance_ft = measure("distance (ft)", 100_000, 1, help_text="From the code change to rest.")
    source = source_field()

    class Meta:
        ordering = ["id"]
        constraints = [unique("fleet", "name", name="analyses_stop_name", message="That stop is on record.")]

    def __str__(self) -> str:
        return self.name
