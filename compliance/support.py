"""The evidence behind claims, and how each piece stands, in a fixed number of queries."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.db.models import QuerySet

from analyses.kinds import AnalysisKind
from analyses.models import Run
from analyses.rules import RULES
from compliance.linked_findings import UNCONFIRMED, finding_statuses, unsettled_on
from compliance.models import Claim, Document
from compliance.terms import category_of
from compliance.tested import TOO_OLD, Group, groups_by_line
from hazards.findings import rules
from maintenance.due.statuses import Status
from maintenance.rules import catch_up
from records import clock
from records.django_internals.subqueries import given_ids, prepared_list
from records.framework.resource import list_url
from records.models import Signature, is_current
from records.remembering import recall

NOT_COUNTED = "not_counted"
RELEVANT = "Relevant"
_DOCUMENTS = {"current": "pass", "expired": "stale", "draft": "unknown"}
# Worst first.
_TESTS: dict[str, str] = {
    Status.FAILED: "fail",
    Status.RETEST_REQUIRED: "stale",
    Status.OVERDUE: "stale",
    TOO_OLD: "stale",
    Status.NEVER_TESTED: "unknown",
    Status.DUE_SOON: "pass",
    Status.OK: "pass",
}


class Support(NamedTuple):
    """One piece of evidence. Its state is pass, fail, stale, unknown, unconfirmed or not_counted."""

    label: str
    state: str
    detail: str
    url: str

    def __str__(self) -> str:
        return f"{self.label}: {self.detail}"


@dataclass
class Piece:
    """`kind` and `name` identify it among a claim's evidence. It `counts` if it bears on the requirement."""

    kind: str
    name: str
    support: Support
    counts: bool

    @property
    def relevance(self) -> str:
        """The meaning of a signature that it is relevant."""
        return f"{RELEVANT}: {self.kind} {self.name}"

    @property
    def shown(self) -> Support:
        """Bad news counts whatever it is about. A pass counts only where it is relevant."""
        if self.counts or self.support.state != "pass":
            return self.support
        detail = "it passes, but counts only once a second person signs that it is relevant."
        return self.support._replace(state=NOT_COUNTED, detail=detail)


Pieces = Iterator[tuple[int, Piece]]


def supports(claims: Sequence[Claim]) -> dict[int, list[Support]]:
    """By the claim's id. The claims come with their systems."""
    found = pieces_of(claims, tested_groups(claims))
    return {pk: [piece.shown for piece in pieces] for pk, pieces in found.items()}


def tested_groups(claims: Sequence[Claim], from_records: bool = False) -> dict[int, list[Group]]:
    """With `from_records` nothing is written, and the due list's index is read as it is."""
    if not (testing := [claim for claim in claims if claim.procedures]):
        return {}
    indexed = from_records or not clock.is_past()
    if indexed and not from_records:
        catch_up()
    codes = {code for claim in testing for code in claim.procedures}
    lines = {claim.system.line_id for claim in testing}
    key = (groups_by_line, frozenset(lines), frozenset(codes), indexed)
    return recall(key, lambda: groups_by_line(lines, codes, indexed))


def pieces_of(claims: Sequence[Claim], groups: dict[int, list[Group]]) -> dict[int, list[Piece]]:
    found: dict[int, list[Piece]] = {claim.pk: [] for claim in claims}
    checks = _linked_findings(claims)
    signed = {(each.about_id, each.signed_version, each.meaning) for each in signatures_on(claims)}
    versions = {claim.pk: claim.version for claim in claims}
    for source in (
        _findings(claims, checks),
        _analyses(claims, checks),
        _tests(claims, groups),
        _documents(claims),
    ):
        for pk, piece in source:
            piece.counts |= (pk, versions[pk], piece.relevance) in signed
            found[pk].append(piece)
    return found


def signatures_on(claims: Sequence[Claim]) -> list[Signature]:
    """Those given by the clock's time, each with its signer."""
    return prepared_list(_signatures, (claim.pk for claim in claims))


def _signatures() -> QuerySet[Signature]:
    given = Signature.objects.filter(about_table=Claim._meta.db_table, at__lte=clock.now())
    return given.filter(about_id__in=given_ids()).select_related("user")


def findings_label(rule: str) -> str:
    return f"Findings of “{rules()[rule].label if rule in rules() else rule}”"


def listed(slug: str, claim: Claim, **filters: str) -> str:
    return f"{list_url(slug)}?{urlencode({'line': f'#{claim.system.line_id}', **filters})}"


