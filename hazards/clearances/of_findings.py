"""Decides whether a finding's new pass was earned by measurement, or needs a clearance.

The check may run long after the edit that lets it pass. So the clearance goes to whoever changed its inputs.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hazards.clearances.keeping import authors, leave, overtake, widen
from hazards.finding_spells import Spell, last_spells
from hazards.models import Finding
from hazards.models.clearances import FINDING, Clearance, Improvement, unconfirmed
from records import clock
from records.django_internals.subqueries import among
from records.evidence.causes import Edit, edits_of_inputs, first_changes, seconded, seconded_revisions
from records.evidence.snapshots import Result
from records.history.acts import Act, open_revision
from records.models import Change, Evidence, Revision, Signature, about


class Renewed(NamedTuple):
    """A finding that has just been given new evidence, for this `result`, in place of the `earlier`."""

    finding: Finding
    check: str
    earlier: Evidence
    result: Result


@dataclass
class Pass:
    """What lies behind a finding's new pass."""

    renewed: Renewed
    # The finding's last improvement, unless that was confirmed.
    last: Improvement | None
    opened_in_this_act: bool
    # The changes to its inputs that no second person signed for: since it opened, and since its last check.
    edits: set[Edit]
    recent_edits: set[Edit]
    edited_since_rejection: bool
    # Whether a second person signed for a change since its last check, or signs in this act.
    seconded: bool
    # The acts that brought in new measurements for it.
    measured_in: set[int]
    newly_signed_measurement: bool

    @property
    def held(self) -> Improvement | None:
        return self.last if self.last and self.last.overtaken_at is None else None


def follow_new_evidence(act: Act, renewed: Sequence[Renewed]) -> list[Finding]:
    """Leave clearances for the passes that need one. Returns the findings freed from a rejection."""
    if bad_again := [each.finding.pk for each in renewed if each.earlier.passed and not each.result.passed]:
        overtake(unconfirmed().filter(kind=FINDING, about_id__in=among(bad_again)))
    if not (passing := [each for each in renewed if each.result.passed]):
        return []
    revision = open_revision()
    to_clear, overtaken, released = [], [], []
    widened: dict[Clearance, set[int]] = defaultdict(set)
    for each in _passes(act, revision, passing):
        if (held := each.held) is None:
            if _needs_clearance(each, revision):
                to_clear.append(each)
            continue
        rejected = held.clearance.status == Clearance.Status.REJECTED
        if each.newly_signed_measurement:
            overtaken.append(held.pk)
        elif rejected and each.edited_since_rejection:
            overtaken.append(held.pk)
            to_clear.append(each)
        elif not rejected and each.recent_edits:
            widened[held.clearance].update(edit.revision for edit in each.recent_edits)
        if rejected and overtaken[-1:] == [held.pk]:
            released.append(each.renewed.finding)
    if overtaken:
        overtake(Improvement.objects.filter(pk__in=among(overtaken)))
    for clearance, revisions in widened.items():
        widen(clearance, revisions)
    _leave_clearances(act, revision, to_clear)
    return released


def _needs_clearance(each: Pass, revision: int) -> bool:
    earlier = each.renewed.earlier
    had_expired = earlier.expires_at is not None and earlier.expires_at <= clock.now()
    if earlier.passed and not (had_expired and each.recent_edits):
        return False
    if each.opened_in_this_act and each.last is None:
        return False
    edited_in = {edit.revision for edit in each.recent_edits}
    if each.measured_in and edited_in <= {revision, *each.measured_in}:
        return False
    return bool(each.recent_edits) or not each.seconded


def _leave_clearances(act: Act, revision: int, passes: Sequence[Pass]) -> None:
    improvements = defaultdict(list)
    resting_on: dict[int, set[int]] = defaultdict(set)
    for each in passes:
        finding = each.renewed.finding
        editor = (
            max(each.recent_edits or each.edits).revision if each.recent_edits or each.edits else revision
        )
        resting_on[editor].update(edit.revision for edit in each.edits | each.recent_edits)
        if each.last:
            resting_on[editor].update(each.last.clearance.revisions)
        improvements[editor].append(
            Improvement(
                kind=FINDING,
                name=f"Finding {finding.code}, {each.renewed.check.lower()} on {finding.subject}",
                before=Finding.Status.OPEN.value,
                after=Finding.Status.CLOSED.value,
                told_before=each.held.told_before if each.held else each.renewed.earlier.summary,
                told_after=each.renewed.result.summary,
                line_id=finding.line_id,
                asset_id=finding.asset_id,
                **about(finding),
            )
        )
    for editor in sorted(improvements):
        leave(act, editor, improvements[editor], resting_on[editor])


