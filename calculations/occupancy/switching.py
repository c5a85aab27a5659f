"""Where trains run both ways, accounts for what the other rules left unexplained.

A train that turns, couples or leaves cars misleads them about which way it ran. This asks only whether a run
of occupied track began from nothing or ended in nothing, and what stood a circuit away. Each event is of low
confidence.
"""

from collections import defaultdict
from collections.abc import Iterable

from calculations.occupancy import blame
from calculations.occupancy.movements import Movements
from calculations.occupancy.results import ARB, LOS, NRB, Event, lasting
from calculations.occupancy.runs import CROSSING, Runs
from calculations.occupancy.stuck import UNCOUPLING


class Switching:
    def __init__(self, moves: Movements, events: list[Event]) -> None:
        self.moves, self.network, self.timeline, self.runs = moves, moves.network, moves.timeline, Runs(moves)
        self.circuit, self.on, self.off = moves.circuit, moves.on, moves.off
        self.events: dict[int, list[Event]] = defaultdict(list)
        for each in events:
            self.events[each.circuit].append(each)

    def mended(self) -> list[Event]:
        screened = self.moves.pace.screened
        numbers = list(filter(self._applies, screened.doubtful))
        for number in numbers:
            self._check_start(number)
        for number in numbers:
            self._check_end(number)
            self._check_parting(number)
        for number in screened.broken:
            self._check_gap(number)
        return [each for events in self.events.values() for each in events]

    def _applies(self, number: int) -> bool:
        return self.moves.pace.is_two_way(self.circuit[number]) and self.runs.is_well_logged(number)

    def _is_by_an_edge(self, number: int) -> bool:
        return any(map(self.network.is_open, self.network.around(self.circuit[number], 2)))

    def _check_start(self, number: int) -> None:
        """A train from nowhere came from a neighbor that had lost it, or over one that missed it."""
        runs, on, fed = self.runs, self.on[number], self.runs.is_fed(number)
        if (fed and not self._is_by_an_edge(number)) or self._is_in_a_loss(number, on):
            return
        for middle, far in runs.vacant_beside(number, on):
            is_a_train = not fed and runs.runs_on(number, middle)
            for last in () if fed else self.timeline.during(middle, on - CROSSING, on)[-1:]:
                if (is_a_train or runs.lost_a_train(last)) and runs.may_have_led_to(last, number):
                    self._lost_between(last, number)
                    return
            for beyond in reversed(self.moves.beside(middle, far, on - CROSSING, on)):
                left = self.off[beyond]
                if runs.lost_a_train(beyond) and (not fed or runs.never_touched(number, middle)):
                    self._missed(middle, beyond, number, *sorted((left, on)))
                    return
                if is_a_train and not self.timeline.during(middle, min(left - self.moves.drop, on), on):
                    self._missed(middle, beyond, number, on, on)
                    return

    def _check_end(self, number: int) -> None:
        """A train that ends in nothing may show again just beyond."""
        runs, off, taken = self.runs, self.off[number], self.runs.is_taken(number)
        if (taken and not self._is_by_an_edge(number)) or self._is_in_a_loss(number, off):
            return
        for middle, far in runs.vacant_beside(number, off):
            untouched = runs.never_touched(number, middle)
            for beyond in self.moves.beside(middle, far, off, off + CROSSING):
                if runs.is_alone_at_the_edge(beyond) and (untouched or not taken):
                    self._missed(middle, number, beyond, *sorted((off, self.on[beyond])))
                    return
            for following in self.timeline.during(middle, off, off + CROSSING)[:1]:
                if untouched and runs.lost_a_train(number) and not runs.came_from_beyond(number, following):
                    self._lost_between(number, following)
                    return
        if not taken and self.moves.run_through_after(number):
            self._explain_an_empty_circuit(number)

    def _explain_an_empty_circuit(self, number: int) -> None:
        """A later train ran through, so nothing stood there. The train had gone on, or joined cars beyond."""
        runs, circuit, off = self.runs, self.circuit[number], self.off[number]
        own = [each for each in self.events[circuit] if each.start <= off <= (each.end or each.start)]
        if any(each.kind == ARB for each in own):
            return
        if (gone := runs.gone_on(number)) is not None:
            reason = f"It stayed occupied for {lasting(off - gone)} after the train had gone on."
            self._replace(own, Event(ARB, circuit, gone, off, False, reason))
            return
        for middle, far in runs.vacant_beside(number, off):
            cars = self.moves.beside(middle, far, off, off)
            if cars and runs.is_fed(number) and runs.never_touched(number, middle):
                self._missed(middle, number, cars[0], off, off)
                return

    def _check_parting(self, number: int) -> None:
        """A train that runs straight through has had no time to leave cars behind."""
        moves, on, off, stuck = self.moves, self.on[number], self.off[number], self.runs.stuck
        touching = sorted(self.runs.touching(number, on, off), key=self.on.__getitem__)
        if len(touching) < 2 or self.circuit[touching[0]] == self.circuit[touching[1]]:
            return
        behind, ahead, *later = touching
        gone = self.off[ahead]
        if not self.on[behind] < on < self.on[ahead] or gone >= min(on + UNCOUPLING, off - stuck):
            return
        followed = later and (self.on[later[0]] <= gone + stuck or self.off[behind] >= gone)
        ran_out = self.network.is_edge(self.circuit[ahead]) and gone - self.on[ahead] < 2 * moves.reversal
        ran_on = ran_out or moves.onward(number, ahead, gone, gone)
        if followed or not ran_on or self._about(number, gone, gone + stuck):
            return
        reason = f"It stayed occupied after a train ran through {moves.code(ahead)}, too soon to leave cars."
        self._replace([], Event(ARB, self.circuit[number], gone, self.timeline.end_of(number), False, reason))

    def _check_gap(self, first: int) -> None:
        """Even at a crawl, a train that leaves a circuit and returns must stop, and then start again."""
        moves, circuit, start, end = self.moves, self.circuit[first], self.off[first], self.on[first + 1]
        if end - start >= 2 * moves.reversal or not self._applies(first):
            return
        holders = [each for each in self.runs.touching(first, start, start) if self.off[each] >= end]
        if not holders or self.runs.may_be_two_trains(first):
            return
        others = self._about(first, start, end)
        if all(each.kind == ARB and circuit in each.suspects for each in others):
            reason = (
                f"It showed vacant for {lasting(end - start)} beside a train in {moves.code(holders[0])}, "
                "which had not had time to stop and come back."
            )
            self._replace(others, Event(LOS, circuit, start, end, False, reason))

    def _about(self, number: int, start: int, end: int) -> list[Event]:
        start, end = start - self.moves.pickup, end + self.moves.pickup
        near = (e for each in self.network.around(self.circuit[number], 1) for e in self.events.get(each, ()))
        return [each for each in near if each.start <= end and start <= (each.end or each.start)]

    def _is_in_a_loss(self, number: int, moment: int) -> bool:
        return any(each.kind != ARB and each.end for each in self._about(number, moment, moment))

    def _lost_between(self, first: int, second: int) -> None:
        event = blame.between(self.moves, first, second, sure=False)
        self._settle(event, first, second)

    def _missed(self, middle: int, first: int, second: int, start: int, end: int) -> None:
        moves = self.moves
        seen = self.timeline.during(middle, start - moves.pickup, end + moves.pickup)
        reason = (
            f"A train seems to have passed from {moves.code(first)} to {moves.code(second)} "
            "while this circuit showed vacant."
        )
        suspects = (self.circuit[first], self.circuit[second])
        self._settle(Event(LOS if seen else NRB, middle, start, end, False, reason, suspects), first, second)

    def _settle(self, event: Event, *numbers: int) -> None:
        """It takes the place of other accounts, but not of a train that may still be standing unseen."""
        others = [
            each
            for number in numbers
            for each in self._about(number, event.start, event.end or event.start)
            if each.kind == ARB or each.end or self.moves.run_through_after(number)
        ]
        self._replace(others, event)

    def _replace(self, others: Iterable[Event], event: Event) -> None:
        for other in others:
            self.events[other.circuit] = [each for each in self.events[other.circuit] if each is not other]
        self.events[event.circuit].append(event)
