"""Tells when the logger was not to be trusted. Silence alone proves nothing: a lost train is silent too."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

import numpy as np

from calculations.occupancy.network import Network
from calculations.occupancy.results import HORIZON, SECOND, Integers, Thresholds, Unjudged, lasting, micros
from calculations.occupancy.timeline import Timeline

# A refresh lists every circuit's state within this time. The real log's take up to 3.2 s.
REFRESH = 5 * SECOND
REFRESH_REPEATS = 3
# A railway is busy when this many rows come at one a second or faster, which takes several moving trains.
BUSY_ROWS = 200
# A busy railway's silence is an outage when this many rows were due in it.
MISSED_ROWS = 40
# More repeats than this within a second are a refresh, not the traces of lost rows.
CROWD = 4
# A logger with this many stray repeats writes them for no reason, so one alone proves nothing.
CHATTY_ROWS, CHATTY_SHARE = 30, 0.004
LOOK_BACK = 30 * SECOND


class Outages:
    def __init__(
        self, timeline: Timeline, network: Network, thresholds: Thresholds, known: Sequence[Unjudged] = ()
    ) -> None:
        self.timeline, self.network = timeline, network
        self._margin = micros(thresholds.drop_delay_s)
        self._repeats = np.sort(timeline.repeats.time)
        self._repeat_times = self._repeats.data
        at = timeline.repeats.time
        crowd = np.searchsorted(self._repeats, at + SECOND) - np.searchsorted(self._repeats, at - SECOND)
        self._alone = crowd <= CROWD
        times = timeline.times
        stray = np.count_nonzero(self._alone & (at > timeline.start + HORIZON))
        self.chatty = timeline.polled or stray > max(CHATTY_ROWS, CHATTY_SHARE * len(times))
        gaps = np.diff(times)
        shortest = micros(thresholds.outage_s)
        silences = np.flatnonzero(gaps >= shortest)
        if timeline.polled and len(silences) >= BUSY_ROWS // 10:
            # The wait between two polls is no outage.
            polls = silences[self._repeats_after(times[silences + 1]) >= REFRESH_REPEATS]
            silences = np.flatnonzero(gaps >= (1.5 * np.median(gaps[polls]) if len(polls) else shortest))
        self._resumed: list[int] = times[silences + 1].tolist()
        found = [*self._refreshed(silences), *self._too_quiet(np.flatnonzero(gaps >= shortest // 2)), *known]
        self.spells = _joined([*found, *self._rows_lost(gaps, shortest // 3)])
        self._ends = [spell.end for spell in self.spells]
        self.silences = [
            Unjudged(start, end, f"The log is silent for {lasting(end - start)}: no trains, or no logger.")
            for at in np.flatnonzero(gaps >= micros(thresholds.silence_s))
            if not self.hides((start := int(times[at])) + REFRESH * 2, (end := int(times[at + 1])) - REFRESH)
        ]
        self._snapshot = self._repeats_after(times[:1])[0] > 0 and self._repeats[0] <= timeline.start + SECOND

    def hides(self, start: int, end: int) -> bool:
        """Whether an outage touches this period."""
        at = bisect_left(self._ends, start)
        return at < len(self.spells) and self.spells[at].start - self._margin <= end

    def restated(self, circuit: int, moment: int) -> bool:
        """Whether a row may give a state that the logger found, rather than a change that it saw."""
        timeline = self.timeline
        if moment < timeline.start or (self._snapshot and moment <= timeline.start + REFRESH):
            return True
        if self.hides(moment, moment):
            return True
        if timeline.polled or not len(self._repeats):
            return False
        # One room's logger can restart while the others run.
        return self._in_refresh(circuit, moment)

    def lost_row(self, circuit: int, start: int, end: int, *, occupied: bool) -> bool:
        """Whether the circuit repeated this state in the period, as it does after a change that was lost."""
        repeats = [] if self.timeline.polled else self.timeline.repeated(circuit, start, end, occupied)
        return any(not self._in_refresh(circuit, moment) for moment in repeats)

    def repeats_alone(self, circuit: int, start: int, end: int) -> bool:
        """Whether the circuit repeated either state in the period, other than in a refresh."""
        repeats = self.timeline.repeated(circuit, start, end)
        return any(not self._in_refresh(circuit, moment) for moment in repeats)

    def any_repeat(self, start: int, end: int) -> bool:
        times = self._repeat_times
        at = bisect_left(times, start)
        return not self.timeline.polled and at < len(times) and times[at] <= end

    def missed_drop(self, circuit: int, start: int, end: int) -> bool:
        return not self.chatty and self.lost_row(circuit, start, end, occupied=False)

    def _in_refresh(self, circuit: int, moment: int) -> bool:
        """A refresh repeats the states of circuits on every side; a lost row, only its own."""
        timeline = self.timeline
        nearby = [other for other in self.network.around(circuit, 6)[1:] if timeline.heard[other]]
        repeating = sum(bool(timeline.repeated(other, moment - SECOND, moment + SECOND)) for other in nearby)
        return repeating >= max(2, len(nearby) / 3)

    def ends_silence(self, start: int, end: int) -> bool:
        """Whether both moments fall in the first second after a silence."""
        at = bisect_left(self._resumed, max(start, end) - SECOND)
        return at < len(self._resumed) and self._resumed[at] <= min(start, end)

    def _repeats_after(self, moments: Integers) -> Integers:
        return np.searchsorted(self._repeats, moments + REFRESH, "right") - np.searchsorted(
            self._repeats, moments
        )

    def _refreshed(self, silences: Integers) -> Iterator[Unjudged]:
        """A refresh that changes nothing leaves nothing to explain."""
        times = self.timeline.times
        repeats = self._repeats_after(times[silences + 1])
        heard = sum(self.timeline.heard)
        least = max(REFRESH_REPEATS, heard // 4) if self.chatty else min(REFRESH_REPEATS, max(1, heard - 2))
        for at, count in zip(silences[repeats >= least], repeats[repeats >= least], strict=True):
            start, resumed = int(times[at]), int(times[at + 1])
            last_repeat = int(self._repeats[np.searchsorted(self._repeats, resumed) + count - 1])
            if np.searchsorted(times, last_repeat + SECOND, "right") - at - 1 > count:
                reason = f"The logger was silent for {lasting(resumed - start)}, then restated its circuits."
                yield Unjudged(start, last_repeat + SECOND, reason)

    def _rows_lost(self, gaps: Integers, shortest: int) -> Iterator[Unjudged]:
        """A circuit that clears behind a train without having dropped for it dropped during a silence."""
        timeline, repeats = self.timeline, self.timeline.repeats
        alone = repeats.take(np.flatnonzero(~repeats.occupied & self._alone & (not self.chatty)))
        for circuit, moment in zip(alone.circuit.tolist(), alone.time.tolist(), strict=True):
            taken = [e for n in self.network.neighbours(circuit) for e in timeline.during(n, moment, moment)]
            if len(taken) != 1:
                continue
            on, off = timeline.on[taken[0]], timeline.off[taken[0]]
            if timeline.during(circuit, on - self._margin, off + self._margin):
                continue
            first, last = np.searchsorted(timeline.times, [on - LOOK_BACK, moment])
            if last > first > 0 and gaps[at := first - 1 + np.argmax(gaps[first - 1 : last])] >= shortest:
                start, end = int(timeline.times[at]), int(timeline.times[at + 1])
                yield Unjudged(
                    start, end + SECOND, f"The logger lost rows in a silence of {lasting(end - start)}."
                )

    def _too_quiet(self, silences: Integers) -> Iterator[Unjudged]:
        times = self.timeline.times
        at = silences[(silences >= BUSY_ROWS) & (silences + 1 + BUSY_ROWS < len(times))]
        slower = np.maximum(times[at] - times[at - BUSY_ROWS], times[at + 1 + BUSY_ROWS] - times[at + 1])
        due = (times[at + 1] - times[at]) * float(BUSY_ROWS) / np.maximum(slower, 1)
        for each in at[(slower <= BUSY_ROWS * SECOND) & (due >= MISSED_ROWS) & (not self.timeline.polled)]:
            start, end = int(times[each]), int(times[each + 1])
            yield Unjudged(
                start, end + SECOND, f"The logger was silent for {lasting(end - start)} while trains ran."
            )


def _joined(spells: list[Unjudged]) -> list[Unjudged]:
    joined: list[Unjudged] = []
    for spell in sorted(spells, key=lambda each: each.start):
        if joined and spell.start <= joined[-1].end:
            joined[-1] = Unjudged(joined[-1].start, max(spell.end, joined[-1].end), joined[-1].reason)
        else:
            joined.append(spell)
    return joined
