"""Duties that recur, and each time that one was done."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from assets.models import Asset, Line
from assets.models.register import same_line
from records.models import Record, unique


class RecurringDuty(Record):
    class Counting(models.TextChoices):
        FIXED = "fixed", "On fixed dates, counted from the first"
        FROM_LAST = "from_last", "From when it was last done"

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    title = models.CharField("duty", max_length=200)
    asset = models.ForeignKey(Asset, models.PROTECT, null=True, blank=True, related_name="+")
    citation = models.CharField(max_length=100, blank=True, help_text="The rule or plan that requires it.")
    owner = models.CharField(max_length=150, help_text="A user name or full name gets its notices.")
    recipient = models.CharField(max_length=200, blank=True)
    months = models.PositiveSmallIntegerField(
        "every (months)", validators=[MinValueValidator(1), MaxValueValidator(600)]
    )
    counting = models.CharField(max_length=10, choices=Counting.choices, default=Counting.FIXED)
    first_due = models.DateField(
        null=True, blank=True, help_text="Until this is given, its status is unknown."
    )
    content = models.TextField("what it must hold", blank=True)
    # The key of the federal duty in fixtures/duties.toml that it stands for.
    federal = models.CharField(max_length=40, blank=True)

    needs = ("line",)

    # Set by `duties.schedule.with_submissions`.
    done: list["Submission"]

    class Meta:
        ordering = ["title", "id"]
        verbose_name_plural = "recurring duties"
        constraints = [
            models.UniqueConstraint(
                fields=["line", "title", "asset"],
                name="duty_once",
                condition=models.Q(retired=False),
                nulls_distinct=False,
                violation_error_message="The line's calendar has this duty already.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.title}: {self.asset}" if self.asset else self.title

    def clean(self) -> None:
        same_line(self, "asset")
        if self.first_due and not 1900 <= self.first_due.year <= 2300:
            raise ValidationError({"first_due": "The year must lie between 1900 and 2300."})


class Submission(Record):
    """One deadline, met. `due_on` keeps the date that it answered, whatever is done to the duty later."""

    duty = models.ForeignKey(RecurringDuty, models.PROTECT, related_name="submissions")
    due_on = models.DateField("due")
    sent_on = models.DateField("done or sent")
    is_report = models.BooleanField("the report that follows it", default=False)
    recipient = models.CharField(max_length=200, blank=True)
    content = models.TextField("what was done or sent")

    class Meta:
        ordering = ["-due_on", "-id"]
        constraints = [
            unique(
                "duty", "due_on", "is_report", name="submission_once", message="That deadline is already met."
            )
        ]

    def __str__(self) -> str:
        return f"{self.duty}, due {self.due_on}"

    @property
    def line(self) -> Line:
        return self.duty.line

    @property
    def status(self) -> str:
        return "on_time" if self.sent_on <= self.due_on else "late"
