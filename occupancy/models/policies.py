"""A line's thresholds, and its rules for failed circuits."""

from dataclasses import fields
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from assets.models import Line
from calculations.checks import BadInput
from calculations.occupancy.restrictions import Rules
from calculations.occupancy.results import Thresholds
from records.models import Record

_THRESHOLDS = {each.name: each for each in fields(Thresholds)}


def _threshold(name: str, label: str) -> Any:
    setting = _THRESHOLDS[name]
    return models.FloatField(label, default=setting.default, help_text=f"{setting.metadata['meaning']}.")


def _speed(label: str, meaning: str) -> Any:
    limits = [MinValueValidator(1), MaxValueValidator(150)]
    return models.FloatField(label, null=True, blank=True, validators=limits, help_text=meaning)


class Policy(Record):
    """The last one approved is in force. With none, the defaults are."""

    class Operation(models.TextChoices):
        FORBIDDEN = "forbidden"
        MANUAL = "manual", "Allowed, driven manually"
        AUTOMATIC = "automatic", "Allowed, automatic"

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    clean_passages = models.PositiveIntegerField(
        "clean passages to close a finding",
        default=100,
        validators=[MinValueValidator(1), MaxValueValidator(1_000_000)],
    )
    arb_operation = models.CharField(
        "protected operation over an ARB",
        max_length=10,
        choices=Operation.choices,
        default=Rules.arb_operation,
    )
    on_sight_mph = _speed("speed on sight (mph)", "With no protection. Blank leaves it to the rule book.")
    arb_mph = _speed(
        "protected speed over an ARB (mph)", "Blank is normal speed, for automatic operation only."
    )
    needs_authority = models.BooleanField("it needs a restricted authority", default=Rules.needs_authority)
    whole_train = models.BooleanField(
        "restrict the whole train, not just its front", default=Rules.whole_train
    )
    emergency_brake = models.BooleanField("enforce by emergency brake", default=Rules.emergency_brake)
    arb_latched = models.BooleanField("an ARB is latched until reset", default=Rules.arb_latched)
    nrb_latched = models.BooleanField("an NRB is latched until reset", default=Rules.nrb_latched)
    reset_while_occupied = models.BooleanField(
        "reset an NRB only while occupied", default=Rules.reset_while_occupied
    )
    reset_after_equipped = models.BooleanField(
        "reset an NRB only after an equipped train", default=Rules.reset_after_equipped
    )
    drop_delay_s = _threshold("drop_delay_s", "drop delay (s)")
    pickup_delay_s = _threshold("pickup_delay_s", "pick-up delay (s)")
    least_loss_s = _threshold("least_loss_s", "least loss (s)")
    reversal_s = _threshold("reversal_s", "quickest reversal (s)")
    stuck_s = _threshold("stuck_s", "stuck after (s)")
    outage_s = _threshold("outage_s", "shortest outage (s)")
    silence_s = _threshold("silence_s", "long silence (s)")
    position_delay_s = _threshold("position_delay_s", "position delay (s)")
    longest_train_ft = _threshold("longest_train_ft", "longest train (ft)")
    approved_at = models.DateTimeField("approved", null=True, editable=False)

    frozen = "OLD.approved_at IS NOT NULL"

    class Meta:
        verbose_name = "occupancy policy"
        verbose_name_plural = "occupancy policies"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Policy {self.pk} of {self.line}"

    @property
    def thresholds(self) -> Thresholds:
        return Thresholds(**{name: getattr(self, name) for name in _THRESHOLDS})

    @property
    def rules(self) -> Rules:
        return Rules(**{each.name: getattr(self, each.name) for each in fields(Rules)})

    def clean(self) -> None:
        if self.arb_operation == self.Operation.MANUAL and not self.arb_mph:
            raise ValidationError({"arb_mph": "Manual operation over an ARB needs a fixed speed."})
        try:
            _ = self.thresholds
        except BadInput as error:
            raise ValidationError({error.field or "__all__": str(error)}) from None
