"""Works out where the train in an occupancy came from and went to, by what its neighbors showed."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from calculations.occupancy.network import LEFT, RIGHT, SIDES
from calculations.occupancy.outages import Outages
from calculations.occupancy.pace import Pace
from calculations.occupancy.results import HORIZON, Thresholds, micros
from calculations.occupancy.timeline import STILL

# Within a relay's delay a train can cross several short circuits, but not this many.
LONGEST_WALK = 30
LONGEST_QUEUE = 100


class Role(Enum):
    """What the train in a neighbor's occupancy did on the neighbor's far side."""

    IN = auto()  # It came from there.
    OUT = auto()  # It left that way.
    HOLD = auto()  # Both: it reached over to this side, and went back.
    TIP = auto()  # Neither: it got no further.
    EDGE = auto()  # It cannot be seen: the territory ends there.


class Touch(NamedTuple):
    number: int
    side: int
    role: Role


@dataclass(slots=True)
class Visit:
    """An occupancy, with the neighbors' occupancies that explain its start and its end."""

    number: int
    touches: list[Touch]
    sources: list[Touch] = field(default_factory=list)
    exits: list[Touch] = field(default_factory=list)
    # Nothing explains the start, or the end, though the log should have shown it.
    appears: bool = False
    vanishes: bool = False


@dataclass
class Account:
    """The trains counted in and out of an occupancy. `empty` lists the periods with none left in it."""

    trains: int
    entries: int = 0
    overdrawn: bool = False
    empty: list[tuple[int, int, Touch | None, Touch | None]] = field(default_factory=list)


