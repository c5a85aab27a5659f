"""Derives how far a system covers each requirement. A statement alone is never `met`."""

from typing import NamedTuple

from compliance.models import Claim, Requirement, System
from hazards.findings import open_findings
from hazards.models import with_status
from records.acts import Act
from records.errors import Refused
from records.models import is_current
from records.roles import Role
from records.signing import authors_of, sign, signatures_of

EXEMPTED = "Not applicable"


class Row(NamedTuple):
    requirement: Requirement
    claim: Claim | None
    status: str
    reason: str


def coverage_of(system: System) -> list[Row]:
    claims = {claim.requirement_id: claim for claim in system.claims.all()}
    return [Row(each, claims.get(each.pk), *judge(claims.get(each.pk))) for each in Requirement.objects.all()]


def judge(claim: Claim | None) -> tuple[str, str]:
    """The status, and how it was reached."""
    if claim is None:
        return "not_assessed", "Nothing is claimed."
    if claim.claim == Claim.Says.NOT_MET:
        return "gap", "Stated as not met."
    if claim.claim == Claim.Says.NOT_APPLICABLE:
        if signed := signatures_of(claim).filter(meaning=EXEMPTED, signed_version=claim.version).first():
            return "not_applicable", f"Signed by {signed.user}: {signed.why}"
        return "not_assessed", "Stated as not applicable, but a second person has not signed that."
    linked = list(with_status(claim.findings.all()))
    # Linking only the findings that have closed must not hide the others of the same check.
    against = open_findings(line=claim.system.line_id, rule__in={finding.rule for finding in linked})
    if failing := against.filter(is_current("evidence")).count():
        return "gap", f"Open findings of its checks on this line: {failing}."
    if stale := against.count():
        return "stale", f"Findings of its checks whose evidence is stale: {stale}."
    if claim.claim == Claim.Says.PARTIAL:
        return "partial", "Stated as partly met."
    if linked and all(finding.status == "closed" for finding in linked):
        return "met", "Each linked finding is closed on current evidence, and its checks have none open."
    return "claimed", "A statement, without passing evidence."


def exempt(act: Act, claim: Claim) -> None:
    """Sign that a requirement does not apply. Any later edit of the claim needs a new signature."""
    act.require(Role.SAFETY, Role.MANAGER)
    if claim.claim != Claim.Says.NOT_APPLICABLE:
        raise Refused("The claim does not say “not applicable”.")
    sign(act, claim, EXEMPTED, authors=authors_of(claim))
