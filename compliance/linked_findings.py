"""The findings behind claims or recommendations: their own, and those of their hazards."""

from collections.abc import Callable, Collection
from functools import cache
from typing import Any, NamedTuple

from django.db.models import Count, QuerySet

from hazards.models import Finding, Hazard, status_at, with_status
from hazards.models.clearances import FINDING, is_unconfirmed
from records.django_internals.subqueries import given_ids, prepared_list
from records.models import is_current
from records.remembering import remembered_plain

UNCONFIRMED = "unconfirmed"


def finding_statuses(model: Any, ids: Collection[int]) -> set[tuple[int, str, str]]:
    """Each record's id, with each rule and status that occur together among its findings.

    One that is no longer open, through a change that nobody has confirmed, is `unconfirmed`.
    """
    return {
        (pk, rule, UNCONFIRMED if waits and status != "open" else status)
        for query in _queries(model)
        for pk, rule, status, waits in prepared_list(query, ids)
    }


@cache
def _queries(model: Any) -> list[Callable[[], Any]]:
    def query(links: Any, path: str) -> Callable[[], Any]:
        rows = links.objects.filter(**{f"{path}__in": given_ids()})
        return lambda: rows.values_list(
            path, "finding__rule", status_at("finding__"), is_unconfirmed(FINDING, "finding")
        ).distinct()

    through_hazards = f"hazard__{model.hazards.field.related_query_name()}"
    return [
        query(model.findings.through, model._meta.model_name),
        query(Hazard.findings.through, through_hazards),
    ]


class Alike(NamedTuple):
    """So many findings of one line and check, on one kind of asset, that stand in the same way."""

    line: int
    rule: str
    kind: str | None
    status: str
    confirmed: bool
    current: bool
    passed: bool | None
    findings: int


@remembered_plain
def unsettled_on(lines: frozenset[int]) -> list[Alike]:
    """Those that are open, or wait for a second person."""
    groups = map(Alike._make, prepared_list(_findings_on_lines, lines))
    return [each for each in groups if each.status == "open" or not each.confirmed]


def _findings_on_lines() -> QuerySet[Finding, tuple[Any, ...]]:
    """Not filtered by status, which the database would then work out twice."""
    findings = with_status().filter(line__in=given_ids()).annotate(current=is_current("evidence"))
    columns = ("line", "rule", "asset__kind", "status", "confirmed", "current", "evidence__passed")
    return findings.order_by().values_list(*columns).annotate(Count("pk"))
