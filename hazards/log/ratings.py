"""Changes to a hazard's rating. A higher one counts at once, a lower one when a second person confirms it."""

from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from hazards.log.authority import RATING_CONFIRMED, changes_of, witnesses_of_rating
from hazards.models import Hazard, matrix_of, name_of
from hazards.models.log import check_codes
from hazards.risk import DECIDERS, RATING_FIELDS, Cell
from records import clock
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import sign
from records.models import User
from records.roles import Role

_EASED_BY = {"severity", "probability", "threshold", "threshold_days", "matrix_id"}


def review(hazard: Hazard, stored: Hazard | None) -> None:
    """Check a hazard that is about to be saved, and hold back whatever would ease it on one person's word."""
    check_codes(hazard, hazard.scale, *RATING_FIELDS)
    if hazard.reported_on and hazard.reported_on > clock.today(hazard.zone):
        raise Refused("That is in the future.", field="reported_on")
    if stored is None:
        return
    if hazard.line_id != stored.line_id:
        raise Refused("A hazard stays on its line, whose rules set its clocks.", field="line")
    if hazard.initial[1:] != stored.initial[1:]:
        _review_rating(hazard, stored)
    if (hazard.threshold, hazard.threshold_days) != (stored.threshold, stored.threshold_days):
        _review_threshold(hazard, stored)


def _review_threshold(hazard: Hazard, stored: Hazard) -> None:
    """A higher count or a shorter window could stop a clock, so the earlier pair holds until confirmed."""
    count, days = stored.threshold or 0, stored.threshold_days
    if stored.held_threshold is not None:
        count, days = stored.held_threshold, stored.held_threshold_days
    tolerates_more = (hazard.threshold or 0) > count
    other_window = hazard.threshold_days != days
    longer_window = bool(days and hazard.threshold_days and hazard.threshold_days > days)
    eases = tolerates_more or (other_window and not longer_window)
    if eases and hazard.occurrences.count() > count:
        hazard.held_threshold, hazard.held_threshold_days = count, days
    else:
        hazard.held_threshold, hazard.held_threshold_days = None, None


def _review_rating(hazard: Hazard, stored: Hazard) -> None:
    before, new = Cell.parse(stored.held_rating) if stored.held_rating else stored.initial, hazard.initial
    if not all(before[1:]) or before.matrix != new.matrix:
        hazard.raised_at = timezone.now()
    else:
        floor = hazard.scale.worst(before, new)
        if floor != before:
            hazard.raised_at = timezone.now()
            floor = hazard.scale.worst(floor, stored.current)
        hazard.held_rating = "" if floor == new else str(floor)


def rate(act: Act, hazard: Hazard, rating: str, owner: str = "") -> None:
    """`rating` is a cell of the hazard's matrix, such as 1C. A blank `owner` leaves the present one."""
    act.require(Role.SAFETY)
    stored = Hazard.objects.get(pk=hazard.pk)
    hazard.matrix = stored.matrix_in_force()
    places = {Cell(0, *place).code.casefold(): place for place in hazard.scale.cells}
    if rating.casefold() not in places:
        example = Cell(0, *next(iter(hazard.scale.cells))).code
        raise Refused(
            f"“{rating}” is not a cell of {name_of(hazard.matrix)}, such as {example}.", field="rating"
        )
    hazard.severity, hazard.probability = places[rating.casefold()]
    hazard.owner = owner or hazard.owner
    review(hazard, stored)
    hazard.save()


def rerate(act: Act, hazard: Hazard, **rating: str) -> None:
    """Move a hazard to its line's matrix. Two matrices cannot be compared, so this needs confirming."""
    act.require(Role.SAFETY)
    adopted, current = matrix_of(hazard.line), hazard.current
    if adopted == hazard.matrix:
        raise Refused(f"It is rated on its line's matrix already, {name_of(adopted)}.")
    hazard.held_rating = str(current) if all(current[1:]) else ""
    hazard.matrix, hazard.raised_at = adopted, timezone.now()
    for name in RATING_FIELDS:
        setattr(hazard, name, rating.get(name, ""))
    review(hazard, None)
    hazard.save()


def confirm(act: Act, hazard: Hazard) -> None:
    act.require(*DECIDERS)
    if not hazard.awaits_confirmation:
        if not has_unconfirmed_import(hazard):
            raise Refused("Nothing about this hazard waits to be confirmed.")
        sign(act, hazard, f"{RATING_CONFIRMED} the imported rating {hazard.initial.code}")
        return
    sign(act, hazard, f"{RATING_CONFIRMED} {waiting_change(hazard)}", authors=_easers(hazard))
    hazard.held_rating, hazard.held_threshold, hazard.held_threshold_days = "", None, None
    hazard.save(update_fields=["held_rating", "held_threshold", "held_threshold_days"])


def why_not_confirm(user: User, hazard: Hazard) -> str | None:
    return "You made this change, so someone else must sign." if user.pk in _easers(hazard) else None


def has_unconfirmed_import(hazard: Hazard) -> bool:
    """A command set its rating, and fewer than two people have signed for it."""
    witnesses = witnesses_of_rating(hazard) if all(hazard.initial[1:]) else None
    return witnesses is not None and len(witnesses) < 2


def waiting_change(hazard: Hazard) -> str:
    """In words; empty where nothing waits."""
    changes = []
    if hazard.held_rating:
        changes.append(f"rating {Cell.parse(hazard.held_rating).code} to {hazard.initial.code or 'none'}")
    if hazard.held_threshold is not None:
        changes.append(f"threshold {hazard.held_threshold} to {hazard.threshold}")
        if hazard.threshold_days != hazard.held_threshold_days:
            changes.append(
                f"window {hazard.held_threshold_days or 'none'} to {hazard.threshold_days or 'none'} days"
            )
    return " and ".join(changes)


def _easers(hazard: Hazard) -> set[int | None]:
    """Whoever has touched the rating or the threshold since the hold began."""
    people: set[int | None] = set()
    for change in changes_of(hazard):
        if not _held(change.data):
            break
        if _EASED_BY & (change.before or {}).keys():
            people.add(change.revision.user_id)
    return people


def _held(row: Mapping[str, Any]) -> bool:
    return bool(row.get("held_rating")) or row.get("held_threshold") is not None
