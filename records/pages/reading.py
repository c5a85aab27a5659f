"""A record's page, and its history."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render

from records.django_internals.relations import load_related, pointing_at
from records.framework import columns, extensions, history, scope
from records.framework.badges import badges_for
from records.framework.display import name_of
from records.framework.headlines import headline_of, next_step
from records.framework.pickers import MAX_ID
from records.framework.resource import Action, Resource
from records.framework.tabs import parts_of
from records.models import Attachment, Record, Signature
from records.pages.access import looking
from records.signed_in import SignedInRequest


def find(request: SignedInRequest, resource: Resource, pk: int) -> Any:
    rows = resource.having(request.user, "pk", [pk], 1, retired=True) if 0 <= pk <= MAX_ID else []
    found = columns.fetch(resource, rows, ())
    if not found:
        raise Http404
    scope.follow(found[0])
    return found[0]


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
