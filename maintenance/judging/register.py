"""Compares a test with what the register says of its asset."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple

from assets.changes import AssetChange, Histories
from assets.models import Asset, Kind
from assets.models.periods import holds, moment
from assets.models.settings import POWER, as_number, unit_of
from assets.timers import TOLERANCE, USUAL_TIMER, runs_long
from maintenance.models import Measurement, PeriodicTest
from records import clock
from records.framework.display import plain

# A wayside timer's test gives these two for the one timer that it has, whatever the register calls that.
SET, MEASURED = "set_s", "measured_s"
# Readings that copy down a setting, besides the steady ones.
COPIED = (POWER, SET, "designed_warning_s")
_REPLACED = re.compile(r"\b(replac|renew)", re.IGNORECASE)
_NOT_YET = re.compile(
    r"\b(no|none|not|nil|n/?a|to be|needs?|pending|scheduled?|planned)\b|^\W*$", re.IGNORECASE
)


class Expected(NamedTuple):
    """A reading must be one of the register's values, or for a timer not run longer by over the tolerance."""

    values: list[float]
    tolerance: float | None

    def allows(self, reading: float) -> bool:
        if self.tolerance is None:
            return reading in self.values
        return not runs_long(reading, max(self.values), self.tolerance)


class Register:
    """The history of some assets, and of the fleets and crossings that they belong to."""

    def __init__(self, assets: Sequence[Asset]) -> None:
        self.assets = assets
        owners = {pk for asset in assets for pk in (asset.pk, asset.fleet_id, asset.crossing_id) if pk}
        self.histories = Histories(owners)

    @cached_property
    def _tolerances(self) -> dict[int | None, float]:
        return TOLERANCE.on_each({asset.line_id for asset in self.assets})

    def changes(self, asset: Asset) -> list[AssetChange]:
        """A car takes its fleet's changes as its own."""
        changed = self.histories.changes
        return sorted([*changed.get(asset.pk, ()), *changed.get(asset.fleet_id or 0, ())])

    def timer_names(self, asset: Asset, reading: str) -> list[str]:
        """The settings that a reading stands for. Where that is in doubt, it stands for each."""
        if reading not in (SET, MEASURED):
            return [reading]
        timers = [name for name in self.histories.settings[asset.pk] if unit_of(name) == "s"]
        return [USUAL_TIMER] if USUAL_TIMER in timers or not timers else timers

    def disagreement(self, test: PeriodicTest) -> str:
        """How the test contradicts the register, if it does."""
        if not self.histories.settings[test.asset_id] and not test.asset.fleet_id:
            return ""
        for step in test.judged_by.steps:
            expected = self.expects(test.asset, step, test.day) if step.name in test.readings else None
            if expected and not expected.allows(float(test.readings[step.name])):
                return (
                    f"{step.title} is {test.readings[step.name]} {step.unit} in the test of {test.day}, "
                    f"but the register has {plain(expected.values[-1])} {step.unit}"
                )
        return ""

    def expects(self, asset: Asset, step: Measurement, day: date) -> Expected | None:
        copied = step.numeric and (step.steady or step.name in COPIED)
        if not (copied or is_timing(asset, step)):
            return None
        if not (values := list(self._that_day(asset, step.name, day))):
            return None
        return Expected(values, None if copied else self._tolerances[asset.line_id])

    def _that_day(self, asset: Asset, reading: str, day: date) -> Iterator[float]:
        """The values that held at some time on the day, since a change may be written down later."""
        settings = self.histories.settings
        dawn, dusk = moment(day, asset.zone), moment(day + timedelta(1), asset.zone)
        for name in self.timer_names(asset, reading):
            periods = settings[asset.pk].get(name) or settings[asset.fleet_id or 0].get(name, [])
            for value, start, end in periods:
                began = start is None or start < dusk
                lasted = end is None or end >= dawn
                if began and lasted and (number := as_number(value)) is not None:
                    yield number

    def follows(self, test: PeriodicTest, change: AssetChange) -> bool:
        """Whether the test was surely made after the change, and so on what it left."""
        local = change.at.astimezone(test.asset.zone)
        if local.date() != test.day:
            return local.date() < test.day
        if change.kind == "setting" and (read := self._read_the_new_value(test, change)) is not None:
            return read
        if change.kind == "return":
            return change.at <= test.performed
        order_in_doubt = test.dated_only or local.time() == time.min
        return not order_in_doubt and change.at < test.exact_time

    def _read_the_new_value(self, test: PeriodicTest, change: AssetChange) -> bool | None:
        """On the day of a change, it settles the order that the test read what the day ended with."""
        periods = self.histories.settings[test.asset_id].get(change.name, ())
        dusk = clock.end_of(test.day, test.asset.zone)
        new = next((held.value for held in periods if holds(held.start, held.end, dusk)), None)
        for name in test.readings:
            if new and name in COPIED and change.name in self.timer_names(test.asset, name):
                return as_number(new) == as_number(test.readings[name])
        return None

    def accounts_for(self, step: Measurement, earlier: PeriodicTest, test: PeriodicTest) -> bool:
        """Whether anything on record explains why two tests give different values for a design figure."""
        if self.expects(test.asset, step, test.day) or self.replaced_between(earlier.performed, test):
            return True
        rebuilt = (change for change in self.changes(test.asset) if change.kind == "modification")
        return any(earlier.performed <= change.at <= test.performed for change in rebuilt)

    def replaced_between(self, start: datetime, test: PeriodicTest) -> bool:
        """Whether the test, or a modification since `start`, says that the equipment was replaced."""
        if not _NOT_YET.search(test.replacements):
            return True
        for change in self.changes(test.asset):
            says_so = _REPLACED.search(change.name) and not _NOT_YET.search(change.name)
            if says_so and start < change.at <= test.performed:
                return True
        return False


def is_timing(asset: Asset, step: Measurement) -> bool:
    """Whether a reading measures a timer. At a crossing, longer warnings and gate times are the safe side."""
    return step.numeric and step.unit == "s" and step.name != SET and asset.kind != Kind.CROSSING
