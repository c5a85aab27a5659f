"""Finds the fewest faults that explain the breaches of one-way traffic.

A circuit that was wrongly vacant explains its own clear and drop, a clear behind it and a drop ahead of it.
One that was wrongly occupied explains only its own.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from calculations.occupancy import blame, hirail
from calculations.occupancy.flow import Breach, Flow
from calculations.occupancy.losses import MASKED
from calculations.occupancy.movements import Role
from calculations.occupancy.results import ARB, HORIZON, LOS, NRB, Event, lasting, micros
from calculations.occupancy.screen import AT_ONCE
from calculations.occupancy.timeline import STILL
from calculations.occupancy.trainless import trainless

# A break in a train's occupancy is this much likelier than a drop just behind it, as a logarithm.
BREAK_FIRST = 2.0
# A clear and a drop that are further apart than this may well be two faults.
LONG_LOST = 3 * MASKED


class Vacancy(NamedTuple):
    """The period for which a circuit showed vacant, up to the occupancy with the number `next`."""

    circuit: int
    next: int


def _fullest_first(vacancies: dict[Vacancy, list[Breach]]) -> list[Vacancy]:
    """By the most breaches that each explains at one time."""
    return sorted(vacancies, key=lambda each: -max(map(len, _spells(vacancies[each]))))


def _spells(breaches: list[Breach]) -> list[list[Breach]]:
    spells: list[list[Breach]] = []
    for breach in breaches:
        if not spells or breach.time - spells[-1][-1].time > LONG_LOST:
            spells.append([])
        spells[-1].append(breach)
    return spells


class Stories:
    def __init__(self, flow: Flow) -> None:
        self.flow, self.moves, self.network, self.timeline = flow, flow.moves, flow.network, flow.timeline
        self.circuit, self.on, self.off = flow.circuit, flow.on, flow.off
        self.stuck = micros(flow.moves.thresholds.stuck_s)

    def tell(self, breaches: list[Breach]) -> Iterator[Event]:
        vacancies: dict[Vacancy, list[Breach]] = defaultdict(list)
        occupancies: dict[int, list[Breach]] = defaultdict(list)
        empty = trainless(self.flow, breaches)
        for breach in breaches:
            occupancies[breach.number].append(breach)
            for vacancy in () if breach.number in empty else self._vacancies(breach):
                vacancies[vacancy].append(breach)
        left = set(breaches)
        # A train that is found soon is likelier than one that is found after some other fault.
        for grouped, vacancy in product((self._soon_found, self._by_train), _fullest_first(vacancies)):
            for explained in grouped(vacancy, [each for each in vacancies[vacancy] if each in left]):
                if any(each in left for each in self._unfed_before(explained, occupancies)):
                    continue
                left.difference_update(explained)
                if len({self._heading_in(vacancy.circuit, each) for each in explained}) == 1:
                    yield from self._lost(vacancy, explained)
        for number, own in occupancies.items():
            own = [each for each in own if each in left]
            if len(own) == 2:
                yield from self._no_train(number, *own)
            elif own:
                yield from self._came_from_nowhere(own[0]) if own[0].drop else self._went_nowhere(own[0])

    def _vacancies(self, breach: Breach) -> Iterator[Vacancy]:
        circuit = self.circuit[breach.number]
        yield Vacancy(circuit, breach.number + (not breach.drop))
        for other in self.network.sides[circuit][breach.heading ^ breach.drop]:
            first, last = self.timeline.first[other : other + 2]
            if breach.drop:
                yield Vacancy(other, bisect_left(self.off, breach.time, first, last))
            else:
                yield Vacancy(other, bisect_left(self.on, breach.time, first, last))

    def _heading_in(self, circuit: int, breach: Breach) -> int:
        """Where these differ, the train turned back while it was lost, and traffic is not one way."""
        own = self.circuit[breach.number]
        if own == circuit:
            return breach.heading
        return self.network.side_of(circuit, own) ^ (not breach.drop)

    def _unfed_before(self, loss: list[Breach], occupancies: dict[int, list[Breach]]) -> list[Breach]:
        """The drop with no train coming that began the occupancy which cleared. Then it had none to lose."""
        clear = loss[0]
        if clear.drop or len(loss) > 2 or self.circuit[clear.number] != self.circuit[loss[1].number]:
            return []
        return [each for each in occupancies[clear.number] if each.drop and each.plain]

    def _soon_found(self, vacancy: Vacancy, breaches: list[Breach]) -> list[list[Breach]]:
        groups = (each for spell in _spells(breaches) for each in self._by_train(vacancy, spell))
        return [group for group in groups if len({each.drop for each in group}) == 2]

    def _by_train(self, vacancy: Vacancy, breaches: list[Breach]) -> list[list[Breach]]:
        """Those of each train that was lost in the vacancy and found again."""
        beside = [each for each in breaches if self.circuit[each.number] != vacancy.circuit]
        clears, drops = ([each for each in beside if each.drop == drop] for drop in (False, True))
        if len(clears) > 1 or len(drops) > 1:
            groups = [sorted(pair, key=lambda each: each.time) for pair in zip(clears, drops, strict=False)]
            # Trains that were close together may have shown as one on either side.
            groups = groups if len(clears) == len(drops) else [breaches] if clears and drops else []
        else:
            groups = [breaches]
        return [each for each in groups if len(each) > 1 and self._is_one_loss(each)]

    def _is_one_loss(self, breaches: list[Breach]) -> bool:
        """A train is lost before it is found, though a long one is found ahead before its rear is missed."""
        first, last = breaches[0], breaches[-1]
        if first.drop and not last.drop and len(breaches) == 2:
            return bool(self.on[last.number] <= first.time)
        if first.drop == last.drop and len(breaches) == 2:
            return last.time - first.time <= MASKED
        if last.time - first.time > LONG_LOST and self._outlasted_its_trains(first):
            return False
        return last.time - first.time <= HORIZON

    def _outlasted_its_trains(self, clear: Breach) -> bool:
        ahead = self.moves.beside(
            self.circuit[clear.number], clear.heading, clear.time - self.stuck, clear.time
        )
        return not clear.drop and not ahead and self._has_emptied(clear.number, clear.heading)

    def _span(self, vacancy: Vacancy) -> tuple[int, int]:
        first, last = self.timeline.first[vacancy.circuit : vacancy.circuit + 2]
        return (
            self.off[vacancy.next - 1] if vacancy.next > first else -STILL,
            self.on[vacancy.next] if vacancy.next < last else STILL,
        )

    def _lost(self, vacancy: Vacancy, explained: list[Breach]) -> Iterator[Event]:
        circuit, code = vacancy.circuit, self.moves.code
        shunting = all(each.shunting for each in explained)
        if shunting and not self._is_one_way(explained[0]):
            return
        sure = not shunting and any(each.plain for each in explained)
        first, last = explained[0], explained[-1]
        one, other = self.circuit[first.number], self.circuit[last.number]
        if len(explained) == 2 and not first.drop and last.drop and other in self.network.neighbours(one):
            if not first.plain and self._showed_it_before(first.number, last):
                circuit, vacancy = other, Vacancy(other, last.number)  # It had shown the train already.
            elif self._shows_it_again(first.number, last):
                circuit, vacancy = one, Vacancy(one, first.number + 1)
            else:
                yield blame.between(self.moves, first.number, last.number, sure)
                return
        cleared, dropped = self._span(vacancy)
        own = {each.drop for each in explained if self.circuit[each.number] == circuit}
        start, end = max(cleared, min(first.time, dropped)), min(dropped, max(last.time, cleared))
        start, end = cleared if False in own else start, dropped if True in own else end
        beside = [each for each in explained if self.circuit[each.number] != circuit]
        saw_some = own or any(
            dropped <= self.off[each.number] if each.drop else cleared >= self.on[each.number]
            for each in beside
        )
        if not saw_some and len({each.drop for each in beside}) == 2:
            ends = sorted(beside, key=lambda each: each.drop)
            passage = f"A train passed from {code(ends[0].number)} to {code(ends[-1].number)}"
            yield Event(NRB, circuit, start, end, sure, f"{passage}, and this circuit stayed vacant.")
            return
        unfound = own == {False} and not any(each.drop for each in explained)
        if unfound and dropped < STILL and not self._shows_ahead(circuit, first, cleared, dropped):
            yield self._lost_until_the_next(vacancy, self._heading_in(circuit, first), sure)
            return
        if end <= start:
            for each in explained:
                if unfound and self.circuit[each.number] == circuit:
                    yield from self._went_nowhere(each)
            return
        if own == {False} and dropped == STILL and not self._shows_ahead(circuit, first, cleared, dropped):
            reason = "It cleared while the circuits beside it put a train in it, and that was not seen again."
            yield Event(LOS, circuit, start, None, sure, reason + " The train may have set back." * shunting)
            return
        reason = (
            f"It showed vacant for {lasting(end - start)} while the circuits beside it put a train in it."
        )
        yield Event(LOS, circuit, start, end, sure, reason + " The train may have set back." * shunting)

    def _shows_ahead(self, circuit: int, breach: Breach, since: int, until: int) -> bool:
        until = min(until, since + HORIZON)
        return bool(self.moves.beside(circuit, self._heading_in(circuit, breach), since, until))

    def _lost_until_the_next(self, vacancy: Vacancy, heading: int, sure: bool) -> Event:
        """The circuit next dropped for another train. The lost one is found only if two then go on."""
        circuit, following = vacancy
        cleared, dropped = self._span(vacancy)
        reason = "It cleared while the circuits beside it put a train in it"
        if self.flow.trains_in(following, following, [heading], heading) == 2:
            return Event(LOS, circuit, cleared, dropped, sure, f"{reason}. Two later went on from it.")
        reason += ", and that was not seen again. It next dropped for a later train."
        if hirail.may_have_left(self.moves, following - 1):
            sure, reason = False, f"{reason} {hirail.DOUBT}"
        return Event(LOS, circuit, cleared, None, sure, reason)

    def _showed_it_before(self, first: int, drop: Breach) -> bool:
        """Whether the circuit that dropped had shown this train, and not only the one ahead."""
        if self.flow.vacant_since(drop.number) < self.on[first]:
            return False
        if self.on[drop.number - 1] >= self.on[first] - self.moves.drop:
            return True
        return not self._shows_it_again(first, drop) and blame.lean(self.moves, first, drop.number) > 0

    def _shows_it_again(self, first: int, drop: Breach) -> bool:
        """Whether the circuit that cleared dropped again in time to hand the train over."""
        again = self.timeline.next_of(first)
        if again is None or self.on[again] > drop.time:
            return False
        return bool(self.off[again] <= self.off[drop.number])

    def _no_train(self, number: int, drop: Breach, clear: Breach) -> Iterator[Event]:
        on, off = self.on[number], self.off[number]
        sure = (
            (drop.plain or clear.plain) and off - on >= self.stuck and not (drop.shunting and clear.shunting)
        )
        if sure or self._is_one_way(drop) or not (drop.shunting or clear.shunting):
            reason = (
                f"It dropped with no train coming, and cleared {lasting(off - on)} later with none leaving."
            )
            yield Event(ARB, self.circuit[number], on, off, sure, reason)

    def _came_from_nowhere(self, breach: Breach) -> Iterator[Event]:
        """The circuit may have found a train that it had lost, or that the one behind had, or none at all."""
        if breach.shunting and not self._is_one_way(breach):
            return
        moves, number, heading = self.moves, breach.number, breach.heading
        circuit, on = self.circuit[number], self.on[number]
        since = self.flow.vacant_since(number)
        if since > on - HORIZON and self._resumes(number, heading):
            reason = (
                f"It showed vacant for {lasting(on - since)}, then occupied with no train coming. "
                "The train before had not had time to leave it."
            )
            yield Event(LOS, circuit, since, on, breach.plain and not breach.shunting, reason)
            return
        behind = moves.beside(circuit, 1 - heading, on - moves.drop, on + moves.drop)
        if any(self._had_only_just_come(each, number) for each in behind) or self._carries_on(
            number, heading
        ):
            yield from self._missed_behind(breach, behind)
            return
        reason = "It dropped with no train coming, and no more trains left it than came later."
        suspects = tuple(self.network.sides[circuit][1 - heading])
        yield Event(ARB, circuit, on, self.timeline.end_of(number), False, reason, suspects)

    def _had_only_just_come(self, behind: int, number: int) -> bool:
        """Whether a train showed in the circuit behind, but too lately to have crossed it."""
        other = self.circuit[behind]
        front, _ = self.flow.pace.least(other, self.network.side_of(other, self.circuit[number]))
        return bool(0 <= self.on[number] - self.on[behind] < max(front, self.flow.reversal))

    def _resumes(self, number: int, heading: int) -> bool:
        """Whether the occupancy is the rest of the one before, whose train is still in the circuit ahead."""
        moves, since, on = self.moves, self.off[number - 1], self.on[number]
        ahead = moves.beside(self.circuit[number], heading, since - moves.drop, since + moves.drop)
        if not ahead:
            return False
        unseen = on - since <= self.flow.reversal or not self.flow.seen_to_go_on(number - 1, heading)
        if unseen and self._carries_on(number, heading):
            return True  # The train ahead hid that it never left.
        if self.off[ahead[-1]] < on:
            return False
        if self._was_cut_short(number - 1, heading):
            return True
        if self.off[ahead[-1]] < self.off[number] - moves.drop:
            return False
        alone, whole = (blame.came_in_time(moves, number - 1, heading, last) for last in (None, number))
        if alone is None or whole is None or self.off[number] == STILL:
            return on - since <= self.flow.reversal
        return whole + BREAK_FIRST * (on - since <= self.flow.reversal) > alone

    def _missed_behind(self, breach: Breach, behind: list[int]) -> Iterator[Event]:
        """A train did leave the occupancy, so it came unseen."""
        moves, number, on = self.moves, breach.number, breach.time
        circuit = self.circuit[number]
        seen = f"A train came into {moves.code(number)} that this circuit had not shown for long enough."
        if behind:
            yield Event(LOS, self.circuit[behind[-1]], on - moves.drop, on, False, seen, (circuit,))
            return
        others = self.network.sides[circuit][1 - breach.heading]
        since = max(self.flow.vacant_since(number), on - HORIZON)
        fed = [
            other
            for other in others
            if moves.beside(other, self.network.far_side(circuit, other), on - MASKED, on)
        ]
        earlier = moves.beside(circuit, 1 - breach.heading, since - MASKED, on)
        blamed = self.circuit[earlier[-1]] if earlier and len(others) == 1 else (fed or others)[0]
        rest = tuple(each for each in (circuit, *others) if each != blamed)
        reason = f"A train came into {moves.code(number)} while this circuit showed vacant."
        yield Event(LOS, blamed, on, on, False, reason, rest)

    def _went_nowhere(self, breach: Breach) -> Iterator[Event]:
        """The circuit or the one ahead may have lost the train, or it may have gone long ago."""
        moves, number, heading = self.moves, breach.number, breach.heading
        circuit, off = self.circuit[number], self.off[number]
        ahead = moves.beside(circuit, heading, self.on[number], off + moves.drop)
        last = max(ahead, key=lambda each: self.off[each], default=None)
        if breach.shunting and not self._is_one_way(breach):
            yield from self._cleared_ahead_of_a_train(breach) if last is None else ()
        elif last is not None and self._lost_ahead(number, last, breach):
            reason = (
                f"It cleared too soon after {moves.code(number)} for a train to have crossed it, "
                "and no circuit ahead was seen to take the train."
            )
            found_at = self._found_at(last, number)
            sure = self._was_too_brief(last, number) or (found_at is None and self._left_alone(last, number))
            also = (circuit,) if found_at is None and abs(off - self.off[last]) <= AT_ONCE else ()
            yield Event(LOS, self.circuit[last], self.off[last], found_at, sure, reason, also)
        elif last is not None and self._has_emptied(number, heading):
            if off - self.off[last] > moves.drop:
                reason = f"It stayed occupied for {lasting(off - self.off[last])} after its trains had gone."
                sure = breach.plain and not breach.shunting and off - self.off[last] >= self.stuck
                yield Event(ARB, circuit, self.off[last], off, sure, reason)
            else:
                yield self._lost_behind_another(number, last)
        elif (end := self._masked_until(number, heading)) is not None:
            yield self._lost_among_others(breach, end)
        elif last is None:
            yield from self._cleared_ahead_of_a_train(breach)
        elif off - self.off[last] <= moves.drop:
            yield self._lost_behind_another(number, last)

    def _lost_behind_another(self, number: int, last: int) -> Event:
        """The two may have been one train all along, and a relay early or late."""
        code = self.moves.code(number)
        reason = (
            f"It cleared too soon after {code} for a train to have crossed it. What went on may have been "
            f"only the first of two trains. Or else {code} was slow to clear."
        )
        found_at = self._found_at(last, number)
        return Event(
            LOS, self.circuit[last], self.off[last], found_at, False, reason, (self.circuit[number],)
        )

    def _cleared_ahead_of_a_train(self, breach: Breach) -> Iterator[Event]:
        """The circuit is right to be vacant only if what the one behind it held is later seen to move."""
        moves, number, off = self.moves, breach.number, breach.time
        circuit = self.circuit[number]
        for behind in moves.beside(circuit, 1 - breach.heading, off, off + moves.drop)[:1]:
            came_on = self._came_on(number, behind)
            drew_back = self.off[behind] < STILL and self._held_beyond(number, behind, self.off[behind])
            if self._is_a_follower(number, behind) or not (came_on or drew_back):
                yield self._lost_ahead_of(number, behind, came_on)
            elif came_on and self._one_of_two_came_on(number, behind, breach.heading):
                reason = (
                    "It cleared with no circuit ahead taking the train over. "
                    f"Two trains came into {moves.code(behind)}, and only one was seen to go on."
                )
                yield Event(LOS, circuit, off, None, False, reason, (self.circuit[behind],))
            elif breach.shunting and self._is_one_way(breach):
                reason = "It dropped ahead of a train and cleared again. Or else that train set back."
                yield Event(ARB, circuit, self.on[number], off, False, reason)

    def _came_on(self, number: int, behind: int) -> bool:
        """Whether the circuit next dropped for what stood behind it, with no later train come in there."""
        again = self.timeline.next_of(number)
        if again is None or self.on[again] > self.off[behind] + self.moves.drop:
            return False
        later = self.moves.onward(number, behind, self.off[number], self.on[again])
        return not any(self.off[number] < self.on[e] and self.off[e] <= self.on[again] for e in later)

    def _one_of_two_came_on(self, number: int, behind: int, heading: int) -> bool:
        touches = self.moves.visit(behind).touches
        came = sum(each.role is Role.IN and self.on[each.number] <= self.off[number] for each in touches)
        return came > 1 and self.flow.trains_in(number + 1, number + 1, [heading], heading) < 2

    def _held_beyond(self, number: int, behind: int, moment: int) -> bool:
        return bool(self.moves.onward(number, behind, moment, moment))

    def _is_a_follower(self, number: int, behind: int) -> bool:
        """Whether a second train came up from further back, after this one had left the circuit behind."""
        since = self.flow.vacant_since(behind)
        beyond = self.moves.onward(number, behind, self.on[behind], self.on[behind])
        return since >= self.on[number] and any(self.off[each] > since + self.moves.pickup for each in beyond)

    def _lost_ahead_of(self, number: int, behind: int, came_on: bool) -> Event:
        moves = self.moves
        reason, code = "It cleared with no circuit ahead taking the train over.", moves.code(behind)
        sure = moves.visit(behind).vanishes and not came_on and not hirail.may_have_left(moves, number)
        if sure:
            reason += f" {code} later cleared in the same way, so the train is in one of the two."
        else:
            reason += f" The train may be in {code}, which was occupied."
        found_at = None if sure else self._dropped_again(number)
        return Event(
            LOS, self.circuit[number], self.off[number], found_at, sure, reason, (self.circuit[behind],)
        )

    def _lost_ahead(self, number: int, last: int, breach: Breach) -> bool:
        onward = self.network.far_side(self.circuit[number], self.circuit[last])
        in_time = self.off[last] >= breach.time - self.moves.pickup or not self._has_emptied(
            number, breach.heading
        )
        cut_short = self.on[last] >= self.on[number] and self._was_cut_short(last, onward)
        return cut_short and in_time and not self.flow.seen_to_go_on(last, onward)

    def _was_too_brief(self, last: int, behind: int) -> bool:
        """Whether it showed the train for less than its front needed, which no slow relay explains."""
        circuit = self.circuit[last]
        front, _ = self.flow.pace.least(circuit, self.network.far_side(self.circuit[behind], circuit))
        return bool(front > self.moves.drop and self.off[last] - self.on[last] < front + self.moves.drop)

    def _left_alone(self, last: int, behind: int) -> bool:
        """Whether the train ahead has gone on, and the circuits beyond it showed no second one."""
        onward = self.network.far_side(self.circuit[behind], self.circuit[last])
        ahead = self.moves.beside(self.circuit[last], onward, self.off[last], self.off[last])
        return len(ahead) == 1 and self.off[ahead[0]] < STILL and self.flow.went_on_alone(last, ahead[0])

    def _found_at(self, last: int, behind: int) -> int | None:
        """When it showed again, or may have. The train ahead going on alone does not end the loss."""
        off = self.off[last]
        onward = self.network.far_side(self.circuit[behind], self.circuit[last])
        again = self.timeline.next_of(last)
        until = off + HORIZON if again is None else min(off + HORIZON, self.on[again])
        ahead = self.moves.beside(self.circuit[last], onward, off, until)
        times = [self.on[each] for each in ahead if self.on[each] >= off]
        times += [self.off[e] for e in ahead if self.on[e] < off and not self.flow.went_on_alone(last, e)]
        times.append(self._dropped_again(last) or STILL)
        return min((each for each in times if each < STILL), default=None)

    def _dropped_again(self, number: int) -> int | None:
        """When the circuit next dropped, unless that was for a later train, and two did not then go on."""
        again = self.timeline.next_of(number)
        if again is None:
            return None
        sources = self.moves.visit(again).sources
        if sources and self.off[again] == STILL:
            return None
        later = (e for e in sources if e.role is Role.IN and self.on[e.number] > self.off[number] + MASKED)
        if any(self.flow.trains_in(again, again, [1 - each.side], 1 - each.side) < 2 for each in later):
            return None
        return int(self.on[again])

    def _masked_until(self, number: int, heading: int) -> int | None:
        """When the next drop about it came, which a following train's may hide. None if there was none."""
        circuit, off = self.circuit[number], self.off[number]
        later = [self.timeline.next_of(number), *self.moves.beside(circuit, heading, off, off + HORIZON)]
        for other in self.network.sides[circuit][heading]:
            later += self.moves.beside(other, self.network.far_side(circuit, other), off, off + self.stuck)
        times = [max(self.on[each], off) for each in later if each is not None]
        return min(times) if times and min(times) <= off + MASKED else None

    def _lost_among_others(self, breach: Breach, end: int) -> Event:
        circuit, off = self.circuit[breach.number], breach.time
        ahead = self.network.sides[circuit][breach.heading]
        doubt = "Other trains were close by, so where it showed again is not certain."
        again = self.timeline.next_of(breach.number)
        soon_again = again is not None and self.on[again] - off <= self.flow.reversal
        if len(ahead) == 1 and not soon_again and self._ended_in_time(breach):
            reason = f"A train left {self.network.codes[circuit]} while this circuit showed vacant. {doubt}"
            return Event(LOS, ahead[0], off, end, False, reason, (circuit,))
        reason = f"It cleared with no circuit ahead taking the train over. {doubt}"
        return Event(LOS, circuit, off, end, False, reason, tuple(ahead))

    def _ended_in_time(self, breach: Breach) -> bool:
        fit = blame.came_in_time(self.moves, breach.number, breach.heading)
        return fit is not None and fit > blame.OUT_OF_TIME + 1

    def _was_cut_short(self, number: int, heading: int) -> bool:
        """Whether the occupancy ended sooner than its train could have left."""
        moves, circuit, off = self.moves, self.circuit[number], self.off[number]
        behind = moves.beside(circuit, 1 - heading, self.on[number], off)
        _, rear = self.flow.pace.least(circuit, heading)
        if any(
            abs(off - self.off[each]) < rear or off <= self.off[each] < off + moves.drop for each in behind
        ):
            return True
        return bool(behind) and self.off[behind[0]] > off and not self.flow.seen_to_go_on(number, heading)

    def _traffic(self, number: int, heading: int) -> tuple[list[int], list[int]]:
        """The occupancies behind that ended during this one, and those ahead that began during it."""
        moves, circuit = self.moves, self.circuit[number]
        on, off = self.on[number], min(self.off[number], self.timeline.end)
        came = [e for e in moves.beside(circuit, 1 - heading, on, off) if self.off[e] <= off + moves.drop]
        went = [
            e for e in moves.beside(circuit, heading, on, off + moves.drop) if self.on[e] >= on - moves.drop
        ]
        return came, went

    def _carries_on(self, number: int, heading: int) -> bool:
        """Whether a train left before any could have come through, or more left than came."""
        came, went = self._traffic(number, heading)
        if not went or not came:
            return bool(went) or self.network.is_edge(self.circuit[number])
        circuit, behind = self.circuit[number], self.circuit[came[0]]
        ways = ((behind, self.network.side_of(behind, circuit)), (circuit, heading))
        crossing = sum(self.flow.pace.least(*each)[0] for each in ways)
        return len(went) > len(came) or self.on[went[0]] < self.on[came[0]] + crossing

    def _has_emptied(self, number: int, heading: int) -> bool:
        """Whether the last train to come had the time and the way to go on."""
        came, went = self._traffic(number, heading)
        circuit, off = self.circuit[number], self.off[number]
        entered = max((self.off[each] for each in came), default=self.on[number])
        ahead = self.moves.beside(circuit, heading, entered, off)
        if len(went) >= max(1, len(came)):
            return bool(ahead)
        return any(self._parts_further_on(number, each) for each in ahead)

    def _parts_further_on(self, number: int, ahead: int) -> bool:
        onward = self.network.far_side(self.circuit[number], self.circuit[ahead])
        return self.flow.trains_in(ahead, ahead, [onward], onward, 1) == 2

    def _is_one_way(self, breach: Breach) -> bool:
        return self.flow.pace.runs_one_way(self.circuit[breach.number], breach.heading)
