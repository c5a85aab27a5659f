"""A whole study of brake tests, from stops or from summary rows."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from calculations.brake_tests.statistics import Anova, Regression, Summary, anova, regression, summarise
from calculations.brake_tests.stops import Stop, cut_out_rate, required_adhesion
from calculations.brake_tests.support import (
    Bound,
    Criteria,
    Support,
    grouped,
    judge,
    largest_sample,
    lower_bounds,
)
from calculations.checks import BadInput

METHOD_VERSION = 2
FACTORS: dict[str, Callable[[Stop], str]] = {
    "speed": lambda stop: (
        f"{stop.initial_mph // 10 * 10:.0f} to under {stop.initial_mph // 10 * 10 + 10:.0f} mph"
    ),
    "cars": lambda stop: str(stop.cars or ""),
    "consist": lambda stop: stop.consist,
    "day": lambda stop: stop.day,
    "track": lambda stop: stop.track,
}
_APART = {"partial": "Partial stops", "cut_out": "Stops with cut-out cars"}


@dataclass(frozen=True)
class CutOut:
    """A train of this length with one car's brakes cut out."""

    cars: int
    worst_mphps: float
    remaining_mphps: float
    adhesion_for_design: float | None


@dataclass(frozen=True)
class Study:
    full: Summary | None  # all full stops with every car braking
    groups: list[Summary]
    anovas: list[Anova]
    regressions: list[Regression]
    bounds: list[Bound]
    cut_outs: list[CutOut]
    support: Support | None  # None where no design rate was given
    notes: list[str]


def study_stops(stops: Sequence[Stop], criteria: Criteria) -> Study:
    for name, count in Counter(stop.stop for stop in stops).items():
        if count > 1:
            raise BadInput(f"The stop {name!r} is repeated, which would inflate the sample.", "stop")
    full = [stop for stop in stops if stop.kind == "full"]
    groups = [*_by_condition(stops), *_by_factor(full)]
    bounds = lower_bounds(_by_condition([s for s in full if s.initial_mph >= criteria.from_mph]), criteria)
    worst_by_cars = [
        (cars, min(_rates(same)))
        for cars, same in grouped(full, lambda stop: stop.cars or 0).items()
        if cars > 1
    ]
    cut_outs = _cut_outs(worst_by_cars, criteria)
    return Study(
        full=summarise("all", "all", _rates(full)) if full else None,
        groups=groups,
        anovas=_anovas(groups),
        regressions=list(_regressions(full)),
        bounds=bounds,
        cut_outs=cut_outs,
        support=judge(groups, bounds, criteria, stops),
        notes=list(_notes(groups, cut_outs, criteria)),
    )


def study_summaries(rows: Sequence[Summary], criteria: Criteria) -> Study:
    if criteria.from_mph:
        raise BadInput("from_mph needs each stop's speed, which summary rows do not hold.", "from_mph")
    for (_, group, _, _), count in Counter((r.grouping, r.group, r.condition, r.kind) for r in rows).items():
        if count > 1:
            raise BadInput(f"The group {group!r} is repeated, which would inflate the sample.", "group")
    full = [row for row in rows if row.kind == "full"]
    bounds = lower_bounds(rows, criteria)
    lengths = [r for r in full if r.grouping.lower().startswith("cars") and r.group.isdecimal()]
    cut_outs = _cut_outs(
        [(int(r.group), r.min_mphps) for r in lengths if r.min_mphps and int(r.group) > 1], criteria
    )
    notes = list(_notes(rows, cut_outs, criteria))
    if unknown := sum(row.min_mphps is None for row in full):
        notes.append(f"Rows with no minimum ({unknown}) add nothing to the lower bound.")
    support = judge(rows, bounds, criteria)
    return Study(largest_sample(full), list(rows), _anovas(rows), [], bounds, cut_outs, support, notes)


def described_by(label: str) -> tuple[str, str]:
    """The condition and kind that a summary row's label names, as in "1975 wet (partial stops)"."""
    words = re.findall(r"[a-z]+", label.lower())
    conditions = {"wet", "damp", "dry"}.intersection(words)
    condition = conditions.pop() if len(conditions) == 1 else ""
    if {"cut", "cutout"}.intersection(words):
        return condition, "cut_out"
    return condition, "partial" if "partial" in words else "full"


def _rates(stops: Sequence[Stop]) -> list[float]:
    return [stop.rate_mphps for stop in stops]


def _by_condition(stops: Sequence[Stop]) -> list[Summary]:
    return [
        summarise(
            _APART.get(kind, "condition").lower(), condition or "unknown", _rates(same), condition, kind
        )
        for (kind, condition), same in sorted(
            grouped(stops, lambda stop: (stop.kind, stop.condition)).items()
        )
    ]


def _by_factor(full: Sequence[Stop]) -> Iterator[Summary]:
    """Within each condition, since wet rail would otherwise pass for an effect of whatever ran on it."""
    for condition, stops in sorted(grouped(full, lambda stop: stop.condition).items()):
        for factor, level_of in FACTORS.items():
            levels = grouped(stops, level_of)
            for level in sorted(filter(None, levels), key=lambda name: (len(name), name)):
                yield summarise(
                    f"{factor} ({condition or 'unknown'})", level, _rates(levels[level]), condition
                )


def _anovas(rows: Sequence[Summary]) -> list[Anova]:
    groupings = grouped((row for row in rows if row.kind == "full"), lambda row: row.grouping)
    return [result for groups in groupings.values() if (result := anova(groups))]


def _regressions(full: Sequence[Stop]) -> Iterator[Regression]:
    for (condition, cars), stops in sorted(
        grouped(full, lambda stop: (stop.condition, stop.cars or 0)).items()
    ):
        group = (condition or "unknown") + (f", {cars} cars" if cars else "")
        if fit := regression(group, [stop.initial_mph for stop in stops], _rates(stops)):
            yield fit


def _cut_outs(worst_by_cars: list[tuple[int, float]], criteria: Criteria) -> list[CutOut]:
    design = criteria.design_mphps
    return [
        CutOut(cars, worst, cut_out_rate(worst, cars), required_adhesion(design, cars) if design else None)
        for cars, worst in sorted(worst_by_cars)
    ]


def _notes(rows: Sequence[Summary], cut_outs: Sequence[CutOut], criteria: Criteria) -> Iterator[str]:
    design = criteria.design_mphps or 0
    for kind, name in _APART.items():
        apart = [row for row in rows if row.kind == kind]
        if sample := largest_sample(apart):
            worst = min(row.worst_known_mphps for row in apart)
            below = f" They go down to {worst:.3g} mph/s, below the design rate." if worst < design else ""
            yield f"{name} ({sample.n:,}) are kept apart from full stops, and cannot support the rate.{below}"
    for cut in cut_outs:
        if cut.remaining_mphps < design <= cut.worst_mphps:
            yield (
                f"With one of {cut.cars} cars cut out, the worst stop would fall to "
                f"{cut.remaining_mphps:.3g} mph/s, below the design rate."
            )
