"""Each kind of record as a dossier holds it. Dossiers embed these fields, so their names must last."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from analyses.models import Run
from assets.models import Asset, Line
from dossiers.content.gathering import reporting
from dossiers.integrity.proof import Json
from hazards.finding_order import by_danger
from hazards.findings import open_findings, rule_label
from hazards.log.life_cycle import rests_on_procedures
from hazards.log.ratings import waiting_change
from hazards.models import (
    Control,
    Finding,
    Hazard,
    Matrix,
    Occurrence,
    matrices_by_id,
    name_of,
    scale_of,
    with_status,
)
from hazards.occurrences.deadlines import with_clocks
from hazards.risk import Cell
from maintenance.due.on_time import Deadline
from maintenance.due.statuses import Due
from maintenance.models import PeriodicTest
from records import clock
from records.framework.display import plain
from records.models import Attachment, Change, Evidence, Record, Signature, details_of
from records.roles import Role

# A standard dossier shows this many checks of each finding; a full one shows them all.
RECENT_CHECKS = 4
# What 49 CFR 236.110(a) asks of a test record, beyond its results.
REMARKS = ("repairs", "replacements", "adjustments", "condition_left", "note")
# Printed for one hazard, or in a full dossier. With the others, they are those of MIL-STD-882E, Task 106.
HAZARD_DETAILS = details_of(Hazard)
HAZARD_FIELDS = (
    "title",
    "description",
    "category",
    "source",
    "owner",
    "mishap",
    "confidential",
    *HAZARD_DETAILS,
)

Signed = dict[tuple[str, int], list[Signature]]


def hazards(records: Sequence[Hazard]) -> list[Json]:
    signed = _signed([*records, *(control for each in records for control in each.controls.all())])
    matrices, occurred = matrices_by_id(), defaultdict(list)
    for each in with_clocks(Occurrence.objects.filter(hazard__in=records)):
        occurred[each.hazard_id].append(reporting.occurrence(each))
    opened = defaultdict(list)
    for hazard_id, pk in open_findings(hazards__in=records).order_by("pk").values_list("hazards", "pk"):
        opened[hazard_id].append(Finding(pk=pk).code)
    return [
        _hazard(each, matrices, signed) | {"occurrences": occurred[each.pk], "open_findings": opened[each.pk]}
        for each in records
    ]


def hazard(record: Hazard) -> Json:
    return hazards([record])[0]


def findings(line: Line, full: bool, among: Any = None) -> list[Json]:
    """The most dangerous first, each with the evidence that it has had, oldest first."""
    chosen = line.findings.all() if among is None else among
    found = list(
        by_danger(with_status(chosen.prefetch_related("line", "hazards", "evidence__lapses__change")))
    )
    logged = Change.objects.filter(table_name=Finding._meta.db_table, row_id__in=[each.pk for each in found])
    had: dict[int, set[int]] = {each.pk: {each.evidence_id} for each in found}
    for finding, evidence in logged.values_list("row_id", "data__evidence_id"):
        had[finding].add(evidence)
    shown = {pk: sorted(ids)[0 if full else -RECENT_CHECKS :] for pk, ids in had.items()}
    wanted = Evidence.objects.filter(pk__in=[pk for ids in shown.values() for pk in ids])
    checks = {each.pk: _check(each, line) for each in wanted.prefetch_related("pins").iterator(500)}
    signed = _signed([each for each in found if each.status == "dismissed"])
    return [
        _finding(each, [checks[pk] for pk in shown[each.pk]], signed)
        | {"earlier_checks": len(had[each.pk]) - len(shown[each.pk])}
        for each in found
    ]


def run(record: Run) -> Json:
    return {
        "run": record.pk,
        "service": record.service,
        "title": str(record),
        "at": plain(record.at, record.zone),
        "summary": record.summary,
        "current": bool(record.evidence and record.evidence.current),
        "method_version": record.method_version,
        "inputs": record.inputs,
        "files": record.files,
        "results": record.results,
    }


def due(row: Due) -> Json:
    return {
        "asset": row.asset.code,
        "place": plain(row.asset.location),
        "procedure": row.procedure,
        "last_passed": plain(row.last_passed),
        "due": plain(row.due),
        "status": row.status,
        "reason": row.reason,
    }


def gap(deadline: Deadline) -> Json:
    return {
        "asset": deadline.asset.code,
        "place": plain(deadline.asset.location),
        "procedure": deadline.procedure,
        "due": plain(deadline.due),
        "met": plain(deadline.met),
        "days_late": deadline.days_late,
    }


def test(record: PeriodicTest, verdict: str, reason: str) -> Json:
    return {
        "asset": record.asset.code,
        "place": plain(record.asset.location),
        "site": record.site,
        "railroad": record.railroad or record.asset.line.agency,
        "dot_number": record.dot_number if record.site else record.asset.dot_number,
        "procedure": record.procedure,
        "performed": plain(record.day),
        "tester": record.tester,
        "origin": str(record.origin),
        "readings": [f"{name} {value}" for name, value in sorted(record.readings.items())],
        "verdict": verdict,
        "reason": reason,
        **{name: text for name in REMARKS if (text := getattr(record, name))},
        **({"corrected": True} if record.supersedes_id else {}),
        **({"calibration_lapsed": True} if record.calibration_lapsed else {}),
    }


def life(assets: Sequence[Asset]) -> list[Json]:
    """What was installed, set, modified and seen, oldest first. It stops at the moment shown."""
    first, events = assets[0], []
    for asset in assets:
        of = "" if asset is first else f" (fleet {asset})"
        for row in asset.installations.select_related("unit__manufacturer"):
            events.append((row.installed, row.removed, row.get_slot_display(), str(row.unit)))
        events += [(each.start, each.end, f"{each.name}{of}", each.shown) for each in asset.settings.all()]
        events += [(each.made_at, None, f"Modified{of}", each.title) for each in asset.modifications.all()]
        events += [(each.start, each.end, f"Seen{of}", each.title) for each in asset.observations.all()]
    now, zone = clock.now(first.zone), first.zone
    events.sort(key=lambda event: event[0] or datetime.min.replace(tzinfo=UTC))
    return [
        {"from": plain(start, zone), "to": plain(end if end and end <= now else None, zone)}
        | {"what": what, "value": value}
        for start, end, what, value in events
        if not start or start <= now
    ]


def attachments(section: str, *owners: Any) -> list[Json]:
    """The files attached to the records of these querysets."""
    found = []
    for records in owners:
        meta = records.model._meta
        attached = list(
            Attachment.objects.filter(about_table=meta.db_table, about_id__in=records.values("pk"))
        )
        about = records.model.everything.in_bulk({each.about_id for each in attached})
        found += [
            {"section": section, "about": f"{meta.verbose_name} {about[each.about_id]}"}
            | {name: getattr(each, name) for name in ("name", "sha256", "size", "note")}
            for each in attached
        ]
    return found


def _hazard(record: Hazard, matrices: dict[int, Matrix | None], signed: Signed) -> Json:
    cell, risk = record.current, record.risk
    scale = scale_of(matrices[cell.matrix])
    tone = scale.tone(risk) if risk else "unknown"
    decisions = [
        {name: getattr(each, name) for name in ("outcome", "authority", "concurrence", "document")}
        for each in record.decisions.all()
    ]
    return {
        "hazard": record.code,
        **{name: getattr(record, name) for name in HAZARD_FIELDS},
        "causes": record.causes.splitlines(),
        "effects": record.effects.splitlines(),
        "risk": risk,
        "tone": tone,
        "grave": tone == "bad" or Role.SAFETY not in scale.authority(risk),
        "matrix": name_of(matrices[cell.matrix]),
        "rating": cell.code,
        "initial": record.initial.code,
        "target": Cell(0, record.target_severity, record.target_probability).code,
        "awaits_confirmation": waiting_change(record),
        "rests_on_procedures": rests_on_procedures(record),
        "status": "retired" if record.retired else record.status,
        "assets": [asset.code for asset in record.assets.all()],
        "findings": [finding.code for finding in sorted(record.findings.all(), key=lambda each: each.pk)],
        "controls": [_control(each, signed) for each in record.controls.all()],
        "decisions": decisions,
        "signatures": _signatures(record, signed),
    }


def _control(control: Control, signed: Signed) -> Json:
    return {
        "title": control.title,
        "precedence": control.get_precedence_display(),
        "status": control.status,
        "against": control.against,
        "method": control.method,
        "owner": control.owner,
        "due": plain(control.due),
        "overdue": control.status == "overdue",
        "verified": plain(control.verified_at, control.zone),
        "signatures": _signatures(control, signed)[-1:] if control.verified_at else [],
    }


def _finding(record: Finding, checks: list[Json], signed: Signed) -> Json:
    lapses = [str(lapse) for lapse in record.evidence.lapses.all()]
    if (expires := record.evidence.expires_at) and expires <= clock.now():
        lapses.append(f"The evidence expired on {plain(expires, record.zone)}")
    return {
        "finding": record.code,
        "rule": record.rule,
        "check": rule_label(record),
        "subject": record.subject,
        "status": record.status,
        "severity": record.severity,
        "confirmed": record.confirmed,
        "size": record.evidence.size_in_words,
        "lacking": list(record.evidence.lacking.values()),
        "evidence": record.evidence.summary,
        "hazards": [str(each) for each in record.hazards.all()],
        "hazard_codes": [each.code for each in record.hazards.all()],
        "checks": checks,
        "lapses": lapses,
        "signatures": _signatures(record, signed)[-1:],
    }


def _check(evidence: Evidence, line: Line) -> Json:
    read = [
        f"{pin.label} (version {pin.versions[str(pin.key)]})"
        if pin.column_name == "id" and pin.versions
        else pin.label
        for pin in evidence.pins.all()
    ]
    return {
        "evidence": evidence.pk,
        "at": plain(evidence.at, line.zone),
        "verdict": evidence.verdict,
        "summary": evidence.summary,
        "read": read,
        "files": evidence.files,
    }


def _signed(records: Sequence[Record]) -> Signed:
    ids, signed = defaultdict(list), defaultdict(list)
    for record in records:
        ids[record._meta.db_table].append(record.pk)
    for table, pks in ids.items():
        for each in Signature.objects.filter(about_table=table, about_id__in=pks).select_related("user"):
            signed[table, each.about_id].append(each)
    return signed


def _signatures(record: Record, signed: Signed) -> list[str]:
    given = signed.get((record._meta.db_table, record.pk), [])
    return [f"{each} on {plain(each.at, record.zone)}: {each.why}" for each in given]
