"""Findings and the evidence that each has had, as a dossier holds them."""

from django.db.models import QuerySet

from assets.models import Line
from dossiers.content.fixes import fix_for
from dossiers.content.gathering.signatures import Signatures
from dossiers.document.casework import Check, FindingEntry
from hazards.finding_order import by_danger
from hazards.findings import rule_label
from hazards.models import Finding, with_status
from records import clock
from records.framework.display import plain
from records.models import Change, Evidence

# A standard dossier shows this many checks of each finding; a full one shows them all.
RECENT_CHECKS = 4


def entries(line: Line, chosen: QuerySet[Finding], full: bool) -> list[FindingEntry]:
    """The most dangerous first, each with its evidence, oldest first."""
    loaded = chosen.prefetch_related("line", "asset", "hazards", "evidence__lapses__change")
    found = list(by_danger(with_status(loaded)))
    had = _evidence_ever(found)
    shown = {pk: ids if full else ids[-RECENT_CHECKS:] for pk, ids in had.items()}
    wanted = Evidence.objects.filter(pk__in=[pk for ids in shown.values() for pk in ids])
    checks = {each.pk: _check(each, line) for each in wanted.prefetch_related("pins").iterator(500)}
    signed = Signatures(each for each in found if each.status == "dismissed")
    return [
        FindingEntry(
            finding=each.code,
            rule=each.rule,
            check=rule_label(each),
            subject=each.subject,
            asset=each.asset.code if each.asset else "",
            status=each.status,
            severity=each.severity,
            confirmed=each.confirmed,
            size=each.evidence.size_in_words,
            lacking=list(each.evidence.lacking.values()),
            evidence=each.evidence.summary,
            fix=fix_for(each.rule) if each.status == "open" else "",
            hazards=[str(hazard) for hazard in each.hazards.all()],
            hazard_codes=[hazard.code for hazard in each.hazards.all()],
            checks=[checks[pk] for pk in shown[each.pk]],
            earlier_checks=len(had[each.pk]) - len(shown[each.pk]),
            lapses=_lapses(each),
            signatures=signed.on(each)[-1:],
        )
        for each in found
    ]


def _evidence_ever(found: list[Finding]) -> dict[int, list[int]]:
    """The ids of each finding's evidence, oldest first. Its history lists them."""
    had = {each.pk: {each.evidence_id} for each in found}
    logged = Change.objects.filter(table_name=Finding._meta.db_table, row_id__in=had)
    for finding, evidence in logged.values_list("row_id", "data__evidence_id"):
        had[finding].add(evidence)
    return {pk: sorted(ids) for pk, ids in had.items()}


def _lapses(record: Finding) -> list[str]:
    lapses = [str(lapse) for lapse in record.evidence.lapses.all()]
    if (expires := record.evidence.expires_at) and expires <= clock.now():
        lapses.append(f"The evidence expired on {plain(expires, record.zone)}")
    return lapses


def _check(evidence: Evidence, line: Line) -> Check:
    read = []
    for pin in evidence.pins.all():
        is_one_record = pin.column_name == "id" and pin.versions
        read.append(f"{pin.label} (version {pin.versions[str(pin.key)]})" if is_one_record else pin.label)
    return Check(
        evidence=evidence.pk,
        at=plain(evidence.at, line.zone),
        verdict=evidence.verdict,
        summary=evidence.summary,
        read=read,
        files=evidence.files,
    )
