"""Finds what happened to a whole room: it lost power, or its logger's rows have not come."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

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
# A room that later reports again was silent only if this many trains went into it or came out unseen.
UNSEEN_CROSSINGS = 3


def power_losses(moves: Movements, suspects: Iterable[int]) -> Iterator[Note]:
    done: set[int] = set()
    for number in suspects:
        on = moves.on[number]
        if number in done or on < moves.timeline.start:
            continue
        dropped = _dropped_with(moves, number)
        together = [each for each in dropped if abs(moves.off[each] - moves.off[number]) <= 2 * AT_ONCE]
        if len(together) < FEWEST_TOGETHER or _is_a_train(moves, together):
            continue
        done.update(dropped)
        circuits = tuple(sorted(moves.circuit[each] for each in dropped))
        start, end = min(moves.on[each] for each in dropped), moves.timeline.end_of(number)
        rooms = sorted({moves.network.circuits[each].room for each in circuits} - {""})
        until = "have not cleared" if end is None else f"cleared together {lasting(end - start)} later"
        reason = f"{len(circuits)} circuits dropped at once with no train, and {until}: a loss of power."
        yield Note(POWER, " and ".join(rooms) or moves.network.named(circuits), circuits, start, end, reason)


def _dropped_with(moves: Movements, number: int) -> list[int]:
    """The occupancies that began with this one: in its room, and along the track as far as all are down."""
    network, on, circuit = moves.network, moves.on[number], moves.circuit[number]
    reached, found = [circuit], []
    for each in reached:
        down = moves.timeline.during(each, on - AT_ONCE, on + AT_ONCE)
        found += [other for other in down[-1:] if abs(moves.on[other] - on) <= AT_ONCE]
        further = network.neighbours(each) if down else []
        if each == circuit:
            further += network.rooms.get(network.circuits[circuit].room, ())
        reached += [other for other in dict.fromkeys(further) if other not in reached]
    return found


def _is_a_train(moves: Movements, together: list[int]) -> bool:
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
    return not joined or (sum(lengths[:-1]) < TOO_FAR_FT and len(circuits) < 2 * FEWEST_TOGETHER)


def silences(moves: Movements, visits: Sequence[Visit], running: Sequence[Stretch]) -> Iterator[Note]:
    """Rooms with no row while trains went into them or came out, unless their logger is known to have run."""
    crossings: dict[tuple[str, int, int], list[int]] = defaultdict(list)
    for visit in visits if len(moves.network.rooms) > 1 else ():
        for circuit, moment in _unseen_crossings(moves, visit):
            if not any(circuit in each.circuits and each.start <= moment <= each.end for each in running):
                room = moves.network.circuits[circuit].room
                crossings[room, *_silence_about(moves, room, moment)].append(moment)
    for (room, start, end), moments in crossings.items():
        circuits = tuple(moves.network.rooms[room])
        never_heard = start == -STILL and len(moments) < UNSEEN_CROSSINGS
        if (
            never_heard
            or start == end
            or len(circuits) < 2
            or (end < STILL and len(moments) < UNSEEN_CROSSINGS)
        ):
            continue
        reason = (
            f"Room {room} has no row, though trains went into it or came out of it: {len(moments):,}. "
            "Its file may be late. Those passages are not judged."
        )
        yield Note(
            SILENT, room, circuits, max(start, moves.timeline.start), None if end == STILL else end, reason
        )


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
