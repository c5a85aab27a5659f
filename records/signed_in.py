"""A request whose user is known, and what is worked out only once for it."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from django.http import HttpRequest

from records.models import User

T = TypeVar("T")


class SignedInRequest(HttpRequest):
    """For annotations: a request that `records.pages.access.allow` has let through."""

    user: User


def once_per_request(function: Callable[[HttpRequest], T]) -> Callable[[HttpRequest], T]:
    """Keep the answer on the request, so that the cards of one page share it and the next page asks again."""
    key = f"{function.__module__}.{function.__qualname__}"

    @wraps(function)
    def kept(request: HttpRequest) -> T:
        if key not in vars(request):
            vars(request)[key] = function(request)
        return vars(request)[key]

    return kept
