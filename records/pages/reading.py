"""A resource's list, a record's page, and its history."""

from functools import partial
from typing import Any

from django.db.models import F, QuerySet
from django.forms import BoundField
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import render

from records.django_internals.relations import load_related, pointing_at, with_related
from records.framework import columns, extensions, history, listing, scope, states
from records.framework.badges import badges_for
from records.framework.display import name_of
from records.framework.forms import Form
from records.framework.headlines import headline_of, next_step
from records.framework.pickers import MAX_ID
from records.framework.resource import Action, Resource
from records.framework.tabs import parts_of
from records.framework.viewers import recall_for
from records.models import Attachment, Record, Signature
from records.models.codes import Natural
from records.pages.access import looking
from records.signed_in import SignedInRequest

PAGE_ROWS = 50
# Counting a million rows would take longer than the rest of the page.
COUNT_LIMIT = 10_000
# The filters that a long row of them keeps in view.
USUAL_FILTERS = ("line", "status", "condition", "severity", "risk")
FILTERS_IN_A_ROW = 4


def find(request: SignedInRequest, resource: Resource, pk: int) -> Any:
    rows = resource.having(request.user, "pk", [pk], 1, retired=True) if 0 <= pk <= MAX_ID else []
    found = columns.fetch(resource, rows, ())
    if not found:
        raise Http404
    scope.follow(found[0])
    return found[0]


def list_page(request: SignedInRequest, resource: Resource) -> HttpResponse:
    # A filter by line would drop the records that hold for every line.
    request.GET = QueryDict(request.META.get("QUERY_STRING", "")) if scope.current() else request.GET
    line = scope.current() if scope.paths_to_line(resource.model) else None
    with looking(request.GET) as past:
        rows, filters = listing.narrow(resource, request.user, request.GET)
        rows = scope.narrow(rows)
        if line:
            filters.fields.pop("line", None)
        order = request.GET.get("order", "")
        for column in columns.columns(resource, resource.columns):
            if column.order and column.name == order.removeprefix("-"):
                key = Natural(column.order) if column.order.rpartition("__")[2] == "code" else F(column.order)
                # Asking for nulls last where there are none would keep an index from being read backwards.
                falling = key.desc(nulls_last=getattr(column.source, "null", True) or None)
                rows = rows.order_by(falling, "-pk") if order[0] == "-" else rows.order_by(key.asc(), "pk")
        asked = request.GET.get("page", "")
        page = max(int(asked), 1) if asked.isdecimal() and len(asked) < 7 else 1
        shown, count = _page_of(request, resource, _in_order(rows), page)
        table = columns.table(resource, shown, request.user)
        more = len(table.rows) > PAGE_ROWS
        del table.rows[PAGE_ROWS:]
        states.add_to(table, resource)
        mine = [a for a in resource.actions if request.user.holds(*a.roles) and not past]
        context = {
            "resource": resource,
            "table": table,
            "filters": filters,
            **_in_view_and_folded(filters),
            "narrowed_to": line,
            "order": order,
            "count": f"More than {COUNT_LIMIT:,}" if count > COUNT_LIMIT else f"{count:,}",
            "page": page,
            "more": more,
            "past": past,
            "can_add": _offers_adding(request, resource) and not past,
            "list_actions": [(a, resource.url(a.name)) for a in mine if a.on_list],
            "bulk_actions": [(a, resource.url(f"{a.name}-bulk")) for a in mine if a.bulk],
            "buttons": extensions.buttons_for(request, resource),
        }
        return render(request, "records/list.html", context)


def _page_of(
    request: SignedInRequest, resource: Resource, rows: QuerySet[Record], page: int
) -> tuple[list[Record], int]:
    """With one row more, if there is any, and how many there are in all."""
    if resource.rows_are_steady and not (request.GET or resource.visible):
        ids, count = recall_for(request, (_opening, resource), partial(_opening, resource))
        return resource.with_ids(ids), count
    shown = with_related(rows[(page - 1) * PAGE_ROWS : page * PAGE_ROWS + 1])
    return shown, len(shown) if page == 1 and len(shown) <= PAGE_ROWS else _count(rows)


