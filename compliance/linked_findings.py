"""The findings behind claims or recommendations: their own, and those of their hazards."""

from collections.abc import Callable, Collection
from functools import cache
from typing import Any

from hazards.models import Hazard, status_at
from hazards.models.clearances import FINDING, is_unconfirmed
from records.django_internals.subqueries import given_ids, prepared_rows

UNCONFIRMED = "unconfirmed"


def finding_statuses(model: Any, ids: Collection[int]) -> set[tuple[int, str, str]]:
    """Each record's id, with each rule and status that occur together among its findings.

    One that is no longer open, through a change that nobody has confirmed, is `unconfirmed`.
    """
    return {
        (pk, rule, UNCONFIRMED if waits and status != "open" else status)
        for query in _queries(model)
        for pk, rule, status, waits in prepared_rows(query, ids)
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
