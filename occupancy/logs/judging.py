"""Judges Parquet logs a window at a time, so that memory does not grow with their length."""

from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from calculations.occupancy.detector import judge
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

WINDOW_ROWS = 1_500_000
WINDOW_SPAN = 60 * 24 * HOUR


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

    def __post_init__(self) -> None:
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
        self, start: int = -STILL, end: int = STILL, stuck: Collection[int] = ()
    ) -> Iterator[Judgement]:
        """What begins in the period. `stuck` circuits were occupied before these logs began."""
        windows = self._windows(start, end)
        if not windows:
            return
        states = dict.fromkeys(stuck, True) | self.states_before(windows[0][0] - HORIZON)
        held = [circuit for circuit, occupied in states.items() if occupied]
        last_row = None
        for window, timeline in zip(windows, self._timelines(windows, held), strict=True):
            result = judge(timeline, self.network, self.thresholds, window, self.positions, self.unreadable)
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

    def _timelines(self, windows: list[tuple[int, int]], held: list[int]) -> Iterator[Timeline]:
        """Each window is read and paired on a second thread while the one before it is judged."""

        def load(window: tuple[int, int], before: Timeline | None) -> Timeline:
            start, end = window[0] - HORIZON, window[1] + HORIZON
            return Timeline(
                self._read(start, end), len(self.network), before.occupied_at(start) if before else held
            )

        with ThreadPoolExecutor(1) as thread:
            timeline = load(windows[0], None)
            for window in windows[1:]:
                coming = thread.submit(load, window, timeline)
                yield timeline
                timeline = coming.result()
            yield timeline

    def _windows(self, start: int, end: int) -> list[tuple[int, int]]:
        hours = self.engine.rows(
            f"""SELECT floor(time_us / {HOUR})::BIGINT * {HOUR} AS hour, count(*) FROM {self._rows}
            WHERE time_us >= {start} AND time_us < {end} GROUP BY 1 ORDER BY 1"""
        )
        windows: list[tuple[int, int]] = []
        size = 0
        for hour, count in hours:
            if windows and size + count <= WINDOW_ROWS and hour - windows[-1][0] < WINDOW_SPAN:
                windows[-1], size = (windows[-1][0], min(hour + HOUR, end)), size + count
            else:
                windows.append((max(hour, start), min(hour + HOUR, end)))
                size = count
        return windows

    def _find_ends(self, result: Judgement, after: int) -> None:
        """A circuit that is stuck at the end of a window may clear in a later one."""
        lasting_on = [each for each in result.events if each.kind == ARB and each.end is None]
        if lasting_on:
            ends = dict(self.first_vacant(after, [each.circuit for each in lasting_on]))
            for event in lasting_on:
                event.end = ends.get(event.circuit)

    def first_vacant(self, after: int, circuits: Collection[int]) -> list[tuple[int, int]]:
        wanted = ", ".join(map(str, circuits))
        return self.engine.rows(
            f"""SELECT number, min(time_us) FROM {self._rows}
            WHERE time_us > {after} AND NOT occupied AND number IN ({wanted}) GROUP BY 1"""
        )

    def extent(self, start: int, end: int) -> tuple[set[int], int, int]:
        """The circuits with a row in the period, and the times of its first and last rows."""
        ((heard, first, last),) = self.engine.rows(
            f"""SELECT list(DISTINCT number), min(time_us), max(time_us) FROM {self._rows}
            WHERE time_us >= {start} AND time_us < {end}"""
        )
        return set(heard), first, last
