"""Hazards and their controls, as a dossier holds them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import cast

from dossiers.content.gathering.signatures import Signatures
from dossiers.document.casework import ControlEntry, Decision, HazardEntry, OccurrenceEntry
from hazards.findings import open_findings
from hazards.log.life_cycle import rests_on_procedures
from hazards.log.ratings import waiting_change
from hazards.models import Control, Finding, Hazard, Matrix, matrices_by_id, name_of, scale_of
from hazards.models.status import REMOVED
from hazards.risk import Cell
from records.framework.display import plain
from records.models import details_of
from records.roles import Role

# Printed for one hazard, or in a full dossier. With the others, they are those of MIL-STD-882E, Task 106.
DETAILS = details_of(Hazard)


def entries(records: Sequence[Hazard], occurrences: Sequence[OccurrenceEntry]) -> list[HazardEntry]:
    signed = Signatures([*records, *(control for each in records for control in each.controls.all())])
    matrices, opened, occurred = matrices_by_id(), defaultdict(list), defaultdict(list)
    for hazard_id, pk in open_findings(hazards__in=records).order_by("pk").values_list("hazards", "pk"):
        opened[hazard_id].append(Finding(pk=pk).code)
    for occurrence in occurrences:
        occurred[occurrence["hazard"]].append(occurrence)
    found = []
    for record in records:
        entry = _hazard(record, matrices, signed)
        entry["open_findings"], entry["occurrences"] = opened[record.pk], occurred[record.code]
        found.append(cast(HazardEntry, {name: getattr(record, name) for name in DETAILS} | entry))
    return found


def _hazard(record: Hazard, matrices: dict[int, Matrix | None], signed: Signatures) -> HazardEntry:
    cell, risk = record.current, record.risk
    scale = scale_of(matrices[cell.matrix])
    tone = scale.tone(risk) if risk else "unknown"
    is_high = tone == "bad" or Role.SAFETY not in scale.authority(risk)
    return HazardEntry(
        hazard=record.code,
        title=record.title,
        description=record.description,
        category=record.category,
        source=record.source,
        owner=record.owner,
        mishap=record.mishap,
        confidential=record.confidential,
        causes=record.causes.splitlines(),
        effects=record.effects.splitlines(),
        risk=risk,
        tone=tone,
        grave=is_high and record.status not in REMOVED,
        matrix=name_of(matrices[cell.matrix]),
        rating=cell.code,
        initial=record.initial.code,
        target=Cell(0, record.target_severity, record.target_probability).code,
        awaits_confirmation=waiting_change(record),
        rests_on_procedures=rests_on_procedures(record),
        status="retired" if record.retired else record.status,
        assets=[asset.code for asset in record.assets.all()],
        findings=[finding.code for finding in sorted(record.findings.all(), key=lambda each: each.pk)],
        open_findings=[],
        controls=[_control(each, signed) for each in record.controls.all()],
        decisions=[
            Decision(outcome=d.outcome, authority=d.authority, concurrence=d.concurrence, document=d.document)
            for d in record.decisions.all()
        ],
        signatures=signed.on(record),
        occurrences=[],
    )


def _control(control: Control, signed: Signatures) -> ControlEntry:
    return ControlEntry(
        title=control.title,
        precedence=control.get_precedence_display(),
        status=control.status,
        against=control.against,
        method=control.method,
        owner=control.owner,
        due=plain(control.due),
        overdue=control.status == "overdue",
        verified=plain(control.verified_at, control.zone),
        signatures=signed.on(control)[-1:] if control.verified_at else [],
    )
