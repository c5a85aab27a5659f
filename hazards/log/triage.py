"""Puts findings under hazards, and hazards under owners."""

from django.db.models import Exists, OuterRef

from hazards.findings import rule_label
from hazards.log.reporting import log_hazard
from hazards.models import Finding, Hazard
from records.errors import Refused
from records.framework.editing import lock, touch
from records.history.acts import Act
from records.roles import Role


def is_triaged() -> Exists:
    """A filter for the findings that are under some hazard."""
    return Exists(Hazard.findings.through.objects.filter(finding=OuterRef("pk")))


def link(act: Act, finding: Finding, hazard: Hazard) -> None:
    act.require(Role.SAFETY)
    if hazard.line_id != finding.line_id:
        raise Refused(f"{hazard} belongs to another line.", field="hazard")
    if not lock(hazard).findings.filter(pk=finding.pk).exists():
        hazard.findings.add(finding)
        touch(hazard)


def raise_hazard(act: Act, finding: Finding) -> Hazard:
    """A new, unrated hazard that carries the finding."""
    act.require(Role.SAFETY)
    label = rule_label(finding)
    hazard = log_hazard(
        finding.line,
        title=f"{label}: {finding.subject}"[:300],
        category=label[:80],
        description=finding.evidence.summary,
        source=f"Finding {finding.code}.",
    )
    hazard.findings.add(finding)
    hazard.assets.set([finding.asset] if finding.asset else [])
    return hazard


def assign(act: Act, hazard: Hazard, owner: str) -> None:
    act.require(Role.SAFETY)
    hazard.owner = owner
    hazard.save(update_fields=["owner"])
