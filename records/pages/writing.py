"""The forms that add a record, edit it, or act on it."""

import re
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from records.errors import Invalid, Outdated, Refused
from records.evidence import effects
from records.framework import editing
from records.framework.forms import Form, RecordForm
from records.framework.intent import Intent
from records.framework.resource import Action, Resource
from records.models import Record
from records.pages.reading import find
from records.signed_in import SignedInRequest


def edit_page(request: SignedInRequest, resource: Resource, pk: int | None = None) -> HttpResponse:
    record = find(request, resource, pk) if pk is not None else None
    title = f"Edit {record}" if record else f"Add {resource.noun}"
    context = {
        "title": title,
        "button": "Save",
        "record": record,
        "back": record.get_absolute_url() if record else resource.url(),
    }

    def bind(instance: Record | None) -> RecordForm:
        return resource.form(request.POST, request.FILES, instance=instance, user=request.user)

    if request.method != "POST":
        if record:
            editing.refuse_if_locked(resource, record)
        form = resource.form(
            instance=record, user=request.user, initial=None if record else request.GET.dict()
        )
        return _page(request, form, Intent(record=record), context)
    intent = Intent(request.POST.copy(), record=record)

    def change() -> Any:
        with intent.act(request) as act:
            return editing.save(act, resource, bind, record, intent.cleaned_data["version"])

    try:
        if "preview" in request.POST:
            return _page(
                request,
                bind(find(request, resource, record.pk) if record else None),
                intent,
                context | _effects(change),
            )
        saved = change()
    except Refused as error:
        return _page(request, bind(record), intent, context, error)
    messages.success(request, " ".join([f"Saved {saved}.", *intent.notes]))
    return redirect(((resource.parent and getattr(saved, resource.parent)) or saved).get_absolute_url())


def action_page(
    request: SignedInRequest, resource: Resource, action: Action, pk: int | None = None
) -> HttpResponse:
    record = find(request, resource, pk) if pk is not None else None
    back = record.get_absolute_url() if record else resource.url()
    title = f"{action.label}: {record}" if record else action.label
    context = {"title": title, "button": action.label, "back": back, "help": action.help, "record": record}
    form, intent = _forms(request, action, record)
    if request.method != "POST":
        if record and action.barred and (why := action.barred(request.user, record)):
            return render(request, "records/barred.html", context | {"why": why})
        return _page(request, form, intent, context)

    def change() -> Any:
        with intent.act(request) as act:
            return editing.perform(act, action, record, intent.cleaned_data["version"], form.cleaned_data)

    try:
        if not form.is_valid():
            raise Invalid(form)
        if "preview" in request.POST:
            refuse_to_preview(action)
            return _page(request, form, intent, context | _effects(change))
        result = change()
    except Refused as error:
        return _page(request, form, intent, context, error)
    if not hasattr(result, "finished"):
        messages.success(request, " ".join([f"Recorded: {action.label}.", *intent.notes]))
    return redirect((hasattr(result, "get_absolute_url") and result.get_absolute_url()) or back)


def bulk_page(request: SignedInRequest, resource: Resource, action: Action) -> HttpResponse:
    """One action on the ticked rows, each given as `id:version`: on all of them, or on none."""
    ticked = (re.fullmatch(r"(\d{1,18}):(\d{1,9})", each) for each in request.GET.getlist("row"))
    rows = sorted({(int(match[1]), int(match[2])) for match in ticked if match})
    if not rows:
        raise Refused("Select the rows in the list first.")
    chosen = [(find(request, resource, pk), version) for pk, version in rows]
    names = "; ".join(str(record) for record, _ in chosen)
    context = {
        "title": action.label,
        "button": action.label,
        "back": resource.url(),
        "help": f"For: {names}.",
    }
    form, intent = _forms(request, action, None)
    if request.method != "POST":
        return _page(request, form, intent, context)
    try:
        if not form.is_valid():
            raise Invalid(form)
        with intent.act(request) as act:
            for record, version in chosen:
                editing.perform(act, action, record, version, form.cleaned_data)
    except Refused as error:
        return _page(request, form, intent, context, error)
    messages.success(request, " ".join([f"Done for {len(chosen)}: {action.label}.", *intent.notes]))
    return redirect(resource.url())


def refuse_to_preview(action: Action) -> None:
    """A preview is undone, and the count of wrong passwords would be undone with it."""
    if action.signed:
        raise Refused("What needs a signature cannot be previewed.")


def _effects(change: Callable[[], Any]) -> dict[str, Any]:
    return {"previewed": True, "effects": effects.of(change)}


def _forms(request: SignedInRequest, action: Action, record: Record | None) -> tuple[Form, Intent]:
    make = action.form or Form
    if request.method == "POST":
        form = make(request.POST, request.FILES, user=request.user, record=record)
        return form, Intent(request.POST.copy(), user=request.user, record=record, action=action)
    form = make(user=request.user, record=record)
    form.initial.update(request.GET.dict())
    return form, Intent(user=request.user, record=record, action=action)


def _page(
    request: SignedInRequest,
    form: Any,
    intent: Any,
    context: dict[str, Any],
    error: Refused | None = None,
) -> HttpResponse:
    context, record = context | {"form": form, "intent": intent}, context.get("record")
    if any(field.label == intent["why"].label for field in form.visible_fields()):
        intent["why"].label = "Note on this entry"
    if error is None:
        return render(request, "records/form.html", context)
    if isinstance(error, Outdated) and record:
        # Having seen the other person's change, the user may send the same form again on purpose.
        intent.data["version"] = type(record).everything.get(pk=record.pk).version
        context["entries"] = error.entries
    if not isinstance(error, Invalid):
        target = next((each for each in (intent, form) if error.field in each.fields), None)
        if target:
            target.add_error(error.field, str(error))
        else:
            context["refusal"] = str(error)
    return render(request, "records/form.html", context, status=error.status)
