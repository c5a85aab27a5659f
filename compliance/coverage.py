"""Derives how far a system covers each requirement. A statement alone is never `met`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import prefetch_related_objects

from compliance.models import Catalogue, Claim, Requirement, System
from compliance.support import Support, supports
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.models import Signature
from records.roles import Role

EXEMPTED = "Not applicable"
FUNCTIONS = "236.1005(a)"
STATUSES = ("met", "claimed", "partial", "stale", "gap", "not_applicable", "not_assessed")


class Verdict(NamedTuple):
    status: str
    reason: str
    evidence: Sequence[Support] = ()


UNCLAIMED = Verdict("not_assessed", "Nothing is claimed.")


class Row(NamedTuple):
    requirement: Requirement
    claim: Claim | None
    status: str
    reason: str


@dataclass
class Part:
    """One system against one catalogue."""

    catalogue: Catalogue
    benchmark: bool
    rows: list[Row]

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(row.status for row in self.rows)
        return {status: counted[status] for status in STATUSES if counted[status]}

    @property
    def tally(self) -> str:
        return ", ".join(f"{count} {status.replace('_', ' ')}" for status, count in self.counts.items())

    @property
    def begun(self) -> bool:
        return any(row.claim for row in self.rows)


def coverage_by_catalogue(systems: Iterable[System]) -> dict[int, list[Part]]:
    """Each system's standing against every catalogue, by the system's id."""
    systems = list(systems)
    prefetch_related_objects(systems, "line")
    catalogues = _catalogues()
    claims = {
        (each.system_id, each.requirement_id): each for each in Claim.objects.filter(system__in=systems)
    }
    verdicts = judge_all(claims.values())

    def row(system: System, requirement: Requirement) -> Row:
        claim = claims.get((system.pk, requirement.pk))
        return Row(requirement, claim, *(verdicts[claim.pk] if claim else UNCLAIMED)[:2])

    return {
        system.pk: [
            Part(each, each.is_benchmark_on(system.line), [row(system, r) for r in listed])
            for each, listed in catalogues
        ]
        for system in systems
    }


def _catalogues() -> list[tuple[Catalogue, list[Requirement]]]:
    listed = defaultdict(list)
    for requirement in Requirement.objects.all():
        listed[requirement.catalogue_id].append(requirement)
    found = [(each, listed[each.pk]) for each in Catalogue.objects.all()]
    # Looking back to before there were catalogues, the only requirements are those of this one.
    return [(Catalogue(code=FUNCTIONS, regime="FRA"), listed[None]), *found] if listed[None] else found


def coverage_of(system: System, catalogue: str = FUNCTIONS) -> list[Row]:
    parts = coverage_by_catalogue([system])[system.pk]
    return [row for part in parts if part.catalogue.code == catalogue for row in part.rows]


def judge(claim: Claim | None) -> tuple[str, str]:
    """The status, and how it was reached."""
    return (judge_all([claim])[claim.pk] if claim else UNCLAIMED)[:2]


def judge_all(claims: Iterable[Claim]) -> dict[int, Verdict]:
    if not (claims := list(claims)):
        return {}
    prefetch_related_objects(claims, "system")
    evidence = supports(claims)
    exemptions = Signature.objects.filter(
        about_table=Claim._meta.db_table,
        about_id__in=[claim.pk for claim in claims if claim.claim == Claim.Says.NOT_APPLICABLE],
        meaning=EXEMPTED,
    )
    signed = {(each.about_id, each.signed_version): each for each in exemptions.select_related("user")}
    return {
        claim.pk: Verdict(*_weigh(claim, own, signed.get((claim.pk, claim.version))), own)
        for claim in claims
        for own in [evidence[claim.pk]]
    }


def _weigh(claim: Claim, evidence: list[Support], exemption: Signature | None) -> tuple[str, str]:
    def told(state: str) -> str:
        return " ".join(str(each) for each in evidence if each.state == state)

    if claim.claim == Claim.Says.NOT_MET:
        return "gap", "Stated as not met."
    if claim.claim == Claim.Says.NOT_APPLICABLE:
        if exemption:
            return "not_applicable", f"Signed by {exemption.user}: {exemption.why}"
        return "not_assessed", "Stated as not applicable, but a second person has not signed that."
    if told("fail"):
        return "gap", told("fail")
    if told("stale"):
        return "stale", told("stale")
    if claim.claim == Claim.Says.PARTIAL:
        return "partial", "Stated as partly met."
    if not told("pass"):
        return "claimed", f"A statement, without passing evidence. {told('unknown')}".strip()
    if told("unknown"):
        return "partial", f"Only some of its evidence passes. {told('unknown')}"
    return "met", told("pass")


def claims_in_use() -> list[Claim]:
    return list(Claim.objects.filter(system__retired=False).select_related("system__line", "requirement"))


def exempt(act: Act, claim: Claim) -> None:
    """Sign that a requirement does not apply. Any later edit of the claim needs a new signature."""
    act.require(Role.SAFETY, Role.MANAGER)
    if claim.claim != Claim.Says.NOT_APPLICABLE:
        raise Refused("The claim does not say “not applicable”.")
    sign(act, claim, EXEMPTED, authors=authors_of(claim))
