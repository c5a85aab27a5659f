"""Pairs a log's rows into occupancies: the periods for which each circuit showed a train."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calculations.occupancy.results import HORIZON, SECOND, Flags, Integers

# The end of an occupancy that the log does not see end.
STILL = 2**62
# A row that repeats its circuit's last within this time is the same report, written twice.
ECHO = SECOND
# With this share of repeats, a logger is polling, and a repeat does not show that a row was lost.
POLLED_SHARE = 0.25
POLLED_ROWS = 200
# A clear this short is a contact bouncing. So is a somewhat longer one beside an occupancy as brief.
BOUNCE, CHATTER = SECOND // 10, SECOND // 2


@dataclass(frozen=True)
class Rows:
    """State changes in any order."""

    time: Integers
    circuit: Integers
    occupied: Flags

    def __len__(self) -> int:
        return len(self.time)

    def take(self, chosen: Integers) -> "Rows":
        return Rows(self.time.take(chosen), self.circuit.take(chosen), self.occupied.take(chosen))


class Timeline:
    """Occupancies are numbered by circuit, then by time. `held` circuits were occupied before the rows.

    `through` is the time to which the rows are known to be complete, if that is after the last of them.
    """

    def __init__(self, rows: Rows, count: int, held: Collection[int] = (), through: int = -STILL) -> None:
        if np.any(rows.time[1:] < rows.time[:-1]):
            rows = rows.take(np.argsort(rows.time, kind="stable"))
        self.times = rows.time
        self.start, self.end = int(rows.time[0]), max(int(rows.time[-1]), through)
        self.long_ago = self.start - HORIZON
        rows = _by_circuit(rows, count, held, self.long_ago)
        time, circuit, occupied = rows.time, rows.circuit, rows.occupied
        follows = np.concatenate([[False], circuit[1:] == circuit[:-1]])
        repeats = occupied == (np.roll(occupied, 1) & follows)
        repeated = np.flatnonzero(repeats)
        # A circuit's first row, if it says "vacant", is among these.
        self.repeats = rows.take(repeated[~follows[repeated] | (time[repeated] - time[repeated - 1] > ECHO)])
        again = int(np.count_nonzero(follows[repeated] & (time[repeated] - time[repeated - 1] > ECHO)))
        self.polled = again > max(POLLED_ROWS, POLLED_SHARE * len(rows))
        self.heard: list[bool] = (np.diff(_bounds(circuit, count)) > 0).tolist()
        if len(repeated):
            time, circuit, occupied = time[~repeats], circuit[~repeats], occupied[~repeats]
        starts = np.flatnonzero(occupied)
        self.circuits, self.ons = circuit.take(starts), time.take(starts)
        following = starts + 1
        self.offs = time.take(following, mode="clip")
        self.offs[occupied.take(following, mode="clip")] = STILL
        self._debounce()
        self._make_views()
        bounds = _bounds(self.circuits, count)
        self.first: list[int] = bounds.tolist()
        self._counts = np.diff(bounds)
        self._first_repeat: list[int] = _bounds(self.repeats.circuit, count).tolist()

    def _make_views(self) -> None:
        """Single values come from these views several times faster than from the arrays."""
        self.circuit, self.on, self.off = self.circuits.data, self.ons.data, self.offs.data

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if not isinstance(value, memoryview)}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        self._make_views()

    def _debounce(self) -> None:
        """Join the occupancies that a bounce parted. One that `flickered` did so away from both its ends."""
        circuits, ons, offs = self.circuits, self.ons, self.offs
        at = np.flatnonzero(ons[1:] - offs[:-1] < CHATTER)
        at = at[circuits[at] == circuits[at + 1]]
        brief = np.minimum(offs[at] - ons[at], offs[at + 1] - ons[at + 1]) < CHATTER
        bounced = brief | (ons[at + 1] - offs[at] <= BOUNCE)
        at, brief = at[bounced], brief[bounced]
        self.bounces = Rows(offs[at], circuits[at], np.zeros(len(at), bool))
        self.flickered = np.zeros(len(ons) - len(at), bool)
        if len(at):
            self.flickered[(at - np.arange(len(at)))[~brief]] = True
            self.circuits, self.ons = np.delete(circuits, at + 1), np.delete(ons, at + 1)
            self.offs = np.delete(offs, at)

    def __len__(self) -> int:
        return len(self.ons)

    def spread(self, by_circuit: ArrayLike) -> NDArray[Any]:
        """For each occupancy, its circuit's value. This is several times quicker than looking each one up."""
        return np.repeat(by_circuit, self._counts)

    def during(self, circuit: int, start: int, end: int) -> range:
        """The circuit's occupancies that touch this period."""
        last = self.first[circuit + 1]
        first = bisect_left(self.off, start, self.first[circuit], last)
        return range(first, bisect_right(self.on, end, first, last))

    def rows_about(self, circuit: int, moment: int) -> tuple[int, int]:
        """The times of the circuit's last row up to the moment, and of its first after it."""
        first, last = self.first[circuit : circuit + 2]
        at = bisect_left(self.off, moment, first, last)
        changes = (
            time
            for each in range(max(first, at - 1), min(last, at + 2))
            for time in (self.on[each], self.off[each])
        )
        times = [
            -STILL,
            STILL,
            *(each for each in changes if each >= self.start),
            *self.repeated(circuit, -STILL, STILL),
        ]
        return max(each for each in times if each <= moment), min(each for each in times if each > moment)

    def next_row(self, circuits: Collection[int], moment: int) -> int:
        """The time of the first row of any of these circuits after the moment."""
        own, repeating = (np.isin(each, list(circuits)) for each in (self.circuits, self.repeats.circuit))
        times = np.concatenate([self.ons[own], self.offs[own], self.repeats.time[repeating]])
        return int(times[(times > moment) & (times >= self.start)].min(initial=STILL))

    def count(self, circuit: int) -> int:
        return self.first[circuit + 1] - self.first[circuit]

    def next_of(self, number: int) -> int | None:
        return number + 1 if number + 1 < self.first[self.circuit[number] + 1] else None

    def end_of(self, number: int) -> int | None:
        return None if self.off[number] == STILL else self.off[number]

    def repeated(self, circuit: int, start: int, end: int, occupied: bool | None = None) -> list[int]:
        """The times in this period at which a row said what was already so."""
        first, last = self._first_repeat[circuit : circuit + 2]
        times = self.repeats.time.data
        found = range(bisect_left(times, start, first, last), bisect_right(times, end, first, last))
        return [times[each] for each in found if occupied in (None, bool(self.repeats.occupied[each]))]

    def occupied_at(self, moment: int) -> list[int]:
        return list(self.circuits[(self.ons < moment) & (self.offs >= moment)].tolist())


