"""Screens of what a line enforces, and of its records."""

from collections.abc import Iterator
from datetime import timedelta

from assets.models import Kind, Modification
from compliance.coverage import coverage_of
from compliance.models import System
from hazards.findings import open_findings
from hazards.models.malfunctions import Malfunction
from knowledge.exposure.leads import Facts, Lead, unjudged
from records.models import Attachment

MALFUNCTIONS_COUNT = timedelta(days=365)
WORK_ZONES, DIRECTIVES = "236.1005(a)(1)(iii)", "236.1005(a)(4)(ii)"


def _uncovered(facts: Facts, requirement: str, function: str) -> Iterator[Lead]:
    systems = list(System.objects.filter(line=facts.line))
    if not systems:
        yield unjudged(
            facts.line, f"No train control system is on record, so nothing says whether it {function}."
        )
    for system in systems:
        status = next((row.status for row in coverage_of(system) if row.requirement.code == requirement), "")
        if status in ("not_assessed", ""):
            yield unjudged(system, f"Nobody has assessed whether it {function}.")
        elif status not in ("met", "not_applicable"):
            yield Lead(
                system,
                f"No current evidence shows that it {function}: the requirement's status is “{status}”.",
            )


def work_zones(facts: Facts) -> Iterator[Lead]:
    return _uncovered(facts, WORK_ZONES, "keeps trains out of work zones")


def crossings(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.CROSSING)
    tested = facts.last_tested()
    for crossing in facts.of_kind(Kind.CROSSING):
        if crossing.pk not in tested:
            yield Lead(crossing, "No test is on record.")
    for finding in open_findings(line=facts.line, asset__kind=Kind.CROSSING).select_related(
        "asset", "evidence"
    ):
        yield Lead(
            finding.asset or finding.about, f"Finding {finding.code} is open: {finding.evidence.summary}"
        )
    recent = (facts.now - MALFUNCTIONS_COUNT, facts.now)
    for report in Malfunction.objects.filter(crossing__line=facts.line, received_at__range=recent):
        if report.crossing_id in facts.assets:
            told = f"{report.get_kind_display()} was reported on {facts.day(report.received_at)}."
            yield Lead(facts.assets[report.crossing_id], told)
    yield from _uncovered(facts, DIRECTIVES, "enforces directives for a crossing that has failed")


def documentation(facts: Facts) -> Iterator[Lead]:
    documented = Attachment.objects.filter(about_table=Modification._meta.db_table).values("about_id")
    changes = Modification.objects.filter(asset__line=facts.line, asset__retired=False, kind="modification")
    for change in changes.filter(source="").exclude(pk__in=documented).select_related("asset"):
        yield Lead(change.asset, f"Its modification “{change.title}” has no source or drawing.")
    yield unjudged(facts.line, "A change that nobody recorded cannot be seen from the records.")
