"""Who may open a page, and as of when."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils import timezone

from records import clock
from records.errors import Forbidden, Refused
from records.framework import moments, scope
from records.history import past
from records.models import Record
from records.remembering import reading
from records.roles import Role, in_words
from records.signed_in import SignedInRequest

View = Callable[..., Any]


def allow(*roles: Role) -> Callable[[View], View]:
    """Open a page to these roles. A refusal that the view leaves unhandled becomes a page."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: SignedInRequest, *args: Any, **kwargs: Any) -> Any:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            try:
                if not request.user.holds(*roles):
                    raise Forbidden(f"This page needs the role of {in_words(roles) or 'nobody'}.")
                with scope.narrowed_to(_apply_scope(request, is_of_a_record=bool(kwargs))):
                    return view(request, *args, **kwargs)
            except Refused as error:
                return refusal(request, str(error), error.status)

        return guarded

    return guard


def _apply_scope(request: HttpRequest, is_of_a_record: bool) -> Record | None:
    """A page that can be asked for one line is asked for the one in the switcher."""
    line = scope.chosen(request)
    if line is None or scope.names_its_own(request):
        return None
    if request.method == "GET" and not is_of_a_record:
        query = request.GET.copy()
        query["line"] = f"#{line.pk}"
        vars(request)["GET"] = query
    return line


def refusal(request: HttpRequest, message: str, status: int) -> HttpResponse:
    return render(request, "records/refused.html", {"message": message}, status=status)


@contextmanager
def looking(query: QueryDict) -> Iterator[bool]:
    """Apply `as_of` and `known_at` from a query string, and yield whether either is set."""
    true_on, known = (
        moments.parse(text) if text else None for text in (query.get("as_of"), query.get("known_at"))
    )
    if not (true_on or known):
        with reading():
            yield False
        return
    zone = timezone.get_default_timezone()
    true_on, known = (
        moments.place(when, zone) if when and hasattr(when, "hour") else when for when in (true_on, known)
    )
    with past.known_at(clock.end_of(known, zone) if known else None), clock.as_of(true_on or known):
        yield True
