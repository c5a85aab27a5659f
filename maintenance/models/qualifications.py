"""Until when each tester is qualified."""

from datetime import date

from django.db import models

from records.django_internals.subqueries import given, given_id, prepared_list
from records.models import Record, User, unique


class Qualification(Record):
    user = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name="tester")
    procedure = models.CharField(max_length=30, blank=True, help_text="Blank means every procedure.")
    until = models.DateField("qualified until")
    reference = models.CharField(max_length=200, blank=True, help_text="The course or the certificate.")

    class Meta:
        ordering = ["until", "id"]
        constraints = [
            unique(
                "user",
                "procedure",
                name="qualification_once",
                message="They have this qualification on record. To renew it, change its date.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.user} for {self.procedure or 'every procedure'}"


def has_lapsed(user: User | None, procedure: str, day: date) -> bool | None:
    """None where no qualification of theirs is on record for the procedure."""
    last_day = max(prepared_list(_last_days, [user.pk] if user else [], also=[procedure]), default=None)
    return None if last_day is None else last_day < day


def _last_days() -> models.QuerySet[Qualification, date]:
    covering = models.Q(procedure="") | models.Q(procedure=given(1, "text"))
    return Qualification.objects.filter(covering, user=given_id()).order_by().values_list("until", flat=True)
