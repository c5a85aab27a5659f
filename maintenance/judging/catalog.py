"""The approved procedures, and how a new revision joins them."""

from collections import defaultdict
from datetime import date, datetime

from django.forms import model_to_dict
from django.utils import timezone

from assets.models import Asset
from maintenance.models import Measurement, Procedure
from records.django_internals.plans import Recurring
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.models import Record, User
from records.remembering import remembered
from records.roles import Role

APPROVERS = (Role.ENGINEER, Role.SAFETY)
WROTE_IT = "You wrote this, or part of it, so someone else must sign."
_DIGEST = Recurring(
    f"""SELECT
    (SELECT sha256(string_agg(record_send(p), '' ORDER BY id)) FROM {Procedure._meta.db_table} p),
    (SELECT sha256(string_agg(record_send(m), '' ORDER BY id)) FROM {Measurement._meta.db_table} m)"""
)
_last_read: tuple[object, dict[int, Procedure]] = (None, {})


@remembered
def _approved_revisions() -> dict[int, Procedure]:
    """An act asks several times, and a digest of the rows costs far less than making records of them."""
    global _last_read
    digest, (last, revisions) = _DIGEST.rows(), _last_read
    if digest != last:
        revisions = _read_revisions()
        if _DIGEST.rows() == digest:
            _last_read = digest, revisions
    return revisions


def _read_revisions() -> dict[int, Procedure]:
    revisions = {each.pk: each for each in Procedure.objects.filter(approved_at__isnull=False)}
    # By hand, because prefetching builds a queryset for each procedure, which costs more than the rest.
    for procedure in revisions.values():
        procedure.steps = []
    for step in Measurement.objects.all():
        if owner := revisions.get(step.procedure_id):
            step.procedure = owner
            owner.steps.append(step)
    return revisions


class Catalog:
    """Once made, no procedure costs a query. Its procedures are shared between threads: never alter one."""

    def __init__(self) -> None:
        self.revisions = _approved_revisions()
        self.current = {procedure.code: procedure for procedure in self.revisions.values()}
        self._by_code = defaultdict(list)
        for procedure in self.revisions.values():
            self._by_code[procedure.code].append(procedure)
        self._adjusts = {p.adjustment: p.code for p in self.revisions.values() if p.adjustment}

    @property
    def adjustments(self) -> list[str]:
        return list(self._adjusts)

    def family(self, code: str) -> str:
        """An adjustment counts as the procedure whose baseline it sets."""
        return self._adjusts.get(code, code)

    def in_force(self, code: str, moment: datetime) -> Procedure:
        """The first revision also covers the time before it was approved."""
        found, *later = self._by_code[code]
        for each in later:
            if each.approved_at and each.approved_at <= moment:
                found = each
        return found

    def binding_since(self, code: str, asset: Asset) -> datetime:
        """When the revisions that apply to the asset by themselves began."""
        since = timezone.now()
        for each in reversed(self._by_code[code]):
            if not (asset.kind in each.kinds and each.applies_by_itself(asset)):
                break
            since = each.approved_at or since
        return since

    def measurements(self) -> dict[str, Measurement]:
        return {step.name: step for procedure in self.revisions.values() for step in procedure.steps}


def locked(procedure: Procedure) -> str | None:
    return f"{procedure} is approved. Revise it to change it." if procedure.approved_at else None


def assignable(catalogue: Catalog, code: str, asset: Asset | None) -> str:
    """The code under which a procedure is assigned: for an adjustment, that of the procedure it serves."""
    rules = catalogue.current[catalogue.family(code)]
    if asset and asset.kind not in rules.kinds:
        raise Refused(f"{rules.code} is for a {rules.asset_kind}, and {asset} is not one.", field="asset")
    return rules.code


def revise(act: Act, procedure: Procedure) -> Procedure:
    """A draft copy, which judges nothing until someone else approves it."""
    act.require(Role.ENGINEER)
    revisions = Procedure.objects.filter(code=procedure.code)
    if revisions.filter(approved_at=None).exists():
        raise Refused(f"{procedure.code} already has a draft.")
    number = max(each.revision for each in revisions) + 1
    draft = Procedure.objects.create(**_copied(procedure) | {"revision": number, "approved_at": None})
    Measurement.objects.bulk_create(Measurement(**_copied(s) | {"procedure": draft}) for s in procedure.steps)
    return draft


