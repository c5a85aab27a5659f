"""Changes to a hazard's rating. A higher one counts at once, a lower one when a second person confirms it."""

from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from hazards.models import Hazard, matrix_of, name_of
from hazards.models.log import check_codes
from hazards.risk import DECIDERS, RATING_FIELDS, Cell
from records import clock
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import sign
from records.models import Change
from records.roles import Role

_EASED_BY = {"severity", "probability", "threshold", "matrix_id"}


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
    if hazard.threshold != stored.threshold:
        before = (stored.threshold or 0) if stored.held_threshold is None else stored.held_threshold
        stops_a_clock = (hazard.threshold or 0) > before and hazard.occurrences.count() > before
        hazard.held_threshold = before if stops_a_clock else None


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
        raise Refused("Nothing about this hazard waits to be confirmed.")
    sign(act, hazard, f"Confirmed {waiting_change(hazard)}", authors=_easers(hazard))
    hazard.held_rating, hazard.held_threshold = "", None
    hazard.save(update_fields=["held_rating", "held_threshold"])


def waiting_change(hazard: Hazard) -> str:
    """In words; empty where nothing waits."""
    changes = []
    if hazard.held_rating:
        changes.append(f"rating {Cell.parse(hazard.held_rating).code} to {hazard.initial.code or 'none'}")
    if hazard.held_threshold is not None:
        changes.append(f"threshold {hazard.held_threshold} to {hazard.threshold}")
    return " and ".join(changes)


def _easers(hazard: Hazard) -> set[int | None]:
    """Whoever has touched the rating or the threshold since the hold began."""
    changes = Change.objects.filter(table_name=Hazard._meta.db_table, row_id=hazard.pk).order_by("-pk")
    people: set[int | None] = set()
    for user, row, before in changes.values_list("revision__user", "data", "before"):
        if not _held(row):
            break
        if _EASED_BY & (before or {}).keys():
            people.add(user)
    return people


def _held(row: Mapping[str, Any]) -> bool:
    return bool(row.get("held_rating")) or row.get("held_threshold") is not None
