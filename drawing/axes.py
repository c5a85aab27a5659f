"""Scales from numbers or dates to the page, and their ticks."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from decimal import Decimal

from drawing.palette import MUTED, RULE
from drawing.svg import Element, line, text, text_width

Value = float | Decimal | date | datetime
Tick = tuple[float, str]

DAY_S = 86_400
MONTH_S = 30.44 * DAY_S
_CLOCK_STEPS_S = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200)
_DAY_STEPS_S = (DAY_S, 2 * DAY_S, 7 * DAY_S, 14 * DAY_S)
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24_000)


@dataclass(frozen=True)
class Axis:
    """The label carries the unit. `include` widens the range, as `include=(0,)` does; nothing is cut off."""

    label: str = ""
    include: tuple[Value, ...] = ()


class Scale:
    """Maps values onto the stretch from `start` to `end`, with a tick about every `spacing`."""

    def __init__(self, values: Iterable[Value], start: float, end: float, spacing: float = 90) -> None:
        values = list(values)
        dates = [value for value in values if isinstance(value, date)]
        if dates and len(dates) != len(values):
            raise ValueError("An axis cannot mix dates and numbers.")
        self.start, self.end = start, end
        self.zone = next((d.tzinfo for d in dates if isinstance(d, datetime) and d.tzinfo), UTC)
        numbers = [self.number(value) for value in values]
        if not all(map(math.isfinite, numbers)):
            raise ValueError("Cannot draw a value that is not finite.")
        low, high = min(numbers), max(numbers)
        if math.isclose(low, high, rel_tol=1e-12):
            margin = DAY_S if dates else abs(low) / 10 or 1
            low, high = low - (margin if low else 0), high + margin
        rough_step = (high - low) / max(2, abs(end - start) / spacing)
        if dates:
            if not any(isinstance(d, datetime) for d in dates):
                rough_step = max(rough_step, DAY_S)
            self.ticks = _time_ticks(low, high, rough_step, self.zone)
        else:
            self.ticks = _number_ticks(low, high, rough_step)
            low, high = self.ticks[0][0], self.ticks[-1][0]
        self.low, self.high = low, high

    def __call__(self, value: Value) -> float:
        share = (self.number(value) - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)

    def number(self, value: Value) -> float:
        if not isinstance(value, date):
            return float(value)
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        return (moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).timestamp()


def bottom_axis(scale: Scale, label: str, top: float, bottom: float) -> Iterator[Element]:
    for value, words in scale.ticks:
        x = scale(value)
        yield line(x, top, x, bottom + 4, RULE)
        yield text(min(x, scale.end + 18 - text_width(words) / 2), bottom + 17, words, "middle", MUTED)
    yield line(scale.start, bottom, scale.end, bottom, MUTED)
    if label:
        yield text((scale.start + scale.end) / 2, bottom + 35, label, "middle")


def left_axis(scale: Scale, left: float, right: float) -> Iterator[Element]:
    for value, words in scale.ticks:
        yield line(left - 4, scale(value), right, scale(value), RULE)
        yield text(left - 8, scale(value) + 4, words, "end", MUTED)


def round_step(rough: float) -> float:
    power = 10.0 ** math.floor(math.log10(rough))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * 0.75)


def _number_ticks(low: float, high: float, rough_step: float) -> list[Tick]:
    step = round_step(rough_step)
    places = max(0, -math.floor(math.log10(step)))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [(i * step, f"{i * step:,.{places}f}") for i in range(first, last + 1)]


def _time_ticks(low: float, high: float, rough_step: float, zone: tzinfo) -> list[Tick]:
    first, last = datetime.fromtimestamp(low, zone), datetime.fromtimestamp(high, zone)
    step = next((s for s in _CLOCK_STEPS_S + _DAY_STEPS_S if s >= rough_step), None)
    if step is None:
        months = next(m for m in _MONTH_STEPS if m * MONTH_S >= rough_step)
        indexes = range(first.year * 12, last.year * 12 + 12)
        moments = [datetime(i // 12, i % 12 + 1, 1, tzinfo=zone) for i in indexes if i % months == 0]
        form = "%Y" if months >= 12 else "%b %Y"
    else:
        midnight = datetime.combine(first.date(), time(), zone)
        steps = range(
            int((first - midnight).total_seconds() / step), int((last - midnight).total_seconds() / step) + 1
        )
        moments = [midnight + timedelta(seconds=i * step) for i in steps]
        clock = "%H:%M:%S" if step < 60 else "%H:%M" if high - low < DAY_S else "%d %b %H:%M"
        form = "%Y-%m-%d" if step >= DAY_S else clock
    ticks = {m.timestamp(): m.strftime(form) for m in moments if low <= m.timestamp() <= high}
    return list(ticks.items()) or [(low, first.strftime(form))]