def _opening(resource: Resource, request: SignedInRequest) -> tuple[list[int], int]:
    """The ids that a list opens with. To rank some lists, the status of every row must be worked out."""
    rows = _in_order(scope.narrow(resource.seen_by(request.user)))
    return list(rows.values_list("pk", flat=True)[: PAGE_ROWS + 1]), _count(rows)


def _in_order(rows: QuerySet[Record]) -> QuerySet[Record]:
    return rows if rows.ordered else rows.order_by("-pk")


def _count(rows: QuerySet[Record]) -> int:
    return rows.order_by().values("pk")[: COUNT_LIMIT + 1].count()


def _offers_adding(request: SignedInRequest, resource: Resource) -> bool:
    """A list that can build its records leads there, and not to the plain form."""
    builds = any(action.on_list and action.name == "build" for action in resource.actions)
    return bool(resource.form) and not builds and request.user.holds(*resource.adders or ())


def _in_view_and_folded(filters: Form) -> dict[str, list[BoundField]]:
    """A filter that is set is never folded away."""
    usual: list[BoundField] = []
    further: list[BoundField] = []
    is_short = len(filters.fields) <= FILTERS_IN_A_ROW
    for field in filters:
        is_set = field.value() not in (None, "", [])
        (usual if is_short or is_set or field.name in USUAL_FILTERS else further).append(field)
    return {"usual_filters": usual, "further_filters": further}


def detail_page(request: SignedInRequest, resource: Resource, pk: int) -> HttpResponse:
    with looking(request.GET) as past:
        record = find(request, resource, pk)
        names = resource.facts or [*(value.name for value in resource.values), *resource.fields]
        facts = columns.columns(resource, names)
        load_related([record], *columns.relations(resource, names), *resource.page_needs)
        badges = badges_for(each for fact in facts for each in fact.mentions(record))
        cells = ((fact.label, fact.cell(record, request.user, badges)) for fact in facts)
        context = _heading(request, resource, record, past)
        parts = parts_of(extensions.panels_for(request, record))
        context |= {
            "parts": parts,
            "facts": [(label, cell) for label, cell in cells if cell],
            "signatures": pointing_at(Signature, record, "user"),
            "attachments": pointing_at(Attachment, record),
        }
        return render(request, "records/detail.html", context)


def history_page(request: SignedInRequest, resource: Resource, pk: int) -> HttpResponse:
    record = find(request, resource, pk)
    context = _heading(request, resource, record, False) | {"entries": history.of(record, request.user)}
    return render(request, "records/history.html", context)


def _line_of(record: Record) -> Record | None:
    line = getattr(record, "line", None)
    return line if isinstance(line, scope.line_model()) else None


def _heading(request: SignedInRequest, resource: Resource, record: Any, past: bool) -> dict[str, Any]:
    def offered(action: Action) -> bool:
        if past or action.on_list or record.retired != (action.name == "restore"):
            return False
        return request.user.holds(*action.roles) and (not action.offered or bool(action.offered(record)))

    editable = resource.form and not (past or record.retired or (resource.locked and resource.locked(record)))
    actions = [(a, resource.url(a.name, record.pk)) for a in resource.all_actions if offered(a)]
    buttons = [] if past else extensions.buttons_for(request, resource, record)
    headline = headline_of(resource, record)
    step = next_step(headline, request.user, record, actions, buttons)
    return {
        "resource": resource,
        "record": record,
        "line": _line_of(record),
        "name": name_of(record),
        "headline": headline,
        "mark": "retired" if record.retired else headline.status,
        "step": step,
        "past": past,
        "list_url": resource.url(),
        "detail_url": resource.url("detail", record.pk),
        "history_url": resource.url("history", record.pk),
        "edit_url": editable and request.user.holds(*resource.writers) and resource.url("edit", record.pk),
        "actions": [(action, url) for action, url in actions if not (step and url == step.url)],
        "buttons": [button for button in buttons if button != step],
    }
