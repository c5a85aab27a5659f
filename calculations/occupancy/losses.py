"""Decides which circuit lost a train for a time (LOS) or never saw it (NRB), and how surely."""

from calculations.occupancy import blame, hirail
from calculations.occupancy.breaks import judge_break
from calculations.occupancy.movements import Movements, Visit
from calculations.occupancy.network import SIDES
from calculations.occupancy.results import ARB, LOS, NRB, SECOND, Event, Unjudged, lasting, micros
from calculations.occupancy.screen import LONGEST_HELD_LOSS_S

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
        """Record a loss of shunt. It explains whatever the neighbors seemed to do meanwhile."""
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
            may_have_moved = end - start > self.reversal and not verdict[0]
            if (behind := self._stuck_behind_a_turn(first)) is not None:
                reason = (
                    f"It stayed occupied while a train ran through {self.moves.code(first)} and came back. "
                    "Or else that circuit lost the train."
                )
                until, suspects = self.timeline.end_of(behind), (self.circuit[first],)
                self.events.append(Event(ARB, self.circuit[behind], start, until, False, reason, suspects))
                self.gone.add(behind)
            elif may_have_moved and self._had_not_come(first):
                reason = (
                    "It dropped ahead of a train that later came in good time. Or else it lost that train."
                )
                self.events.append(Event(ARB, self.circuit[first], self.on[first], start, False, reason))
                self.found.add(first)
            elif (may_have_moved or self._outlasts_a_turn(first + 1)) and self._had_left(first):
                if self._shows_further_on(first + 1):
                    return
                reason = (
                    "It dropped behind a train that had left it in good time. Or else that train set back."
                )
                until = self.timeline.end_of(first + 1)
                self.events.append(Event(ARB, self.circuit[first], end, until, False, reason))
                self.gone.add(first + 1)
            else:
                self.add(self.circuit[first], start, end, *verdict)
            self.gone.add(first)
            self.found.add(first + 1)

    def _stuck_behind_a_turn(self, first: int) -> int | None:
        """The occupancy behind, if the train's rear left this circuit just as it had left the one before."""
        moves, on, off, circuit = self.moves, self.on, self.off, self.circuit[first]
        start, end = off[first], on[first + 1]
        if end - start <= 2 * self.reversal or not moves.pace.is_two_way(circuit):
            return None
        holders = [e for side in SIDES for e in moves.beside(circuit, side, start, start) if off[e] >= end]
        if len(holders) != 2:
            return None
        behind, ahead = sorted(holders, key=on.__getitem__)
        before = moves.onward(first, behind, on[behind], on[behind])
        if len(before) != 1 or not on[behind] < on[first] < on[ahead] or off[before[0]] > start:
            return None
        shorter, longer = sorted((start - on[ahead], off[before[0]] - on[behind]))
        return behind if longer <= max(2 * shorter, shorter + moves.drop) else None

    def _outlasts_a_turn(self, number: int) -> bool:
        """Where trains run one way, their timing judges such an occupancy instead."""
        return self.moves.visit(number).vanishes and self.moves.pace.is_two_way(self.circuit[number])

    def _shows_further_on(self, number: int) -> bool:
        """Whether a neighbor drops with no train coming soon after this occupancy ends."""
        off, neighbours = self.off[number], self.network.neighbours(self.circuit[number])
        later = (each for other in neighbours for each in self.timeline.during(other, off, off + MASKED))
        return any(self.on[each] > off and self.moves.visit(each).appears for each in later)

    def _follows_a_vanishing(self, number: int) -> bool:
        on, near = self.on[number], self.network.around(self.circuit[number], MOST_SKIPPED_SURELY)
        earlier = (each for other in near for each in self.timeline.during(other, on - MASKED, on))
        return any(self.off[each] <= on and self.moves.visit(each).vanishes for each in earlier)

    def _had_not_come(self, first: int) -> bool:
        """Whether the occupancy led nowhere, and the next began just when the train's front should come."""
        headings = self.moves.pace.screened.headings
        if headings[first] >= 0 or headings[first + 1] < 0 or self._follows_a_vanishing(first):
            return False
        return blame.came_later(self.moves, first, int(headings[first + 1])) > blame.BEYOND_DOUBT

    def _had_left(self, first: int) -> bool:
        """Whether the occupancy was a whole passage, and the next one led nowhere."""
        headings = self.moves.pace.screened.headings
        if headings[first] < 0 or headings[first + 1] >= 0:
            return False
        fit = blame.came_in_time(self.moves, first, int(headings[first]))
        return fit is not None and fit > blame.OUT_OF_TIME + 1

    def lost_cars(self, first: int) -> None:
        start, end = self.off[first], self.on[first + 1]
        reason = (
            f"It showed vacant for {lasting(end - start)} where cars seem to have been left, and were later "
            "drawn off. Or else it stuck twice."
        )
        self.add(self.circuit[first], start, end, False, reason)

    def regained(self, visit: Visit, again: int) -> None:
        moves, circuit = self.moves, self.circuit[visit.number]
        start, end = self.off[visit.number], self.on[again]
        reason = (
            f"It showed vacant for {lasting(end - start)} with no neighbor taking the train over, "
            "then showed it again."
        )
        came = {each.side for each in visit.sources}
        turned = len(came) == 1 and {each.side for each in moves.visit(again).exits} == came
        behind = [each.number for each in visit.sources if self.on[each.number] < self.on[visit.number]]
        if end - start > self.reversal and any(self.off[each] > end for each in behind):
            if end - start <= micros(LONGEST_HELD_LOSS_S):
                self.add(circuit, start, end, False, f"{reason} The train may have set back.")
        elif end - start > self.reversal and turned and (stub := self._dead_end_ahead(visit)) is not None:
            self._missed_at_buffer(visit.number, stub, end)
        elif end - start > self.reversal and circuit in self.network.portals:
            self.add(circuit, start, end, False, f"{reason} It may have used a track that is not listed.")
        elif (beyond := self._turned_unseen(visit, again, turned)) is not None:
            reason = (
                f"A train ran on from {moves.code(visit.number)} and came back {lasting(end - start)} later, "
                "and this circuit stayed vacant. Or else the train stood unseen in the one that it left."
            )
            self.events.append(Event(NRB, beyond, start, end, False, reason, (circuit,)))
        elif end - start > 4 * self.reversal and turned and not self.network.is_dead_end(circuit):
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

    def _dead_end_ahead(self, visit: Visit) -> int | None:
        """The circuit at a buffer stop that the train had time to run wholly into."""
        circuit, came = self.circuit[visit.number], {each.side for each in visit.sources}
        if len(came) != 1 or self._was_cut_short(visit):
            return None
        heading = 1 - came.pop()
        ahead = self.network.sides[circuit][heading]
        if len(ahead) != 1 or not self.network.is_dead_end(ahead[0]):
            return None
        went_in = blame.came_in_time(self.moves, visit.number, heading)
        return ahead[0] if went_in is None or went_in > blame.OUT_OF_TIME else None

    def _turned_unseen(self, visit: Visit, again: int, turned: bool) -> int | None:
        """The neighbor in which the train had the time to turn, if its going or its return points to one."""
        circuit, gap = self.circuit[visit.number], self.on[again] - self.off[visit.number]
        if gap <= 2 * self.reversal or not (turned or self.moves.pace.is_two_way(circuit)):
            return None
        for side in SIDES:
            ahead = self.network.sides[circuit][side]
            if len(ahead) != 1 or not self.timeline.heard[ahead[0]] or not self.network.lengths[ahead[0]]:
                continue
            went_in = blame.came_in_time(self.moves, visit.number, side)
            came_out = blame.crossed_in_time(self.moves, again, 1 - side)
            fits = [each > blame.OUT_OF_TIME for each in (went_in, came_out) if each is not None]
            if fits and (all(fits) or (any(fits) and gap > MASKED)):
                return ahead[0]
        return None

    def _missed_at_buffer(self, number: int, stub: int, end: int | None) -> None:
        back = "has not come back" if end is None else f"came back {lasting(end - self.off[number])} later"
        reason = (
            f"A train ran on from {self.moves.code(number)} toward the buffer stop and {back}, "
            "and this circuit stayed vacant."
        )
        seen = self.timeline.during(stub, self.on[number], end or self.off[number])
        sure = end is not None or self.timeline.end - self.off[number] >= self.moves.drop
        event = Event(
            LOS if seen else NRB, stub, self.off[number], end, sure, reason, (self.circuit[number],)
        )
        self.events.append(event)

    def _was_cut_short(self, visit: Visit) -> bool:
        """Whether it cleared too soon after the circuit behind for a train to have crossed it."""
        circuit, off = self.circuit[visit.number], self.off[visit.number]
        for source in visit.sources:
            _, least = self.moves.pace.least(circuit, 1 - source.side)
            if least > 0 and -self.moves.drop <= off - self.off[source.number] < least:
                return True
        return False

    def between(self, first: int, second: int, sure: bool) -> None:
        """The train was lost from one circuit until the next showed it."""
        if self.on[second] > self.off[first]:
            event = blame.between(self.moves, first, second, sure, self._lean(first, second))
            self.add(event.circuit, event.start, self.on[second], sure, event.reason, *event.suspects)

    def _lean(self, first: int, second: int) -> float | None:
        """Above zero if the second circuit is to blame. None unless the order of the changes settles it."""
        moves, on = self.moves, self.on
        after, before = self.off[first] + moves.drop, on[second] - moves.drop
        if (settled := blame.too_quick(moves, first, second)) is not None:
            return settled
        seen = self.timeline.during(self.circuit[second], on[first], self.off[first])
        if any(on[each] >= on[first] for each in seen):
            return blame.CLEARLY
        again = self.timeline.next_of(first)
        if again and on[again] <= on[second] and self._same_source(first, again):
            return -blame.CLEARLY
        if first in self.found or any(
            on[each] < on[first] for each in moves.onward(second, first, after, after)
        ):
            return -blame.CLEARLY
        if moves.visit(second).vanishes or any(
            on[each] > on[first] for each in moves.onward(first, second, before, before)
        ):
            return blame.CLEARLY
        return None

    def _same_source(self, one: int, other: int) -> bool:
        sources = ({each.number for each in self.moves.visit(number).sources} for number in (one, other))
        return not next(sources).isdisjoint(next(sources))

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
        border &= not any(map(self.network.is_dead_end, neighbours))
        if border or circuit in self.network.portals:
            reason = f"{len(numbers):,} trains left for track that the log or the network does not cover."
            self.unjudged.append(Unjudged(self.off[numbers[0]], self.off[numbers[-1]], reason, circuit))
            numbers = [each for each in numbers if self._was_cut_short(self.moves.visit(each))]
        nearby = self.network.around(circuit, MOST_SKIPPED_SURELY)
        explained = [(each.start, each.end) for each in self.events if each.circuit in nearby and each.end]
        for number in numbers:
            off = self.off[number]
            # A loss that ended when this occupancy began does not explain its end.
            later = ((start, end) for start, end in explained if end > self.on[number])
            if any(start - self.moves.pickup <= off <= end + self.moves.pickup for start, end in later):
                continue
            if any(self.moves.outages.missed_drop(each, off, off + MASKED) for each in neighbours):
                self.unjudged.append(Unjudged(off, off, LOST_ROW, circuit))
                continue
            visit = self.moves.visit(number)
            if (stub := self._dead_end_ahead(visit)) is None:
                self.events.append(self._not_seen_again(visit))
            else:
                self._missed_at_buffer(number, stub, None)

    def _not_seen_again(self, visit: Visit) -> Event:
        """The most urgent event: as far as the log shows, a train stands where no signal protects it."""
        circuit, off = self.circuit[visit.number], self.off[visit.number]
        reason = "It cleared with no neighbor taking the train over, and the train was not seen again."
        suspects: tuple[int, ...] = ()
        if self._was_cut_short(visit):
            reason += " It cleared too soon for the train to have crossed it."
        else:
            suspects = tuple(self.network.neighbours(circuit))
            reason += f" Suspect {self.network.named(suspects)} too."
        doubt = self._why_not_standing(visit)
        return Event(LOS, circuit, off, None, not doubt, f"{reason} {doubt}".strip(), suspects)

    def _why_not_standing(self, visit: Visit) -> str:
        moves, circuit, off = self.moves, self.circuit[visit.number], self.off[visit.number]
        if not visit.sources:
            return "The log does not show it coming either."
        if self.timeline.end - off < moves.drop:
            return "The log ends before the next circuit could have shown it."
        if circuit in self.network.portals:
            return "It may have used a track that is not listed."
        if moves.outages.hides(self.on[visit.number] - MASKED, off + MASKED):
            return "The logger had an outage at about that time."
        if any(moves.beside(circuit, side, off, off) for side in SIDES):
            return "It may be in the circuit beside it, which was occupied."
        if hirail.may_have_left(moves, visit.number):
            return hirail.DOUBT
        ahead = set(self.network.neighbours(circuit)) - {self.circuit[each.number] for each in visit.sources}
        if any(map(self.network.is_edge, ahead)) and moves.run_through_after(visit.number):
            return "A later train has run through, so it may have left unseen over the edge of the territory."
        return ""
