"""The hazard log."""

from operator import attrgetter

from django.core.exceptions import ValidationError
from django.db import models

from assets.models import Asset, Line
from hazards.models.findings import Finding
from hazards.risk import Probability, Severity, risk_level
from records.models import Evidence, Record, unique


class Hazard(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="hazards")
    code = models.CharField("hazard", max_length=40)
    title = models.CharField(max_length=300)
    category = models.CharField(
        max_length=80, blank=True, help_text="Such as LOS, NRB, ARB or timer extension."
    )
    description = models.TextField(blank=True)
    causes = models.TextField(blank=True, help_text="One on each line.")
    effects = models.TextField(blank=True, help_text="One on each line.")
    mishap = models.CharField(max_length=300, blank=True, help_text="The accident that it could lead to.")
    severity = models.CharField("initial severity", max_length=1, choices=Severity.choices, blank=True)
    probability = models.CharField(
        "initial probability", max_length=1, choices=Probability.choices, blank=True
    )
    target_severity = models.CharField(max_length=1, choices=Severity.choices, blank=True)
    target_probability = models.CharField(max_length=1, choices=Probability.choices, blank=True)
    threshold = models.PositiveIntegerField(
        null=True, blank=True, help_text="How many occurrences are tolerated. Blank means none."
    )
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
    def rating(self) -> tuple[str, str]:
        """The current severity and probability: as first rated, until a verified control says otherwise."""
        rated = [each for each in self.controls.all() if each.verified_at and each.severity]
        latest = max(rated, key=attrgetter("verified_at"), default=None) or self
        return latest.severity, latest.probability

    @property
    def risk(self) -> str | None:
        return risk_level(*self.rating)

    @property
    def status(self) -> str:
        from hazards.life_cycle import status_of

        return status_of(self)


class Control(Record):
    class Precedence(models.IntegerChoices):
        """MIL-STD-882E 4.3.4, most effective first."""

        ELIMINATE = 1, "1 Eliminate by design"
        REDUCE = 2, "2 Reduce by a design change"
        DEVICE = 3, "3 Engineered feature or device"
        WARNING = 4, "4 Warning device"
        PROCEDURE = 5, "5 Signs, procedures, training or protective equipment"

    hazard = models.ForeignKey(Hazard, models.PROTECT, related_name="controls")
    title = models.CharField("control", max_length=300)
    precedence = models.PositiveSmallIntegerField(choices=Precedence.choices)
    owner = models.CharField(max_length=150, blank=True)
    due = models.DateField(null=True, blank=True)
    severity = models.CharField("severity once verified", max_length=1, choices=Severity.choices, blank=True)
    probability = models.CharField(
        "probability once verified", max_length=1, choices=Probability.choices, blank=True
    )
    verified_at = models.DateTimeField("verified", null=True, blank=True)

    class Meta:
        ordering = ["precedence", "id"]

    def __str__(self) -> str:
        return self.title

    def clean(self) -> None:
        if bool(self.severity) != bool(self.probability):
            raise ValidationError("Give both the severity and the probability, or neither.")
        if self.probability == Probability.ELIMINATED and (self.precedence or 0) >= self.Precedence.WARNING:
            raise ValidationError({"probability": "Warnings and procedures cannot eliminate a hazard."})

    @property
    def line(self) -> Line:
        return self.hazard.line


class Decision(Record):
    """A hazard was closed, or its risk accepted. The evidence pins what the signer saw."""

    hazard = models.ForeignKey(Hazard, models.PROTECT, related_name="decisions")
    outcome = models.CharField(max_length=10, choices=[("closed", "Closed"), ("accepted", "Accepted")])
    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="+")

    frozen = "true"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.hazard.code} {self.outcome}"
