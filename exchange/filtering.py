"""Carries a list's filter into its export."""

from collections.abc import Mapping

from django.http import QueryDict

from exchange.batches import Scope
from exchange.kinds import Kind, Tagged
from records.errors import Refused
from records.framework import listing
from records.framework.resource import Resource, resources
from records.models import User
from tabular.cells import spelled

_NOT_FILTERS = ("page", "order", "as_of", "known_at")


def list_filter(query: QueryDict) -> str:
    kept = query.copy()
    for name in query:
        if name in _NOT_FILTERS or not query[name]:
            del kept[name]
    return kept.urlencode()


def described(kind: Kind, user: User, asked: str) -> tuple[str, list[str]]:
    """The code of the line that a filter chooses, if any, and each of its terms in words."""
    query = QueryDict(asked)
    _, form = listing.narrow(_resource(kind), user, query)
    chosen = {name: value for name, value in form.cleaned_data.items() if name in query}
    terms = [f"{form[name].label} is {spelled(value)}" for name, value in chosen.items()]
    terms += [f"they hold “{query['q']}”"] if query.get("q") else []
    return getattr(chosen.get("line"), "code", ""), terms


class Listed:
    """The records that a list shows. A row is one of them by its tag, or else by its line and code."""

    def __init__(self, kind: Kind, user: User, asked: str) -> None:
        query, resource = QueryDict(asked), _resource(kind)
        if unknown := query.keys() - {"q", "retired", *listing.filters_of(resource).base_filters}:
            raise Refused(f"The list has no filter {min(unknown)}.", field="filter")
        if query.get("retired") == "true":
            raise Refused("Retired records are not exported.", field="filter")
        self.kind, self.model = kind, resource.model
        self.rows, form = listing.narrow(resource, user, query)
        self.line = form.cleaned_data.get("line")
        self.is_by_line = set(query) == {"line"} and kind.per_line
        self.ids = set() if self.is_by_line else set(self.rows.values_list("pk", flat=True))
        self._codes: set[tuple[int | None, str]] | None = None

    def holds(self, row: Mapping[str, object], scope: Scope) -> bool:
        if self.is_by_line:
            return self.line in (None, scope.line)
        if isinstance(row, Tagged) and row.model._meta.db_table == self.model._meta.db_table:
            return row.pk in self.ids
        code = row.get(self.model._meta.model_name)
        if code is None or not hasattr(self.model, "code"):
            raise Refused(
                f"The table {self.kind.name} can be narrowed by line only. Export it without the filter."
            )
        if self._codes is None:
            self._codes = {
                (getattr(each, "line_id", None), each.serializable_value("code")) for each in self.rows
            }
        return not self._codes.isdisjoint({(None, code), (getattr(scope.line, "pk", None), code)})


def _resource(kind: Kind) -> Resource:
    if kind.resource not in resources():
        raise Refused(f"The table {kind.name} has no list to filter.", field="filter")
    return resources()[kind.resource]
