"""Finds what happened to a whole room: it lost power, or its logger's rows have not come."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from calculations.occupancy.blind import Stretch
from calculations.occupancy.movements import Movements, Role, Visit
from calculations.occupancy.results import Note, lasting
from calculations.occupancy.screen import AT_ONCE
from calculations.occupancy.timeline import STILL

POWER, SILENT = "power", "silent"
# Two circuits can share a bond. More that drop and clear as one share a power supply.
FEWEST_TOGETHER = 3
# No train covers this much track within a second or two.
TOO_FAR_FT = 600
CLEARED_TOGETHER = 2 * AT_ONCE
# A room was surely silent only if this many trains went into it or came out unseen.
UNSEEN_CROSSINGS = 3


class Silence(NamedTuple):
    """Unless it is `sure`, a train that was lost at the room's door would show the same."""

    note: Note
    sure: bool


def power_losses(moves: Movements, suspects: Iterable[int]) -> Iterator[Note]:
    done: set[int] = set()
    for number in suspects:
        on = moves.on[number]
        if number in done or on < moves.timeline.start:
            continue
        dropped = _dropped_with(moves, number)
        together = [each for each in dropped if abs(moves.off[each] - moves.off[number]) <= CLEARED_TOGETHER]
        held = _held_meanwhile(moves, dropped, number) if together[1:] else []
        freed = [each for each in held if moves.off[each] <= moves.off[number] + CLEARED_TOGETHER < STILL]
        if len(together) + len(freed) < FEWEST_TOGETHER or _is_a_train(moves, together, dropped + held):
            continue
        done.update(dropped)
        circuits = tuple(sorted(moves.circuit[each] for each in dropped + held))
        start, end = min(moves.on[each] for each in dropped), moves.timeline.end_of(number)
        rooms = sorted({moves.network.circuits[each].room for each in circuits} - {""})
        until = "have not cleared" if end is None else f"cleared together {lasting(end - start)} later"
        reason = f"{len(dropped)} circuits dropped at once with no train, and {until}: a loss of power."
        yield Note(POWER, " and ".join(rooms) or moves.network.named(circuits), circuits, start, end, reason)


def _dropped_with(moves: Movements, number: int) -> list[int]:
    """The occupancies that began with this one: in its room, and along the track as far as all are down."""
    network, on, circuit = moves.network, moves.on[number], moves.circuit[number]
    room = network.rooms.get(network.circuits[circuit].room, ())
    reached, found = [circuit], []
    for each in reached:
        down = moves.timeline.during(each, on - AT_ONCE, on + AT_ONCE)
        if down and abs(moves.on[down[-1]] - on) <= AT_ONCE:
            found.append(down[-1])
        further = network.neighbours(each) if down else []
        if each == circuit:
            further += room
        for other in further:
            if other not in reached:
                reached.append(other)
    return found


def _held_meanwhile(moves: Movements, dropped: list[int], number: int) -> list[int]:
    """The adjoining occupancies of the same rooms that had a train already, and so could not drop."""
    network, on, off = moves.network, moves.on[number], moves.off[number]
    reached = [moves.circuit[each] for each in dropped]
    rooms, held = {network.circuits[each].room for each in reached}, []
    for circuit in reached:
        for other in network.neighbours(circuit):
            if other in reached or network.circuits[other].room not in rooms:
                continue
            for each in moves.timeline.during(other, on, on):
                if moves.off[each] >= off - CLEARED_TOGETHER:
                    held.append(each)
                    reached.append(other)
    return held


def _is_a_train(moves: Movements, together: list[int], down: list[int]) -> bool:
    """One that the logger found standing there, or one that ran over a few very short circuits."""
    first = together[0]
    on, circuits = moves.on[first], {moves.circuit[each] for each in together}
    found_so = on <= moves.timeline.start + AT_ONCE and moves.off[first] == STILL
    if found_so or moves.outages.restated(moves.circuit[first], on):
        return True
    beside = {other for each in circuits for other in moves.network.neighbours(each)} - circuits
    if not any(moves.timeline.during(each, on - moves.drop, on) for each in beside):
        return False
    # The longest may be the one that the train has only just entered.
    lengths = sorted(moves.network.lengths[each] or 0 for each in circuits)
    joined = all(not circuits.isdisjoint(moves.network.neighbours(each)) for each in circuits)
    if not joined:
        return not _lie_about_a_train(moves, together, down)
    return sum(lengths[:-1]) < TOO_FAR_FT and len(circuits) < 2 * FEWEST_TOGETHER


def _lie_about_a_train(moves: Movements, together: list[int], down: list[int]) -> bool:
    """Whether only circuits that held a train keep these from adjoining."""
    return all(len(set(together).intersection(each)) != 1 for each in adjoining(moves, down))


def adjoining(moves: Movements, numbers: Iterable[int]) -> list[list[int]]:
    """The occupancies, in groups whose circuits adjoin."""
    left, groups = {moves.circuit[each]: each for each in numbers}, []
    while left:
        group = [left.pop(min(left))]
        for number in group:
            group += [left.pop(e) for e in moves.network.neighbours(moves.circuit[number]) if e in left]
        groups.append(group)
    return groups


def silences(moves: Movements, visits: Sequence[Visit], running: Sequence[Stretch]) -> Iterator[Silence]:
    """Rooms with no row while trains went into them or came out, unless their logger is known to have run."""
    crossings: dict[tuple[str, int, int], list[int]] = defaultdict(list)
    for visit in visits if len(moves.network.rooms) > 1 else ():
        for circuit, moment in _unseen_crossings(moves, visit):
            if not any(circuit in each.circuits and each.start <= moment <= each.end for each in running):
                room = moves.network.circuits[circuit].room
                crossings[room, *_silence_about(moves, room, moment)].append(moment)
    for (room, start, end), moments in crossings.items():
        circuits = tuple(moves.network.rooms[room])
        sure = len(moments) >= UNSEEN_CROSSINGS
        fell_silent = start > -STILL and end == STILL
        if start == end or len(circuits) < 2 or not (sure or fell_silent):
            continue
        reason = (
            f"Room {room} has no row, though trains went into it or came out of it: {len(moments):,}. "
            "Its file may be late. Those passages are not judged."
        )
        period = max(start, moves.timeline.start), None if end == STILL else end
        yield Silence(Note(SILENT, room, circuits, *period, reason), sure)


def _unseen_crossings(moves: Movements, visit: Visit) -> Iterator[tuple[int, int]]:
    """Each circuit of another room that should have taken this train, or brought it, and when."""
    network, circuit = moves.network, moves.circuit[visit.number]
    came = {each.side for each in visit.sources if each.role is not Role.OUT}
    went = {each.side for each in visit.exits}
    wanted = [(1 - side, moves.off[visit.number]) for side in came if visit.vanishes]
    wanted += [(1 - side, moves.on[visit.number]) for side in went if visit.appears]
    for side, moment in wanted:
        for other in network.sides[circuit][side]:
            if network.circuits[other].room not in ("", network.circuits[circuit].room):
                yield other, moment


def _silence_about(moves: Movements, room: str, moment: int) -> tuple[int, int]:
    """The times of the room's last row before the moment, and its first after."""
    around = [moves.timeline.rows_about(each, moment) for each in moves.network.rooms[room]]
    return max(before for before, _ in around), min(after for _, after in around)
