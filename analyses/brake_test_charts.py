"""Charts of brake rate tests."""

from collections.abc import Sequence

from calculations.brake_tests.stops import Stop
from calculations.brake_tests.study import Study
from calculations.brake_tests.support import grouped
from drawing import BAD, Axis, Bar, Event, Limit, Series, Svg, bar_chart, histogram, xy_chart

RATE = "Brake rate (mph/s)"


def rate_histogram(stops: Sequence[Stop], design_mphps: float | None) -> Svg:
    rates = [stop.rate_mphps for stop in stops if stop.kind == "full"]
    worst = f" The worst is {min(rates):.2f} mph/s." if rates else ""
    return histogram(
        "Brake rates of full stops",
        f"How the rates of {len(rates):,} full stops are spread.{worst}",
        rates,
        Axis(RATE),
        counted="Full stops",
        events=[Event(design_mphps, f"Design {design_mphps:g} mph/s", BAD)] if design_mphps else [],
    )


def rate_against_speed(stops: Sequence[Stop], design_mphps: float | None) -> Svg:
    groups = grouped(
        stops, lambda stop: f"{stop.condition or 'unknown'}, {stop.kind.replace('_', '-')} stops"
    )
    series = [
        Series(
            label,
            [(stop.initial_mph, stop.rate_mphps) for stop in same],
            "points",
            tooltips=[f"Stop {stop.stop}: {stop.rate_mphps:.2f} mph/s" for stop in same],
        )
        for label, same in sorted(groups.items())
    ]
    return xy_chart(
        "Brake rate against initial speed",
        f"One point for each of {len(stops):,} stops, by rail condition and kind of stop.",
        series,
        Axis("Initial speed (mph)"),
        Axis(RATE, include=(0,)),
        limits=[Limit(design_mphps, f"Design {design_mphps:g} mph/s")] if design_mphps else [],
    )


def worst_by_group(study: Study, grouping: str) -> Svg:
    """Needs no single stops, so it also serves summary rows."""
    design = study.support.design_mphps if study.support else None
    bars = [
        Bar(row.group, [row.min_mphps], f"{row.min_mphps:.2f}, worst of {row.n:,}", design)
        if row.min_mphps
        else Bar(row.group, [], "minimum unknown", design)
        for row in study.groups
        if row.grouping == grouping
    ]
    description = "; ".join(f"{bar.label}: {bar.note}" for bar in bars)
    return bar_chart(
        f"Worst brake rate by {grouping}", description, bars, Axis(RATE), limit_label="Design rate"
    )
