"""Reads adjoining occupancies as one run of occupied track, without asking which way its train went."""

from collections.abc import Iterator

from calculations.occupancy.losses import MASKED
from calculations.occupancy.movements import Movements
from calculations.occupancy.network import LEFT, RIGHT, SIDES
from calculations.occupancy.results import micros
from calculations.occupancy.stuck import MOVING
from calculations.occupancy.timeline import STILL

# A train that is being switched crosses a circuit within this time.
CROSSING = MASKED // 2


class Runs:
    def __init__(self, moves: Movements) -> None:
        self.moves, self.network, self.timeline = moves, moves.network, moves.timeline
        self.circuit, self.on, self.off = moves.circuit, moves.on, moves.off
        self.stuck = micros(moves.thresholds.stuck_s)

    def is_well_logged(self, number: int) -> bool:
        circuit, outages = self.circuit[number], self.moves.outages
        start, end = self.on[number] - CROSSING, min(self.off[number], self.timeline.end) + CROSSING
        if start < self.timeline.start or self.network.is_open(circuit) or outages.hides(start, end):
            return False
        near = self.network.around(circuit, 1)
        if outages.any_repeat(start, end) and any(outages.repeats_alone(each, start, end) for each in near):
            return False
        return all(self.timeline.heard[each] for each in near)

    def touching(self, number: int, start: int, end: int) -> list[int]:
        circuit = self.circuit[number]
        return self.moves.beside(circuit, LEFT, start, end) + self.moves.beside(circuit, RIGHT, start, end)

    def vacant_beside(self, number: int, moment: int) -> Iterator[tuple[int, int]]:
        """Each neighbor that was vacant at the moment, with its side that faces away."""
        circuit = self.circuit[number]
        for middle in self.network.neighbours(circuit):
            if not self.timeline.during(middle, moment, moment):
                yield middle, self.network.far_side(circuit, middle)

    def never_touched(self, number: int, circuit: int) -> bool:
        return not self.timeline.during(circuit, self.on[number], self.off[number])

    def is_fed(self, number: int) -> bool:
        """Whether it, or one that dropped with it, adjoins an earlier occupancy or the edge."""
        on, drop, reached = self.on[number], self.moves.drop, [number]
        for here in reached:
            for other in self.touching(here, self.on[here] - drop, on + drop):
                from_beyond = self.network.is_open(self.circuit[other]) and self.on[other] <= on
                if self.on[other] < on - drop or from_beyond:
                    return True
                if other not in reached:
                    reached.append(other)
        return False

    def is_taken(self, number: int) -> bool:
        """Whether it, or one that cleared with it, adjoins a later occupancy or the edge."""
        off, moves, reached = self.off[number], self.moves, [number]
        if off > self.timeline.end - moves.pickup:
            return True
        for here in reached:
            for other in self.touching(here, off - moves.pickup, self.off[here] + moves.drop):
                to_beyond = self.network.is_open(self.circuit[other]) and self.on[other] > self.on[here]
                if self.off[other] > off + moves.pickup or to_beyond:
                    return True
                if other not in reached:
                    reached.append(other)
        return False

    def is_alone_at_the_edge(self, number: int) -> bool:
        if not self.network.is_open(self.circuit[number]) or self.off[number] == STILL:
            return False
        return not self.touching(number, self.on[number], self.off[number])

    def lost_a_train(self, number: int) -> bool:
        """Whether a train came into it, and no circuit showed where that went."""
        if self.network.is_open(self.circuit[number]):
            return self.is_alone_at_the_edge(number)
        return not self.is_taken(number) and self.is_fed(number) and self.gone_on(number) is None

    def gone_on(self, number: int) -> int | None:
        """When the last train to touch it left the next circuit for the one beyond, if that was long ago."""
        on, off = self.on[number], self.off[number]
        last = max(self.touching(number, on, off), key=self.off.__getitem__, default=None)
        if last is None or self.on[last] <= on or (gone := self.off[last]) > off - self.stuck:
            return None
        beyond = self.moves.onward(number, last, gone, gone)
        return gone if beyond or self.network.is_edge(self.circuit[last]) else None

    def runs_on(self, number: int, behind: int) -> bool:
        """Whether it held a train: the circuit ahead dropped for it, before any came in from either side."""
        moves, circuit, on, off = self.moves, self.circuit[number], self.on[number], self.off[number]
        came = min((self.on[each] for each in self.timeline.during(behind, on, off)), default=STILL)
        onward = 1 - self.network.side_of(circuit, behind)
        for ahead in moves.beside(circuit, onward, on, min(came, off + moves.drop, on + CROSSING)):
            together = self.on[ahead] - on <= moves.drop and abs(self.off[ahead] - off) <= moves.drop
            within = on < self.on[ahead] and self.off[ahead] < off
            if (within or not together) and not self.came_from_beyond(number, ahead):
                return bool(self.on[ahead] >= on)
        return False

    def came_from_beyond(self, number: int, neighbour: int) -> bool:
        """Whether a moving train on its far side explains a neighbor's drop. Standing cars do not."""
        on = self.on[neighbour]
        beyond = self.moves.onward(number, neighbour, on - self.moves.drop, on)
        return any(on - MOVING < self.on[each] < on for each in beyond)

    def may_have_led_to(self, last: int, number: int) -> bool:
        """Whether a neighbor's train left it neither into this circuit nor by the far side."""
        off = self.off[last]
        if self.timeline.during(self.circuit[number], off, off):
            return False
        since = max(self.on[last], off - CROSSING)
        return not any(self.on[each] > since for each in self.moves.onward(number, last, off, off))

    def may_be_two_trains(self, first: int) -> bool:
        """Whether one can have left it by one side, and a second begun the next from the other."""
        moves, circuit, drop = self.moves, self.circuit[first], self.moves.drop
        on, off, again = self.on[first], self.off[first], self.on[first + 1]
        if any(len({self.circuit[e] for e in moves.beside(circuit, side, off, again)}) > 1 for side in SIDES):
            return True  # Each has a branch of its own.
        # Where neither neighbor shows two trains, a slow relay is not also supposed.
        latest = on if moves.may_be_one_train(first) else on + drop
        came = [side for side in SIDES if moves.beside(circuit, side, on - drop, latest)]
        return any(
            moves.beside(circuit, 1 - side, off - drop, off + drop)
            and moves.beside(circuit, side, again - drop, again + drop)
            and moves.pace.screened.headings[first + 1] != side
            for side in came or SIDES
        )
