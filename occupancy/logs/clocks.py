"""Places a logger's local times on one time line, through the hour that autumn repeats."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta, tzinfo
from itertools import pairwise
from typing import Any, NamedTuple

from calculations.occupancy.results import HOUR, SECOND, Unjudged
from occupancy.logs.engine import Engine
from occupancy.logs.sources import Source
from occupancy.logs.times import as_written, fixed_zone, to_micros, to_moment
from tabular import TableError

DAY = 24 * HOUR
# Rows come a little out of order all the time. A longer step back is the clock's.
JITTER = 120 * SECOND
# With no zone to say when the clocks changed, only so long a step is taken for a change.
CLEAR_STEP = 20 * 60 * SECOND


class Change(NamedTuple):
    """At the moment `at`, the clock's offset from UTC went from `before` to `after`."""

    at: int
    before: int
    after: int


@dataclass
class Clock:
    """How times were placed, and so how to show them. With no zone and no offsets they are as written."""

    zone: tzinfo | None = None
    changes: list[Change] = field(default_factory=list)
    # Repeated hours whose rows could not be told apart, and were left out.
    unreadable: list[Unjudged] = field(default_factory=list)
    # The offset in force from each moment, where the rows carry their own.
    offsets: list[tuple[int, int]] = field(default_factory=list)

    def shown(self, micros: int) -> datetime:
        if self.zone:
            return to_moment(micros, self.zone)
        if self.offsets:
            at = max(bisect_right(self.offsets, (micros, DAY)) - 1, 0)
            return to_moment(micros, fixed_zone(self.offsets[at][1]))
        return as_written(micros + next((c.after for c in reversed(self.changes) if c.at <= micros), 0))

    def midnights(self, first: int, last: int) -> list[int]:
        """The moment at which each local day begins, from the day of `first` through that of `last`."""
        found, day = [], self.shown(first).date()
        while day <= self.shown(last).date():
            written = moment = to_micros(datetime(day.year, day.month, day.day))
            for _ in range(2):  # The first guess may fall beyond a change of the clocks.
                moment -= to_micros(self.shown(moment).replace(tzinfo=None)) - written
            found.append(moment)
            day += timedelta(1)
        return found


def place(
    engine: Engine, source: Source, rows: str, zone: tzinfo | None, span: tuple[int, int], offsets: bool
) -> tuple[str, Clock]:
    """The rows as a query with `time_us` in place of `us` and `east`."""
    clock = Clock(zone)
    if offsets and not zone:
        hours = engine.rows(
            f"SELECT min(us - east * 60000000::BIGINT), east FROM {rows} GROUP BY us // {HOUR}, east"
        )
        clock.offsets = sorted((at, east * 60 * SECOND) for at, east in hours)
    second: list[tuple[int, int]] = []
    offset = _offset(zone, span[0] - DAY) if zone else 0
    for change in _changes_of(zone, *span) if zone else () if offsets else _usual_changes(*span):
        if not zone:
            now = clock.changes[-1].after if clock.changes else 0
            change = Change(change.at - now, now, now - HOUR)
        start, end = sorted((change.at + change.before, change.at + change.after))
        if not zone and any(abs(change.at - each.at) < 30 * DAY for each in clock.changes):
            continue
        hour = engine.rows(
            f"SELECT row, us, name, word FROM {rows} WHERE east IS NULL AND us >= ? AND us < ? ORDER BY row",
            start,
            end,
        )
        if change.after > change.before and hour:
            cause = f"The clocks skipped that hour in {zone}. Is the log in another time zone?"
            raise TableError([source.problem(hour[0][0], "time", str(as_written(hour[0][1])), cause)])
        later = _second_pass(hour, source.paired, JITTER if zone else CLEAR_STEP)
        if not zone and later == []:
            continue
        clock.changes.append(change)
        if later is None:
            reason = "The clocks repeated an hour, and the order of the rows does not tell the two apart."
            clock.unreadable.append(Unjudged(change.at - (end - start), change.at + (end - start), reason))
        elif not zone:
            source.warnings.append(
                f"{source.file}: The clock went back an hour at {as_written(end)}, as it does in autumn."
            )
        second += [(row, end - start) for row in later or ()]
    steps = "".join(
        f"WHEN us >= {each.at + max(each.before, each.after)} THEN {each.after} "
        for each in reversed(clock.changes)
    )
    local = f"us - CASE {steps} ELSE {offset} END" if steps else f"us - ({offset})"
    if second:
        engine.table("second_pass", {"row": "BIGINT", "later": "BIGINT"}, second)
        rows, local = f"{rows} LEFT JOIN second_pass USING (row)", f"{local} + coalesce(later, 0)"
    time = f"if(east IS NULL, {local}, us - east * 60000000::BIGINT)" if offsets else local
    kept = " AND ".join(f"time_us NOT BETWEEN {u.start} AND {u.end - 1}" for u in clock.unreadable) or "true"
    return f"(SELECT row, name, word, {time} AS time_us FROM {rows} WHERE {kept})", clock


def _second_pass(hour: list[Any], paired: bool, step: int) -> list[int] | None:
    """The rows written after the clock went back, or None if the file's order does not show which."""
    ordered = [each for each in hour if each[0] % 2 == 0] if paired else hour
    later, second, confused = [], False, False
    for (_, before, *_), (row, us, *_) in pairwise(ordered):
        if us < before - (JITTER if second else step):
            second, confused = True, confused or second
        elif second and us > before + HOUR - JITTER:
            second = False  # A late row of the first pass.
        if second:
            later.append(row)
    if confused or not later:
        return [] if not _mixed(hour) else None
    if paired:
        starts, moved = {row: us for row, us, *_ in ordered}, set(later)
        later += [
            row for row, us, *_ in hour if row % 2 and (row - 1 in moved or us < starts.get(row - 1, us))
        ]
    return later


def _mixed(hour: list[Any]) -> bool:
    """Whether, in order of time, some circuit's states fail to alternate, as when two hours are shuffled."""
    last: dict[str, tuple[int, str]] = {}
    for _, us, name, word in sorted(hour, key=lambda each: each[1]):
        if name in last and last[name][1] == word and us - last[name][0] > SECOND:
            return True
        last[name] = (us, word)
    return False


def _offset(zone: tzinfo, micros: int) -> int:
    return (to_moment(micros, zone).utcoffset() or timedelta()) // timedelta(microseconds=1)


def _changes_of(zone: tzinfo, first: int, last: int) -> Iterator[Change]:
    for low, high in pairwise(range(first - DAY, last + 3 * DAY, DAY)):
        before, after = _offset(zone, low), _offset(zone, high)
        if before != after:
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if _offset(zone, middle) == before else (low, middle)
            yield Change(high, before, after)


def _usual_changes(first: int, last: int) -> Iterator[Change]:
    """The ends of the hours that North America, Europe and Australia repeat."""
    for year in range(as_written(first).year, as_written(last).year + 1):
        for day, hours in (
            (date(year, 4, 1), [3]),
            (date(year, 10, 25), [2, 3, 4]),
            (date(year, 11, 1), [2]),
        ):
            sunday = day + timedelta(days=6 - day.weekday())
            for hour in hours:
                end = to_micros(datetime(sunday.year, sunday.month, sunday.day, hour))
                if first < end and last >= end - HOUR:
                    yield Change(end, 0, -HOUR)
