"""Decides which circuit lost a train for a time (LOS) or never saw it (NRB), and how surely."""

from calculations.occupancy import blame
from calculations.occupancy.breaks import judge_break
from calculations.occupancy.movements import Movements, Role, Visit
from calculations.occupancy.results import LOS, NRB, SECOND, Event, Unjudged, lasting, micros

# One bond can fail two circuits. More in a row that miss a train suggest the logger.
MOST_SKIPPED_SURELY = 2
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
        # The side for which a train was making when it was found again.
        self.headings: dict[int, int] = {}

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
            self.between(first, second, sure=self.on[second] - off >= SECOND)

    def regained(self, visit: Visit, again: int) -> None:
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

    def between(self, first: int, second: int, sure: bool) -> None:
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

    def skipped(self, first: int, second: int, routes: list[tuple[int, ...]]) -> None:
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
            if each.side != self.headings.get(second) or each in visit.exits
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

    def never_seen(self, circuit: int, numbers: list[int]) -> None:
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
