"""Judges a train that seems to have run out of a circuit, stopped beyond it, and come back.

A circuit that loses the near end of a standing train shows the same. But a train needs time to stop and
return, and room for all of its length.
"""

from collections.abc import Iterator
from typing import NamedTuple

from calculations.occupancy.losses import MASKED, Losses
from calculations.occupancy.movements import Movements, Role, Visit
from calculations.occupancy.network import SIDES
from calculations.occupancy.pace import SCAN_S
from calculations.occupancy.results import SECOND, lasting, micros

# 3 mph a second, which is a transit car's best, whether braking or starting.
RATE_FPS2 = 4.4
# A train is timed at this many joints, since a stop over one makes it seem longer.
JOINTS_TIMED = 3
# A length that comes from timing may be this much too great.
OVERSTATED = 1.2


class Turn(NamedTuple):
    """A train ran out of the occupancy `first` into those that `held` it, and came back into the next."""

    first: int
    held: list[int]


def set_aside_turns(moves: Movements) -> list[Turn]:
    """Take out of the screen's lists each train that plainly turned back with no other near."""
    screened = moves.pace.screened
    turns = [
        turn for number in screened.doubtful for side in SIDES if (turn := _plain_turn(moves, number, side))
    ]
    held, firsts = {each for turn in turns for each in turn.held}, {turn.first for turn in turns}
    screened.doubtful = [each for each in screened.doubtful if each not in held]
    screened.broken = [each for each in screened.broken if each not in firsts]
    screened.through[[turn.held[0] for turn in turns]] = True
    return turns


def _plain_turn(moves: Movements, holder: int, side: int) -> Turn | None:
    screened, on, off = moves.pace.screened, moves.on, moves.off
    first = screened.bringers[side].item(holder)
    if first < 0 or moves.timeline.next_of(first) is None or on[first + 1] - off[first] <= MASKED:
        return None
    heading = screened.headings.item(first)
    if heading < 0 or screened.headings[first + 1] != 1 - heading:
        return None
    if screened.takers[heading][first] != holder or screened.bringers[heading][first + 1] != holder:
        return None
    if on[holder] > off[first] or off[holder] < on[first + 1]:
        return None
    held = _nested(moves, holder, 1 - side, [first, first + 1])
    return Turn(first, held) if held else None


def _nested(moves: Movements, number: int, side: int, behind: list[int]) -> list[int]:
    """The occupancies toward this side, if each lies within the one before and nothing else touches them."""
    on, off, held = moves.on, moves.off, []
    while True:
        circuit, start, end = moves.circuit[number], on[number] - moves.drop, off[number] + moves.drop
        if moves.network.is_open(circuit) or moves.beside(circuit, 1 - side, start, end) != behind:
            return []
        held.append(number)
        ahead = moves.beside(circuit, side, start, end)
        if not ahead:
            return held if off[number] - on[number] >= moves.reversal else []
        if len(ahead) > 1 or on[ahead[0]] < on[number] or off[ahead[0]] > off[number]:
            return []
        number, side, behind = ahead[0], moves.network.far_side(circuit, moves.circuit[ahead[0]]), [number]


def check_turns(losses: Losses, plain: list[Turn], visits: list[Visit]) -> None:
    """Each gap in a circuit that began and ended while a neighbor's occupancy lasted."""
    moves, gaps = losses.moves, [(turn.first, turn.held[0]) for turn in plain]
    for holder in visits:
        touched = [each.number for each in holder.touches]
        gaps += [(each, holder.number) for each in touched if moves.timeline.next_of(each) in touched]
    for first, number in gaps:
        if first not in losses.gone and (why := _against(moves, first, number)):
            start, end = moves.off[first], moves.on[first + 1]
            reason = f"It showed vacant for {lasting(end - start)} beside a train in {moves.code(number)}"
            losses.add(moves.circuit[first], start, end, False, f"{reason}, {why}.")


def _against(moves: Movements, first: int, holder: int) -> str:
    """Why the train cannot have left the circuit and come back. Nothing, if it can."""
    start, end = moves.off[first], moves.on[first + 1]
    if moves.on[holder] > start or moves.off[holder] < end or moves.outages.hides(start, end):
        return ""
    heading = moves.network.side_of(moves.circuit[first], moves.circuit[holder])
    if end - start <= MASKED // 2 and any(_too_brief(moves, each, holder) for each in (first, first + 1)):
        return "which cannot have reached into it and drawn back so quickly"
    if not _is_a_turn(moves, first, holder, heading):
        return ""
    return (
        _too_fast(moves, first, heading)
        or _too_soon(moves, first, heading)
        or _too_long(moves, first, holder, heading)
        or _left_behind(moves, first, heading)
    )


