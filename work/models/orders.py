"""Work orders, the trouble reports behind them, and what was done to protect a circuit that failed."""

from django.db import models
from django.db.models import Q, QuerySet
from django.utils import timezone

from assets.models import Asset, Line
from assets.models.register import same_line
from hazards.models import Finding
from maintenance.models import Crew, PeriodicTest
from records import clock
from records.models import Record, User, unique
from work.models.lists import Cause, Remedy, Symptom


class Priority(models.TextChoices):
    """The most pressing comes first. Planned work is no trouble."""

    UNSAFE = "unsafe"
    RESTRICTIVE = "restrictive"
    ROUTINE = "routine"
    PLANNED = "planned"


URGENT = (Priority.UNSAFE, Priority.RESTRICTIVE)


_RANKS = {priority: rank for rank, priority in enumerate(Priority.values)}


class WorkOrder(Record):
    class Status(models.TextChoices):
        OPEN = "open"
        DONE = "done"
        CANCELLED = "cancelled", "Canceled"

    class Origin(models.TextChoices):
        ENTERED = "entered", "Entered or imported"
        FAILURE = "failure", "A check failed"
        DOUBT = "doubt", "A pass no longer holds"
        TROUBLE = "trouble", "Trouble was reported"

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    code = models.CharField("work order", max_length=60)
    asset = models.ForeignKey(Asset, models.PROTECT, null=True, blank=True, related_name="work_orders")
    title = models.CharField(max_length=300)
    description = models.TextField(blank=True)
    priority = models.CharField(max_length=12, choices=Priority.choices, default=Priority.ROUTINE)
    origin = models.CharField("opened because", max_length=10, choices=Origin.choices, default=Origin.ENTERED)
    finding = models.ForeignKey(Finding, models.PROTECT, null=True, blank=True, related_name="work_orders")
    # Which of the finding's spells it answers: see `hazards.finding_spells`.
    spell = models.BigIntegerField(null=True, editable=False)
    crew = models.ForeignKey(Crew, models.PROTECT, null=True, blank=True, related_name="+")
    assignee = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    outside_assignee = models.CharField("assignee with no account", max_length=150, blank=True)
    due = models.DateField(null=True, blank=True)
    opened_at = models.DateTimeField("opened", default=timezone.now)
    opened_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    closed_at = models.DateTimeField("closed", null=True, blank=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    cancelled = models.BooleanField("canceled", default=False)
    cause = models.ForeignKey(Cause, models.PROTECT, null=True, blank=True, related_name="+")
    remedy = models.ForeignKey(Remedy, models.PROTECT, null=True, blank=True, related_name="+")
    closing_note = models.TextField(blank=True)
    external_id = models.CharField(
        "external id", max_length=100, blank=True, help_text="What a maintenance system calls it."
    )
    # When it will have been open too long, until that has been recorded.
    check_at = models.DateTimeField(null=True, editable=False, db_index=True)

    unlogged = ("check_at",)
    # What a webhook may say of it besides its status.
    identifiers = ("code", "external_id")

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["asset"], condition=Q(closed_at=None), name="work_order_open")]
        constraints = [
            unique(
                "line", "code", name="work_order_code", message="The line has a work order of this number."
            ),
            models.UniqueConstraint(
                fields=["line", "external_id"],
                condition=Q(retired=False) & ~Q(external_id=""),
                name="work_order_external_id",
                violation_error_message="Another work order of the line has this external id.",
            ),
            models.CheckConstraint(
                condition=Q(closed_at=None)
                | Q(cancelled=True)
                | Q(cause__isnull=False, remedy__isnull=False),
                name="work_order_closes_with_both",
                violation_error_message="A work order closes only with a cause and a remedy.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.code} {self.title}"

    @property
    def status(self) -> str:
        """As of the clock."""
        if not self.closed_at or (clock.is_past() and self.closed_at > clock.now(self.zone)):
            return self.Status.OPEN.value
        return self.Status.CANCELLED.value if self.cancelled else self.Status.DONE.value

    @property
    def rank(self) -> int:
        return _RANKS[self.priority]

    def clean(self) -> None:
        same_line(self, "asset")


def orders_by_then() -> QuerySet[WorkOrder]:
    """Those that had been opened, as of the clock."""
    return (
        WorkOrder.objects.filter(opened_at__lte=clock.now()) if clock.is_past() else WorkOrder.objects.all()
    )


def is_open() -> Q:
    return Q(closed_at=None) | Q(closed_at__gt=clock.now()) if clock.is_past() else Q(closed_at=None)


def open_orders() -> QuerySet[WorkOrder]:
    return orders_by_then().filter(is_open())


class TroubleReport(Record):
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="+")
    symptom = models.ForeignKey(Symptom, models.PROTECT, related_name="+")
    note = models.TextField(blank=True)
    seen_at = models.DateTimeField("seen")
    reported_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    order = models.ForeignKey(WorkOrder, models.PROTECT, related_name="reports", verbose_name="work order")
    key = models.UUIDField(null=True, blank=True, unique=True)

    frozen = "true"

    class Meta:
        ordering = ["-seen_at", "-id"]

    def __str__(self) -> str:
        return f"{self.symptom} on {self.asset}"

    @property
    def line(self) -> Line:
        return self.asset.line


class Protection(Record):
    """An answer to the question that a failed test asks. A later answer takes its place."""

    class Measure(models.TextChoices):
        OUT_OF_SERVICE = "out_of_service", "Left out of service"
        RESTRICTED = "restricted", "Trains restricted over it"
        IN_SERVICE = "in_service", "Left in service with no restriction"

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="+", verbose_name="circuit")
    test = models.ForeignKey(PeriodicTest, models.PROTECT, related_name="+", verbose_name="failed test")
    measure = models.CharField("what was done", max_length=20, choices=Measure.choices)
    reason = models.TextField("details or reason", blank=True)
    at = models.DateTimeField("done")
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    key = models.UUIDField(null=True, blank=True, unique=True)

    frozen = "true"

    class Meta:
        ordering = ["-at", "-id"]

    def __str__(self) -> str:
        return f"{self.asset}: {self.get_measure_display().lower()}"

    @property
    def line(self) -> Line:
        return self.asset.line
