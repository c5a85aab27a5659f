"""Things that happened on the railway, the reports that were sent or found not owed, and what follows."""

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from assets.models import Asset, Line
from hazards.models.log import Hazard
from hazards.models.malfunctions import Malfunction  # noqa: F401 (Django finds the model through this.)
from records import clock
from records.models import Record, User

# The fields that decide which reports are owed. An empty one is a question that nobody has answered.
QUESTIONS = (
    "accident",
    "injured",
    "killed",
    "signal_failure",
    "activation_failure",
    "impact",
    "ptc",
    "processor_based",
    "new_hazard",
    "rider_or_worker_killed",
    "hospitalized",
    "evacuated",
    "hazmat",
    "damage_usd",
    "passenger_train",
    "passenger_main",
)
# Files and programs that leave these out have always meant no. They say “unknown” to leave one open.
NO_WHEN_LEFT_OUT = ("ptc", "signal_failure", "accident")


def _question(
    label: str, help_text: str = "", default: bool | None = None
) -> "models.BooleanField[bool | None, bool | None]":
    return models.BooleanField(label, null=True, blank=True, default=default, help_text=help_text)


def _count(label: str, help_text: str) -> "models.PositiveIntegerField[int | None, int | None]":
    return models.PositiveIntegerField(label, null=True, blank=True, default=None, help_text=help_text)


class Occurrence(Record):
    hazard = models.ForeignKey(Hazard, models.PROTECT, null=True, blank=True, related_name="occurrences")
    # Read `line` instead: an occurrence of a hazard need not have this.
    own_line = models.ForeignKey(
        Line, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="line"
    )
    asset = models.ForeignKey(Asset, models.PROTECT, null=True, blank=True, related_name="occurrences")
    place = models.CharField(
        max_length=200, blank=True, help_text="The milepost, station or street, and the nearest city."
    )
    description = models.CharField("what happened", max_length=300)
    circumstances = models.TextField(blank=True, help_text="The longer account, if there is one.")
    occurred_at = models.DateTimeField("occurred", help_text="Local time. Most clocks start here.")
    discovered_at = models.DateTimeField("discovered", help_text="When the railroad first learned of it.")

    accident = _question(
        "an accident or notifiable event",
        "A collision, derailment or other accident. On an FTA line, also an evacuation for life safety or "
        "an unintended train movement.",
        default=False,
    )
    injured = _count("people injured", "Enter 0 for none. Blank means not known.")
    killed = _count("people killed", "Enter 0 for none. Blank means not known.")
    signal_failure = _question(
        "a false proceed or other hazardous signal failure",
        "Such as a train that the signals lost. A crossing's warning is the next question.",
        default=False,
    )
    activation_failure = _question(
        "an activation failure at a crossing",
        "Under 20 seconds of warning, no warning of a train on the crossing, or over half of a lane's "
        "lights out.",
    )
    impact = _question("an impact at a crossing", "On-track equipment and a vehicle or pedestrian.")
    ptc = _question("in a PTC system", default=False)
    processor_based = _question(
        "in a processor-based product with a safety plan",
        "Under subpart H of part 236. Answer no for relay equipment, for a product in service by "
        "June 6, 2005, and for anything that is not train control.",
    )
    new_hazard = _question("a hazard that the PTC risk analysis had not identified")
    rider_or_worker_killed = _question("a passenger, employee or contractor killed")
    hospitalized = _question("two or more crew members or passengers admitted to a hospital")
    evacuated = _question("a passenger train evacuated")
    hazmat = _question("a tank car or container damaged, with a release or a public evacuation")
    damage_usd = _count("damage ($)", "A first gross estimate, for railroad and other property together.")
    passenger_train = _question("a passenger train damaged")
    passenger_main = _question(
        "a reportable train accident on or fouling a passenger main line",
        "A collision or derailment on a main line with scheduled passenger service, or one that fouls it.",
    )

    cause = models.TextField(blank=True)
    investigator = models.CharField(max_length=150, blank=True)
    investigation = models.TextField("what the investigation found", blank=True)
    investigated_on = models.DateField("investigation completed", null=True, blank=True)
    retirement_asked = models.BooleanField("asked to be retired", default=False, editable=False)

    class Meta:
        ordering = ["discovered_at", "id"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(hazard__isnull=False) | models.Q(own_line__isnull=False),
                name="occurrence_on_a_line",
                violation_error_message="Give its line, its asset or its hazard.",
            )
        ]

    def __str__(self) -> str:
        return self.description

    def clean(self) -> None:
        if self.asset and not (self.hazard or self.own_line):
            self.own_line = self.asset.line
        if not (self.hazard or self.own_line):
            return  # The constraint refuses it, unless its line is given before it is saved.
        line = self.own_line or self.line
        for name, other in (("hazard", self.hazard), ("asset", self.asset)):
            if other and other.line_id != line.pk:
                raise ValidationError({name: f"{other} is not on {line}."})
        both_given = self.occurred_at and self.discovered_at
        if both_given and not self.occurred_at <= self.discovered_at <= timezone.now():
            raise ValidationError({"discovered_at": "This must lie between the occurrence and now."})
        if self.investigated_on and self.investigated_on > clock.today(self.zone):
            raise ValidationError({"investigated_on": "That is in the future."})
        if self.investigated_on and not self.cause:
            raise ValidationError({"cause": "A completed investigation gives a cause, even if undetermined."})

    @property
    def line(self) -> Line:
        line = self.hazard.line if self.hazard else self.own_line
        assert line is not None
        return line

    @line.setter
    def line(self, line: Line) -> None:
        self.own_line = line

    @staticmethod
    def on(line: Line | int) -> models.Q:
        """A filter for the occurrences of a line."""
        return models.Q(hazard__line=line) | models.Q(own_line=line)

    @classmethod
    def label_of(cls, name: str) -> str:
        return next(str(field.verbose_name) for field in cls._meta.concrete_fields if field.name == name)


