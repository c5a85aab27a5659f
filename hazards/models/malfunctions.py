"""The log of crossing malfunctions."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from assets.models import Asset, Kind, Line
from records import clock
from records.models import Record, unique


class Malfunction(Record):
    """A credible report that a crossing's warning system has malfunctioned (49 CFR 234.105 to 234.109)."""

    class Type(models.TextChoices):
        ACTIVATION_FAILURE = "activation_failure", "Activation failure"
        PARTIAL = "partial_activation", "Partial activation"
        FALSE = "false_activation", "False activation"

    class Protection(models.TextChoices):
        NONE = "none", "No flagger or officer"
        SOME_FLAGGERS = "some_flaggers", "A flagger, but not for each direction"
        FLAGGERS = "flaggers", "A flagger for each direction"
        OFFICER = "officer", "A uniformed officer"

    crossing = models.ForeignKey(
        Asset, models.PROTECT, related_name="malfunctions", limit_choices_to={"kind": Kind.CROSSING}
    )
    kind = models.CharField(max_length=20, choices=Type.choices)
    received_at = models.DateTimeField("report received")
    reported_by = models.CharField(
        max_length=150, blank=True, help_text="Such as a train crew or the police."
    )
    description = models.CharField("what was reported", max_length=200, blank=True)
    highway = models.CharField(
        max_length=200, blank=True, help_text="Blank means the crossing's description."
    )
    dot_number = models.CharField(
        "DOT inventory number",
        max_length=7,
        blank=True,
        validators=Asset._meta.get_field("dot_number").validators[:1],
        help_text="Blank means the crossing's.",
    )
    crews_told_at = models.DateTimeField(
        "train crews told", null=True, blank=True, help_text="And any other railroad that uses the crossing."
    )
    police_told_at = models.DateTimeField("police told", null=True, blank=True)
    protection = models.CharField(
        "warning for highway users", max_length=20, choices=Protection.choices, default=Protection.NONE
    )
    taken_out_of_service = models.BooleanField("warning system taken out of service", default=False)
    actions = models.TextField("actions before repair", blank=True)
    repaired_at = models.DateTimeField("repaired", null=True, blank=True)
    repair = models.TextField("what was found and done", blank=True)
    occurrence = models.ForeignKey(
        "hazards.Occurrence", models.PROTECT, null=True, blank=True, related_name="malfunctions"
    )

    class Meta:
        ordering = [models.F("repaired_at").desc(nulls_first=True), "received_at", "id"]
        verbose_name = "crossing malfunction"
        constraints = [
            unique(
                "crossing",
                "received_at",
                name="malfunction_logged_once",
                message="A report for this crossing at this time is in the log already.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} at {self.crossing}"

    def clean(self) -> None:
        if self.crossing_id:
            self.highway = self.highway or self.crossing.name
            self.dot_number = self.dot_number or self.crossing.dot_number
        if not self.received_at:
            return
        if self.received_at > timezone.now():
            raise ValidationError({"received_at": "That is in the future."})
        for name in ("crews_told_at", "police_told_at", "repaired_at"):
            at = getattr(self, name)
            if at and not self.received_at <= at <= timezone.now():
                raise ValidationError({name: "This must lie between the report and now."})

    @property
    def line(self) -> Line:
        return self.crossing.line

    @property
    def status(self) -> str:
        return "repaired" if self.repaired_at and self.repaired_at <= clock.now(self.zone) else "open"
