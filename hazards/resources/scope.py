"""What the line switcher must not hide: unsafe findings and overdue reports on the other lines."""

from collections import Counter
from collections.abc import Iterator

from django.db.models import Count, Q
from django.template.defaultfilters import pluralize
from django.urls import reverse

from hazards.finding_order import with_severity
from hazards.findings import open_findings
from hazards.models import Occurrence
from hazards.occurrences.deadlines import open_duties, with_clocks
from records.evidence.terms import Severity
from records.framework import scope
from records.models import Record
from records.remembering import changes_at

scope.declare_paths(Occurrence, "hazard__line", "own_line")


def _told(noun: str, by_line: Counter[str]) -> str:
    total = by_line.total()
    return f"{total:,} {noun}{pluralize(total)} on {', '.join(sorted(by_line))}"


@scope.alarm
def unsafe_findings(line: Record) -> Iterator[scope.Alarm]:
    unsafe = with_severity(open_findings()).filter(Q(severity=Severity.UNSAFE)).exclude(line=line.pk)
    if by_line := Counter(dict(unsafe.order_by().values_list("line__code").annotate(Count("pk")))):
        url = f"{reverse('findings-list')}?line=&status=open&severity=unsafe"
        yield scope.Alarm(_told("unsafe finding", by_line), url)


@scope.alarm
def overdue_reports(line: Record) -> Iterator[scope.Alarm]:
    """One that is past its time while undecided may be overdue, so it counts."""
    elsewhere = with_clocks(Occurrence.objects.exclude(Occurrence.on(line.pk)))
    waiting = open_duties(elsewhere)
    changes_at(*(each.due for each in waiting if each.due))
    lapsed = [each for each in waiting if each.has_lapsed]
    if by_line := Counter(each.occurrence.line.code for each in lapsed):
        yield scope.Alarm(
            _told("overdue report", by_line), f"{reverse('occurrences-list')}?line=&unsent=true"
        )
