"""The targets that managers set for the safety indicators."""

from datetime import date

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from assets.models import Line
from records.models import Record


class Measured(models.TextChoices):
    OPEN_RISK = "open_risk", "Open risks"
    UNSAFE_FINDINGS = "unsafe_findings", "Unsafe findings"
    TIME_TO_REPAIR = "time_to_repair", "Time to repair"
    LOST_TRAINS = "lost_trains", "Lost trains"
    LOG_COVERAGE = "log_coverage", "Log coverage"
    TESTS_ON_TIME = "tests_on_time", "Tests on time"
    OCCURRENCES = "occurrences", "Occurrences"
    OVERDUE_ACTIONS = "overdue_actions", "Overdue actions"
    REPORTS_ON_TIME = "reports_on_time", "Reports on time"
    REQUIREMENTS_MET = "requirements_met", "Requirements met"


PERCENTAGES = (
    Measured.LOG_COVERAGE,
    Measured.TESTS_ON_TIME,
    Measured.REPORTS_ON_TIME,
    Measured.REQUIREMENTS_MET,
)


class Target(Record):
    """It holds until a later one starts, so a new target does not change how the past is judged."""

    indicator = models.CharField(max_length=30, choices=Measured.choices)
    line = models.ForeignKey(
        Line, models.PROTECT, null=True, blank=True, related_name="+", help_text="Blank for the whole agency."
    )
    value = models.FloatField(
        "target",
        validators=[MinValueValidator(0), MaxValueValidator(1_000_000)],
        help_text="The least for a percentage, and the most for the rest. Give occurrences per month, "
        "time to repair in days, and lost trains per 100,000 passages.",
    )
    starts = models.DateField(
        default=date.today, help_text="It judges periods that end on or after this day."
    )
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["indicator", "-starts", "-id"]

    def __str__(self) -> str:
        return f"Target for {self.get_indicator_display().lower()}"

    def clean(self) -> None:
        if self.indicator in PERCENTAGES and (self.value or 0) > 100:
            raise ValidationError({"value": "A percentage cannot be over 100."})
        twins = Target.objects.filter(indicator=self.indicator, line=self.line_id, starts=self.starts)
        if self.starts and twins.exclude(pk=self.pk).exists():
            raise ValidationError(
                {"starts": "Another target for this indicator and line starts on that day."}
            )