def _bounds(circuits: Integers, count: int) -> Integers:
    return np.searchsorted(circuits, np.arange(count + 1, dtype=circuits.dtype))


def _by_circuit(rows: Rows, count: int, held: Collection[int], long_ago: int) -> Rows:
    # NumPy sorts 16-bit numbers by radix, in linear time.
    small = np.uint16 if count < 2**16 - 1 else np.int32
    rows = Rows(
        np.concatenate([np.full(len(held), long_ago, np.int64), rows.time]),
        np.concatenate([np.array(list(held), small), rows.circuit.astype(small)]),
        np.concatenate([np.ones(len(held), bool), rows.occupied]),
    )
    return _settle_ties(rows.take(np.argsort(rows.circuit, kind="stable")))


def _settle_ties(rows: Rows) -> Rows:
    """Order the rows that give one circuit both states at one instant: the file's order is not evidence."""
    time, circuit, occupied = rows.time, rows.circuit, rows.occupied
    tied = np.flatnonzero(time[1:] == time[:-1])
    done = 0
    for first in tied[(circuit[tied] == circuit[tied + 1]) & (occupied[tied] != occupied[tied + 1])].tolist():
        if first < done:
            continue
        instant, done = (circuit[first], time[first]), first
        while first and (circuit[first - 1], time[first - 1]) == instant:
            first -= 1
        while done < len(time) and (circuit[done], time[done]) == instant:
            done += 1
        before = bool(first and circuit[first - 1] == instant[0] and occupied[first - 1])
        after = not occupied[done] if done < len(time) and circuit[done] == instant[0] else before
        occupied[first:done] = after
        if not (before or after):
            occupied[first] = True
    return rows
