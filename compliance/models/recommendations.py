"""Recommendations, and the corrective action plans that answer them."""

from django.core.exceptions import ValidationError
from django.db import models

from assets.models import Line
from hazards.models import Finding, Hazard, Imported
from records import clock
from records.models import Record, User, unique


class Recommendation(Imported):
    line = models.ForeignKey(Line, models.PROTECT, related_name="recommendations")
    code = models.CharField("number", max_length=40)
    title = models.TextField("recommendation")
    addressee = models.CharField(max_length=150, blank=True)
    source = models.TextField(blank=True)
    actions = models.TextField(
        blank=True, help_text="The plan in outline. Dated actions are added on its page."
    )
    responsible = models.CharField(max_length=150, blank=True)
    due = models.DateField(null=True, blank=True)
    approved_on = models.DateField("approved by the oversight agency on", null=True, blank=True)
    emergency = models.BooleanField(
        "emergency action", default=False, help_text="It may begin before the oversight agency approves."
    )
    progress = models.TextField(blank=True)
    depends_on = models.ManyToManyField("self", symmetrical=False, blank=True, related_name="enables")
    hazards = models.ManyToManyField(Hazard, blank=True, related_name="recommendations")
    findings = models.ManyToManyField(Finding, blank=True, related_name="recommendations")

    needs = ("line",)

    class Meta:
        ordering = ["line", "id"]
        constraints = [
            unique("line", "code", name="recommendation_code", message="The line has one with this number.")
        ]

    def __str__(self) -> str:
        return self.code

    def clean(self) -> None:
        _not_ahead(self, "approved_on")


class Step(Record):
    recommendation = models.ForeignKey(Recommendation, models.PROTECT, related_name="steps")
    title = models.CharField("action", max_length=300)
    responsible = models.CharField(max_length=150, blank=True)
    due = models.DateField(null=True, blank=True)
    done_on = models.DateField(null=True, blank=True)
    note = models.TextField(blank=True)
    # Its owner's word, which fills in `done_on` once someone else verifies it.
    marked_done_on = models.DateField(null=True, editable=False)
    marked_done_by = models.ForeignKey(User, models.PROTECT, null=True, editable=False, related_name="+")

    needs = ("recommendation",)

    class Meta:
        verbose_name = "corrective action"
        ordering = ["due", "id"]

    def __str__(self) -> str:
        return self.title

    def clean(self) -> None:
        _not_ahead(self, "done_on")

    @property
    def line(self) -> Line:
        return self.recommendation.line

    @property
    def status(self) -> str:
        today = clock.today(self.zone)
        if self.done_on and self.done_on <= today:
            return "done"
        if self.due and self.due < today:
            return "overdue"
        return "to_verify" if self.marked_done_on and self.marked_done_on <= today else "pending"


def _not_ahead(record: Record, field: str) -> None:
    if (day := getattr(record, field)) and day > clock.today(record.zone):
        raise ValidationError({field: "That is in the future."})
