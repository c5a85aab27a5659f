"""Whether tests support a design brake rate."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

from calculations.brake_tests.statistics import Summary, pooled, share_bounded, stops_needed
from calculations.brake_tests.stops import RATE_RANGE_MPHPS, TOP_SPEED_MPH, Stop
from calculations.checks import within

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class Criteria:
    """The rate must hold for `coverage` of stops on `condition` rail from `from_mph` up, at `confidence`."""

    design_mphps: float | None = None
    coverage: float = 0.99
    confidence: float = 0.95
    condition: str = "wet"
    from_mph: float = 0

    def __post_init__(self) -> None:
        if self.design_mphps is not None:
            within("design_mphps", self.design_mphps, *RATE_RANGE_MPHPS)
        within("coverage", self.coverage, 0.5, 0.999999)
        within("confidence", self.confidence, 0.5, 0.999999)
        within("from_mph", self.from_mph, 0, TOP_SPEED_MPH)
        object.__setattr__(self, "condition", self.condition.strip().lower())


@dataclass(frozen=True)
class Bound:
    """At least `share` of stops in this condition beat `rate_mphps`, at `confidence`."""

    condition: str
    n: int
    rate_mphps: float
    share: float
    confidence: float
    n_needed: int


@dataclass(frozen=True)
class Support:
    """Only `supported` is a pass."""

    design_mphps: float
    verdict: Literal["supported", "not_supported", "sample_too_small"]
    reason: str


@dataclass(frozen=True)
class WorstStop:
    rate_mphps: float
    name: str

    def against(self, design_mphps: float) -> str:
        return (
            f"{self.name} braked at {self.rate_mphps:.3g} mph/s, "
            f"below the design rate of {design_mphps:g} mph/s."
        )


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def largest_sample(rows: Iterable[Summary]) -> Summary | None:
    """Groupings may count the same stops, so the largest is taken and none are added together."""
    samples = [pooled(groups) for groups in grouped(rows, lambda row: row.grouping).values()]
    return max(samples, key=lambda sample: sample.n, default=None)


def lower_bounds(rows: Sequence[Summary], criteria: Criteria) -> list[Bound]:
    """One for each condition that has full stops with a known minimum."""
    needed = stops_needed(criteria.coverage, criteria.confidence)
    bounds = []
    for condition, groups in grouped(
        (r for r in rows if r.kind == "full"), lambda row: row.condition
    ).items():
        if sample := largest_sample(row for row in groups if row.min_mphps is not None):
            worst = min(row.worst_known_mphps for row in groups)
            share = share_bounded(sample.n, criteria.confidence)
            bounds.append(Bound(condition, sample.n, worst, share, criteria.confidence, needed))
    return bounds


def judge(
    rows: Sequence[Summary], bounds: Sequence[Bound], criteria: Criteria, stops: Sequence[Stop] = ()
) -> Support | None:
    """Any stop can refute the rate; only enough full ones in the worst conditions can support it."""
    design = criteria.design_mphps
    if design is None:
        return None
    full = [row for row in rows if row.kind == "full"]
    worst = min(full, key=lambda row: row.worst_known_mphps, default=None)
    if worst and worst.worst_known_mphps < design:
        what = "The mean of" if worst.min_mphps is None else "The worst of"
        reason = f"{what} the {_named(worst.condition)} is {worst.worst_known_mphps:.4g} mph/s"
        return Support(design, "not_supported", f"{reason}, below the design rate of {design:g} mph/s.")
    poorest = worst_stop(stops, rows)
    if poorest and any(_overran(stop, design) for stop in stops):
        return Support(design, "not_supported", poorest.against(design))

    by_condition = {bound.condition: bound for bound in bounds}
    needed = stops_needed(criteria.coverage, criteria.confidence)
    for condition in _governing(full, criteria.condition):
        n = by_condition[condition].n if condition in by_condition else 0
        if n < needed:
            speed = f" from {criteria.from_mph:g} mph or more" if criteria.from_mph else ""
            reason = (
                f"Sample too small: bounding {criteria.coverage * 100:g}% of stops at "
                f"{criteria.confidence * 100:g}% confidence takes {needed:,} {_named(condition)}{speed} "
                f"with a known minimum; the tests hold {n:,}."
            )
            return Support(design, "sample_too_small", reason)
    if poorest and poorest.rate_mphps < design:
        return Support(design, "not_supported", poorest.against(design))
    bound = by_condition[criteria.condition]
    reason = (
        f"The worst of {bound.n:,} {_named(bound.condition)} is {bound.rate_mphps:.4g} mph/s, which bounds "
        f"{bound.share:.2%} of such stops at {bound.confidence * 100:g}% confidence. "
        f"The design rate is {design:g} mph/s."
    )
    if covered := covered_mph(stops, criteria):
        reason += f" The tests cover speeds up to {covered:g} mph, and none higher."
    return Support(design, "supported", reason)


def worst_stop(stops: Sequence[Stop], rows: Sequence[Summary] = ()) -> WorstStop | None:
    """The lowest rate that any stop shows for a train with all of its brakes, partial stops included."""
    found = [WorstStop(stop.whole_train_mphps, _described(stop)) for stop in stops] or [
        WorstStop(row.worst_known_mphps, f"A stop of “{row.group}”") for row in rows if row.kind != "cut_out"
    ]
    return min(found, key=lambda each: each.rate_mphps, default=None)


def covered_mph(stops: Sequence[Stop], criteria: Criteria) -> float | None:
    """The highest speed from which there are enough stops. Rate falls with speed, so they cover all below."""
    counted = [stop for stop in stops if stop.kind == "full" and stop.condition == criteria.condition]
    speeds = sorted((stop.initial_mph for stop in counted), reverse=True)
    needed = stops_needed(criteria.coverage, criteria.confidence)
    return speeds[needed - 1] if len(speeds) >= needed else None


def _overran(stop: Stop, design_mphps: float) -> bool:
    """It had already run further than the design rate allows for the whole stop, however it had ended."""
    share_stopped = 1 - (stop.final_mph / stop.initial_mph) ** 2
    return stop.whole_train_mphps / share_stopped < design_mphps


def _described(stop: Stop) -> str:
    words = f"Stop {stop.stop}, from {stop.initial_mph:g} to {stop.final_mph:g} mph"
    return f"{words} and scaled for its cut-out cars," if stop.cut_out_cars else f"{words},"


def _governing(rows: Sequence[Summary], design_condition: str) -> list[str]:
    """The design condition, and any that brakes worse on average: wet stops say nothing of leaves."""
    by_condition = grouped((row for row in rows if row.condition), lambda row: row.condition)
    means = {name: sample.mean_mphps for name, rs in by_condition.items() if (sample := largest_sample(rs))}
    return [
        design_condition,
        *(name for name, mean in means.items() if mean < means.get(design_condition, 0)),
    ]


def _named(condition: str) -> str:
    return f"{condition} full stops" if condition else "full stops of unknown condition"
