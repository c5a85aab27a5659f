"""Derives how far a system covers each requirement. A statement alone is never `met`."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from compliance.contradictions import contradictions
from compliance.cover import census, shortfalls
from compliance.linked_findings import UNCONFIRMED
from compliance.models import Catalogue, Claim, Requirement, System
from compliance.support import NOT_COUNTED, Piece, Support, pieces_of, signatures_on, tested_groups
from records.django_internals.relations import load_related, with_related
from records.errors import Forbidden, Refused
from records.evidence.terms import Term
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.history.stillness import WorkedOut
from records.models import Change, Signature, User
from records.remembering import is_reading, recall, remembered
from records.roles import Role

EXEMPTED = "Not applicable"
FUNCTIONS = "236.1005(a)"
STATUSES = ("met", "claimed", "partial", "stale", "gap", "not_applicable", "not_assessed")


class Verdict(NamedTuple):
    status: str
    reason: str
    evidence: Sequence[Support] = ()


UNCLAIMED = Verdict("not_assessed", "Nothing is claimed.")
_verdicts = WorkedOut[int, Verdict]()


@dataclass
class Assessment:
    """A verdict, with how each term is lacking, and the passes that wait to be signed as relevant."""

    verdict: Verdict
    lacking: dict[Term, str]
    not_counted: list[Piece]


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
    load_related(systems, "line")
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
    claims, judged = list(claims), _verdicts.so_far()
    for pk, each in assess_all(claim for claim in claims if claim.pk not in judged).items():
        judged[pk] = each.verdict
    return {claim.pk: judged[claim.pk] for claim in claims}


def assess_all(claims: Iterable[Claim], from_records: bool = False) -> dict[int, Assessment]:
    """With `from_records` nothing is written, and unconfirmed changes are taken at their word."""
    if not (claims := list(claims)):
        return {}
    load_related(claims, "system", "requirement")
    if is_reading() and not from_records:
        as_read, assessed = _assessed_together()
        if _as_read(claims) <= as_read:
            return {claim.pk: assessed[claim.pk] for claim in claims}
    return recall((assess_all, _as_read(claims), from_records), lambda: _assessed(claims, from_records))


@remembered
def _assessed_together() -> tuple[frozenset[Hashable], dict[int, Assessment]]:
    """Every claim in use, so that Today and each page that names a claim can share one assessment."""
    claims = claims_in_use()
    return _as_read(claims), _assessed(claims, from_records=False)


def _as_read(claims: list[Claim]) -> frozenset[Hashable]:
    return frozenset(
        (each.pk, each.version, each.system.version, each.requirement.version) for each in claims
    )


def _assessed(claims: list[Claim], from_records: bool) -> dict[int, Assessment]:
    groups = tested_groups(claims, from_records)
    pieces = pieces_of(claims, groups)
    asserted = [claim for claim in claims if claim.claim in (Claim.Says.MET, Claim.Says.PARTIAL)]
    against = _against(asserted)
    kinds = frozenset(kind for claim in asserted for kind in claim.requirement.covers)
    in_use = census(frozenset(claim.system.line_id for claim in asserted), kinds) if kinds else Counter()
    exemptions = [each for each in signatures_on(claims) if each.meaning == EXEMPTED]
    signed = {(each.about_id, each.signed_version): each for each in exemptions}
    found = {}
    for claim in claims:
        own, line = pieces[claim.pk], claim.system.line_id
        evidence = _together([piece.shown for piece in own], against.get(claim.pk, []))
        if from_records:
            evidence = [each for each in evidence if each.state != UNCONFIRMED]
        uncovered = shortfalls(
            claim.requirement,
            {kind: in_use[line, kind] for kind in claim.requirement.covers},
            groups.get(line, []),
            [each.name for each in own if each.kind == "analysis" and each.shown.state == "pass"],
            [each.name for each in own if each.kind == "test" and each.counts],
        )
        lacking = _lacking(evidence, " ".join(uncovered))
        status, reason = _weigh(claim, evidence, lacking, signed.get((claim.pk, claim.version)))
        not_counted = [each for each in own if each.shown.state == NOT_COUNTED]
        found[claim.pk] = Assessment(Verdict(status, reason, evidence), lacking, not_counted)
    return found


def _against(claims: list[Claim]) -> Mapping[int, list[Support]]:
    """Remembered apart, since new tests change the rest of an assessment far more often."""
    return recall((contradictions, _as_read(claims)), lambda: contradictions(claims)) if claims else {}


def _together(named: list[Support], against: list[Support]) -> list[Support]:
    """The findings that a claim names are not told twice."""
    told = {(each.label, each.state) for each in named}
    return [*named, *(each for each in against if (each.label, each.state) not in told)]


def _told(evidence: list[Support], *states: str) -> str:
    return " ".join(str(each) for each in evidence if each.state in states)


def _lacking(evidence: list[Support], uncovered: str) -> dict[Term, str]:
    missing = _told(evidence, "unknown")
    if not _told(evidence, "pass"):
        missing = _told(evidence, "unknown", NOT_COUNTED) or "No evidence that bears on it passes."
    terms = {
        Term.COVERS: uncovered,
        Term.ENOUGH: missing,
        Term.LASTS: _told(evidence, "stale"),
        Term.CONTRADICTED_BY: _told(evidence, "fail", UNCONFIRMED),
    }
    return {term: words for term, words in terms.items() if words}


def _weigh(
    claim: Claim, evidence: list[Support], lacking: dict[Term, str], exemption: Signature | None
) -> tuple[str, str]:
    if claim.claim == Claim.Says.NOT_MET:
        return "gap", "Stated as not met."
    if claim.claim == Claim.Says.NOT_APPLICABLE:
        if exemption:
            return "not_applicable", f"Signed by {exemption.user}: {exemption.why}"
        return "not_assessed", "Stated as not applicable, but a second person has not signed that."
    if failing := _told(evidence, "fail"):
        return "gap", failing
    if Term.LASTS in lacking:
        return "stale", lacking[Term.LASTS]
    if claim.claim == Claim.Says.PARTIAL:
        return "partial", "Stated as partly met."
    if not _told(evidence, "pass"):
        others = _told(evidence, "unknown", NOT_COUNTED, UNCONFIRMED)
        return "claimed", f"A statement, without passing evidence. {others}".strip()
    if lacking:
        return "partial", f"Its evidence falls short. {' '.join(lacking.values())}"
    return "met", _told(evidence, "pass")


def claims_in_use() -> list[Claim]:
    return with_related(Claim.objects.filter(system__retired=False), "system__line", "requirement")


def exempt(act: Act, claim: Claim) -> None:
    """Sign that a requirement does not apply. Any later edit of the claim needs a new signature."""
    act.require(Role.SAFETY, Role.MANAGER)
    if claim.claim != Claim.Says.NOT_APPLICABLE:
        raise Refused("The claim does not say “not applicable”.")
    sign(act, claim, EXEMPTED, authors=_writers(claim))


def sign_relevance(act: Act, claim: Claim) -> None:
    """Sign that the passes which its requirement does not name bear on it. An edit needs a new signature."""
    act.require(Role.SAFETY, Role.MANAGER)
    if act.user and (reason := why_not_sign(act.user, claim)):
        raise Forbidden(reason)
    if not (waiting := assess_all([claim])[claim.pk].not_counted):
        raise Refused("None of its evidence waits to be signed as relevant.")
    for piece in waiting:
        sign(act, claim, piece.relevance, authors=_writers(claim))


def why_not_sign(user: User, claim: Claim) -> str | None:
    if user.pk in _writers(claim):
        return "You wrote this claim, or part of it, so someone else must sign."
    return None


def _writers(claim: Claim) -> set[int]:
    """Whoever wrote it, or linked evidence to it."""
    tables = [getattr(Claim, name).through._meta.db_table for name in ("findings", "documents", "hazards")]
    links = Change.objects.filter(
        table_name__in=tables, data__claim_id=claim.pk, revision__user__isnull=False
    )
    return authors_of(claim) | set(links.values_list("revision__user", flat=True))