class Movements:
    def __init__(self, pace: Pace, thresholds: Thresholds, outages: Outages) -> None:
        self.pace, self.thresholds, self.outages = pace, thresholds, outages
        self.timeline, self.network = pace.timeline, pace.network
        self.drop, self.pickup = micros(thresholds.drop_delay_s), micros(thresholds.pickup_delay_s)
        self.reversal = micros(thresholds.reversal_s)
        self.circuit, self.on, self.off = self.timeline.circuit, self.timeline.on, self.timeline.off
        self._first, self._sides = self.timeline.first, self.network.sides
        self._walked: dict[tuple[object, ...], bool] = {}
        self._visits: dict[int, Visit] = {}
        self._roles: list[dict[int, Role]] = [{} for _ in SIDES]

    def code(self, number: int) -> str:
        return self.network.codes[self.circuit[number]]

    def beside(self, circuit: int, side: int, start: int, end: int) -> list[int]:
        found: list[int] = []
        first, on = self._first, self.on
        # This is `Timeline.during`, written out because most of the detector's time is spent here.
        for other in self._sides[circuit][side]:
            last = first[other + 1]
            at = bisect_left(self.off, start, first[other], last)
            while at < last and on[at] <= end:
                found.append(at)
                at += 1
        return found

    def onward(self, number: int, neighbour: int, start: int, end: int) -> list[int]:
        """The occupancies of this period on the far side of a neighbor's."""
        return self.beside(self.circuit[neighbour], self._far(number, neighbour), start, end)

    def _far(self, number: int, neighbour: int) -> int:
        return self.network.far_side(self.circuit[number], self.circuit[neighbour])

    def can_span(self, circuit: int) -> bool:
        return (self.network.lengths[circuit] or 0) < self.thresholds.longest_train_ft

    def visit(self, number: int) -> Visit:
        if (visit := self._visits.get(number)) is None:
            visit = self._visits[number] = self._visit(number)
        return visit

    def _visit(self, number: int) -> Visit:
        circuit, on, off = self.circuit[number], self.on[number], self.off[number]
        visit = Visit(number, self.touches(number, LEFT) + self.touches(number, RIGHT))
        came, went, tips = set(), set(), []
        for touch in visit.touches:
            at_start = self.on[touch.number] <= on + self.drop
            at_end = self.off[touch.number] >= off - self.pickup
            if at_start and self._brings(touch, on):
                visit.sources.append(touch)
                came.add(touch.side)
            if at_end and self._takes(touch, on, off):
                visit.exits.append(touch)
                went.add(touch.side)
            if touch.role is Role.TIP:
                tips.append((touch, at_start, at_end))
            elif touch.role in (Role.OUT, Role.EDGE):
                went.add(touch.side)
        # Delays can hide which of two changes came first, but a train that passes through has two sides.
        for touch, at_start, at_end in tips:
            if at_start and not came and 1 - touch.side in went:
                visit.sources.append(touch)
            if at_end and 1 - touch.side in came:
                visit.exits.append(touch)
        if not self.network.is_edge(circuit):
            visit.appears = not (visit.sources or self._start_unseen(number))
            visit.vanishes = not (visit.exits or off == STILL or self.outages.restated(circuit, off))
            visit.vanishes = visit.vanishes and not self._may_stand_beside(visit)
        return visit

    def _may_stand_beside(self, visit: Visit) -> bool:
        """Whether the train set back into the circuit that it came from, or coupled to cars in the next."""
        on, off = self.on[visit.number], self.off[visit.number]
        came = {each.side for each in visit.sources}
        for touch in visit.touches:
            stands = self.on[touch.number] < on and self.off[touch.number] > off + self.reversal
            if stands and off - on >= self.reversal and (len(visit.sources) == 1 or len(came) == 2):
                return True
        return False

    def turned_in(self, number: int) -> bool:
        """Whether a train turned back in the occupancy, or in a neighbor's that lies within it."""
        visit = self.visit(number)
        reached_over = any(
            each.role is Role.TIP
            and self.on[number] < self.on[each.number] < self.off[each.number] < self.off[number]
            for each in visit.touches
        )
        sides = {each.side for each in visit.sources + visit.exits}
        return reached_over or (bool(visit.sources and visit.exits) and len(sides) == 1)

    def was_seen_whole(self, visit: Visit) -> bool:
        """Whether its neighbors show the train both coming and going, so that a loss would have shown."""
        on, off = self.on[visit.number], self.off[visit.number]
        came = any(self.off[each.number] <= off + self.pickup for each in visit.sources)
        went = any(self.on[each.number] >= on - self.drop for each in visit.exits)
        return came and went and off < STILL

    def run_through_after(self, number: int) -> bool:
        """Whether a later train plainly passed over the circuit, so that nothing stands there."""
        later = slice(number + 1, self.timeline.first[self.circuit[number] + 1])
        return bool((self.pace.screened.headings[later] >= 0).any())

    def may_be_one_train(self, first: int) -> bool:
        """Whether neither neighbor shows a gap where this circuit shows one."""
        circuit, off, on = self.circuit[first], self.off[first], self.on[first + 1]
        for side in SIDES:
            beside = self.beside(circuit, side, off, on)
            if len(beside) != 1 or self.on[beside[0]] > off or self.off[beside[0]] < on:
                return False
        return True

    def _brings(self, touch: Touch, on: int) -> bool:
        if touch.role is Role.TIP:
            return bool(self.on[touch.number] < on - self.drop)
        return touch.role is not Role.OUT

    def _takes(self, touch: Touch, on: int, off: int) -> bool:
        if touch.role is Role.TIP:
            return bool(self.off[touch.number] > off + self.pickup)
        if touch.role is Role.EDGE:
            return bool(self.on[touch.number] > on or self.off[touch.number] >= off - self.drop)
        if touch.role is Role.OUT:
            # The train ahead, if it has gone, took nothing over.
            return bool(self.on[touch.number] >= on - self.drop or self.off[touch.number] >= off)
        return touch.role is Role.HOLD

    def _start_unseen(self, number: int) -> bool:
        circuit = self.circuit[number]
        if self.outages.restated(circuit, self.on[number]):
            return True
        return self._any_missed(self.network.neighbours(circuit), number)

    def _any_missed(self, circuits: list[int], number: int) -> bool:
        return any(self.drop_was_missed(each, number) for each in circuits)

    def drop_was_missed(self, circuit: int, number: int) -> bool:
        """Whether a circuit said "vacant" again as the train in this occupancy would have left it."""
        start, end = self.on[number] - self.drop, self.off[number] + self.pickup
        return self.outages.any_repeat(start, end) and self.outages.missed_drop(circuit, start, end)

    def touches(self, number: int, side: int) -> list[Touch]:
        circuit, on, off = self.circuit[number], self.on[number], self.off[number]
        found, is_branch = [], circuit in self.network.branches
        for other in self.beside(circuit, side, on - self.drop, off + self.drop):
            role = Role.HOLD if self._is_crossed(number, other) else self._role(circuit, other)
            if not (is_branch and self._uses_other_branch(number, other, role)):
                found.append(Touch(other, side, role))
        return found

    def _is_crossed(self, number: int, other: int) -> bool:
        """Whether trains pass through a neighbor that stays occupied, so that its own ends say nothing."""
        on, off = self.on[other], self.off[other]
        if on > self.on[number] - self.drop or off < self.off[number]:
            return False
        start, end = max(on, self.on[number] - HORIZON), min(off, self.off[number] + HORIZON)
        return any(
            on + self.drop < self.on[each] and self.off[each] < off - self.drop
            for each in self.onward(number, other, start, end)
        )

    def _role(self, circuit: int, other: int) -> Role:
        """It depends only on which of the neighbor's sides is the far one."""
        far = self.network.far_side(circuit, self.circuit[other])
        if (role := self._roles[far].get(other)) is None:
            role = self._roles[far][other] = self._find_role(other, far)
        return role

    def _find_role(self, other: int, far: int) -> Role:
        if not self._sides[self.circuit[other]][far]:
            return Role.TIP if self.network.ends_at(self.circuit[other], far) else Role.EDGE
        if self._came(other, far, other):
            return Role.HOLD if self._went(other, far, other) else Role.IN
        # An occupancy that has not ended has gone nowhere yet.
        return Role.OUT if self.off[other] < STILL and self._went(other, far, other) else Role.TIP

    def _came(self, number: int, side: int, first: int, steps: int = 0) -> bool:
        """Follow occupancies that began at about the same time, until one is clearly earlier or later."""
        circuit, on, since, drop = self.circuit[number], self.on[number], self.on[first], self.drop
        neighbours = self._sides[circuit][side]
        if not neighbours and self.network.ends_at(circuit, side):
            return bool(on < self.timeline.start)
        if not neighbours or steps > LONGEST_WALK:
            return bool(on <= since)
        for other in self.beside(circuit, side, on - drop, on + drop):
            later_by = self.on[other] - since
            if later_by > drop or self._is_ahead(number, other, steps):
                continue
            if later_by < -drop or self._onward(self._came, number, other, first, steps + 1):
                return True
        return on < self.timeline.start or self.outages.hides(on, on) or self._any_missed(neighbours, number)

    def _went(self, number: int, side: int, first: int, steps: int = 0) -> bool:
        circuit, off, until, pickup = self.circuit[number], self.off[number], self.off[first], self.pickup
        if off == STILL:
            return True
        neighbours = self._sides[circuit][side]
        if not neighbours and self.network.ends_at(circuit, side):
            return False
        if not neighbours or steps > LONGEST_WALK:
            return bool(off >= until or self.on[number] > self.on[first])
        for other in self.beside(circuit, side, off - pickup, off + self.drop):
            later_by = self.off[other] - until
            if later_by < -pickup or self._is_behind(number, other, steps):
                continue
            if later_by > pickup or self._onward(self._went, number, other, first, steps + 1):
                return True
        return self.outages.hides(off, off)

    def _onward(self, walk: Callable[..., bool], number: int, other: int, first: int, steps: int) -> bool:
        """Each step is taken once. Where tracks loop, a walk can reach it in countless ways."""
        step = (other, self._far(number, other), first, steps)
        if (key := (walk.__name__, step)) not in self._walked:
            self._walked[key] = walk(*step)
        return self._walked[key]

    def _is_ahead(self, number: int, other: int, steps: int) -> bool:
        """Whether a neighbor holds the previous train, which went there from this circuit and goes on."""
        on, off, earlier = self.on, self.off, number - 1
        return (
            off[other] < off[number]
            and earlier >= self._first[self.circuit[number]]
            and on[earlier] - self.drop <= on[other] <= off[earlier] + self.drop
            and not self._queue_came_from(earlier, other)
            and self._onward(self._went, number, other, other, steps + LONGEST_WALK // 4)
        )

    def _is_behind(self, number: int, other: int, steps: int) -> bool:
        """Whether a neighbor holds the next train, which came from beyond it and comes in here."""
        on, off, later = self.on, self.off, number + 1
        return (
            on[other] > on[number] + self.drop
            and later < self._first[self.circuit[number] + 1]
            and on[later] - self.drop <= off[other] <= off[later] + self.pickup
            and self._queue_came_from(number, other)
            and self._onward(self._came, number, other, other, steps + LONGEST_WALK // 4)
        )

    def _queue_came_from(self, number: int, neighbour: int) -> bool:
        """Trains nose to tail look the same in both directions, so ask which side the first came from."""
        circuit, on = self.circuit[number], self.on
        side = self.network.side_of(circuit, self.circuit[neighbour])
        for each in range(number, max(self.timeline.first[circuit] - 1, number - LONGEST_QUEUE), -1):
            there = self.beside(circuit, side, on[each] - self.drop, on[each])
            if not there:
                return False
            if each == self.timeline.first[circuit] or any(
                on[e] > self.off[each - 1] + self.drop for e in there
            ):
                return True
        return False

    def _uses_other_branch(self, number: int, other: int, role: Role) -> bool:
        """At a junction, the neighbor's train may have come from or gone to the circuit alongside."""
        circuit, junction = self.circuit[number], self.circuit[other]
        branches = self.network.sides[junction][self.network.side_of(junction, circuit)]
        if len(branches) < 2:
            return False
        start, end = self.on[other] - self.drop, self.off[other] + self.pickup
        changes = {Role.IN: [self.on], Role.OUT: [self.off]}.get(role, [self.on, self.off])

        def changed(each: int) -> bool:
            return any(start <= times[each] <= end for times in changes)

        alongside = (each for b in branches if b != circuit for each in self.timeline.during(b, start, end))
        return not changed(number) and any(map(changed, alongside))

    def _only_reached_over(self, visit: Visit, holder: Touch) -> bool:
        """Whether every other neighbor showed only the far end of the train that this one held."""
        others = (each for each in visit.touches if each != holder)
        return all(e.role is Role.TIP and self.off[e.number] < self.off[holder.number] for e in others)

    def account(self, visit: Visit, occupied: bool) -> Account:
        """Count trains through the occupancy. `occupied` says whether it began with one."""
        on, off = self.on[visit.number], min(self.off[visit.number], self.timeline.end)
        account = Account(int(occupied), int(occupied))
        first = next((each for each in visit.sources if each.role is Role.IN), None)
        first = first or next(iter(visit.sources), None)
        since: tuple[int, Touch | None] = (on, None)
        if first and first.role is Role.HOLD and not visit.exits and self._only_reached_over(visit, first):
            # The train reached in from its neighbor, and went back the way that it came.
            account.trains = 0
            account.empty.append((self.off[first.number], off, first, None))
            return account
        moves = sorted(
            (self.off[each.number] if each.role is Role.OUT else self.on[each.number], index, each)
            for index, each in enumerate(visit.touches)
            if each != first
        )
        following = self.timeline.next_of(visit.number)
        latest = min(off + self.pickup, STILL if following is None else self.on[following])
        for _, _, touch in moves:
            begins, ends = self.on[touch.number], self.off[touch.number]
            role = touch.role
            if role is Role.EDGE:
                role = Role.OUT if account.trains or touch in visit.exits else Role.IN
            if role is Role.OUT:
                if begins >= on - self.drop:
                    account.overdrawn |= not account.trains
                    account.trains = max(account.trains - 1, 0)
                    since = (ends, touch)
                continue
            # A train that is still in the neighbor at the end has not come in, but may be about to.
            entered = role is Role.IN and ends <= latest
            if not account.trains and (entered or touch in visit.exits):
                if entered:
                    account.empty.append((since[0], begins, since[1], touch))
                else:
                    account.overdrawn = True
            account.trains += entered
            account.entries += entered
        if moves and not visit.exits and since[1] == moves[-1][2] and visit.vanishes and not visit.appears:
            # Its last train went on, and nothing left it afterwards, so the count was out.
            account.trains, account.overdrawn = 0, False
        if not account.trains and not visit.exits:
            account.empty.append((since[0], off, since[1], None))
        return account
