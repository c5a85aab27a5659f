"""Who is in a crew, and what each is to do on which night."""

from django.db import models
from django.db.models import Q
from django.utils import timezone

from assets.models import Asset, Line
from maintenance.models import Crew
from records.models import Record, User, unique
from work.models.orders import WorkOrder


class Member(Record):
    crew = models.ForeignKey(Crew, models.PROTECT, related_name="members")
    user = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name="person")
    supervisor = models.BooleanField("supervises it", default=False)

    class Meta:
        verbose_name = "crew member"
        ordering = ["crew_id", "-supervisor", "id"]
        constraints = [unique("crew", "user", name="member_once", message="They are already in this crew.")]

    def __str__(self) -> str:
        return f"{self.user} in {self.crew}"


class Booking(Record):
    """A test of an asset, or a work order, planned for a person and a night."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    crew = models.ForeignKey(Crew, models.PROTECT, related_name="+")
    person = models.ForeignKey(User, models.PROTECT, related_name="+")
    night = models.DateField(db_index=True, help_text="The day on which the shift begins.")
    asset = models.ForeignKey(Asset, models.PROTECT, null=True, blank=True, related_name="+")
    procedure = models.CharField(max_length=30, blank=True)
    order = models.ForeignKey(
        WorkOrder, models.PROTECT, null=True, blank=True, related_name="bookings", verbose_name="work order"
    )
    planned_at = models.DateTimeField("planned", default=timezone.now)

    # Set by `work.week.progress.add_progress`.
    status: str
    done_by: Record | None

    class Meta:
        verbose_name = "planned job"
        ordering = ["-night", "id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(order__isnull=False, procedure="")
                | (Q(order=None, asset__isnull=False) & ~Q(procedure="")),
                name="booking_of_one_job",
                violation_error_message="Plan either a work order, or a test of an asset.",
            )
        ]

    def __str__(self) -> str:
        return str(self.order) if self.order else f"{self.procedure} of {self.asset}"
