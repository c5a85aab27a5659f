"""The hazard log. Its fields are those of MIL-STD-882E, Task 106."""

from collections.abc import Callable
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from assets.models import Asset, Line
from hazards.models.findings import Finding
from hazards.models.matrices import Matrix, matrix_of, scale_of
from hazards.risk import CODE_LENGTH, RATING_FIELDS, Cell, Scale
from records import clock
from records.models import Evidence, Record, User, detail, unique


def _code(label: str) -> Any:
    return models.CharField(label, max_length=CODE_LENGTH, blank=True)


def _words(help_text: str = "", label: str | None = None) -> Any:
    return models.CharField(label, max_length=300, blank=True, help_text=help_text)


class Imported(Record):
    """A record whose status needs a signature, which no file can bring with it."""

    stated_status = models.CharField(
        "status in the file that it came from", max_length=20, blank=True, editable=False
    )

    class Meta:
        abstract = True


class Hazard(Imported):
    line = models.ForeignKey(Line, models.PROTECT, related_name="hazards")
    code = models.CharField("hazard", max_length=40)
    title = models.CharField(max_length=300)
    category = models.CharField(
        max_length=80,
        blank=True,
        help_text="Such as LOS, NRB, ARB or timer extension. It takes in the findings of this kind.",
    )
    description = models.TextField(blank=True)
    system = detail(_words("Such as train detection."))
    subsystem = detail(_words())
    applicability = detail(_words("The hardware and software versions that it concerns."))
    mode = detail(_words("When it can arise, such as revenue service or degraded working.", "system mode"))
    requirements = detail(_words("The specifications and rules that bear on it.", "requirement references"))
    causes = models.TextField(blank=True, help_text="One on each line.")
    effects = models.TextField(blank=True, help_text="One on each line.")
    mishap = _words("The accident that it could lead to.")
    matrix = models.ForeignKey(Matrix, models.PROTECT, null=True, editable=False, related_name="+")
    severity = _code("initial severity")
    probability = _code("initial probability")
    target_severity = _code("target severity")
    target_probability = _code("target probability")
    event_risk = detail(_words("The risk during each test or special move, such as “Cutover night: 1D”."))
    threshold = models.PositiveIntegerField(
        null=True,
        blank=True,
        help_text="How many occurrences the safety plan tolerates within the window. Blank means none.",
    )
    threshold_days = models.PositiveIntegerField(
        "threshold window (days)",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(36_500)],
        help_text="The period over which the plan counts them, such as 365.",
    )
    # What still counts after one person has eased the rating (as a Cell's key) or the threshold.
    held_rating = models.CharField("rating held until confirmed", max_length=40, blank=True)
    held_threshold = models.PositiveIntegerField("threshold held until confirmed", null=True, editable=False)
    held_threshold_days = models.PositiveIntegerField(
        "window held until confirmed", null=True, editable=False
    )
    # A control that was verified earlier answered a milder hazard, so its rating no longer counts.
    raised_at = models.DateTimeField("rating last raised", null=True, editable=False)
    owner = models.CharField(
        max_length=150, blank=True, help_text="Who answers for it. A user name or full name gets its notices."
    )
    organization = detail(_words(label="owner's organization"))
    hazardous_materials = detail(_words())
    reported_on = models.DateField(null=True, blank=True, help_text="Blank means the day that it was logged.")
    confidential = models.BooleanField("reported confidentially", default=False, editable=False)
    assets = models.ManyToManyField(Asset, blank=True, related_name="hazards")
    findings = models.ManyToManyField(Finding, blank=True, related_name="hazards")
    duplicate_of = models.ForeignKey(
        "self", models.PROTECT, null=True, editable=False, related_name="duplicates"
    )
    # Set while a merge or a rejection waits for a second person.
    removal_asked_by = models.ForeignKey(User, models.PROTECT, null=True, editable=False, related_name="+")
    source = models.TextField(blank=True, help_text="Where the facts and the rating come from.")

    needs = ("line",)
    # Set by `models.status`, whose queries are built on the classes of this file.
    annotated: ClassVar[Callable[..., "models.QuerySet[Hazard]"]]

    changes_by_line = True
    never_awaited = ("raised_at",)

    class Meta:
        ordering = ["code", "id"]
        constraints = [
            unique("line", "code", name="hazard_code", message="The line has a hazard with this code.")
        ]
        indexes = [models.Index(fields=["code", "id"])]

    def __str__(self) -> str:
        return f"{self.code} {self.title}"

    @property
    def scale(self) -> Scale:
        return scale_of(self.matrix)

    @property
    def initial(self) -> Cell:
        return Cell(self.matrix_id or 0, self.severity, self.probability)

    @property
    def current(self) -> Cell:
        return Cell.parse(self._derived("cell"))

    @property
    def rating(self) -> tuple[str, str]:
        """The current severity and probability."""
        return self.current[1:]

    @property
    def risk(self) -> str | None:
        return self._derived("level")

    @property
    def status(self) -> str:
        return self._derived("standing")

    @property
    def awaits_confirmation(self) -> bool:
        return bool(self.held_rating) or self.held_threshold is not None

    @property
    def is_bound(self) -> bool:
        """Whether it keeps its matrix. Until it has some rating, it follows its line's."""
        return bool(self.held_rating or any(getattr(self, name) for name in RATING_FIELDS))

    def matrix_in_force(self) -> Matrix | None:
        return self.matrix if self.is_bound else matrix_of(self.line)

    def _derived(self, name: str) -> Any:
        """As `with_status_and_risk` loaded it, or else from a query of its own."""
        if name in vars(self):
            return vars(self)[name]
        return Hazard.annotated(Hazard.everything, name).values_list(name, flat=True).get(pk=self.pk)


