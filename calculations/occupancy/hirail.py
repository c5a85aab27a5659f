"""Tells whether what vanished may have been a hi-rail vehicle, which can leave the track anywhere."""

from calculations.occupancy.movements import Movements
from calculations.occupancy.results import SECOND

# No hi-rail vehicle is longer than this, or runs faster than 45 mph.
LONGEST_FT, FASTEST_FPS = 60, 66
JOINTS_MEASURED = 5
# The scan and the relays add about this much to a time over a joint.
SLACK = 2 * SECOND
DOUBT = "A later train has run through, so it is no longer there. A hi-rail vehicle would do this."


def may_have_left(moves: Movements, number: int) -> bool:
    """Whether a later train ran through, and neither length nor speed shows that this one was a train."""
    had_time_to_stop = moves.off[number] - moves.on[number] >= moves.reversal
    return had_time_to_stop and moves.run_through_after(number) and not _is_a_train(moves, number)


def _is_a_train(moves: Movements, number: int) -> bool:
    on, off, vanished_in = moves.on, moves.off, number
    run, long_at = 0.0, 0
    for _ in range(JOINTS_MEASURED):
        behind = [each.number for each in moves.visit(number).sources if on[each.number] < on[number]]
        if len(behind) != 1 or not (feet := moves.network.lengths[moves.circuit[behind[0]]]):
            break
        last, number = number, behind[0]
        run += feet
        if run * SECOND > FASTEST_FPS * (on[vanished_in] - on[number] + moves.drop):
            return True
        overlap = min(off[number], off[last]) - on[last] - SLACK
        long_at += feet * overlap > LONGEST_FT * (on[last] - on[number])
    # A stop or a slow relay can make it seem long at one joint.
    return long_at >= 2
