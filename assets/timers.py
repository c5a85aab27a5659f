"""Settings against their specified values, and timers against what was measured."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from django.utils import timezone

from assets.limits import Limit, declare_limit
from assets.models import Asset, Setting, Specification
from assets.models.periods import holds
from assets.models.settings import in_words, unit_of
from records import clock
from records.discovery import discover
from records.errors import Refused
from records.evidence.snapshots import Input
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.models import Record
from records.roles import Role

APPROVERS = (Role.ENGINEER, Role.SAFETY)
# What a wayside timer's one setting is called, unless the register calls it otherwise.
USUAL_TIMER = "delay_s"
TOLERANCE = declare_limit(
    Limit(
        name="timer_tolerance_pct",
        label="How much longer than its setting a timer may measure",
        default=10,
        unit="%",
        reason="236.109 sets no upper limit. This is the one that 234.265 sets for a crossing's timers.",
        most=100,
    )
)


class Timing(NamedTuple):
    """The measurement of a timer that stands. It is `firsthand` if signed, and not a correction."""

    seconds: float
    at: datetime
    test: Record
    firsthand: bool


@dataclass
class Timings:
    """An asset's measured timers by name, and what to pin so that a new measurement is noticed."""

    by_name: dict[str, Timing] = field(default_factory=dict)
    inputs: list[Input] = field(default_factory=list)


TimingSource = Callable[[Sequence[Asset]], Mapping[int, Timings]]
_sources: list[TimingSource] = []


def source_of_timings(function: TimingSource) -> TimingSource:
    """Tests are kept on a higher floor, which declares this in its `rules`."""
    _sources.append(function)
    return function


def timings_of(assets: Iterable[Asset]) -> dict[int, Timings]:
    """By asset id, as of the clock, in a fixed number of queries. The assets come with their lines."""
    discover("rules")
    wanted, found = list(assets), defaultdict[int, Timings](Timings)
    for source in _sources:
        found.update(source(wanted))
    return found


def measured_timers(assets: Iterable[Asset]) -> dict[int, dict[str, float]]:
    """The same in seconds, for the assets that have any."""
    return {
        pk: {name: timing.seconds for name, timing in timings.by_name.items()}
        for pk, timings in timings_of(assets).items()
        if timings.by_name
    }


def runs_long(measured_s: float, expected_s: float, tolerance_pct: float) -> bool:
    return round(measured_s - expected_s * (1 + tolerance_pct / 100), 9) > 0


@dataclass(frozen=True)
class Comparison:
    """A setting in force, its specified value and its measurement. Any may be missing."""

    name: str
    setting: Setting | None
    specified: Specification | None
    measured: Timing | None = None
    tolerance_pct: float = TOLERANCE.default

    @property
    def label(self) -> str:
        return in_words(self.name)

    @property
    def is_timer(self) -> bool:
        return unit_of(self.name) == "s"

    @property
    def number(self) -> float | None:
        return self.setting.number if self.setting else None

    @property
    def expected(self) -> float | None:
        return self.specified.value if self.specified else self.number

    @property
    def measured_long(self) -> bool:
        if self.measured is None or self.expected is None:
            return False
        return runs_long(self.measured.seconds, self.expected, self.tolerance_pct)

    @property
    def excess(self) -> float:
        """By how many seconds the worse of its setting and its measurement is too long."""
        longest = max(self.number or 0, self.measured.seconds if self.measured else 0)
        return longest - (self.expected or 0)

    @property
    def status(self) -> str:
        if self.measured_long:
            return "extended"
        if self.specified is None:
            return "not_specified"
        if self.number is None:
            return "unknown"
        if self.number == self.specified.value:
            return "as_specified"
        return "extended" if self.is_timer and self.number > self.specified.value else "differs"

    def __str__(self) -> str:
        told = (
            f"{self.name} is set to {self.setting.shown}"
            if self.setting
            else f"{self.name} has no value on record"
        )
        if self.measured:
            told += f" and was measured at {self.measured.seconds:g} s"
        return told + (f", against {self.specified.shown} specified" if self.specified else "")


def binding(specifications: Sequence[Specification]) -> Specification | None:
    """Of one setting's specified values, oldest first: the lowest from the last approved one on.

    So a stricter value counts at once, and a looser one only when a second person has approved it.
    """
    approved = [place for place, each in enumerate(specifications) if each.approved_at]
    return min(specifications[max(approved, default=0) :], key=lambda each: each.value, default=None)


def compare(
    asset: Asset,
    settings: Iterable[Setting],
    specifications: Iterable[Specification],
    timings: Timings | None = None,
    tolerance_pct: float | None = None,
) -> list[Comparison]:
    """One for each name that is in force or specified, from all of the asset's rows.

    `specifications` may hold those of a car's fleet, which bind what the car sets or measures for itself.
    """
    now = clock.now(asset.zone)
    measured = (timings or timings_of([asset])[asset.pk]).by_name
    if tolerance_pct is None:
        tolerance_pct = TOLERANCE.on(asset.line) if measured else TOLERANCE.default
    current = {row.name: row for row in settings if holds(row.start, row.end, now)}
    own: dict[str, list[Specification]] = defaultdict(list)
    shared: dict[str, list[Specification]] = defaultdict(list)
    for row in sorted(specifications, key=lambda row: row.pk):
        (own if row.asset_id == asset.pk else shared)[row.name].append(row)
    names = {*current, *own, *(shared.keys() & measured.keys())}
    if USUAL_TIMER in measured and USUAL_TIMER not in names:
        # A wayside timer that is specified under another name, and has no setting on record.
        measured = {name: measured[USUAL_TIMER] for name in names if unit_of(name) == "s"} | measured

    def specified(name: str) -> Specification | None:
        approved = any(each.approved_at for each in own[name])
        return binding(own[name] if approved else [*filter(None, [binding(shared[name])]), *own[name]])

    return [
        Comparison(name, current.get(name), specified(name), measured.get(name), tolerance_pct)
        for name in sorted(names)
    ]


def approve_specification(act: Act, specification: Specification) -> None:
    act.require(*APPROVERS)
    if specification.approved_at:
        raise Refused("This value is already approved.")
    sign(act, specification, "Approved", authors=authors_of(specification) or None)
    specification.approved_at = timezone.now()
    specification.save()
