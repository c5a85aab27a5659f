"""What an asset was set to, over time."""

import math
import re
from functools import lru_cache

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models

from assets.models.fields import source_field
from assets.models.lines import Line
from assets.models.periods import in_order, no_overlap
from assets.models.register import Asset
from records.models import Record

IN_SERVICE = "in_service"
POWER = "power_pct"
# A name ends in its unit. These hold numbers, and a name in seconds is a timer.
UNITS = {
    "_s": "s",
    "_pct": "%",
    "_v": "V",
    "_mv": "mV",
    "_hz": "Hz",
    "_mph": "mph",
    "_ft": "ft",
    "_ohm": "ohm",
}
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1"), "yes") | dict.fromkeys(("no", "n", "false", "0"), "no")

setting_name = RegexValidator(r"^[a-z][a-z0-9_]*\Z", "Use small letters, digits and _, as in power_pct.")


@lru_cache(1000)
def unit_of(name: str) -> str:
    return next((unit for ending, unit in UNITS.items() if name.endswith(ending)), "")


def in_words(name: str) -> str:
    """A setting's name for people, without its unit."""
    if name == POWER:
        return "Power level"
    if at_speed := re.fullmatch(r"recognition_(\d+)_s", name):
        return f"Code recognition time at {at_speed[1]} mph"
    stem = name.rpartition("_")[0] if unit_of(name) else name
    return stem.replace("_", " ").capitalize() + (" time" if unit_of(name) == "s" else "")


def as_number(value: str) -> float | None:
    try:
        number = float(value)
    except ValueError:
        return None
    return number if math.isfinite(number) and "_" not in value else None


def tidy_value(name: str, value: str) -> str:
    """The value as it is stored, so that 7.50 and 7.5 are one value."""
    value = value.strip()
    if name == IN_SERVICE:
        if value.lower() not in _ANSWERS:
            raise ValidationError({"value": "in_service is yes or no."})
        return _ANSWERS[value.lower()]
    if not (unit := unit_of(name)):
        return value
    number = as_number(value)
    if number is None:
        raise ValidationError({"value": f"{name} takes a plain number, in {unit}."})
    if (unit == "s" and number < 0) or (name == POWER and not 0 <= number <= 100):
        raise ValidationError({"value": f"{name} cannot be {value} {unit}."})
    return f"{number:.12g}"


class Setting(Record):
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="settings")
    name = models.CharField(
        "setting",
        max_length=60,
        validators=[setting_name],
        help_text="It ends in its unit: power_pct, delay_s.",
    )
    value = models.CharField(max_length=100)
    start = models.DateTimeField("from", null=True, blank=True, help_text="Blank means before records began.")
    end = models.DateTimeField("to", null=True, blank=True, help_text="Blank means that it still holds.")
    note = models.CharField(max_length=300, blank=True)
    source = source_field()

    class Meta:
        ordering = ["id"]
        constraints = [
            in_order("start", "end", name="assets_setting_in_order"),
            no_overlap(
                "asset",
                "name",
                "start",
                "end",
                name="assets_setting_one_value",
                message="That setting already has a value for part of this period.",
            ),
        ]

    def __str__(self) -> str:
        return f"{in_words(self.name)} of {self.asset}"

    @property
    def line(self) -> Line:
        return self.asset.line

    @property
    def number(self) -> float | None:
        return as_number(self.value)

    @property
    def shown(self) -> str:
        return f"{self.value} {unit_of(self.name)}".strip()

    def clean(self) -> None:
        if self.value:
            self.value = tidy_value(self.name, self.value)


class Arrival(models.Model):
    """When a change that was dated ahead takes effect. Not a record: it goes once acted on."""

    asset = models.ForeignKey(Asset, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+")
    at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"change of asset {self.asset_id} at {self.at}"
