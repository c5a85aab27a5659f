"""Looks for each train that vanished, among the occupancies that nothing explains."""

import heapq
from collections import defaultdict
from collections.abc import Iterator

from calculations.occupancy.losses import MASKED, MOST_SKIPPED_SURELY, Losses
from calculations.occupancy.movements import Role, Visit
from calculations.occupancy.network import SIDES
from calculations.occupancy.results import HORIZON
from calculations.occupancy.timeline import STILL

# A train is looked for beyond this many circuits that missed it.
MOST_SKIPPED = 4


class Search:
    def __init__(self, losses: Losses) -> None:
        self.losses, self.found, self.gone = losses, losses.found, losses.gone
        self.moves, self.network, self.timeline = losses.moves, losses.network, losses.timeline
        self.circuit, self.on, self.off = losses.circuit, losses.on, losses.off

    def follow(self, visits: list[Visit]) -> None:
        """Look for each train that vanished, in the order in which they did."""
        unseen: dict[int, list[int]] = defaultdict(list)
        self._follow([each.number for each in visits if each.vanishes], unseen)
        # Another train, a slow relay or the edge can hide a vanishing. It shows when the train appears.
        for visit in visits:
            for number in self._may_have_lost(visit) if visit.appears else ():
                if visit.number not in self.found:
                    self._follow([number], unseen)
        for circuit, numbers in unseen.items():
            self.losses.never_seen(circuit, numbers)

    def _follow(self, numbers: list[int], unseen: dict[int, list[int]]) -> None:
        moves = self.moves
        waiting = sorted((self.off[number], number) for number in numbers)
        while waiting:
            _, number = heapq.heappop(waiting)
            visit = moves.visit(number)
            if number in self.gone:
                continue
            holds = self._holds_train(visit)
            sure = holds and visit.vanishes and bool(visit.sources or number in self.found)
            again = self._seen_again(visit, sure) if holds else self._seen_after_all(visit)
            if again is not None:
                self.gone.add(number)
                self.gone.update(each.number for each in visit.sources if each.role is Role.IN)
                self.found.add(again)
                if moves.visit(again).vanishes:
                    heapq.heappush(waiting, (self.off[again], again))
            elif sure or (holds and visit.vanishes and self.on[number] >= self.timeline.start):
                self.gone.add(number)
                unseen[self.circuit[number]].append(number)

    def _may_have_lost(self, appeared: Visit) -> list[int]:
        """The recent occupancies that no circuit ahead took over: the nearest first, and then the latest."""
        moves, on = self.moves, self.on[appeared.number]
        if appeared.number in self.found:
            return []
        found = []
        for circuit in self.network.around(self.circuit[appeared.number], MOST_SKIPPED_SURELY + 1):
            for each in reversed(self.timeline.during(circuit, on - MASKED, on + moves.drop)):
                visit = moves.visit(each)
                ahead = self._headings(visit)
                taken = any(touch.side in ahead for touch in visit.exits)
                if self.off[each] <= self.timeline.end and (self._fades(visit) or not (taken or ahead[1:])):
                    found.append(each)
        return found

    def _fades(self, visit: Visit) -> bool:
        """Whether only a relay's delay explains its end: every neighbor had already cleared."""
        return bool(visit.exits) and all(self.off[e.number] < self.off[visit.number] for e in visit.exits)

    def _holds_train(self, visit: Visit) -> bool:
        return self.moves.account(visit, not visit.appears or visit.number in self.found).trains > 0

    def _headings(self, visit: Visit) -> list[int]:
        if visit.number in self.losses.headings:
            return [self.losses.headings[visit.number]]
        visit = self._first_showing(visit)
        came = {each.side for each in visit.sources if each.role is Role.IN}
        came = came or {each.side for each in visit.sources}
        came = came or {side for side in SIDES if not self.network.sides[self.circuit[visit.number]][side]}
        return [1 - came.pop()] if len(came) == 1 else list(SIDES)

    def _first_showing(self, visit: Visit) -> Visit:
        """On one-way track, a train that one circuit loses and finds again still heads the way it came."""
        circuit = self.circuit[visit.number]
        if self.moves.pace.is_two_way(circuit):
            return visit
        while visit.appears and visit.number in self.found and visit.number - 1 in self.gone:
            if self.circuit[visit.number - 1] != circuit:
                break
            visit = self.moves.visit(visit.number - 1)
        return visit

    def _seen_after_all(self, visit: Visit) -> int | None:
        """By the count it was empty when it cleared. But the count is out if something soon shows nearby."""
        if not visit.vanishes:
            return None
        again = self.timeline.next_of(visit.number)
        if again is not None and self._left_cars(visit, self.moves.visit(again)):
            self.losses.lost_cars(visit.number)
            return again
        soon = self._candidates(visit, list(SIDES), MASKED // 2)
        if any(self.on[each] >= self.off[visit.number] and self._moves_on(each) for each, _ in soon):
            return self._seen_again(visit, sure=False)
        return None

    def _left_cars(self, visit: Visit, again: Visit) -> bool:
        """Whether the train came and went at one side, and the next occupancy was drawn off at that side."""
        came = {each.side for each in visit.sources}
        drew_back = any(each.role is Role.OUT and each.side in came for each in visit.touches)
        soon = self.on[again.number] - self.off[visit.number] <= MASKED
        drawn_off = {each.side for each in again.exits} == came
        return drew_back and soon and again.appears and drawn_off

    def _seen_again(self, visit: Visit, sure: bool) -> int | None:
        """Find where the train came back, and record who lost it. Unless `sure`, it must then move on."""
        moves, number = self.moves, visit.number
        ahead = self._candidates(visit, self._headings(visit), HORIZON)
        reached = [each for each in ahead if not self._is_a_later_loss(each[0], number)]
        soon = any(self.on[each] <= self.off[number] + MASKED for each, _ in reached)
        if not soon:
            # It may have turned back, and been missed by the circuit that it came from.
            empty = [s for s in SIDES if not moves.beside(self.circuit[number], s, *[self.off[number]] * 2)]
            reached += [each for each in self._candidates(visit, empty, MASKED) if self._moves_on(each[0])]
        candidates = sorted((self.on[other], len(path), other, path) for other, path in reached)
        if not sure:
            candidates = [each for each in candidates if self._moves_on(each[2])]
        if not candidates:
            return None
        _, _, other, path = candidates[0]
        # A train shows in all the circuits under it at once, so take the nearest of those.
        for _, _, each, way in candidates:
            if self.on[each] <= self.on[other] + moves.drop and len(way) < len(path):
                other, path = each, way
        start, end = self.off[number], self.on[other]
        if path:
            self.losses.headings[other] = self.network.far_side((self.circuit[number], *path)[-2], path[-1])
        if moves.outages.hides(min(start, end), max(start, end)):
            return other
        itself = self.timeline.next_of(number)
        is_candidate = itself in [each[2] for each in candidates]
        if itself and is_candidate and len(path) <= 1 and self.on[itself] <= self.off[other]:
            self.losses.regained(visit, itself)
            self.found.add(other)
            return itself
        if len(path) == 1:
            self.losses.between(number, other, sure=self._has_no_source(other))
        else:
            routes = [way for _, _, each, way in candidates if each == other]
            self.losses.skipped(number, other, routes)
        return other

    def _has_no_source(self, number: int) -> bool:
        """Where trains turn, one that stood beyond it may have come back in."""
        visit = self.moves.visit(number)
        return not (visit.sources and self.moves.pace.is_two_way(self.circuit[number]))

    def _is_a_later_loss(self, appeared: int, lost: int) -> bool:
        """Whether, long after this train was lost, another vanished there just before the appearance."""
        on = self.on[appeared]
        if on - self.off[lost] <= MASKED:
            return False
        return any(
            self.on[each] > self.off[lost] and self.off[each] <= on and self.moves.visit(each).vanishes
            for circuit in self.network.around(self.circuit[appeared], MOST_SKIPPED_SURELY)
            for each in self.timeline.during(circuit, on - MASKED, on)
            if self.moves.visit(each).sources
        )

    def _moves_on(self, number: int) -> bool:
        visit = self.moves.visit(number)
        if self.network.is_edge(self.circuit[number]):
            return not visit.touches and self.off[number] < STILL
        return visit.appears and self.moves.account(visit, False).overdrawn

    def _candidates(
        self, visit: Visit, sides: list[int], within: int
    ) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Unexplained occupancies that the train could have reached, each with the circuits on the way."""
        moves, number, circuit = self.moves, visit.number, self.circuit[visit.number]
        on, off = self.on[number], self.off[number]
        itself = self.timeline.next_of(number)
        if itself and self.on[itself] <= off + within and itself not in self.found:
            again = moves.visit(itself)
            held = len(visit.sources) == 1 and again.sources == visit.sources
            if again.appears or held or (visit.vanishes and self._only_followed(again)):
                yield itself, ()
        ways: list[tuple[int, tuple[int, ...], int]] = [
            (circuit, (other,), off + within) for side in sides for other in self.network.sides[circuit][side]
        ]
        for previous, path, until in ways:
            here = path[-1]
            for other in self.timeline.during(here, off - moves.pickup, until):
                if self.on[other] < on - moves.drop or other in self.found:
                    continue
                if moves.visit(other).appears or (visit.vanishes and self._unfed(other, previous, off)):
                    yield other, path
                if self.on[other] > off + moves.drop:
                    until = self.on[other] + moves.drop
                    break
            held = any(
                self.on[e] <= off for e in self.timeline.during(here, off + moves.drop, off + moves.drop)
            )
            if len(path) <= MOST_SKIPPED and not held:
                beyond = self.network.sides[here][self.network.far_side(previous, here)]
                ways += [(here, (*path, each), until) for each in beyond if each not in (circuit, *path)]

    def _only_followed(self, visit: Visit) -> bool:
        """Whether what seems to have brought its train holds the next one, which comes in later."""
        later, off = self.timeline.next_of(visit.number), self.off
        return later is not None and all(
            each.role is Role.IN and off[visit.number] < self.on[later] <= off[each.number]
            for each in visit.sources
        )

    def _unfed(self, number: int, behind: int, lost_at: int) -> bool:
        """Whether nothing came from behind, though a train ahead or the edge seemed to explain it."""
        visit, circuit = self.moves.visit(number), self.circuit[number]
        side = self.network.side_of(circuit, behind)
        if not self.moves.outages.restated(circuit, self.on[number]) and self.network.is_edge(circuit):
            return not any(each.side == side for each in visit.touches)
        return (
            self.on[number] <= lost_at + MASKED
            and self.off[number] >= lost_at
            and bool(visit.sources)
            and all(
                self.off[each.number] > self.off[number] + self.moves.pickup  # It waits on another branch.
                if each.role is Role.IN
                else each.side != side
                for each in visit.sources
            )
        )