def approve(act: Act, draft: Procedure) -> None:
    act.require(*APPROVERS)
    if draft.approved_at:
        raise Refused(f"{draft} is already approved.")
    catalogue = Catalog()
    _check_steps(draft, catalogue)
    _check_links(draft, catalogue)
    _check_against_first(draft)
    sign(act, draft, "Approved", authors=_authors(draft) or None)
    draft.approved_at = timezone.now()
    draft.save(update_fields=["approved_at"])


def why_not_approve(user: User, draft: Procedure) -> str | None:
    return WROTE_IT if user.pk in _authors(draft) else None


def _authors(draft: Procedure) -> set[int]:
    return authors_of(draft, *Measurement.everything.filter(procedure=draft))


def _copied(record: Record) -> dict[str, object]:
    return model_to_dict(record, exclude=["id"])


def _check_steps(draft: Procedure, catalogue: Catalog) -> None:
    if all(step.only_when or step.optional for step in draft.steps):
        raise Refused("It requires no measurement, so an empty test would pass.")
    numbers, known = {s.name for s in draft.steps if s.numeric and not s.only_when}, catalogue.measurements()
    for step in draft.steps:
        if unknown := {step.percent_of, step.not_under, step.only_when.partition("=")[0]} - numbers - {""}:
            raise Refused(f"{step.name} refers to {min(unknown)}, which is not a required number here.")
        if step.only_when.partition("=")[0] in {s.name for s in draft.steps if s.optional}:
            raise Refused(f"{step.name} depends on an optional measurement, so it could be skipped.")
        if (other := known.get(step.name)) and (other.numeric, other.unit) != (step.numeric, step.unit):
            raise Refused(f"{step.name} has another unit or kind in {other.procedure}. Choose a new name.")


def _check_links(draft: Procedure, catalogue: Catalog) -> None:
    adjustment = catalogue.current.get(draft.adjustment)
    if draft.adjustment and not (adjustment and adjustment.asset_kind == draft.asset_kind):
        raise Refused(f"{draft.adjustment} is not an approved procedure for this kind of asset.")
    if adjustment and (
        adjustment.interval or catalogue.family(adjustment.code) not in (adjustment.code, draft.code)
    ):
        raise Refused(f"{adjustment.code} has an interval of its own, or adjusts another procedure.")
    for code in draft.replaces:
        if code not in catalogue.current or code == draft.code:
            raise Refused(f"{code} is not another approved procedure, so this cannot take its place.")
        if catalogue.current[code].federal and not draft.federal:
            raise Refused(f"{code} is a federal test. Record an exemption from it instead.")
    set_by_it = {step.name for step in adjustment.steps} if adjustment else set()
    for step in draft.steps:
        if (step.drift_pct is not None or step.steady) and step.name not in set_by_it:
            raise Refused(f"{step.name} needs a baseline, and no adjustment measures it.")


def _check_against_first(draft: Procedure) -> None:
    """The measure is the latest supplied revision, or else the first."""
    approved = Procedure.objects.filter(code=draft.code, approved_at__isnull=False)
    first = approved.filter(edition__isnull=False).last() or approved.first()
    if first and (first.asset_kind, first.adjustment) != (draft.asset_kind, draft.adjustment):
        raise Refused("A revision keeps its kind of asset and its adjustment. Write a new procedure instead.")
    if first and first.federal:
        if first.automatic and not draft.automatic:
            raise Refused(f"{first.basis} applies to every asset of its kind.")
        if _narrows(draft, first):
            raise Refused(f"{first.basis} cannot be narrowed by a revision. Record an exemption instead.")
        if draft.period == first.period:
            return
        # Months and days compare differently through the year, so every start in a leap cycle is tried.
        for day in map(date.fromordinal, range(date(2024, 1, 1).toordinal(), date(2028, 1, 1).toordinal())):
            if (draft.due_after(day) or date.max) > (first.due_after(day) or date.max):
                raise Refused(
                    f"{first.basis} allows at most {first.period}. "
                    "Record an interval that FRA has approved as an exemption."
                )


def _narrows(draft: Procedure, first: Procedure) -> bool:
    if first.automatic and draft.at_crossings and not first.at_crossings:
        return True
    if not first.edition:
        return False
    fewer_kinds = set(first.also_kinds) - set(draft.also_kinds)
    fewer_types = set(first.for_types) - set(draft.for_types)
    more_exceptions = set(draft.except_types) - set(first.except_types)
    more_replaced = set(draft.replaces) - set(first.replaces)
    return bool(fewer_kinds or fewer_types or more_exceptions or more_replaced)