def _linked_findings(claims: Sequence[Claim]) -> dict[int, dict[str, set[str]]]:
    """The statuses among each claim's findings and those of its hazards, by rule."""
    statuses: dict[int, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    ids = frozenset(claim.pk for claim in claims)
    for claim, rule, status in recall((finding_statuses, ids), lambda: finding_statuses(Claim, ids)):
        statuses[claim][rule].add(status)
    return statuses


def _findings(claims: Sequence[Claim], checks: dict[int, dict[str, set[str]]]) -> Pieces:
    """Linking only the findings that have closed must not hide the others of the same check on the line."""
    wanted = {
        claim.pk: sorted({*checks[claim.pk], *(RULES[each].name for each in claim.analyses)})
        for claim in claims
    }
    if not any(wanted.values()):
        return
    counts: Counter[tuple[int, str, bool]] = Counter()
    for each in unsettled_on(frozenset(claim.system.line_id for claim in claims)):
        counts[each.line, each.rule, each.current] += each.findings * (each.status == "open")
    for claim in claims:
        for rule in wanted[claim.pk]:
            linked, line = checks[claim.pk].get(rule), claim.system.line_id
            if failing := counts[line, rule, True]:
                state, detail = "fail", f"{failing + counts[line, rule, False]:,} open on this line."
            elif stale := counts[line, rule, False]:
                state, detail = "stale", f"{stale:,} open on this line, because the evidence is stale."
            elif linked and UNCONFIRMED in linked:
                state, detail = UNCONFIRMED, "one was closed by a change that no second person has confirmed."
            elif linked == {"closed"}:
                state, detail = "pass", "those linked are closed on current evidence, and none is open."
            elif linked:
                state, detail = "unknown", "a linked one was dismissed, which is not a pass."
            else:
                continue
            support = Support(findings_label(rule), state, detail, listed("findings", claim, rule=rule))
            yield claim.pk, Piece("findings", rule, support, rule in category_of(claim.requirement).checks)


def _analyses(claims: Sequence[Claim], checks: dict[int, dict[str, set[str]]]) -> Pieces:
    """A finding of an analysis brings in its latest run, which alone knows of subjects added since."""
    wanted = [
        (claim, service)
        for claim in claims
        for service, rule in RULES.items()
        if service in claim.analyses or rule.name in checks[claim.pk]
    ]
    runs = _runs() if wanted else {}
    for claim, service in wanted:
        label, run = f"Analysis “{AnalysisKind(service).label}”", runs.get((claim.system.line_id, service))
        if run is None and service not in claim.analyses:
            # Two analyses may raise the same finding, and this is not the one that did.
            continue
        if run is None or run.evidence is None:
            support = Support(label, "unknown", "never run on this line.", listed("runs", claim))
        elif vars(run)["current"]:
            support = Support(
                label, run.evidence.verdict, run.summary.rpartition(": ")[2], run.get_absolute_url()
            )
        else:
            support = Support(label, "stale", "an input has changed since it ran.", run.get_absolute_url())
        yield claim.pk, Piece("analysis", service, support, service in claim.requirement.analyses)


def _runs() -> dict[tuple[int, str], Run]:
    """The latest of each line and analysis by the clock's time."""
    return {(run.line_id, run.service): run for run in prepared_list(_latest_runs)}


def _latest_runs() -> QuerySet[Run]:
    made = Run.objects.filter(what_if=False, evidence__at__lte=clock.now())
    newest = made.order_by("line_id", "service", "-id").distinct("line_id", "service")
    latest = Run.objects.filter(pk__in=newest.values("pk")).annotate(current=is_current("evidence"))
    return latest.select_related("evidence").defer("inputs", "results")


def _tests(claims: Sequence[Claim], groups: dict[int, list[Group]]) -> Pieces:
    """A procedure passes when every asset in service that needs it has a pass that is in date."""
    for claim in claims:
        for code in claim.procedures:
            counts: Counter[str | None] = Counter()
            for group in groups.get(claim.system.line_id, ()):
                counts[group.statuses.get(code)] += group.assets
            held = [status for status in _TESTS if counts[status]]
            detail = ", ".join(f"{counts[status]:,} {status.replace('_', ' ')}" for status in held)
            state = _TESTS[held[0]] if held else "unknown"
            detail = f"{detail or 'no asset in service is under it'}."
            support = Support(f"Test {code}", state, detail, listed("due", claim))
            yield claim.pk, Piece("test", code, support, code in claim.requirement.procedures)


def _links_to_documents() -> QuerySet[Any]:
    links = Claim.documents.through.objects.filter(claim__in=given_ids(), document__retired=False)
    return links.select_related("document__line").order_by("document")


def _documents(claims: Sequence[Claim]) -> Pieces:
    bear = {claim.pk: claim.requirement.documents for claim in claims}
    for link in prepared_list(_links_to_documents, bear):
        document: Document = link.document
        detail = {
            "current": f"approved, and valid through {document.expires_on}.",
            "expired": f"expired after {document.expires_on}.",
            "draft": "not approved, or not yet issued.",
        }[document.status]
        state = _DOCUMENTS[document.status]
        support = Support(f"Document {document}", state, detail, document.get_absolute_url())
        yield link.claim_id, Piece("document", document.code, support, bear[link.claim_id])
