"""When one circuit clears before the next is occupied, tells whether it cleared early or the next was late.

The states are the same either way. But a train's front times the drops and its rear times the pick-ups, so
one of the two changes came when it should have. Each is weighed against healthy trains and the lengths.
"""

from math import isnan, log, nan
from typing import NamedTuple

import numpy as np

from calculations.occupancy.movements import Movements
from calculations.occupancy.pace import Crossings, Seconds
from calculations.occupancy.results import LOS, SECOND, Event, lasting
from calculations.occupancy.timeline import STILL

# One story must be this much likelier than the other, as the logarithm of a ratio, to settle the matter.
CLEARLY = 1.0
# And this much, to set aside a reading in which a train was lost.
BEYOND_DOUBT = 2.0
# The logarithm of a density for each second, below which an occupancy ended when no train's would.
OUT_OF_TIME = -4.5
PASSAGES_COMPARED = 30
STEPS = 48
# Spreads of the logarithm of a time: about a like train's, and about what a steady speed would give.
LIKE, STEADY = 0.08, 0.25
# What is left for the train that does something new, such as stopping at a signal.
ANYTHING = 0.02


class Run(NamedTuple):
    """One train over one circuit, in seconds, as in `Crossings`. What is not known is NaN."""

    front: float
    rear: float
    overlap: float
    beyond: float
    # The time that the circuit would take at the speed that the train had in the one beyond.
    steady: float


def between(moves: Movements, first: int, second: int, sure: bool, settled: float | None = None) -> Event:
    """The loss of a train from one occupancy until the next. `settled` takes the place of `lean`."""
    start, end = moves.off[first], moves.on[second]
    one, other = moves.circuit[first], moves.circuit[second]
    lost = f"The train was in no circuit for {lasting(end - start)}"
    late = lean(moves, first, second) if settled is None else settled
    if late > 0:
        reason = f"It dropped late. {lost} after it left {moves.code(first)}."
        blamed, spared, instead = other, one, "cleared early"
    else:
        reason = f"It cleared early. {lost}, until {moves.code(second)} showed it."
        blamed, spared, instead = one, other, "dropped late"
    if abs(late) >= CLEARLY:
        return Event(LOS, blamed, start, end, sure, reason)
    reason += f" The timing cannot rule out that {moves.network.codes[spared]} {instead} instead."
    return Event(LOS, blamed, start, end, sure, reason, (spared,))


def too_quick(moves: Movements, first: int, second: int) -> float | None:
    """As `lean`, if just one of the two changes needs a speed that no train has. Otherwise None."""
    network, one, other = moves.network, moves.circuit[first], moves.circuit[second]
    heading, onward = network.side_of(one, other), network.far_side(one, other)
    rear, front = moves.pace.least(one, heading)[1], moves.pace.least(other, onward)[0]
    off, on = moves.off[first], moves.on[second]
    early = any(0 <= off - moves.off[each] < rear for each in moves.beside(one, 1 - heading, off - rear, off))
    late = any(0 <= moves.on[each] - on < front for each in moves.beside(other, onward, on, on + front))
    if early == late:
        return None
    settled = CLEARLY if late else -CLEARLY
    # A train can be quicker than a day's few others.
    return None if lean(moves, first, second) * settled <= -CLEARLY else settled


def lean(moves: Movements, first: int, second: int) -> float:
    """Above zero if the second dropped late, below if the first cleared early, and zero if nothing tells."""
    network, one, other = moves.network, moves.circuit[first], moves.circuit[second]
    coming = moves.pace.crossings(one, network.side_of(one, other)).healthy()
    going = moves.pace.crossings(other, network.far_side(one, other)).healthy()
    before = _approach(moves, first, network.side_of(one, other), moves.on[second], moves.off[second])
    after = _departure(moves, first, second)
    coming = _most_like(coming, coming.entry, coming.before, before)
    going = _most_like(going, going.exit, going.after, after)
    front = _fit(before.front, after.front, (coming.front, before.steady), (going.front, after.steady))
    rear = _fit(before.rear, after.rear, (coming.rear, before.steady), (going.rear, after.steady))
    return 0.0 if front is None or rear is None else rear - front


def came_in_time(moves: Movements, number: int, heading: int, last: int | None = None) -> float | None:
    """How well an occupancy's end fits its train's rear leaving, as a logarithm. None if nothing tells.

    With `last`, it is taken to run on to the end of that later one.
    """
    circuit, off = moves.circuit[number], moves.off[number if last is None else last]
    behind = moves.beside(circuit, 1 - heading, moves.on[number], moves.off[number])
    if not behind:
        return None
    usual = moves.pace.crossings(circuit, heading).healthy()
    usual = usual.only((usual.numbers != number) & (usual.numbers != last))
    before = _approach(moves, number, heading, STILL, STILL)
    usual = _most_like(usual, usual.entry, usual.before, before)
    ahead = moves.beside(circuit, heading, off, off)
    onward = _seconds(moves.off[ahead[0]], off) if ahead else nan
    return _fit(_seconds(off, moves.off[behind[0]]), onward, (usual.rear, before.steady), (usual.after, nan))


def crossed_in_time(moves: Movements, number: int, heading: int) -> float | None:
    """How well an occupancy's start fits a train's front coming in, as a logarithm. None if nothing tells."""
    circuit, on = moves.circuit[number], moves.on[number]
    ahead = moves.beside(circuit, heading, on, moves.off[number])
    if not ahead or moves.on[ahead[0]] < on:
        return None
    usual = moves.pace.crossings(circuit, heading).healthy()
    return _fit(_seconds(moves.on[ahead[0]], on), nan, (usual.front, nan), (usual.after, nan))