class SentReport(Record):
    occurrence = models.ForeignKey(Occurrence, models.PROTECT, related_name="reports")
    citation = models.CharField(max_length=20)
    sent_at = models.DateTimeField("sent")
    recipient = models.CharField(max_length=300)
    # Keys of the rulebook's recipients. Where it is empty, they are read from `recipient`.
    told = ArrayField(models.CharField(max_length=20), default=list, blank=True, verbose_name="it reached")
    content = models.TextField("what was sent", blank=True)

    def __str__(self) -> str:
        return f"{self.citation} to {self.recipient}"


class Waiver(Record):
    """A signed decision that a report is not owed. `facts` are those that its signer knew to hold."""

    occurrence = models.ForeignKey(Occurrence, models.PROTECT, related_name="waivers")
    citation = models.CharField(max_length=20)
    ground = models.TextField()
    signed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    signed_at = models.DateTimeField("signed")
    facts = ArrayField(models.CharField(max_length=40), default=list)

    class Meta:
        ordering = ["-id"]
        verbose_name = "decision that a report is not owed"
        verbose_name_plural = "decisions that a report is not owed"

    def __str__(self) -> str:
        return f"{self.citation} is not owed"


class FollowUp(Record):
    occurrence = models.ForeignKey(Occurrence, models.PROTECT, related_name="follow_ups")
    title = models.CharField("action", max_length=300)
    owner = models.CharField(max_length=150, help_text="A user name or full name gets its notices.")
    due = models.DateField()
    done_on = models.DateField("done", null=True, editable=False)
    outcome = models.TextField("what was done", blank=True)

    class Meta:
        ordering = [models.F("done_on").desc(nulls_first=True), "due", "id"]
        verbose_name = "follow-up action"

    def __str__(self) -> str:
        return self.title

    @property
    def line(self) -> Line:
        return self.occurrence.line

    @property
    def status(self) -> str:
        today = clock.today(self.zone)
        if self.done_on and self.done_on <= today:
            return "done"
        return "overdue" if self.due < today else "pending"
