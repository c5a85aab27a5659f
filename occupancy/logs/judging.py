"""Judges Parquet logs a window at a time, so that memory does not grow with their length."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from calculations.occupancy.blind import Known
from calculations.occupancy.network import Network
from calculations.occupancy.positions import Position
from calculations.occupancy.results import (
    ARB,
    HORIZON,
    HOUR,
    Judgement,
    Thresholds,
    Unjudged,
    lasting,
    micros,
)
from calculations.occupancy.timeline import STILL, Rows, Timeline
from calculations.occupancy.traces import trace
from occupancy.logs.engine import Engine, parquet
from occupancy.logs.judges import Case, judged_by

WINDOW_ROWS = 1_500_000


@dataclass
class Logs:
    """Any number of logs as one. Rows that several of them hold count once."""

    engine: Engine
    paths: Sequence[Path]
    network: Network
    thresholds: Thresholds = field(default_factory=Thresholds)
    positions: Sequence[Position] = ()
    unreadable: Sequence[Unjudged] = ()
    traced: bool = False
    # The time to which the rows are known to be complete, if that is after the last of them.
    through: int = -STILL
    known: Known = field(default_factory=Known)
    # From `judges`, for the same network.
    pool: ProcessPoolExecutor | None = None
    # As it was given to `read_log`.
    numbered: bool = False

    def __post_init__(self) -> None:
        if self.numbered:
            self._rows = f"(SELECT circuit AS number, * FROM {parquet(*self.paths)} WHERE circuit >= 0)"
            return
        numbered = list(self.network.numbers.items())
        self.engine.table("numbers", {"circuit": "VARCHAR", "number": "INTEGER"}, numbered)
        self._rows = f"{parquet(*self.paths)} JOIN numbers USING (circuit)"

    def _read(self, start: int, end: int) -> Rows:
        found = self.engine.arrays(
            f"SELECT time_us, number, occupied FROM {self._rows} WHERE time_us >= {start} AND time_us < {end}"
        )
        return Rows(found["time_us"], found["number"], found["occupied"])

    def states_before(self, moment: int) -> dict[int, bool]:
        """Each circuit's last state. Of two states at one instant, vacant is taken."""
        query = f"SELECT number, max(time_us * 2 + (NOT occupied)::INT) & 1 = 0 FROM {self._rows}"
        return dict(self.engine.rows(f"{query} WHERE time_us < ? GROUP BY 1", moment))

    def judge(
        self, midnights: Sequence[int], end: int = STILL, stuck: Collection[int] = ()
    ) -> Iterator[Judgement]:
        """What begins from the first midnight to `end`. `stuck` circuits were occupied before these logs.

        No window crosses a midnight, so a day gives the same events alone as it does in a longer log.
        """
        windows = self._windows(midnights, end)
        if not windows:
            return
        states = dict.fromkeys(stuck, True) | self.states_before(windows[0][0] - HORIZON)
        held = [circuit for circuit, occupied in states.items() if occupied]
        last_row = None
        for case, result in self._judged(windows, held):
            timeline = case.timeline
            if last_row is not None and last_row < timeline.start - micros(self.thresholds.silence_s):
                reason = (
                    f"The log is silent for {lasting(timeline.start - last_row)}: no trains, or no logger."
                )
                result.unjudged.insert(0, Unjudged(last_row, timeline.start, reason))
            self._find_ends(result, timeline.end)
            for event in result.events if self.traced else ():
                event.trace = trace(timeline, self.network, event)
            yield result
            last_row = timeline.end

    def _judged(self, windows: list[tuple[int, int]], held: list[int]) -> Iterator[tuple[Case, Judgement]]:
        cases = (
            Case(timeline, self.thresholds, window, self.positions, self.unreadable, self.known)
            for window, timeline in zip(windows, self._timelines(windows, held), strict=True)
        )
        if self.pool:
            return judged_by(self.pool, cases, self.engine.folder)
        return ((case, case.judged_on(self.network)) for case in cases)

    def _timelines(self, windows: list[tuple[int, int]], held: list[int]) -> Iterator[Timeline]:
        """Each window is read and paired on a second thread while the one before it is judged."""

        def load(window: tuple[int, int], before: Timeline | None) -> Timeline:
            start, end = window[0] - HORIZON, window[1] + HORIZON
            occupied = before.occupied_at(start) if before else held
            return Timeline(self._read(start, end), len(self.network), occupied, min(end, self.through))

        with ThreadPoolExecutor(1) as thread:
            timeline = load(windows[0], None)
            for window in windows[1:]:
                coming = thread.submit(load, window, timeline)
                yield timeline
                timeline = coming.result()
            yield timeline

    def _windows(self, midnights: Sequence[int], end: int) -> list[tuple[int, int]]:
        start = midnights[0]
        hours = self.engine.rows(
            f"""SELECT (time_us - ({start})) // {HOUR} * {HOUR} + {start} AS hour, count(*) FROM {self._rows}
            WHERE time_us >= {start} AND time_us < {end} GROUP BY 1 ORDER BY 1"""
        )
        windows: list[tuple[int, int]] = []
        size = 0
        for hour, count in hours:
            same_day = windows and bisect_right(midnights, hour) == bisect_right(midnights, windows[-1][0])
            if same_day and size + count <= WINDOW_ROWS:
                windows[-1], size = (windows[-1][0], min(hour + HOUR, end)), size + count
            else:
                windows.append((hour, min(hour + HOUR, end)))
                size = count
        return windows

    def _find_ends(self, result: Judgement, after: int) -> None:
        """A circuit that is stuck at the end of a window may clear in a later one."""
        lasting_on = [each for each in result.events if each.kind == ARB and each.end is None]
        # Most clear within a day, and then the rest of a long log need not be read.
        for until in (after + 24 * HOUR, STILL):
            if lasting_on:
                ends = dict(self.first_vacant(after, [each.circuit for each in lasting_on], until))
                for event in lasting_on:
                    event.end = ends.get(event.circuit)
                lasting_on = [each for each in lasting_on if each.end is None]

    def first_vacant(
        self, after: int, circuits: Collection[int], until: int = STILL
    ) -> list[tuple[int, int]]:
        wanted = ", ".join(map(str, circuits))
        return self.engine.rows(
            f"""SELECT number, min(time_us) FROM {self._rows}
            WHERE time_us > {after} AND time_us <= {until} AND NOT occupied AND number IN ({wanted})
            GROUP BY 1"""
        )

    def extents(self, start: int, end: int) -> dict[int, tuple[int, int]]:
        """The times of the first and last rows of each circuit that has one in the period."""
        rows = self.engine.rows(
            f"""SELECT number, min(time_us), max(time_us) FROM {self._rows}
            WHERE time_us >= {start} AND time_us < {end} GROUP BY 1"""
        )
        return {circuit: (first, last) for circuit, first, last in rows}