def _too_brief(moves: Movements, number: int, holder: int) -> bool:
    """Whether only the end of the holder's train can have made the occupancy, and had no time to."""
    on, off = moves.on[number], moves.off[number]
    if off - on >= moves.reversal or moves.network.is_open(moves.circuit[number]):
        return False
    held = moves.on[holder] < on and off + moves.pickup < moves.off[holder]
    return held and not moves.onward(holder, number, on, off)


def _too_fast(moves: Movements, first: int, heading: int) -> str:
    behind = int(moves.pace.screened.bringers[1 - heading][first])
    if behind < 0 or not moves.pace.is_two_way(moves.circuit[first]):
        return ""
    circuit, going = moves.circuit[first], moves.off[first] - moves.off[behind]
    rear, front = moves.pace.least(circuit, heading)[1], moves.pace.least(circuit, 1 - heading)[0]
    if going < rear:
        return "whose rear had not had time to cross it"
    # The scan cannot favor it both ways, and a train that turns so near is not among the quickest.
    back = int(moves.pace.screened.takers[1 - heading][first + 1])
    if back >= 0 and going + moves.on[back] - moves.on[first + 1] < rear + front + micros(2 * SCAN_S):
        return "which had not had time to cross it and to cross it again"
    return ""


def _is_a_turn(moves: Movements, first: int, holder: int, heading: int) -> bool:
    """Whether the train came in from the far side, and no other was there to cause the second drop."""
    start, end = moves.off[first], moves.on[first + 1]
    if moves.pace.screened.headings[first] != heading:
        return False
    if moves.on[holder] <= moves.on[first]:
        return False
    return not moves.beside(moves.circuit[first], 1 - heading, start + moves.pickup, end)


def _too_soon(moves: Movements, first: int, heading: int) -> str:
    behind = int(moves.pace.screened.bringers[1 - heading][first])
    length = moves.network.lengths[moves.circuit[first]]
    if behind < 0 or not length:
        return ""
    speed = length * SECOND / max(moves.off[first] - moves.off[behind] + moves.pickup, SECOND)
    # Even at a crawl it must stop, and then start again.
    needed = moves.reversal + max(2 * speed / RATE_FPS2 * SECOND, moves.reversal)
    if moves.on[first + 1] - moves.off[first] >= needed:
        return ""
    return "which had not had time to stop and come back"


def _left_behind(moves: Movements, first: int, heading: int) -> str:
    if moves.on[first + 1] - moves.off[first] > MASKED:
        return ""
    if not any(each.side != heading and each.role is Role.OUT for each in moves.visit(first).touches):
        return ""
    return "which seems to be cars left without their locomotive"


def _too_long(moves: Movements, first: int, holder: int, heading: int) -> str:
    lengths = list(_lengths(moves, first, heading))
    if len(lengths) < 2:
        return ""
    room = _room(moves, first, holder)
    if room is None or min(lengths) <= OVERSTATED * room:
        return ""
    return f"which was about {round(min(lengths), -1):,.0f} ft long and had only {room:,.0f} ft to stand in"


def _lengths(moves: Movements, number: int, heading: int) -> Iterator[float]:
    """The train's length by each joint on its way here: how long it lay over it, at its slower speed."""
    screened, on, off = moves.pace.screened, moves.on, moves.off
    for _ in range(JOINTS_TIMED):
        behind, ahead = int(screened.bringers[1 - heading][number]), int(screened.takers[heading][number])
        if behind < 0 or ahead < 0:
            return
        own, before = (moves.network.lengths[moves.circuit[each]] for each in (number, behind))
        if not own or not before or min(on[number] - on[behind], on[ahead] - on[number]) <= 0:
            return
        speed = min(before / (on[number] - on[behind]), own / (on[ahead] - on[number]))
        yield speed * (off[behind] - on[number] - moves.drop)
        heading = moves.network.side_of(moves.circuit[behind], moves.circuit[number])
        number = behind


def _room(moves: Movements, first: int, holder: int) -> float | None:
    """The length of the circuits that showed the train as this one cleared. None if that is not known."""
    moment, room = moves.off[first], 0.0
    behind, here = first, holder
    for _ in moves.network.codes:
        circuit = moves.circuit[here]
        length = moves.network.lengths[circuit]
        beyond = moves.onward(behind, here, moment - moves.pickup, moment + moves.drop)
        if not length or moves.network.is_open(circuit) or len(beyond) > 1:
            return None
        room += length
        if not beyond:
            return room
        behind, here = here, beyond[0]
    return None
