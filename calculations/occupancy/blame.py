"""When one circuit clears before the next is occupied, tells whether it cleared early or the next was late.

The states are the same either way. But the front of the train times the circuits' drops and its rear times
their pick-ups, so the fault distorts only one of the two runs.
"""

from math import log
from statistics import median
from typing import NamedTuple

from calculations.occupancy.movements import Movements
from calculations.occupancy.results import SECOND

PASSAGES_COMPARED = 100
FEWEST_PASSAGES = 3
# One run must fit this much worse than the other, as the logarithm of a ratio, to settle the matter.
CLEARLY = 0.1
FAIR_FIT = 0.2


class Run(NamedTuple):
    """The times that a train's front and its rear took over two circuits. None is unknown."""

    front: tuple[int, int] | None
    rear: tuple[int, int] | None
    overlap: int


def run_over(moves: Movements, first: int, second: int) -> Run:
    on, off = moves.on, moves.off
    behind = moves.onward(second, first, on[first] - moves.drop, on[first] + moves.drop)
    ahead = moves.onward(first, second, off[second] - moves.pickup, off[second] + moves.drop)
    return Run(
        (on[second] - on[first], on[ahead[-1]] - on[second]) if ahead else None,
        (off[first] - off[behind[0]], off[second] - off[first]) if behind else None,
        off[first] - on[second],
    )


def usual_runs(moves: Movements, first: int, second: int) -> list[Run]:
    """Other trains' runs over the same two circuits, in the same direction."""
    timeline, circuit = moves.timeline, moves.circuit[first]
    on, off = moves.on, moves.off
    lowest = max(timeline.first[circuit], first - PASSAGES_COMPARED // 2)
    runs = []
    for one in range(lowest, min(timeline.first[circuit + 1], lowest + PASSAGES_COMPARED)):
        for other in timeline.during(moves.circuit[second], off[one] - moves.pickup, off[one] + moves.drop):
            if one != first and on[other] > on[one] and off[one] < off[other] <= timeline.end:
                runs.append(run_over(moves, one, other))
    return runs


def lean(moves: Movements, first: int, second: int) -> float:
    """Above zero if the second dropped late, below if the first cleared early, and zero if nothing tells."""
    run, others = run_over(moves, first, second), usual_runs(moves, first, second)
    front = _misfit(run.front, [each.front for each in others if each.front], short=1)
    rear = _misfit(run.rear, [each.rear for each in others if each.rear], short=0)
    if front is not None and rear is not None and abs(front - rear) >= CLEARLY:
        return front - rear
    lengths = [moves.network.lengths[moves.circuit[each]] for each in (first, second)]
    if run.front and run.rear and lengths[0] and lengths[1]:
        # The circuit at fault seems to have been crossed too fast.
        return _ratio(run.rear[0], run.front[1]) + log(lengths[1] / lengths[0])
    # Beside the edge of the territory only one of the runs is seen, and is compared with a fair fit.
    return (FAIR_FIT if front is None else front) - (FAIR_FIT if rear is None else rear)


def _misfit(run: tuple[int, int] | None, usual: list[tuple[int, int]], short: int) -> float | None:
    """How unlike the closest other runs this one is. A fault shortens one time and lengthens the other."""
    if run is None or len(usual) < FEWEST_PASSAGES:
        return None
    misfits = []
    for other in usual:
        shorter, longer = -_ratio(run[short], other[short]), _ratio(run[1 - short], other[1 - short])
        # A stop can lengthen any run, so a time that is too long counts for less.
        misfits.append(max(shorter, -shorter / 3) + abs(longer) / 3)
    return median(sorted(misfits)[: max(1, len(usual) // 10)])


def _ratio(one: int, other: int) -> float:
    """A second is added to each, so that a relay's delay cannot dominate a short circuit's time."""
    return log((max(one, 0) + SECOND) / (max(other, 0) + SECOND))