def _passes(act: Act, revision: int, passing: Sequence[Renewed]) -> Iterator[Pass]:
    ids = [each.finding.pk for each in passing]
    spells, lasts = last_spells(ids), _last_improvements(ids)
    measurements = [record for each in passing for record in each.result.measured]
    added = first_changes([*measurements, *(each.earlier for each in passing)])
    checked = {each.finding.pk: added[Evidence._meta.db_table, each.earlier.pk].change for each in passing}
    since = {}
    for finding, _, earlier, _ in passing:
        spell = None if earlier.passed else spells[finding.pk]
        since[earlier.pk] = since[finding.evidence_id] = spell.change if spell else checked[finding.pk]
    edits = edits_of_inputs(since)
    signed_for = seconded(edit for own in edits.values() for edit in own)
    act_is_seconded = bool(seconded_revisions([revision]))
    signatures = Signature.objects.filter(about_id__in=among(record.pk for record in measurements))
    signed = set(signatures.values_list("about_table", "about_id")) if measurements else set()
    decided = _decisions({each.clearance_id for each in lasts.values()})
    for each in passing:
        finding, last = each.finding, lasts.get(each.finding.pk)
        changes = edits[each.earlier.pk] | edits[finding.evidence_id]
        recent = {edit for edit in changes if edit.change > checked[finding.pk]}
        measured = [added[record._meta.db_table, record.pk] for record in each.result.measured]
        new = [edit for edit in measured if edit.change > checked[finding.pk] or edit.revision == revision]
        yield Pass(
            each,
            last,
            opened_in_this_act=_began_in(spells.get(finding.pk), revision),
            edits=changes - signed_for,
            recent_edits=recent - signed_for,
            edited_since_rejection=bool(
                last and any(_follows(e, decided[last.clearance_id]) for e in recent)
            ),
            seconded=act_is_seconded or bool(recent & signed_for),
            measured_in={edit.revision for edit in new} | ({revision} if act.measurement else set()),
            newly_signed_measurement=any((edit.table, edit.row) in signed for edit in new),
        )


def _began_in(spell: Spell | None, revision: int) -> bool:
    return spell is not None and spell.revision == revision


def _follows(edit: Edit, decision: int) -> bool:
    """A new version of the check is no change to its inputs."""
    return edit.change > decision and edit.table != "records_method"


def _last_improvements(findings: list[int]) -> dict[int, Improvement]:
    ever = Improvement.objects.filter(kind=FINDING, about_id__in=among(findings)).select_related("clearance")
    last = {each.about_id: each for each in ever.order_by("pk")}
    return {pk: each for pk, each in last.items() if each.clearance.status != Clearance.Status.CONFIRMED}


def _decisions(clearances: set[int]) -> dict[int, int]:
    """The last change to each clearance, which for a rejected one is its rejection."""
    changes = Change.objects.filter(table_name=Clearance._meta.db_table, row_id__in=clearances)
    return dict(sorted(changes.values_list("row_id", "pk")))


def editors_of(finding: Finding) -> set[int]:
    """Everyone who has changed an open finding's inputs since it opened, or whose clearance was rejected."""
    if held := unconfirmed().filter(kind=FINDING, about_id=finding.pk).first():
        return authors(held.clearance)
    if not (spell := last_spells([finding.pk]).get(finding.pk)):
        return set()
    versions = Change.objects.filter(
        table_name=Finding._meta.db_table, row_id=finding.pk, pk__gte=spell.change
    )
    read = dict.fromkeys(versions.values_list("data__evidence_id", flat=True), spell.change)
    edits = set().union(*edits_of_inputs(read).values())
    made = Revision.objects.filter(pk__in={edit.revision for edit in edits - seconded(edits)})
    return set(made.filter(user__isnull=False).values_list("user", flat=True))