def came_later(moves: Movements, first: int, heading: int) -> float:
    """Above zero if a train's front came at the start of the next occupancy, rather than of this one."""
    screened, on, second = moves.pace.screened, moves.on, first + 1
    behind, ahead = int(screened.bringers[1 - heading][second]), int(screened.takers[heading][second])
    if behind < 0 or ahead < 0:
        return 0.0
    usual = moves.pace.crossings(moves.circuit[first], heading).healthy()
    usual = usual.only(usual.numbers != second)
    early, late = (
        _fit(
            _seconds(on[each], on[behind]),
            _seconds(on[ahead], on[each]),
            (usual.before, nan),
            (usual.front, nan),
        )
        for each in (first, second)
    )
    return 0.0 if early is None or late is None else late - early


def _approach(moves: Movements, first: int, heading: int, crossed: int, gone: int) -> Run:
    """The front had `crossed` the circuit, and the rear had `gone` from the next, by these times."""
    on, off = moves.on, moves.off
    front = _seconds(crossed, on[first])
    behind = moves.beside(moves.circuit[first], 1 - heading, on[first] - moves.drop, on[first] + moves.drop)
    if not behind:
        return Run(front, nan, nan, nan, nan)
    last = behind[0]
    # The circuit behind times only the first and the last of the trains that share it.
    earlier = moves.timeline.during(moves.circuit[first], on[last] + moves.pickup, on[first] - 1)
    beyond = nan if earlier else _seconds(on[first], on[last])
    left = STILL if off[last] > gone else off[last]
    steady = beyond * _longer(moves, first, last)
    return Run(front, _seconds(off[first], left), _seconds(left, on[first]), beyond, steady)


def _departure(moves: Movements, first: int, second: int) -> Run:
    on, off = moves.on, moves.off
    rear = _seconds(off[second], off[first])
    ahead = moves.onward(first, second, off[second] - moves.pickup, off[second] + moves.drop)
    if not ahead:
        return Run(nan, rear, nan, nan, nan)
    last = ahead[-1]
    later = moves.timeline.during(moves.circuit[second], off[second] + 1, off[last] - moves.pickup)
    beyond = nan if later else _seconds(off[last], off[second])
    entered = STILL if on[last] < on[first] else on[last]
    steady = beyond * _longer(moves, second, last)
    return Run(_seconds(entered, on[second]), rear, _seconds(off[second], entered), beyond, steady)


def _seconds(later: int, earlier: int) -> float:
    return nan if STILL in (later, earlier) else (later - earlier) / SECOND


def _longer(moves: Movements, one: int, other: int) -> float:
    lengths = moves.network.lengths
    return (lengths[moves.circuit[one]] or nan) / (lengths[moves.circuit[other]] or nan)


def _scaled(seconds: Seconds | float) -> Seconds:
    """Ten seconds are added, so that a relay's delay and the scan weigh little even on a short circuit."""
    return np.log(np.maximum(np.add(seconds, 10), 1))


def _most_like(usual: Crossings, overlaps: Seconds, beyond: Seconds, run: Run) -> Crossings:
    """The passages of the trains nearest to this one in length and speed."""
    if len(usual) <= PASSAGES_COMPARED:
        return usual
    unlike = np.nan_to_num(2 * np.abs(_scaled(overlaps) - _scaled(run.overlap)))
    unlike += np.nan_to_num(np.abs(_scaled(beyond) - _scaled(run.beyond)))
    return usual.only(unlike <= np.partition(unlike, PASSAGES_COMPARED)[PASSAGES_COMPARED])


def _fit(
    first: float, second: float, over_first: tuple[Seconds, float], over_second: tuple[Seconds, float]
) -> float | None:
    """The logarithm of how likely it is that one end of the train split its time over two circuits so."""
    known = [
        (time, *usual) for time, usual in ((first, over_first), (second, over_second)) if not isnan(time)
    ]
    if not any(np.isfinite(times).any() or not isnan(steady) for _, times, steady in known):
        return None
    if len(known) == 1:
        time, times, steady = known[0]
        return log(_density(np.array([time]), times, steady)[0])
    # The steps are finest at both ends, where one of the two times is short.
    total = first + second
    splits = (total + 10) * (1 - np.cos(np.linspace(0, np.pi, STEPS))) / 2 - 5
    splits = np.append(splits, first)
    density = _density(splits, *over_first) * _density(total - splits, *over_second)
    return log(density[-1] / max(float(np.trapezoid(density[:-1], splits[:-1])), 1e-12) + 1e-12)


def _density(seconds: Seconds, usual: Seconds, steady: float) -> Seconds:
    """For each second, at each of these times."""
    at, usual = _scaled(seconds), usual[~np.isnan(usual)]

    def bell(middles: Seconds, spread: float) -> Seconds:
        return np.exp(-0.5 * ((at[:, None] - middles) / spread) ** 2).sum(axis=1) / (2.5 * spread)

    weight, total = float(len(usual)), bell(_scaled(usual), LIKE)
    if not isnan(steady):
        weight, total = weight + 4, total + 4 * bell(_scaled(np.array([steady])), STEADY)
    # A stop can make any time longer, but nothing makes one much shorter.
    quickest = np.fmin.reduce(usual, initial=steady) if weight else 0
    anything = ANYTHING * np.where(seconds >= quickest / 2, 1, 0.02)
    return (total / max(weight, 1) + anything) / np.exp(at)
