"""Processes that judge the windows of a long log side by side."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np

from calculations.occupancy.blind import Known
from calculations.occupancy.detector import judge
from calculations.occupancy.network import Network
from calculations.occupancy.positions import Position
from calculations.occupancy.results import Judgement, Thresholds, Unjudged
from calculations.occupancy.timeline import Timeline

# Each holds a window, so more would need more than 1 GB in all.
JUDGES = 2
_network: Network


class Case(NamedTuple):
    """What the detector is given for one window, besides the network."""

    timeline: Timeline
    thresholds: Thresholds
    window: tuple[int, int]
    positions: Sequence[Position]
    unreadable: Sequence[Unjudged]
    known: Known

    def judged_on(self, network: Network) -> Judgement:
        return judge(self.timeline, network, *self[1:])


@contextmanager
def judges(network: Network) -> Iterator[ProcessPoolExecutor | None]:
    """None where a process cannot safely be forked, so enter it before DuckDB starts its threads.

    A process that was started afresh would run a calling script again from its top.
    """
    is_alone = threading.active_count() == 1 and not multiprocessing.current_process().daemon
    if sys.platform != "linux" or not is_alone or len(os.sched_getaffinity(0)) < JUDGES:
        yield None
        return
    with ProcessPoolExecutor(JUDGES, multiprocessing.get_context("fork"), _begin, (network,)) as pool:
        pool.submit(int)  # The first task forks them all.
        yield pool


def judged_by(
    pool: ProcessPoolExecutor, cases: Iterable[Case], folder: Path
) -> Iterator[tuple[Case, Judgement]]:
    """In order, and with only one case waiting for a judge.

    Each goes as a file in this private folder. A pipe would keep the judge waiting while it was fed.
    """
    begun: deque[tuple[Case, Future[Judgement]]] = deque()
    for number, case in enumerate(cases):
        path = folder / f"{number}.case"
        with path.open("wb") as file:
            pickle.dump(case, file, pickle.HIGHEST_PROTOCOL)
        begun.append((case, pool.submit(_judge, path)))
        if len(begun) > JUDGES:
            first, result = begun.popleft()
            yield first, result.result()
    yield from ((case, result.result()) for case, result in begun)


def _begin(network: Network) -> None:
    global _network
    _network = network
    keep_freed_memory()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def keep_freed_memory() -> None:
    """Spare each window the page faults of taking its arrays' memory from the system afresh.

    Once glibc has freed a block of up to 32 MB, it keeps twice as much for reuse (see mallopt(3)).
    """
    np.empty(30 * 2**20, np.uint8)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _judge(path: Path) -> Judgement:
    with path.open("rb") as file:
        case: Case = pickle.load(file)
    path.unlink()
    return case.judged_on(_network)
