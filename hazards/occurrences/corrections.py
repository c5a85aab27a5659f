"""Corrections to occurrences. No one person can stop a reporting clock or give it longer."""

from collections.abc import Mapping
from typing import Any

from hazards.models import Occurrence
from hazards.risk import DECIDERS
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import sign
from records.jobs.notices import holders, notify
from records.models import Change
from records.roles import Role


def check_correction(occurrence: Occurrence, before: Mapping[str, Any]) -> None:
    """`before` has the stored values of the fields that may have changed."""
    for name, old in before.items():
        new = getattr(occurrence, name)
        eases = (
            (name == "hazard" and new != old)
            or (name in ("occurred_at", "discovered_at") and new > old)
            or (name in ("signal_failure", "accident") and old and not new)
            or (name == "ptc" and new != old)
        )
        if eases:
            raise Refused(
                "That could stop a reporting clock or give it longer. Add the occurrence as it should be, "
                "and have a second person retire this one.",
                field=name,
            )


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
