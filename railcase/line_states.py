"""How each line stands, in the list of lines. One that nothing has examined has no figure, not a zero."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import wraps
from typing import TypeVar

from django.db.models import Count, Exists, OuterRef, Q
from django.urls import reverse
from django.utils.html import format_html

from analyses.models import Run
from assets.models import Line
from hazards.finding_order import with_severity
from hazards.findings import open_findings
from hazards.models import Finding, Hazard
from hazards.models.status import UNRESOLVED, with_status_and_risk
from maintenance.models import PeriodicTest
from occupancy.models import LogDay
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
    decided = Q(evidence__passed__isnull=False)
    anything = (
        Exists(Finding.objects.filter(decided, line=OuterRef("pk")))
        | Exists(PeriodicTest.objects.filter(asset__line=OuterRef("pk")))
        | Exists(Run.objects.filter(decided, line=OuterRef("pk"), what_if=False))
        | Exists(LogDay.objects.filter(line=OuterRef("pk")))
    )
    return set(Line.objects.filter(anything, pk__in=[line.pk for line in lines]).values_list("pk", flat=True))


@_remembered_by_lines
def with_hazards(lines: Sequence[Line]) -> set[int]:
    return set(Hazard.objects.filter(line__in=lines).order_by().values_list("line", flat=True).distinct())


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
