"""What these pages share: they show a form, and hold secrets that no cache may keep."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from records.errors import Refused
from records.pages.access import View, refusal


def public(view: View) -> View:
    """A page that needs no account."""

    @never_cache
    @wraps(view)
    def answer(request: HttpRequest) -> HttpResponse:
        try:
            return view(request)
        except Refused as error:
            return refusal(request, str(error), error.status)

    return answer


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: BaseForm,
    submit: Callable[[], HttpResponse],
    template: str = "records/form.html",
    **context: Any,
) -> HttpResponse:
    """Show the form, or once it is valid, answer with `submit()`. A refusal goes back on the form."""
    status = 400 if form.is_bound else 200
    if form.is_valid():
        try:
            return submit()
        except Refused as error:
            form.add_error(error.field if error.field in form.fields else None, str(error))
            status = error.status
    return render(request, template, context | {"form": form}, status=status)
