"""Counts trains through a loss of power, in which every circuit shows occupied and none can be followed."""

from collections.abc import Iterator, Sequence

from calculations.occupancy.blind import Stretch
from calculations.occupancy.movements import Movements, Role, Touch
from calculations.occupancy.network import SIDES
from calculations.occupancy.results import HORIZON, LOS, Event, Note
from calculations.occupancy.rooms import CLEARED_TOGETHER, adjoining
from calculations.occupancy.screen import AT_ONCE


def trains_lost(moves: Movements, note: Note, awaited: Sequence[Stretch]) -> Iterator[Event]:
    """A train that was there, or ran in, must have run out or must show when the power is back."""
    if note.end is None or moves.timeline.end - note.end < moves.drop:
        return
    near = {other for each in note.circuits for other in moves.network.around(each, 1)}
    unreported = any(e.start < note.end and e.end > note.start and near & e.circuits for e in awaited)
    down = [
        each
        for circuit in note.circuits
        for each in moves.timeline.during(circuit, note.start, note.end)[-1:]
    ]
    for track in adjoining(moves, down):
        yield from _Track(moves, track, note.start, note.end).lost(unreported)


class _Track:
    """The occupancies of adjoining circuits that had no power from `start` to `end`."""

    def __init__(self, moves: Movements, down: list[int], start: int, end: int) -> None:
        self.moves, self.down, self.start, self.end = moves, down, start, end
        self.circuits = [moves.circuit[each] for each in down]
        self.held = [each for each in down if moves.on[each] < start - AT_ONCE]
        self.doors = [
            (number, touch)
            for number in down
            for side in SIDES
            for touch in moves.touches(number, side)
            if moves.circuit[touch.number] not in self.circuits
            and moves.off[touch.number] >= start
            and moves.on[touch.number] <= end + moves.drop
        ]

    def lost(self, unreported: bool) -> Iterator[Event]:
        moves = self.moves
        there = [max(group, key=moves.on.__getitem__) for group in adjoining(moves, self.held)]
        there += [number for number, touch in self.doors if self._ran_in(number, touch)]
        stayed = adjoining(moves, (e for e in self.down if moves.off[e] > self.end + CLEARED_TOGETHER))
        seen = len(stayed) + sum(self._shows_outside(*door) for door in self.doors)
        if len(there) <= seen:
            return
        last = next((each for each in reversed(there) if not any(each in e for e in stayed)), there[-1])
        circuit, found_at = moves.circuit[last], self._found_at()
        reason = (
            "A train was last seen in it before or during a loss of power, and did not show when that ended."
        )
        doubt = self._doubt(last, others_seen=bool(seen), found=found_at is not None)
        doubt = "A logger nearby has not reported all of that time." if unreported else doubt
        start = min(moves.off[last], self.end + CLEARED_TOGETHER)
        suspects = tuple(each for each in self.circuits if each != circuit)
        yield Event(LOS, circuit, start, found_at, not doubt, f"{reason} {doubt}".strip(), suspects)

    def _doubt(self, last: int, others_seen: bool, found: bool) -> str:
        moves = self.moves
        if others_seen:
            return "Two trains may have shown as one."
        if any(map(moves.network.is_open, self.circuits)):
            return "It may have left the territory meanwhile."
        if moves.outages.hides(self.start, self.end):
            return "The logger had an outage at about that time."
        if last in self.held and not moves.visit(last).sources:
            return "The log does not show it coming either."
        if not found and moves.run_through_after(last):
            return "A later train has run through, so it is no longer there."
        return ""

    def _is_inbound(self, number: int, touch: Touch) -> bool:
        if touch.role is Role.EDGE:
            return self.moves.pace.runs_one_way(self.moves.circuit[number], 1 - touch.side)
        return touch.role is Role.IN

    def _is_one_train(self, number: int, touch: Touch) -> bool:
        """Whether the neighbor showed the train that this circuit already held."""
        on = self.moves.on
        if number not in self.held or on[touch.number] > self.start:
            return False
        return not self._is_inbound(number, touch) or on[touch.number] <= on[number]

    def _ran_in(self, number: int, touch: Touch) -> bool:
        wholly = self.moves.off[touch.number] <= self.end + CLEARED_TOGETHER
        return wholly and self._is_inbound(number, touch) and not self._is_one_train(number, touch)

    def _shows_outside(self, number: int, touch: Touch) -> bool:
        if self._is_inbound(number, touch):
            return False
        if touch.role is Role.HOLD and self.moves.on[touch.number] >= self.start:
            return False  # It came up to the door from outside.
        return self.moves.on[touch.number] >= self.moves.on[number] - self.moves.drop

    def _found_at(self) -> int | None:
        """When a circuit here or next to it first dropped with no train coming."""
        moves = self.moves
        near = {other for each in self.circuits for other in moves.network.around(each, 1)}
        later = (e for each in near for e in moves.timeline.during(each, self.end, self.end + HORIZON))
        return min(
            (
                moves.on[e]
                for e in later
                if moves.on[e] > self.end + CLEARED_TOGETHER and moves.visit(e).appears
            ),
            default=None,
        )
