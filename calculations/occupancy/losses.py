"""Finds the trains that a circuit lost for a time (LOS) or never saw (NRB)."""

import heapq
from collections import defaultdict
from collections.abc import Iterator

from calculations.occupancy import blame
from calculations.occupancy.breaks import judge_break
from calculations.occupancy.movements import Movements, Role, Visit
from calculations.occupancy.network import SIDES
from calculations.occupancy.results import HORIZON, LOS, NRB, SECOND, Event, Unjudged, lasting, micros

# A train is looked for beyond this many circuits that missed it. One bond can fail two; more is a logger.
MOST_SKIPPED, MOST_SKIPPED_SURELY = 4, 2
# This many trains gone into circuits that never report show that the log's territory ends there.
BORDER_TRAINS = 3
LOST_ROW = "The logger lost a row of a passage."
# Where something else could explain a vanishing or an appearance, the two must be this close to be joined.
MASKED = 120 * SECOND


class Losses:
    """`found` and `gone` collect the occupancies whose start, or end, a loss has explained."""

    def __init__(self, moves: Movements) -> None:
        self.moves, self.network, self.timeline = moves, moves.network, moves.timeline
        self.circuit, self.on, self.off = moves.circuit, moves.on, moves.off
        self.reversal = micros(moves.thresholds.reversal_s)
        self.least = micros(moves.thresholds.least_loss_s)
        self.events: list[Event] = []
        self.unjudged: list[Unjudged] = []
        self.found: set[int] = set()
        self.gone: set[int] = set()
        self._heading: dict[int, int] = {}

    def add(self, circuit: int, start: int, end: int, high: bool, reason: str, *suspects: int) -> None:
        """Record a loss of shunt. It explains whatever the neighbours seemed to do meanwhile."""
        moves = self.moves
        if high and self.network.is_edge(circuit):
            high, reason = False, f"{reason} The circuit is at the edge of the territory."
        elif high and end - start < self.least:
            high, reason = False, f"{reason} So short a clear may be contact bounce."
        elif high and self._after_outage(circuit, start):
            high, reason = (
                False,
                f"{reason} A logger outage just before it may have left a state out of date.",
            )
        self.events.append(Event(LOS, circuit, start, end, high, reason, suspects))
        for other in self.network.neighbours(circuit):
            for each in self.timeline.during(other, start, end):
                if start <= self.on[each] <= end:
                    self.found.add(each)
                if start <= self.off[each] <= end + moves.pickup:
                    self.gone.add(each)

    def _after_outage(self, circuit: int, moment: int) -> bool:
        return any(
            self.moves.outages.hides(self.on[each], moment)
            for other in (circuit, *self.network.neighbours(circuit))
            for each in self.timeline.during(other, moment, moment)
        )

    def check_break(self, first: int) -> None:
        start, end = self.off[first], self.on[first + 1]
        if (verdict := judge_break(self.moves, first)) and not self.moves.outages.hides(start, end):
            self.add(self.circuit[first], start, end, *verdict)
            self.gone.add(first)
            self.found.add(first + 1)

    def check_joint(self, first: int) -> None:
        """A gap within the relays' delay is a loss where trains this long always overlap the joint."""
        moves, off = self.moves, self.off[first]
        visit = moves.visit(first)
        exits = [each.number for each in visit.exits if each.role in (Role.OUT, Role.EDGE)]
        if (
            first in self.gone
            or len(exits) != 1
            or self.on[second := exits[0]] <= off
            or second in self.found
        ):
            return
        if self.timeline.during(self.circuit[first], off + 1, self.off[second]):
            return
        # A short train would not overlap the next joint either.
        ahead = moves.onward(first, second, self.off[second] - moves.drop, self.off[second] - moves.drop)
        if ahead and not moves.outages.hides(off, self.on[second]):
            self._between(first, second, sure=self.on[second] - off >= SECOND)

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
            self._never_seen(circuit, numbers)

    def _follow(self, numbers: list[int], unseen: dict[int, list[int]]) -> None:
        moves = self.moves
        waiting = sorted((self.off[number], number) for number in numbers)
        while waiting:
            _, number = heapq.heappop(waiting)
            visit = moves.visit(number)
            if number in self.gone or not self._holds_train(visit):
                continue
            sure = visit.vanishes and bool(visit.sources or number in self.found)
            again = self._seen_again(visit, sure)
            if again is not None:
                self.gone.add(number)
                self.gone.update(each.number for each in visit.sources if each.role is Role.IN)
                self.found.add(again)
                if moves.visit(again).vanishes:
                    heapq.heappush(waiting, (self.off[again], again))
            elif sure or (visit.vanishes and self.on[number] >= self.timeline.start):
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
        """Whether only a relay's delay explains its end: every neighbour had already cleared."""
        return bool(visit.exits) and all(self.off[e.number] < self.off[visit.number] for e in visit.exits)

    def _holds_train(self, visit: Visit) -> bool:
        return self.moves.account(visit, not visit.appears or visit.number in self.found).trains > 0

    def _headings(self, visit: Visit) -> list[int]:
        if visit.number in self._heading:
            return [self._heading[visit.number]]
        came = {each.side for each in visit.sources if each.role is Role.IN}
        came = came or {each.side for each in visit.sources}
        came = came or {side for side in SIDES if not self.network.sides[self.circuit[visit.number]][side]}
        return [1 - came.pop()] if len(came) == 1 else list(SIDES)

    def _seen_again(self, visit: Visit, sure: bool) -> int | None:
        """Find where the train came back, and record who lost it. Unless `sure`, it must then move on."""
        moves, number = self.moves, visit.number
        reached = list(self._candidates(visit, self._headings(visit), HORIZON))
        if not reached and (sure or self._fades(visit)):
            # It may have turned back, and been missed by the circuit that it came from.
            empty = [s for s in SIDES if not moves.beside(self.circuit[number], s, *[self.off[number]] * 2)]
            reached = [each for each in self._candidates(visit, empty, MASKED) if self._moves_on(each[0])]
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
            self._heading[other] = self.network.far_side((self.circuit[number], *path)[-2], path[-1])
        if moves.outages.hides(min(start, end), max(start, end)):
            return other
        itself = self.timeline.next_of(number)
        if itself in [each[2] for each in candidates] and itself and self.on[itself] <= self.off[other]:
            self._regained(visit, itself)
            self.found.add(other)
            return itself
        if len(path) == 1:
            self._between(number, other, sure=True)
        else:
            routes = [way for _, _, each, way in candidates if each == other]
            self._skipped(number, other, routes)
        return other

    def _moves_on(self, number: int) -> bool:
        visit = self.moves.visit(number)
        return visit.appears and self.moves.account(visit, False).overdrawn

    def _candidates(
        self, visit: Visit, sides: list[int], within: int
    ) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Unexplained occupancies that the train could have reached, each with the circuits on the way."""
        moves, number, circuit = self.moves, visit.number, self.circuit[visit.number]
        on, off = self.on[number], self.off[number]
        itself = self.timeline.next_of(number)
        if itself and self.on[itself] <= off + HORIZON and itself not in self.found:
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

    def _regained(self, visit: Visit, again: int) -> None:
        moves, circuit = self.moves, self.circuit[visit.number]
        start, end = self.off[visit.number], self.on[again]
        reason = (
            f"It showed vacant for {lasting(end - start)} with no neighbour taking the train over, "
            "then showed it again."
        )
        came = {each.side for each in visit.sources}
        turned = len(came) == 1 and {each.side for each in moves.visit(again).exits} == came
        if end - start > self.reversal and circuit in self.network.portals:
            self.add(circuit, start, end, False, f"{reason} It may have used a track that is not listed.")
        elif end - start > 4 * self.reversal and turned:
            ahead = self.network.sides[circuit][1 - came.pop()]
            if any(self.timeline.heard[each] for each in ahead):
                reason += (
                    f" It then went back, so it may have turned unseen in {self.network.named(ahead, 'or')}."
                )
                self.add(circuit, start, end, False, reason, *ahead)
            else:
                self.unjudged.append(
                    Unjudged(start, end, "A train turned beyond the logged circuits.", circuit)
                )
        else:
            self.add(circuit, start, end, True, reason)

    def _between(self, first: int, second: int, sure: bool) -> None:
        """The train was lost from one circuit until the next showed it."""
        moves, start, end = self.moves, self.off[first], self.on[second]
        one, other = self.circuit[first], self.circuit[second]
        if end <= start:
            return
        lost = f"The train was in no circuit for {lasting(end - start)}"
        lean = self._lean(first, second)
        if lean > 0:
            reason = f"It dropped late. {lost} after it left {moves.code(first)}."
            blamed, spared, instead = other, one, "cleared early"
        else:
            reason = f"It cleared early. {lost}, until {moves.code(second)} showed it."
            blamed, spared, instead = one, other, "dropped late"
        if abs(lean) >= blame.CLEARLY:
            self.add(blamed, start, end, sure, reason)
        else:
            reason += f" The timing cannot rule out that {self.network.codes[spared]} {instead} instead."
            self.add(blamed, start, end, sure, reason, spared)

    def _lean(self, first: int, second: int) -> float:
        """Above zero if the second circuit is to blame. The order of the changes often settles it."""
        moves, on = self.moves, self.on
        after, before = self.off[first] + moves.drop, on[second] - moves.drop
        seen = self.timeline.during(self.circuit[second], on[first], self.off[first])
        if any(on[each] >= on[first] for each in seen):
            return 1
        if first in self.found or any(
            on[each] < on[first] for each in moves.onward(second, first, after, after)
        ):
            return -1
        if moves.visit(second).vanishes or any(
            on[each] > on[first] for each in moves.onward(first, second, before, before)
        ):
            return 1
        return blame.lean(moves, first, second)

    def _skipped(self, first: int, second: int, routes: list[tuple[int, ...]]) -> None:
        moves = self.moves
        start, end = sorted((self.off[first], self.on[second]))
        passage = f"A train passed from {moves.code(first)} to {moves.code(second)}"
        skipped = sorted({circuit for route in routes for circuit in route[:-1]})
        longest = max(map(len, routes)) - 1
        if longest > MOST_SKIPPED_SURELY and not any(self.timeline.heard[each] for each in skipped):
            self.unjudged += [
                Unjudged(start, end, f"{passage} over circuits that are not logged.", skipped[0])
            ]
            return
        # A train that turned back has been over these circuits before.
        left = self.off[first] - moves.pickup
        turned = [each.number for each in moves.visit(first).sources if self.off[each.number] < left]
        for circuit in skipped:
            pieces = [
                each
                for each in self.timeline.during(circuit, self.on[first], self.off[second])
                if self.on[each] >= self.on[first] - moves.drop
                and self.off[each] <= self.off[second] + moves.pickup
                and each not in turned
                and not self._is_another_trains(each, first, second)
            ]
            if pieces and longest > 1 and abs(self.off[pieces[0]] - self.off[first]) <= moves.drop:
                continue  # It cleared together with the one behind it.
            if pieces:
                self._partly_seen(circuit, pieces, start, end, passage)
                continue
            if moves.drop_was_missed(circuit, second):
                self.unjudged.append(Unjudged(start, end, LOST_ROW, circuit))
                continue
            doubt = ""
            if moves.outages.lost_row(circuit, end, self.off[second], occupied=False):
                doubt = " It said vacant again as the train left, so the logger may have lost a row."
            elif len(routes) > 1:
                doubt = " The train may have taken another route."
            elif longest > MOST_SKIPPED_SURELY:
                doubt = f" So did {longest - 1} circuits beside it, which suggests a fault of the logger."
            elif moves.outages.ends_silence(start, end):
                doubt = " Both changes came at once after a silence, as they would after a logger outage."
            elif moves.visit(second).sources and (longest > 1 or moves.visit(first).exits):
                doubt = " Other trains were close by, and may have been taken for it."
            elif longest > 1 and not any(self.timeline.heard[each] for each in skipped):
                doubt = " Neither it nor the circuit beside it is in the log at all."
            reason = f"{passage}, and this circuit stayed vacant.{doubt}"
            if not doubt and not self.timeline.heard[circuit]:
                reason += " It has no row in this part of the log: check too that the logger records it."
            others = tuple(each for each in skipped if each != circuit) if len(routes) > 1 else ()
            self.events.append(Event(NRB, circuit, start, end, not doubt, reason, others))

    def _is_another_trains(self, number: int, first: int, second: int) -> bool:
        """Whether it goes with some other occupancy of the circuits on which the train was seen."""
        visit, ends = self.moves.visit(number), (self.circuit[first], self.circuit[second])
        return any(
            self.circuit[each.number] in ends and each.number not in (first, second)
            for each in visit.sources + visit.exits
            if each.side != self._heading.get(second) or each in visit.exits
        )

    def _partly_seen(self, circuit: int, pieces: list[int], start: int, end: int, passage: str) -> None:
        start = min([start, *(self.off[each] for each in pieces)])
        end = max([end, *(self.on[each] for each in pieces)])
        self.found.update(pieces)
        self.gone.update(pieces[:-1] if self.off[pieces[-1]] > end else pieces)
        if not any(
            e.circuit == circuit and e.start <= end and (e.end or end) >= start for e in self.events[-20:]
        ):
            self.add(
                circuit, start, end, True, f"{passage}, and this circuit showed it for only part of the way."
            )

    def _never_seen(self, circuit: int, numbers: list[int]) -> None:
        neighbours = self.network.neighbours(circuit)
        border = len(numbers) >= BORDER_TRAINS and not all(self.timeline.heard[each] for each in neighbours)
        if border or circuit in self.network.portals:
            reason = f"{len(numbers):,} trains left for track that the log or the network does not cover."
            self.unjudged.append(Unjudged(self.off[numbers[0]], self.off[numbers[-1]], reason, circuit))
            return
        nearby = self.network.around(circuit, MOST_SKIPPED_SURELY)
        explained = [(each.start, each.end) for each in self.events if each.circuit in nearby and each.end]
        for number in numbers:
            off = self.off[number]
            if any(start - self.moves.pickup <= off <= end + self.moves.pickup for start, end in explained):
                continue
            if any(self.moves.outages.missed_drop(each, off, off + MASKED) for each in neighbours):
                self.unjudged.append(Unjudged(off, off, LOST_ROW, circuit))
                continue
            reason = (
                "It cleared with no neighbour taking the train over, and the train was not seen again. "
                f"Suspect {self.network.named(neighbours)} too."
            )
            self.events.append(Event(LOS, circuit, off, None, False, reason, tuple(neighbours)))
