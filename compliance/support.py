"""The evidence behind claims, and how each piece stands, in a fixed number of queries."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.db.models import Count
from django.urls import reverse

from analyses.kinds import AnalysisKind
from analyses.rules import RULES
from analyses.runs import latest_runs
from assets.models import Asset
from compliance.linked_findings import finding_statuses
from compliance.models import Claim, Document
from hazards.findings import open_findings, rules
from maintenance.due.statuses import RANKS, Status, due_in_batches
from maintenance.models import DueIndex, Procedure
from maintenance.rules import catch_up
from records import clock
from records.django_internals.subqueries import among, given_ids, prepared_rows
from records.models import is_current

_DOCUMENTS = {"current": "pass", "expired": "stale", "draft": "unknown"}
# Worst first.
_TESTS = {
    Status.FAILED: "fail",
    Status.RETEST_REQUIRED: "stale",
    Status.OVERDUE: "stale",
    Status.NEVER_TESTED: "unknown",
    Status.DUE_SOON: "pass",
    Status.OK: "pass",
}


class Support(NamedTuple):
    """One piece of evidence. Its state is pass, fail, stale or unknown."""

    label: str
    state: str
    detail: str
    url: str

    def __str__(self) -> str:
        return f"{self.label}: {self.detail}"


def supports(claims: Sequence[Claim]) -> dict[int, list[Support]]:
    """By the claim's id. The claims come with their systems."""
    found: dict[int, list[Support]] = {claim.pk: [] for claim in claims}
    checks = _linked_findings(claims)
    for source in (_findings(claims, checks), _analyses(claims, checks), _tests(claims), _documents(claims)):
        for pk, support in source:
            found[pk].append(support)
    return found


def _listed(slug: str, claim: Claim, **filters: str) -> str:
    return _address(slug, line=f"#{claim.system.line_id}", **filters)


@lru_cache(1024)
def _address(slug: str, **filters: str) -> str:
    return f"{reverse(f'{slug}-list')}?{urlencode(filters)}"


def _linked_findings(claims: Sequence[Claim]) -> dict[int, dict[str, set[str]]]:
    """The statuses among each claim's findings and those of its hazards, by rule."""
    statuses: dict[int, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for claim, rule, status in finding_statuses(Claim, [claim.pk for claim in claims]):
        statuses[claim][rule].add(status)
    return statuses


def _findings(
    claims: Sequence[Claim], checks: dict[int, dict[str, set[str]]]
) -> Iterator[tuple[int, Support]]:
    """Linking only the findings that have closed must not hide the others of the same check on the line."""
    wanted = {
        claim.pk: sorted({*checks[claim.pk], *(RULES[each].name for each in claim.analyses)})
        for claim in claims
    }
    if not any(wanted.values()):
        return
    groups = prepared_rows(_open_by_check, {claim.system.line_id for claim in claims})
    counts = Counter({tuple(key): count for *key, count in groups})
    for claim in claims:
        for rule in wanted[claim.pk]:
            linked, line = checks[claim.pk].get(rule), claim.system.line_id
            if failing := counts[line, rule, True]:
                state, detail = "fail", f"{failing:,} open on this line."
            elif stale := counts[line, rule, False]:
                state, detail = "stale", f"{stale:,} open on this line, because the evidence is stale."
            elif linked == {"closed"}:
                state, detail = "pass", "those linked are closed on current evidence, and none is open."
            elif linked:
                state, detail = "unknown", "a linked one was dismissed, which is not a pass."
            else:
                continue
            label = f"Findings of “{rules()[rule].label if rule in rules() else rule}”"
            yield claim.pk, Support(label, state, detail, _listed("findings", claim, rule=rule))


def _open_by_check() -> Any:
    still_open = open_findings(line__in=given_ids()).annotate(current=is_current("evidence"))
    return still_open.order_by().values_list("line", "rule", "current").annotate(Count("pk"))


def _analyses(
    claims: Sequence[Claim], checks: dict[int, dict[str, set[str]]]
) -> Iterator[tuple[int, Support]]:
    """A finding of an analysis brings in its latest run, which alone knows of subjects added since."""
    wanted = [
        (claim, service)
        for claim in claims
        for service, rule in RULES.items()
        if service in claim.analyses or rule.name in checks[claim.pk]
    ]
    latest = latest_runs().annotate(current=is_current("evidence")).select_related("evidence")
    runs = {(run.line_id, run.service): run for run in latest.defer("inputs", "results")} if wanted else {}
    for claim, service in wanted:
        label, run = f"Analysis “{AnalysisKind(service).label}”", runs.get((claim.system.line_id, service))
        if run is None or run.evidence is None:
            yield claim.pk, Support(label, "unknown", "never run on this line.", _listed("runs", claim))
        elif run.current:
            detail = run.summary.rpartition(": ")[2]
            yield claim.pk, Support(label, run.evidence.verdict, detail, run.get_absolute_url())
        else:
            yield (
                claim.pk,
                Support(label, "stale", "an input has changed since it ran.", run.get_absolute_url()),
            )


def _tests(claims: Sequence[Claim]) -> Iterator[tuple[int, Support]]:
    """A procedure passes when every asset in service that needs it has a pass that is in date."""
    wanted = [(claim, code) for claim in claims for code in claim.procedures]
    counts = (
        _test_counts({c.system.line_id for c, _ in wanted}, {code for _, code in wanted}) if wanted else {}
    )
    for claim, code in wanted:
        held = {s: n for s in _TESTS if (n := counts.get((claim.system.line_id, code, RANKS[s])))}
        detail = ", ".join(f"{n:,} {status.label.lower()}" for status, n in held.items())
        state = next((_TESTS[status] for status in held), "unknown")
        detail = f"{detail or 'no asset in service is under it'}."
        yield claim.pk, Support(f"Test {code}", state, detail, _listed("due", claim))


def _test_counts(lines: set[int], codes: set[str]) -> dict[Any, int]:
    if clock.is_past():
        kinds = Procedure.objects.filter(code__in=codes).values("asset_kind")
        rows = due_in_batches(Asset.objects.filter(line__in=lines, kind__in=kinds))
        return Counter((row.asset.line_id, row.procedure, row.rank) for row in rows)
    catch_up()
    index = DueIndex.objects.filter(line__in=lines, procedure__in=codes)
    groups = index.values_list("line", "procedure", "rank").annotate(Count("rank"))
    return {tuple(key): count for *key, count in groups}


def _documents(claims: Sequence[Claim]) -> Iterator[tuple[int, Support]]:
    links = Claim.documents.through.objects.filter(
        claim__in=among(claim.pk for claim in claims), document__retired=False
    )
    for link in links.select_related("document__line").order_by("document"):
        document: Document = link.document
        detail = {
            "current": f"approved, and valid through {document.expires_on}.",
            "expired": f"expired after {document.expires_on}.",
            "draft": "not approved, or not yet issued.",
        }[document.status]
        state = _DOCUMENTS[document.status]
        yield link.claim_id, Support(f"Document {document}", state, detail, document.get_absolute_url())
