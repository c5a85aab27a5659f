"""Alerts, what each is about, who was told, and the chain that an agency sets."""

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import Q, QuerySet

from assets.models import Asset, Line
from hazards.models import Finding, Occurrence
from maintenance.models import Crew
from records import clock
from records.models import Record, User
from records.roles import STAFF
from work.models.orders import WorkOrder

WEEK_MINUTES = 7 * 24 * 60


class Topic(models.TextChoices):
    UNSAFE = "unsafe", "Unsafe conditions"
    REPORTING = "reporting", "Accidents and reporting clocks"


class Alert(Record):
    """All the bad news that one act brought for one line, topic and crew."""

    class Status(models.TextChoices):
        WAITING = "unacknowledged"
        ESCALATED = "escalated"
        ACKNOWLEDGED = "acknowledged"
        WITHDRAWN = "withdrawn"

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    topic = models.CharField(max_length=10, choices=Topic.choices)
    crew = models.ForeignKey(Crew, models.PROTECT, null=True, blank=True, related_name="+")
    title = models.TextField()
    raised_at = models.DateTimeField("raised")
    raised_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    # The minutes of the last step of the chain that it has taken.
    reached = models.PositiveIntegerField(null=True, editable=False)
    escalated_at = models.DateTimeField("first escalated", null=True, blank=True)
    next_at = models.DateTimeField("goes further up", null=True, blank=True, db_index=True)
    acknowledged_at = models.DateTimeField("acknowledged", null=True, blank=True)
    acknowledged_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    answer = models.TextField("what is being done", blank=True)
    withdrawn_at = models.DateTimeField("withdrawn", null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Alert {self.code}"

    @property
    def code(self) -> str:
        return f"A-{self.pk}"

    @property
    def status(self) -> str:
        """As of the clock."""
        for status, at in (
            (self.Status.WITHDRAWN, self.withdrawn_at),
            (self.Status.ACKNOWLEDGED, self.acknowledged_at),
            (self.Status.ESCALATED, self.escalated_at),
        ):
            if at and not (clock.is_past() and at > clock.now(self.zone)):
                return status.value
        return self.Status.WAITING.value


def alerts_by_then() -> QuerySet[Alert]:
    return Alert.objects.filter(raised_at__lte=clock.now()) if clock.is_past() else Alert.objects.all()


def is_unanswered() -> Q:
    """Neither acknowledged nor withdrawn, as of the clock."""
    unacknowledged, standing = Q(acknowledged_at=None), Q(withdrawn_at=None)
    if clock.is_past():
        unacknowledged |= Q(acknowledged_at__gt=clock.now())
        standing |= Q(withdrawn_at__gt=clock.now())
    return unacknowledged & standing


class AlertItem(Record):
    """One cause. While it has not ended, the same `key` raises no other alert."""

    alert = models.ForeignKey(Alert, models.PROTECT, related_name="items")
    key = models.CharField(max_length=200)
    text = models.TextField()
    asset = models.ForeignKey(Asset, models.PROTECT, null=True, blank=True, related_name="+")
    finding = models.ForeignKey(Finding, models.PROTECT, null=True, blank=True, related_name="+")
    order = models.ForeignKey(WorkOrder, models.PROTECT, null=True, blank=True, related_name="+")
    occurrence = models.ForeignKey(Occurrence, models.PROTECT, null=True, blank=True, related_name="+")
    citation = models.CharField(max_length=60, blank=True)
    ended_at = models.DateTimeField("ended", null=True, blank=True)
    ending = models.TextField("how it ended", blank=True)
    withdrawn = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["key"], condition=Q(ended_at=None), name="one_alert_for_a_cause")
        ]

    def __str__(self) -> str:
        return self.text


class Telling(Record):
    """Somebody was told. `minutes` is the step of the chain."""

    alert = models.ForeignKey(Alert, models.PROTECT, related_name="tellings")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    minutes = models.PositiveIntegerField()
    at = models.DateTimeField()

    frozen = "true"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.user} was told"


class ChainStep(Record):
    line = models.ForeignKey(
        Line,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Blank means every line that has no chain of its own.",
    )
    topic = models.CharField(
        "alerts of", max_length=10, choices=Topic.choices, blank=True, help_text="Blank means all alerts."
    )
    minutes = models.PositiveIntegerField(
        "after (minutes)",
        default=0,
        validators=[MaxValueValidator(WEEK_MINUTES)],
        help_text="Counted from the alert, while nobody has acknowledged it. 0 means at once.",
    )
    people = models.ManyToManyField(User, blank=True, related_name="+")
    role = models.CharField(
        "everyone who is a", max_length=20, choices=[(r.value, r.label) for r in STAFF], blank=True
    )
    crew = models.BooleanField("the crew of the room", default=False)

    class Meta:
        verbose_name = "step of the alert chain"
        verbose_name_plural = "steps of the alert chain"
        ordering = ["line_id", "topic", "minutes", "id"]

    def __str__(self) -> str:
        return f"After {self.minutes} min" if self.minutes else "At once"
