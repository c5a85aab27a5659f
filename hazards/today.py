"""Findings and reports as rows of Today. Each is named, or is counted in a row that says what it is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.db.models import Q
from django.urls import reverse

from hazards.finding_order import by_danger
from hazards.findings import evidence_in_words, open_findings, rule_label, with_evidence
from hazards.models import Finding
from hazards.occurrences.deadlines import Deadline
from records.evidence.terms import Severity
from records.framework.extensions import Band, Link, Task
from records.models import User
from records.remembering import changes_at, remembered
from records.roles import Role

BANDS = {Severity.UNSAFE: Band.UNSAFE, Severity.RESTRICTIVE: Band.URGENT, Severity.COMPLIANCE: Band.COMING}
# Of each line and check, or of each line and state of report.
NAMED_FINDINGS, NAMED_REPORTS = 2, 5


class Ranked(NamedTuple):
    pk: int
    line: int
    rule: str
    severity: Severity


@remembered
def ranked_findings() -> list[Ranked]:
    """All that are open, the most dangerous first."""
    return [Ranked(*row) for row in by_danger(open_findings()).values_list(*Ranked._fields)]


def finding_tasks(ranked: Sequence[Ranked], user: User) -> Iterator[Task]:
    alike: dict[tuple[int, str, Severity], list[int]] = defaultdict(list)
    for pk, line, rule, severity in ranked:
        alike[line, rule, severity].append(pk)
    named = {pk for ids in alike.values() for pk in _named(ids)}
    found = with_evidence().filter(Q(pk__in=named)).select_related("line", "asset__location")
    findings = {each.pk: each for each in found.defer("evidence__details")} if named else {}
    for pk, line, rule, severity in ranked:
        if (finding := findings.get(pk)) is None:
            continue
        yield _finding_task(finding, BANDS[severity])
        ids = alike[line, rule, severity]
        if pk == _named(ids)[-1] and (more := len(ids) - len(_named(ids))):
            url = f"{reverse('findings-list')}?status=open&line=%23{line}&rule={rule}&severity={severity}"
            label = f"{more:,} more {severity} findings: {rule_label(finding)}"
            step = Link("Triage them" if user.holds(Role.SAFETY) else "List them", url)
            yield Task(label, url, band=BANDS[severity], line=finding.line.code, count=more, step=step)


def _named(ids: list[int]) -> list[int]:
    """A row that says "1 more" would take the room of naming it."""
    return ids if len(ids) <= NAMED_FINDINGS + 1 else ids[:NAMED_FINDINGS]


def _finding_task(finding: Finding, band: Band) -> Task:
    url, room = finding.get_absolute_url(), finding.asset.location if finding.asset else None
    return Task(
        f"{rule_label(finding)}: {finding.subject}",
        url,
        evidence_in_words(finding),
        band=band,
        topic=f"Finding {finding.code}",
        line=finding.line.code,
        place=str(room or ""),
        asset=finding.asset_id,
        step=Link("See the evidence", f"{url}#evidence"),
    )


def report_tasks(waiting: Sequence[Deadline], may_send: bool) -> Iterator[Task]:
    """The soonest of the clocks that still run is named too, however many are overdue."""
    alike: dict[tuple[int, Band], list[Deadline]] = defaultdict(list)
    for duty in waiting:
        band = Band.UNREPORTED if duty.has_lapsed else Band.URGENT if duty.time_left else Band.COMING
        alike[duty.occurrence.line.pk, band].append(duty)
    for (line, band), own in alike.items():
        named = own if len(own) <= NAMED_REPORTS + 1 else own[:NAMED_REPORTS]
        yield from (_report_task(duty, band, may_send) for duty in named)
        if more := len(own) - len(named):
            url = f"{reverse('occurrences-list')}?unsent=true&line=%23{line}"
            label = f"{more:,} more {'overdue reports' if band == Band.UNREPORTED else 'reports to send'}"
            code, due = own[0].occurrence.line.code, own[len(named)].due
            yield Task(label, url, band=band, line=code, count=more, due=due, step=Link("List them", url))


def _report_task(duty: Deadline, band: Band, may_send: bool) -> Task:
    occurrence, url = duty.occurrence, duty.occurrence.get_absolute_url()
    changes_at(*filter(None, [duty.next_tick]))
    step = Link("Open", url)
    if may_send and duty.status == "undecided":
        step = Link("Decide if it is owed", reverse("occurrences-answer", args=[occurrence.pk]))
    elif may_send:
        sending = reverse("occurrences-sent", args=[occurrence.pk])
        step = Link("Record it as sent", f"{sending}?citation={duty.citation}")
    return Task(
        f"{duty.citation}: {duty.duty}",
        url,
        str(occurrence),
        band=band,
        topic="Report",
        line=occurrence.line.code,
        place=occurrence.place,
        due=duty.due.astimezone(occurrence.zone) if duty.due else None,
        countdown=duty.countdown,
        step=step,
    )
