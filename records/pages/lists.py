"""A resource's list."""

from dataclasses import dataclass, replace
from functools import partial

from django.db.models import F, QuerySet
from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.template.loader import render_to_string

from records.django_internals.relations import with_related
from records.django_internals.subqueries import given_id, prepared_list
from records.framework import columns, extensions, listing, scope, states
from records.framework.filter_fields import Drawn, drawn_fields
from records.framework.forms import Form
from records.framework.resource import Resource
from records.framework.viewers import recall_for
from records.models import Record
from records.models.codes import Natural
from records.pages.access import looking
from records.remembering import recall
from records.remembering.results import despite_new_rows
from records.signed_in import SignedInRequest

PAGE_ROWS = 50
# Counting a million rows would take longer than the rest of the page.
COUNT_LIMIT = 10_000
# The filters that a long row of them keeps in view.
USUAL_FILTERS = ("line", "status", "condition", "severity", "risk")
FILTERS_IN_A_ROW = 4


@dataclass(frozen=True)
class Listed:
    """One page of a list, with its HTML."""

    table: columns.Table
    html: str
    count: int = 0
    has_more: bool = False


def list_page(request: SignedInRequest, resource: Resource) -> HttpResponse:
    # A filter by line would drop the records that hold for every line.
    request.GET = QueryDict(request.META.get("QUERY_STRING", "")) if scope.current() else request.GET
    with looking(request.GET) as past:
        asked = request.GET.get("page", "")
        page = max(int(asked), 1) if asked.isdecimal() and len(asked) < 7 else 1
        mine = [a for a in resource.actions if request.user.holds(*a.roles) and not past]
        bulk_actions = [(a, resource.url(f"{a.name}-bulk")) for a in mine if a.bulk]
        if listing.is_whole(resource, request.GET):
            listed, form = _opening(request, resource, bool(bulk_actions)), None
        else:
            rows, form = listing.narrow(resource, request.user, request.GET)
            listed = _asked_for(request, resource, rows, page, bool(bulk_actions))
        context = {
            "resource": resource,
            "listed": listed,
            "table": listed.table,
            **_in_view_and_folded(request, resource, form),
            "narrowed_to": _line_of(resource),
            "count": f"More than {COUNT_LIMIT:,}" if listed.count > COUNT_LIMIT else f"{listed.count:,}",
            "page": page,
            "past": past,
            "can_add": _offers_adding(request, resource) and not past,
            "list_actions": [(a, resource.url(a.name)) for a in mine if a.on_list],
            "bulk_actions": bulk_actions,
            "buttons": extensions.buttons_for(request, resource),
        }
        return render(request, "records/list.html", context)


def _line_of(resource: Resource) -> Record | None:
    return scope.current() if scope.paths_to_line(resource.model) else None


def _asked_for(
    request: SignedInRequest, resource: Resource, rows: QuerySet[Record], page: int, ticks: bool
) -> Listed:
    rows = _in_order(resource, scope.narrow(rows), request.GET.get("order", ""))
    shown = with_related(rows[(page - 1) * PAGE_ROWS : page * PAGE_ROWS + 1])
    count = len(shown) if page == 1 and len(shown) <= PAGE_ROWS else _count_of(rows)
    listed = _drawn(request, resource, shown[:PAGE_ROWS], ticks, request.GET)
    return replace(listed, count=count, has_more=len(shown) > PAGE_ROWS)


def _opening(request: SignedInRequest, resource: Resource, ticks: bool) -> Listed:
    """The first page with no filter, which is remembered in parts: most changes upset only one of them."""

    def first_ids(request: SignedInRequest) -> list[int]:
        return recall_for(request, (_first_ids, resource), lambda _: _first_ids(resource))

    def counted(request: SignedInRequest) -> int:
        return _count_of(scope.narrow(resource.in_use()))

    def drawn(request: SignedInRequest) -> Listed:
        records = resource.with_ids(first_ids(request)[:PAGE_ROWS])
        return _drawn(request, resource, records, ticks, QueryDict())

    if (count := len(first_ids(request))) > PAGE_ROWS:
        count = COUNT_LIMIT + 1 if _is_vast(resource) else recall_for(request, (_count_of, resource), counted)
    listed = recall_for(request, (_drawn, resource), drawn) if resource.cells_are_steady else drawn(request)
    return replace(listed, count=count, has_more=count > PAGE_ROWS)


def _is_vast(resource: Resource) -> bool:
    """False where it is not known. New rows cannot bring a whole table back under the limit."""
    if resource.rows or _line_of(resource):
        return False
    terms = despite_new_rows(resource.model)
    return recall((_is_vast, resource), lambda: _count_of(resource.in_use()) > COUNT_LIMIT, terms)


def _first_ids(resource: Resource) -> list[int]:
    """With one more than a page, if there is any. To rank some lists, each row's status is worked out."""
    line = _line_of(resource)
    return prepared_list(
        _ranked, [line.pk] if line else None, resource, bool(line), resource.rows_vary_with()
    )


def _ranked(resource: Resource, on_one_line: bool, state: object) -> QuerySet[Record, int]:
    rows = resource.in_use().prefetch_related(None)
    rows = scope.on_line(rows, given_id()) if on_one_line else rows
    return _in_order(resource, rows, "").values_list("pk", flat=True)[: PAGE_ROWS + 1]


def _in_order(resource: Resource, rows: QuerySet[Record], order: str) -> QuerySet[Record]:
    for column in columns.columns(resource, resource.columns) if order else ():
        if column.order and column.name == order.removeprefix("-"):
            key = Natural(column.order) if column.order.rpartition("__")[2] == "code" else F(column.order)
            # Asking for nulls last where there are none would keep an index from being read backwards.
            falling = key.desc(nulls_last=getattr(column.source, "null", True) or None)
            return rows.order_by(falling, "-pk") if order[0] == "-" else rows.order_by(key.asc(), "pk")
    return rows if rows.ordered else rows.order_by("-pk")


def _count_of(rows: QuerySet[Record]) -> int:
    return rows.order_by().values("pk")[: COUNT_LIMIT + 1].count()


def _drawn(
    request: SignedInRequest, resource: Resource, records: list[Record], ticks: bool, query: QueryDict
) -> Listed:
    table = columns.table(resource, records, request.user)
    states.add_to(table, resource)
    context = {"table": table, "ticks": ticks, "sortable": True, "query": query, "order": query.get("order")}
    return Listed(table, render_to_string("records/table.html", context) if records else "")


def _in_view_and_folded(
    request: SignedInRequest, resource: Resource, form: Form | None
) -> dict[str, list[Drawn]]:
    """A filter that is set is never folded away."""
    fields = drawn_fields(request, resource, partial(listing.blank_form, resource), form)
    if _line_of(resource):
        fields = [field for field in fields if field.name != "line"]
    usual: list[Drawn] = []
    further: list[Drawn] = []
    is_short = len(fields) <= FILTERS_IN_A_ROW
    for field in fields:
        (usual if is_short or field.is_set or field.name in USUAL_FILTERS else further).append(field)
    return {"usual_filters": usual, "further_filters": further}


def _offers_adding(request: SignedInRequest, resource: Resource) -> bool:
    """A list that can build its records leads there, and not to the plain form."""
    builds = any(action.on_list and action.name == "build" for action in resource.actions)
    return bool(resource.form) and not builds and request.user.holds(*resource.adders or ())
