"""The failed-circuit board: each failure, and each step taken under it."""

from django.db import models

from assets.models import Asset, Line
from calculations.occupancy.restrictions import Step
from occupancy.models.events import Event, Kind
from occupancy.models.policies import Policy
from records.models import Record, User

STEPS = {
    Step.GRANT.value: "Restricted authority granted",
    Step.CANCEL.value: "Restricted authority canceled",
    Step.UNEQUIPPED.value: "An unequipped train passed",
    Step.EQUIPPED.value: "An equipped train passed",
    Step.SWEEP.value: "An equipped train swept it, driven manually",
    Step.VACANT.value: "It reports vacant",
    Step.OCCUPIED.value: "It reports occupied",
    Step.RELAPSE.value: "It failed again",
    Step.RESET.value: "The dispatcher reset it",
}


class Failure(Record):
    """It keeps the policy under which it was declared; none means the defaults."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    circuit = models.ForeignKey(Asset, models.PROTECT, related_name="failures")
    kind = models.CharField(max_length=3, choices=Kind.choices)
    declared = models.DateTimeField()
    ended = models.DateTimeField(null=True, blank=True)
    event = models.ForeignKey(Event, models.PROTECT, null=True, blank=True, related_name="+")
    policy = models.ForeignKey(Policy, models.PROTECT, null=True, blank=True, related_name="+")
    note = models.TextField(blank=True)
    overridden_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    override_reason = models.TextField("reason for the override", blank=True, default="", db_default="")

    class Meta:
        verbose_name = "circuit failure"
        ordering = ["-declared", "-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["circuit", "kind"],
                condition=models.Q(ended=None, retired=False),
                name="failure_once",
                violation_error_message="The circuit is already on the board with this kind of failure.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind.upper()} on {self.circuit}"


class FailureStep(Record):
    failure = models.ForeignKey(Failure, models.PROTECT, related_name="steps")
    step = models.CharField(max_length=12, choices=STEPS)
    at = models.DateTimeField()
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    note = models.CharField(max_length=300, blank=True)

    frozen = "true"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return STEPS[self.step]
