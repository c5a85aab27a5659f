"""Corrections to occurrences. No one person can stop a reporting clock or give it longer."""

from collections.abc import Mapping
from copy import copy
from datetime import datetime

from hazards.models import Occurrence
from hazards.occurrences.loading import with_clocks
from hazards.occurrences.scoping import rulings
from hazards.risk import DECIDERS
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import sign
from records.jobs.notices import holders, notify
from records.models import Change
from records.roles import Role

_SAME_EVENT = (
    "That could stop a reporting clock or give it longer. Add the occurrence as it should be, "
    "and have a second person retire this one."
)


def check_correction(occurrence: Occurrence, before: Mapping[str, object]) -> None:
    """`before` has the stored values of the fields that may have changed."""
    changed = {name: old for name, old in before.items() if getattr(occurrence, name) != old}
    for name, old in changed.items():
        if _eases_by_itself(name, old, getattr(occurrence, name)):
            raise Refused(_SAME_EVENT, field=name)
    if changed:
        _refuse_to_stop_a_clock(occurrence, next(iter(changed)))


def _eases_by_itself(name: str, old: object, new: object) -> bool:
    if name in ("hazard", "ptc"):
        return old is not None
    if isinstance(old, datetime) and isinstance(new, datetime):
        return new > old
    return name in ("signal_failure", "accident") and bool(old)


def _refuse_to_stop_a_clock(occurrence: Occurrence, field: str) -> None:
    stored = with_clocks().get(pk=occurrence.pk)
    if stored.line != occurrence.line:
        raise Refused("An occurrence stays on its line, whose rules set its clocks.", field=field)
    corrected = copy(occurrence)
    vars(corrected)["entered"] = vars(stored)["entered"]
    for was, now in zip(rulings(stored), rulings(corrected), strict=True):
        if was.applies and not now.applies:
            raise Refused(
                f"That would stop the reporting clock of 49 CFR {was.rule.citation}. If the report is not "
                "owed, have that signed with “Not owed”, and say in the investigation what was learned.",
                field=field,
            )
        if was.is_urgent and now.due > was.due:
            raise Refused(_SAME_EVENT, field=field)


def answer(act: Act, occurrence: Occurrence, **answers: object) -> None:
    """Fill in deciding questions that were left open. What is left out stays open."""
    act.require(*DECIDERS)
    given = {name: value for name, value in answers.items() if value is not None}
    if not given:
        raise Refused("Answer at least one question.")
    before = {name: getattr(occurrence, name) for name in given}
    for name, value in given.items():
        setattr(occurrence, name, value)
    occurrence.clean()
    check_correction(occurrence, before)
    occurrence.save()


def ask_to_retire(act: Act, occurrence: Occurrence) -> None:
    act.require(Role.SAFETY)
    if occurrence.retirement_asked:
        raise Refused("That has been asked already. A second person must now confirm it.")
    _mark(occurrence, asked=True)
    others = [user for user in holders(*DECIDERS) if user != act.user]
    text = f"Confirm or decline that this occurrence is retired: {occurrence}. {act.why}"
    notify(
        others, f"retire occurrence {occurrence.pk} {occurrence.version}", text, occurrence.get_absolute_url()
    )


def confirm_retirement(act: Act, occurrence: Occurrence) -> None:
    _answer(act, occurrence)
    changes = Change.objects.filter(table_name=Occurrence._meta.db_table, row_id=occurrence.pk)
    asked = changes.filter(before__retirement_asked=False).order_by("-pk")
    sign(act, occurrence, "Retired", authors=asked.values_list("revision__user", flat=True)[:1])
    occurrence.retired = True
    _mark(occurrence, asked=False)


def keep(act: Act, occurrence: Occurrence) -> None:
    _answer(act, occurrence)
    _mark(occurrence, asked=False)


def _answer(act: Act, occurrence: Occurrence) -> None:
    act.require(*DECIDERS)
    if not occurrence.retirement_asked:
        raise Refused("Nobody has asked to retire this occurrence.")


def _mark(occurrence: Occurrence, asked: bool) -> None:
    occurrence.retirement_asked = asked
    occurrence.save(update_fields=["retirement_asked", "retired"])
