"""Each measurement over time, and early warning of steady decay."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise
from statistics import linear_regression

from drawing import Axis, Event, Limit, Series, Svg, xy_chart
from maintenance.due.statuses import Due
from maintenance.judging.verdicts import WORDS, limits
from maintenance.models import Measurement, PeriodicTest
from records.framework.display import plain

FEWEST_READINGS = 3
# Less than this over the whole run is the meter, or the weather.
LEAST_CHANGE = 0.03
# Where there is no limit to run into, a steady fall of this much is worth a look.
UNLIMITED_FALL = 0.10
HORIZON_DAYS = 365


def warnings(row: Due) -> list[str]:
    return [text for step in row.rules.steps if step.numeric and (text := _warning(row, step))]


def charts(row: Due) -> Iterator[Svg]:
    for step in row.rules.steps:
        points = _points(row, step)
        if len(points) > 1:
            zone, first = row.asset.zone, points[0][0].performed
            yield xy_chart(
                f"{step.title} of {row.asset}",
                f"{len(points)} readings, from {points[0][1]:g} to {points[-1][1]:g} {step.unit}.",
                [Series("", [(test.performed.astimezone(zone), value) for test, value in points], "marked")],
                Axis(),
                Axis(step.caption),
                limits=[
                    Limit(bound, f"Now {WORDS[name]} {plain(bound)}") for name, bound in _bounds(row, step)
                ],
                events=[
                    Event(change.at, str(change)) for change in row.changes if first <= change.at <= row.now
                ],
                height=140,
            )


def _points(row: Due, step: Measurement) -> list[tuple[PeriodicTest, float]]:
    return [
        (test, float(value)) for test in row.series.judged if (value := test.number(step.name)) is not None
    ]


def _bounds(row: Due, step: Measurement) -> list[tuple[str, float]]:
    return (
        [] if step.percent_of else [(name, float(bound)) for name, bound in limits(step, row.series.baseline)]
    )


def _steady_run(points: list[tuple[PeriodicTest, float]]) -> list[tuple[PeriodicTest, float]]:
    """The latest readings that all move one way."""
    moves = [(after > before) - (after < before) for (_, before), (_, after) in pairwise(points)]
    length = next((i for i, move in enumerate(reversed(moves)) if not move or move != moves[-1]), len(moves))
    return points[-length - 1 :]


def _warning(row: Due, step: Measurement) -> str:
    run = _steady_run(_points(row, step))
    if len(run) < FEWEST_READINGS or step.whole:
        return ""
    (first, start), (last, end) = run[0], run[-1]
    if first.day == last.day or abs(end - start) < LEAST_CHANGE * start:
        return ""
    falling = end < start
    told = (
        f"{step.title} has {'fallen' if falling else 'risen'} at each test since {first.day}, "
        f"from {plain(start)} to {plain(end)} {step.unit}"
    ).strip()
    slope = linear_regression([test.day.toordinal() for test, _ in run], [value for _, value in run]).slope
    ahead = [bound for name, bound in _bounds(row, step) if (name in ("least", "above")) == falling]
    days = min(((bound - end) / slope for bound in ahead), default=-1)
    if 0 <= days <= HORIZON_DAYS:
        return f"{told}. At this rate it reaches its limit about {last.day + timedelta(round(days))}."
    return f"{told}." if start - end >= UNLIMITED_FALL * start else ""
