"""Charts of an event recorder audit."""

from collections.abc import Sequence
from itertools import groupby

import drawing
from calculations.recorder.audit import Reading
from calculations.recorder.results import KINDS, CarMonth, Event
from drawing import BAD, WARN, Axis, Band, Bar, Series, Svg, bar_chart, xy_chart

NAMES = dict(zip(KINDS, ("Block-entry acceleration", "Overspeed", "Late brake", "Wheel slide"), strict=True))


def event_trace(event: Event, trace: Sequence[Reading]) -> Svg:
    """Speed against the cab code's limit, with each move of the controller marked."""
    moves = [next(same) for _, same in groupby(trace, lambda reading: reading.controller)]
    return xy_chart(
        f"{NAMES[event.kind]}, car {event.car}",
        f"From {event.start:%Y-%m-%d %H:%M:%S}, for {event.duration_s:g} s. The speed reached "
        f"{event.peak_mph:g} mph, and the code's overspeed value was {event.overspeed_mph:g} mph.",
        [
            Series("Recorded speed", [(reading.seconds, reading.speed_mph) for reading in trace]),
            Series("Overspeed value", [(r.seconds, r.overspeed_mph) for r in trace], "step", BAD),
        ],
        Axis(f"Time from {event.start:%H:%M:%S} (s)"),
        Axis("Speed (mph)", include=(0,)),
        bands=[Band(NAMES[event.kind], x=(0, event.duration_s), colour=WARN)],
        events=[drawing.Event(move.seconds, move.controller) for move in moves],
        height=180,
    )


def event_rates(rates: Sequence[CarMonth]) -> Svg:
    bars = [
        Bar(
            f"{rate.car}, {rate.month}",
            [100 * getattr(rate, kind) / rate.hours for kind in KINDS if rate.hours],
            f"{sum(getattr(rate, kind) for kind in KINDS):,} in {rate.hours:,.2f} h",
        )
        for rate in rates
    ]
    return bar_chart(
        "Events by car and month",
        "Events of each kind per 100 recorded hours.",
        bars,
        Axis("Events per 100 recorded hours"),
        parts=list(NAMES.values()),
    )
