"""How each line stands, in the list of lines. One that nothing has examined has no figure, not a zero."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import wraps
from typing import TypeVar

from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Subquery
from django.urls import reverse
from django.utils.html import format_html

from analyses.models import Run
from assets.models import Asset, Line
from hazards.finding_order import with_severity
from hazards.findings import open_findings
from hazards.log.counts import census
from hazards.models import Finding, Hazard
from hazards.models.status import UNRESOLVED, with_status_and_risk
from maintenance.models import PeriodicTest
from occupancy.models import LogDay
from records.django_internals.subqueries import given_ids, prepared_list
from records.evidence.terms import Severity
from records.framework.states import Cells, add_state
from records.remembering import recall

T = TypeVar("T")
NO_DATA = format_html('<span class="muted">{}</span>', "No data")


def _remembered_by_lines(function: Callable[[Sequence[Line]], T]) -> Callable[[Sequence[Line]], T]:
    return wraps(function)(lambda lines: recall((function, *lines), lambda: function(lines)))


@_remembered_by_lines
def examined(lines: Sequence[Line]) -> set[int]:
    """The ids of those with a test or a log on record, or a check that came to a pass or a fail."""
    ids = {line.pk for line in lines}
    found = set(prepared_list(_checked_or_logged, ids))
    # Tests come last, so that a new one seldom has this asked again.
    return found.union(prepared_list(_tested, ids - found))


def _checked_or_logged() -> QuerySet[Line, int]:
    decided = Q(evidence__passed__isnull=False)
    anything = (
        Exists(Finding.objects.filter(decided, line=OuterRef("pk")))
        | Exists(Run.objects.filter(decided, line=OuterRef("pk"), what_if=False))
        | Exists(LogDay.objects.filter(line=OuterRef("pk")))
    )
    return Line.objects.filter(anything, pk__in=given_ids()).values_list("pk", flat=True)


def _tested() -> QuerySet[Asset, int]:
    first_test = Subquery(PeriodicTest.objects.filter(asset=OuterRef("pk")).order_by().values("pk")[:1])
    tested = Asset.everything.alias(test=first_test).filter(line__in=given_ids(), test__isnull=False)
    return tested.order_by().values_list("line", flat=True).distinct()


def with_hazards(lines: Sequence[Line]) -> set[int]:
    return {group.line for group in census()} & {line.pk for line in lines}


@_remembered_by_lines
def _unsafe_findings(lines: Sequence[Line]) -> Cells:
    unsafe = with_severity(open_findings(line__in=lines)).filter(Q(severity=Severity.UNSAFE))
    counts = Counter(dict(unsafe.order_by().values_list("line").annotate(Count("pk"))))
    known, page = examined(lines), f"{reverse('findings-list')}?status=open&severity=unsafe"
    return {line.pk: _count(line, counts, page, "bad") if line.pk in known else NO_DATA for line in lines}


@_remembered_by_lines
def _open_hazards(lines: Sequence[Line]) -> Cells:
    waiting = with_status_and_risk(Hazard.objects.filter(line__in=lines)).filter(standing__in=UNRESOLVED)
    counts = Counter(waiting.order_by().values_list("line", flat=True))
    known, page = with_hazards(lines), f"{reverse('hazards-list')}?status=unresolved"
    return {line.pk: _count(line, counts, page, "warn") if line.pk in known else NO_DATA for line in lines}


def _count(line: Line, counts: Counter[int], page: str, tone: str) -> str:
    if not counts[line.pk]:
        return "0"
    shown = f"{counts[line.pk]:,}"
    return format_html('<a class="status {}" href="{}&amp;line=%23{}">{}</a>', tone, page, line.pk, shown)


add_state(Line, "Unsafe findings", _unsafe_findings)
add_state(Line, "Open hazards", _open_hazards)
