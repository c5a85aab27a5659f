"""Finds the circuits that showed a train when none was there (ARB)."""

import numpy as np

from calculations.occupancy.losses import BORDER_TRAINS, LOST_ROW, Losses
from calculations.occupancy.movements import Role, Touch, Visit
from calculations.occupancy.network import SIDES
from calculations.occupancy.results import ARB, NRB, SECOND, Event, Unjudged, lasting, micros

# Circuits that share a bond or a power supply fail together.
MOST_TOGETHER = 30
FEWEST_PASSAGES = 3
# A train that is moving changes some circuit's state within this time.
MOVING = 45 * SECOND
# The least time in which a train stops, is uncoupled and draws away.
UNCOUPLING = 120 * SECOND
REPEATED = " It repeated its state as the next train came, so the logger may have lost a row."


class Stuck:
    """Judges what the losses have left unexplained."""

    def __init__(self, losses: Losses) -> None:
        self.losses, self.moves = losses, losses.moves
        self.network, self.timeline = losses.network, losses.timeline
        self.circuit, self.on, self.off = losses.circuit, losses.on, losses.off
        self.stuck = micros(self.moves.thresholds.stuck_s)
        self.events: list[Event] = []
        self.arrivals: dict[int, list[int]] = {}
        # Each began from nothing, and a train then left it.
        self.unheralded: list[Visit] = []
        self._done: set[int] = set()

    def check(self, visit: Visit) -> None:
        number = visit.number
        if number in self._done:
            return
        appears = visit.appears and number not in self.losses.found
        together = [number]
        if appears:
            visit, together = self._with_twins(visit)
        account = self.moves.account(visit, not appears)
        if account.overdrawn:
            # More trains left than came: one was divided, two were in it together, or one came unseen.
            if appears:
                self._from_nowhere(visit)
            return
        for start, end, left, came in account.empty:
            if number in self.losses.gone and not came:
                continue
            if self.moves.outages.hides(self.on[number], min(end, start + self.stuck)):
                return
            if left is None and appears and (came is None or end - start > self.moves.drop):
                if len(together) > 1 or not (self._overtaken(visit, came) or self._reached_over(number)):
                    self._sudden(together, end, came)
                return
            if left and end - start > self.moves.pickup:
                if not self._was_fetched(visit, start):
                    self._left_behind(number, start, end, left, came)
                return

    def _was_fetched(self, visit: Visit, since: int) -> bool:
        """Whether what stayed behind later left properly: drawn off, with no train running through."""
        off = self.off[visit.number]
        later = [each for each in visit.touches if self.on[each.number] > since]
        drawn = off - self.moves.pickup
        leaving = {e.side for e in later if self.on[e.number] <= off and drawn < self.off[e.number]}
        leaving &= {each.side for each in visit.exits}
        arriving = [
            each for each in later if each.role in (Role.IN, Role.EDGE) and self.off[each.number] <= off
        ]
        arriving += [each for each in later if each.role is Role.IN and self.off[each.number] > off]
        return bool(leaving) and (not arriving or arriving[-1].side in leaving)

    def _may_be_cars(self, visit: Visit, left: Touch) -> bool:
        """Whether a locomotive may have left cars: at a buffer stop, or after a stand or a reversal."""
        number = visit.number
        if self.timeline.end_of(number) is not None:
            return False  # It cleared with no train, which cars cannot do.
        turned = any(each.side == left.side for each in visit.sources)
        at_buffer = self.network.is_dead_end(self.circuit[number])
        return at_buffer or turned or self.on[left.number] - self.on[number] >= UNCOUPLING

    def _with_twins(self, visit: Visit) -> tuple[Visit, list[int]]:
        """Treat adjoining circuits that dropped and picked up together as one."""
        moves, number = self.moves, visit.number
        together, touches = [number], []
        for side in SIDES:
            last, facing = number, side
            while len(together) < MOST_TOGETHER:
                twins = [
                    each
                    for each in moves.beside(self.circuit[last], facing, self.on[number], self.off[number])
                    if abs(self.on[each] - self.on[number]) <= moves.drop
                    and abs(self.off[each] - self.off[number]) <= moves.drop
                    and each not in together
                ]
                if not twins:
                    break
                last, facing = twins[0], self.network.far_side(self.circuit[last], self.circuit[twins[0]])
                together.append(last)
            touches += [each._replace(side=side) for each in moves.touches(last, facing)]
        if len(together) == 1 or not self.losses.found.isdisjoint(together):
            return visit, [number]
        self._done.update(together)
        late = self.off[number] - moves.pickup
        exits = [each for each in touches if each.role is not Role.IN and self.off[each.number] >= late]
        return Visit(number, touches, [], exits, appears=True), together

    def _sudden(self, together: list[int], until: int, came: Touch | None) -> None:
        for number in together:
            circuit, on = self.circuit[number], self.on[number]
            neighbours = self.network.neighbours(circuit)
            silent = not all(self.timeline.heard[each] for each in neighbours)
            if silent and self.timeline.count(circuit) >= 2 * BORDER_TRAINS:
                self.arrivals.setdefault(circuit, []).append(on)
                continue
            if came is None and self.timeline.end_of(number) is None and until - on < self.stuck:
                continue  # The log ends too soon to tell.
            reason = f"It showed occupied for {lasting(until - on)} with no train coming from a neighbor."
            doubt = ""
            if self.network.is_open(circuit):
                doubt = " A train may have come from a track that is not listed."
            elif until - on < (self.stuck if came else self.moves.drop):
                doubt = " That is little more than a relay's delay."
            elif self.timeline.end_of(number) is None and on == self.timeline.start:
                doubt = " The log begins there, so a train may have been standing in it."
            elif came and self._row_lost(number, came):
                doubt = REPEATED
            if len(together) > 1:
                reason += f" {self.network.named(self.circuit[each] for each in together)} did so together."
            self.events.append(
                Event(ARB, circuit, on, self.timeline.end_of(number), not doubt, reason + doubt)
            )

    def _left_behind(self, number: int, start: int, end: int, left: Touch, came: Touch | None) -> None:
        moves, circuit, still = self.moves, self.circuit[number], self.timeline.end_of(number) is None
        following = self.timeline.next_of(left.number)
        if left.number in self.losses.gone and following and self.on[following] <= end + moves.pickup:
            return  # It was the neighbour that lost the train.
        reason = (
            f"It stayed occupied for {lasting(end - start)} after the train had gone on "
            f"through {moves.code(left.number)}."
        )
        ahead = moves.onward(number, left.number, start, start)
        doubt = ""
        suspects: tuple[int, ...] = ()
        lost_row = came and self._row_lost(number, came)
        if lost_row and not moves.outages.chatty:
            self.losses.unjudged.append(Unjudged(start, end, LOST_ROW, circuit))
            return
        if lost_row:
            doubt = REPEATED
        elif self.network.is_open(circuit):
            doubt = " Another train may have come from beyond the edge of the territory."
        elif end - start < self.stuck:
            doubt = " That is little more than a slow relay's delay."
        elif not (came or still) and moves.outages.restated(circuit, self.off[number]):
            doubt = " It cleared only when the logger restated its circuits, so a row may have been lost."
        elif left.role is Role.EDGE and still and not came:
            doubt = " The train may instead have drawn back into it."
        elif self._may_be_cars(moves.visit(number), left):
            doubt = " Cars may have been left standing in it."
        elif any(
            each.role is Role.HOLD
            for each in moves.visit(number).touches
            if self.on[each.number] <= self.on[number] and self.off[each.number] >= end
        ):
            doubt = " So did the circuit behind it."
        if not came and ahead and self.off[ahead[-1]] >= end - moves.pickup:
            early = self._cleared_early(number, left.number, ahead[-1])
            if early:
                reason = (
                    f"It cleared {lasting(end - start)} before {moves.code(number)} while the train "
                    f"was still in {moves.code(ahead[-1])}. Or else the circuit behind was slow to clear."
                )
                self.losses.add(self.circuit[left.number], start, end, False, reason, circuit)
                return
            if early is None:
                doubt, suspects = (
                    f" Or else {moves.code(left.number)} cleared early.",
                    (self.circuit[left.number],),
                )
        self.events.append(
            Event(ARB, circuit, start, self.timeline.end_of(number), not doubt, reason + doubt, suspects)
        )

    def _cleared_early(self, behind: int, middle: int, ahead: int) -> bool | None:
        """Whether one long train explains it: its rear then took the usual time from `behind` to `ahead`."""
        if not self.moves.can_span(self.circuit[middle]):
            return False
        if self._overlapped_alike(behind, middle, ahead):
            return False
        circuit = self.circuit[middle]
        usual = self.moves.pace.crossings(circuit, self.network.side_of(circuit, self.circuit[ahead]))
        usual = usual.only((usual.numbers != middle) & np.isfinite(usual.rear + usual.after))
        if len(usual) < FEWEST_PASSAGES or self.timeline.end_of(ahead) is None:
            return None
        # The front reaches the third circuit before the rear leaves the first only if trains span the second.
        spanning = np.count_nonzero(usual.exit > usual.rear)
        if spanning < len(usual) / 2:
            return None if spanning else False
        last, both = np.median(usual.after) * SECOND, np.median(usual.rear + usual.after) * SECOND
        from_middle, from_behind = self.off[ahead] - self.off[middle], self.off[ahead] - self.off[behind]
        return True if abs(from_behind - both) < min(abs(from_middle - last), both / 2) else None

    def _overlapped_alike(self, behind: int, middle: int, ahead: int) -> bool:
        """Whether the train took as long over the joint beyond `middle` as over the one before `behind`."""
        leaving = self.off[middle] - self.on[ahead]
        entering = (self.off[each.number] - self.on[behind] for each in self.moves.visit(behind).sources)
        return any(abs(each - leaving) <= self.moves.drop for each in entering)

    def _row_lost(self, number: int, came: Touch) -> bool:
        start, end = self.on[came.number] - self.moves.drop, self.off[came.number] + self.moves.drop
        return self.moves.outages.lost_row(self.circuit[number], start, end, occupied=True)

    def _overtaken(self, visit: Visit, came: Touch | None) -> bool:
        """Whether it showed the train before the circuit behind it did, while the one behind that held it."""
        moves, on = self.moves, self.on[visit.number]
        if came is None or not moves.can_span(self.circuit[came.number]):
            return False
        behind = moves.onward(visit.number, came.number, on, self.on[came.number])
        if not any(self.on[each] <= on for each in behind) or self.on[came.number] - on <= moves.drop:
            return False
        if self._came_in_its_turn(behind[0], came.number, on):
            return False
        first, middle = self.circuit[behind[0]], self.circuit[came.number]
        ways = ((first, middle), (middle, self.circuit[visit.number]))
        least = sum(moves.pace.least(one, self.network.side_of(one, other))[0] for one, other in ways)
        if on - self.on[behind[0]] < least:
            return False  # No train could have come so far by then.
        reason = (
            f"It dropped {lasting(self.on[came.number] - on)} after {moves.code(visit.number)}, ahead of it. "
            f"Or else {moves.code(visit.number)} dropped with no train."
        )
        self.losses.add(
            self.circuit[came.number], on, self.on[came.number], False, reason, self.circuit[visit.number]
        )
        return True

    def _came_in_its_turn(self, behind: int, middle: int, sooner: int) -> bool:
        """Whether the train's overlap at the joint before fits this drop better than a sooner one."""
        shown, supposed = self.off[behind] - self.on[middle], self.off[behind] - sooner
        before = [self.off[each.number] - self.on[behind] for each in self.moves.visit(behind).sources]
        return len(before) == 1 and 2 * abs(shown - before[0]) < abs(supposed - before[0])

    def _reached_over(self, number: int) -> bool:
        """Whether it showed the far end of a train that lay across a vacant neighbor, and then drew back."""
        moves, circuit, on, off = self.moves, self.circuit[number], self.on[number], self.off[number]
        for middle in self.network.neighbours(circuit):
            side = self.network.far_side(circuit, middle)
            holders = [each for each in moves.beside(middle, side, on, on) if self.off[each] >= off]
            if not holders or self.timeline.during(middle, on, off) or not moves.can_span(middle):
                continue
            if self._was_moving(holders[0], on - MOVING, on) and self._was_moving(
                holders[0], off, off + MOVING
            ):
                reason = (
                    f"A train seems to have lain across it, from {moves.code(holders[0])} into "
                    f"{moves.code(number)}. Or else {moves.code(number)} dropped with no train."
                )
                self.events.append(
                    Event(NRB, middle, on, self.timeline.end_of(number), False, reason, (circuit,))
                )
                return True
        return False

    def _was_moving(self, number: int, start: int, end: int) -> bool:
        """Whether any circuit near this occupancy's changed in the period."""
        near = self.network.around(self.circuit[number], 2)
        touching = (each for circuit in near for each in self.timeline.during(circuit, start, end))
        return any(start < time < end for e in touching for time in (self.on[e], self.off[e]))

    def _from_nowhere(self, visit: Visit) -> None:
        """A train that moves off was really there. If it is next to the edge, the edge circuit missed it."""
        circuit, on = self.circuit[visit.number], self.on[visit.number]
        went = {each.side for each in visit.touches if each.role is not Role.IN}
        behind = self.network.sides[circuit][1 - went.pop()] if len(went) == 1 else []
        if (
            len(behind) == 1
            and self.network.is_edge(behind[0])
            and self.timeline.heard[behind[0]]
            and on > self.timeline.start + self.stuck
            and not self.timeline.during(behind[0], on - self.stuck, on)
        ):
            reason = (
                f"A train appeared in {self.network.codes[circuit]} without showing in this circuit, "
                "which is at the edge of the territory."
            )
            self.events.append(Event(NRB, behind[0], on, on, False, reason, (circuit,)))
            return
        self.arrivals.setdefault(circuit, []).append(on)
        self.unheralded.append(visit)

    def unjudged(self) -> list[Unjudged]:
        return [
            Unjudged(
                min(times),
                max(times),
                f"Trains whose arrival the log does not show: {len(times):,}.",
                circuit,
            )
            for circuit, times in self.arrivals.items()
        ]
