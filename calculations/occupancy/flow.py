"""Where traffic runs one way, finds the changes of state that no train at a possible speed could have made.

It does not ask which train is which, so it holds however closely they follow. A circuit can drop only if the
one behind it has shown a train for long enough to cross it. It can clear only if the one ahead then
shows a train for long enough.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from calculations.occupancy.movements import Movements
from calculations.occupancy.network import LEFT, SIDES
from calculations.occupancy.results import SECOND, micros
from calculations.occupancy.timeline import STILL

# The direction of traffic is read from the passages within this time and this many joints.
ABOUT, JOINTS = 120 * SECOND, 3
# Nothing is read from an occupancy this close to an outage or a lost row.
POOR = 60 * SECOND
# A group of trains is followed over this many circuits each way, to see whether it ever shows as two.
TRACED = 12


class Breach(NamedTuple):
    """An occupancy's drop or clear, which the circuit behind or ahead of it does not bear out.

    `plain` means that the neighbor was vacant at the time, and not only too soon before or after it.
    `shunting` means that a train which set back would explain it.
    """

    number: int
    drop: bool
    time: int
    heading: int
    plain: bool
    shunting: bool


class Flow:
    def __init__(self, moves: Movements) -> None:
        self.moves, self.network, self.timeline, self.pace = moves, moves.network, moves.timeline, moves.pace
        self.circuit, self.on, self.off = moves.circuit, moves.on, moves.off
        self.reversal = micros(moves.thresholds.reversal_s)
        self._headings = moves.pace.screened.headings.data
        self._unheard = {circuit for circuit, heard in enumerate(self.timeline.heard) if not heard}
        self._known: dict[int, int | None] = {}

    def heading(self, number: int) -> int | None:
        """The side toward which all trains run about this occupancy. None if that is not known."""
        if number not in self._known:
            self._known[number] = self._heading(number)
        return self._known[number]

    def _heading(self, number: int) -> int | None:
        timeline, outages = self.timeline, self.moves.outages
        start, end = max(self.on[number], timeline.start) - ABOUT, min(self.off[number], timeline.end) + ABOUT
        stretch, votes = self.network.along(self.circuit[number], LEFT, JOINTS), [0, 0]
        if self._headings[number] < 0 and self._turned(number):
            return None
        for circuit, flipped in stretch:
            for each in timeline.during(circuit, start, end):
                if (theirs := self._headings[each]) >= 0:
                    votes[theirs ^ flipped] += 1
        if min(votes) > 2:
            return None
        start, end = start + ABOUT - POOR, end - ABOUT + POOR
        heading = self._elected(self.circuit[number], votes)
        if heading is None or outages.hides(start, end) or self._ran_against(number, heading):
            return None
        if outages.any_repeat(start, end) and any(
            outages.repeats_alone(each, start, end) for each, _ in stretch
        ):
            return None
        return heading

    def _turned(self, number: int) -> bool:
        return self.pace.is_two_way(self.circuit[number]) and self.moves.turned_in(number)

    def _ran_against(self, number: int, heading: int) -> bool:
        """Where trains turn, the passages about it may be those of the same train before it did."""
        if self._headings[number] == heading or not self.pace.is_two_way(self.circuit[number]):
            return False
        visit = self.moves.visit(number)
        went, came = ({each.side for each in touches} for touches in (visit.exits, visit.sources))
        return (went, came) in (({1 - heading}, set()), (set(), {heading}), ({1 - heading}, {heading}))

    def _elected(self, circuit: int, votes: list[int]) -> int | None:
        """The way on which the passages agree, or else the usual one if most of them ran that way."""
        if max(votes) >= max(2, 6 * min(votes)):
            return votes.index(max(votes))
        for side in SIDES:
            if votes[side] > votes[1 - side] and self.pace.runs_one_way(circuit, side):
                return side
        return None

    def breaches(self, numbers: Iterable[int]) -> list[Breach]:
        """Those of these occupancies, and of the others that lie about the ones that have any."""
        found, waiting, seen = [], list(numbers), set()
        hidden = (self._behind_a_hidden_exit, self._ahead_of_a_hidden_entry)
        waiting += [each for number in waiting for beside in hidden for each in beside(number)]
        odd = set(self.pace.screened.odd)
        for number in waiting:
            if number in seen:
                continue
            seen.add(number)
            if self._is_borne_out(number, number in odd):
                continue
            if (heading := self.heading(number)) is None:
                continue
            for breach in filter(None, (self._unfed(number, heading), self._untaken(number, heading))):
                found.append(breach)
                waiting += self._about(number, breach.time)
        return sorted(found, key=lambda each: each.time)

    def _is_borne_out(self, number: int, odd: bool) -> bool:
        """Whether it is a plain passage that breaches nothing, on a way that trains are known to run."""
        heading, circuit = self._headings[number], self.circuit[number]
        if heading < 0 or not self.pace.knows(circuit, heading):
            return False
        # One train often leaves the territory just before another enters.
        if odd and not (self.network.is_edge(circuit) and self.pace.is_two_way(circuit)):
            return False
        return not (self._unfed(number, heading) or self._untaken(number, heading))

    def _behind_a_hidden_exit(self, number: int) -> list[int]:
        """Where the train ahead hides this one's going on, only the circuit behind can time it."""
        if self._headings[number] >= 0:
            return []
        heading = self.heading(number)
        if heading is None or self.seen_to_go_on(number, heading):
            return []
        return self.moves.beside(self.circuit[number], 1 - heading, self.on[number], self.off[number])

    def _ahead_of_a_hidden_entry(self, number: int) -> list[int]:
        """Where the train behind hides this one's coming, only the circuit ahead can time it."""
        if self._headings[number] >= 0 or (heading := self.heading(number)) is None:
            return []
        ahead = self.moves.beside(self.circuit[number], heading, self.on[number], self.off[number])
        return [each for each in ahead if self.on[each] >= self.on[number]][:1]

    def _about(self, number: int, time: int) -> Iterator[int]:
        for circuit in self.network.around(self.circuit[number], 2):
            yield from self.timeline.during(circuit, time - ABOUT, time + ABOUT)

    def _can_see(self, circuit: int, side: int) -> bool:
        beside = self.network.sides[circuit][side]
        return bool(beside) and circuit not in self.network.portals and self._unheard.isdisjoint(beside)

    def _unfed(self, number: int, heading: int) -> Breach | None:
        moves, circuit, on = self.moves, self.circuit[number], self.on[number]
        if on <= self.timeline.start + moves.drop or not self._can_see(circuit, 1 - heading):
            return None
        behind = moves.beside(circuit, 1 - heading, on - moves.drop, on + moves.drop)
        for each in behind:
            other = self.circuit[each]
            front, _ = self.pace.least(other, self.network.side_of(other, circuit))
            long_enough = self.on[each] <= max(on - front, self.timeline.start)
            if long_enough and (self.off[each] >= on or not self._was_taken(each, number)):
                return None
        holding = moves.beside(circuit, heading, on, on)
        had_time = self.vacant_since(number) <= on - self.reversal
        shunting = had_time and any(self.on[each] <= on - self.reversal for each in holding)
        return Breach(number, True, on, heading, not behind, shunting)

    def _untaken(self, number: int, heading: int) -> Breach | None:
        moves, circuit, off = self.moves, self.circuit[number], self.off[number]
        if off > self.timeline.end - moves.drop or not self._can_see(circuit, heading):
            return None
        ahead = moves.beside(circuit, heading, off - moves.pickup, off + moves.drop)
        for each in ahead:
            other = self.circuit[each]
            onward = self.network.far_side(circuit, other)
            too_soon_by = off + self.pace.least_rear(each, onward) - self.off[each]
            if too_soon_by <= 0:
                return None
            untimed = not self.pace.knows(other, onward) and self.seen_to_go_on(each, onward)
            if untimed and self._may_be_slow(number, heading, each, too_soon_by):
                return None
        holding = moves.beside(circuit, 1 - heading, off, off)
        shunting = bool(holding) and off - self.on[number] >= self.reversal
        return Breach(number, False, off, heading, not ahead, shunting)

    def _may_be_slow(self, number: int, heading: int, ahead: int, late_by: int) -> bool:
        """Whether a slow relay explains a late clear: the rear then took longer over it than the front."""
        circuit, on, off = self.circuit[number], self.on[number], self.off[number]
        behind = self.moves.beside(circuit, 1 - heading, on, off)
        if not behind or not self.network.lengths[self.circuit[ahead]]:
            return True
        return bool(off - late_by - self.off[behind[0]] >= self.on[ahead] - on)

    def _was_taken(self, behind: int, number: int) -> bool:
        """Whether the train behind had gone into this circuit's previous occupancy."""
        return self.vacant_since(number) >= self.off[behind]

    def seen_to_go_on(self, number: int, heading: int) -> bool:
        circuit, on = self.circuit[number], self.on[number]
        ahead = self.moves.beside(circuit, heading, on, self.off[number] + self.moves.drop)
        return not self.network.sides[circuit][heading] or any(
            self.on[e] >= on - self.moves.drop for e in ahead
        )

    def went_on_alone(self, number: int, ahead: int) -> bool:
        """Whether the circuits beyond a neighbor's occupancy never show it as two trains."""
        onward = self.network.far_side(self.circuit[number], self.circuit[ahead])
        return self.trains_in(ahead, ahead, [onward], onward) == 1

    def vacant_since(self, number: int) -> int:
        first = number == self.timeline.first[self.circuit[number]]
        return -STILL if first else int(self.off[number - 1])

    def trains_in(
        self, first: int, last: int, sides: Iterable[int], heading: int, reach: int = TRACED
    ) -> int:
        """Follow these occupancies of one circuit along the track: 2 if they part, and 1 if they never do.

        It is 0 if they only join others, and can no longer be told from them.
        """
        counts = [self._trains(first, last, side, side == heading, reach) for side in sides]
        return 2 if 2 in counts else min(counts)

    def _trains(self, first: int, last: int, side: int, ahead: bool, reach: int) -> int:
        for _ in range(reach):
            circuit, start, end = self.circuit[first], self.on[first], min(self.off[last], self.timeline.end)
            touching = self.moves.beside(circuit, side, start - self.moves.drop, end + self.moves.drop)
            if ahead:
                ours = [e for e in touching if start - self.moves.drop <= self.on[e] and self.off[e] > start]
            else:
                ours = [
                    e for e in touching if start - self.moves.drop <= self.off[e] <= end + self.moves.drop
                ]
            if len(ours) > 1:
                return 2
            if not touching:
                return 1
            if not ours or self._holds_another(ours[0], circuit, first, last, ahead):
                return 0
            first = last = ours[0]
            side = self.network.far_side(circuit, self.circuit[first])
        return 1

    def _holds_another(self, number: int, circuit: int, first: int, last: int, ahead: bool) -> bool:
        """Whether a neighbor's occupancy also has a train from before or after ours."""
        on, off = self.on[number], self.off[number]
        if ahead:
            later = self.timeline.next_of(last)
            return later is not None and self.off[later] <= off
        return first > self.timeline.first[circuit] and self.on[first - 1] >= on