class Control(Imported):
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
    against = _words("One of the hazard's causes or effects. Blank means every cause.", "acts against")
    applicability = _words("The hardware or software version that carries it.")
    owner = models.CharField(max_length=150, blank=True)
    due = models.DateField(null=True, blank=True)
    method = _words("The test, analysis or inspection that will show that it works.", "verification method")
    severity = _code("severity once verified")
    probability = _code("probability once verified")
    set_aside = models.BooleanField("considered, and not selected", default=False)
    done_at = models.DateTimeField("marked done", null=True, editable=False)
    done_by = models.ForeignKey(
        User, models.PROTECT, null=True, editable=False, related_name="+", verbose_name="marked done by"
    )
    verified_at = models.DateTimeField("verified", null=True, blank=True)

    class Meta:
        ordering = ["precedence", "id"]
        indexes = [
            models.Index(
                "hazard", models.F("verified_at").asc(nulls_first=True), "id", name="control_progress"
            )
        ]

    def __str__(self) -> str:
        return self.title

    def clean(self) -> None:
        if bool(self.severity) != bool(self.probability):
            raise ValidationError("Give both the severity and the probability, or neither.")
        if not (self.severity and self.hazard_id):
            return
        scale = scale_of(self.hazard.matrix_in_force())
        check_codes(self, scale, "severity", "probability")
        level = scale.cells[self.severity, self.probability]
        if level.casefold() == "eliminated" and (self.precedence or 0) >= self.Precedence.WARNING:
            raise ValidationError({"probability": "Warnings and procedures cannot eliminate a hazard."})

    @property
    def line(self) -> Line:
        return self.hazard.line

    @property
    def status(self) -> str:
        """An owner's word that it is done does not end its lateness. A verification does."""
        if self.set_aside:
            return "not_selected"
        if self.verified_at and self.verified_at <= clock.now():
            return "verified"
        if self.due and self.due < clock.today(self.zone):
            return "overdue"
        if self.done_at and self.done_at <= clock.now():
            return "to_verify"
        return "proposed"

    @property
    def is_engineered(self) -> bool:
        """It works without anyone having to notice or obey it."""
        return self.precedence < self.Precedence.WARNING

    def rates(self, hazard: Hazard) -> bool:
        """Whether it carries a rating, and was verified since the hazard was last rated higher."""
        if not (self.severity and self.verified_at):
            return False
        return hazard.raised_at is None or self.verified_at >= hazard.raised_at


class Decision(Record):
    """A hazard was settled or reopened. The evidence pins what the person who decided saw."""

    hazard = models.ForeignKey(Hazard, models.PROTECT, related_name="decisions")
    outcome = models.CharField(
        max_length=10,
        choices=[
            (each, each.capitalize()) for each in ("closed", "accepted", "reopened", "merged", "rejected")
        ],
    )
    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="+")
    authority = _words("The signer's title and organization.")
    concurrence = _words("Who concurred for those exposed to the risk: title, organization and date.")
    document = _words("Where the signed paper is kept, if there is one.")

    frozen = "true"

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["hazard", "id"])]

    def __str__(self) -> str:
        return f"{self.hazard.code} {self.outcome}"

    @property
    def line(self) -> Line:
        return self.hazard.line


def check_codes(record: Record, scale: Scale, *fields: str) -> None:
    for name in fields:
        if (code := getattr(record, name)) and code not in scale.axis(name):
            known = ", ".join(scale.axis(name).values())
            raise ValidationError({name: f"“{code}” is not on this hazard's matrix, which has: {known}."})
