"""The procedures that ship with Railcase, and how a corrected one reaches an installation."""

import tomllib
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from django.conf import settings
from django.db.models import DecimalField, F, Field
from django.utils import timezone

from hazards.shipped import differences, tell_of_difference
from maintenance.judging.catalog import APPROVERS, revise
from maintenance.judging.verdicts import limits_in_words
from maintenance.models import Measurement, Procedure
from records.errors import Refused
from records.history.acts import Act
from records.models import Signature

SHIPPED = settings.FIXTURES / "procedures.toml"
ONE_CHECK = [{"name": "result", "title": "Meets the railroad's specification", "numeric": False}]
# What says which revision a row is, rather than what it asks.
IDENTITY = ("id", "version", "retired", "code", "revision", "edition", "approved_at")


class Supplied(NamedTuple):
    """Unsaved."""

    procedure: Procedure
    steps: list[Measurement]


def supplied() -> dict[str, Supplied]:
    found = {}
    for entry in tomllib.loads(SHIPPED.read_text())["procedure"]:
        listed = entry.pop("measurements", ONE_CHECK)
        procedure = Procedure(**{"edition": 1} | entry)
        procedure.steps = [_step(procedure, step) for step in listed]
        found[procedure.code] = Supplied(procedure, procedure.steps)
    return found


def _step(procedure: Procedure, entry: dict[str, object]) -> Measurement:
    """With its limits as decimals, as the database would give them back."""
    limits = {field.name for field in Measurement._meta.fields if isinstance(field, DecimalField)}
    exact = {name: Decimal(str(entry[name])) for name in limits & entry.keys()}
    return Measurement(procedure=procedure, **entry | exact)


def install() -> None:
    """Add each newer supplied revision. One that the agency approved stays, and it is told what differs."""
    stored, new = defaultdict(list), []
    for each in Procedure.everything.all():
        stored[each.code].append(each)
    signatures = Signature.objects.filter(about_table=Procedure._meta.db_table, meaning="Approved")
    signed = set(signatures.values_list("about_id", flat=True))
    for code, latest in supplied().items():
        approved = [each for each in stored[code] if each.approved_at]
        edition = _edition(approved[-1], signed) if approved else 0
        if edition is None:
            _tell(approved[-1], latest)
        elif edition < (latest.procedure.edition or 1):
            latest.procedure.revision = approved[-1].revision + 1 if approved else 1
            new.append(latest)
            for draft in _drafts_moved_on(stored[code]):
                _tell(draft, latest)
    for procedure, _ in new:
        procedure.approved_at = timezone.now()
    Procedure.objects.bulk_create(procedure for procedure, _ in new)
    Measurement.objects.bulk_create(step for _, steps in new for step in steps)


def differences_from_supplied(procedure: Procedure) -> list[str]:
    latest = supplied().get(procedure.code)
    return _differences(procedure, latest) if latest else []


def draft_supplied(act: Act, procedure: Procedure) -> Procedure:
    """A draft that says what the supplied revision says, for an agency that wants it in place of its own."""
    if not (latest := supplied().get(procedure.code)):
        raise Refused(f"Railcase supplies no {procedure.code}.")
    draft = revise(act, procedure)
    Measurement.objects.filter(procedure=draft).update(retired=True)
    for field in _content():
        setattr(draft, field.name, getattr(latest.procedure, field.name))
    draft.save()
    for step in latest.steps:
        step.procedure = draft
    Measurement.objects.bulk_create(latest.steps)
    return draft


def _edition(procedure: Procedure, signed: set[int]) -> int | None:
    """None for the agency's own. The first release did not number what it supplied, and nobody signed it."""
    if procedure.edition is None and procedure.revision == 1 and procedure.pk not in signed:
        return 1
    return procedure.edition


def _drafts_moved_on(revisions: Iterable[Procedure]) -> list[Procedure]:
    """A draft gives its number to the supplied revision, so that it still comes last once approved."""
    drafts = Procedure.objects.filter(pk__in=[each.pk for each in revisions if not each.approved_at])
    drafts.update(revision=F("revision") + 1)
    return list(drafts)


def _tell(own: Procedure, latest: Supplied) -> None:
    if (edition := latest.procedure.edition or 1) > 1 or own.revision == 1:
        tell_of_difference(own, edition, _differences(own, latest), *APPROVERS)


def _content() -> "list[Field[object, object]]":
    return [field for field in Procedure._meta.concrete_fields if field.name not in IDENTITY]


def _differences(own: Procedure, latest: Supplied) -> list[str]:
    return differences(_described(own), _described(latest.procedure))


def _described(procedure: Procedure) -> dict[str, object]:
    described: dict[str, object] = {}
    for field in _content():
        value = getattr(procedure, field.name)
        described[str(field.verbose_name)] = ", ".join(value) if isinstance(value, list) else value
    return described | {step.title: limits_in_words(step) or "recorded" for step in procedure.steps}
