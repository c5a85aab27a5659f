"""The request that a view of the API is given."""

from collections.abc import Callable

from django.http import HttpResponse
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from records.models import User
from records.signed_in import SignedInRequest


class ApiRequest(Request, SignedInRequest):
    """For annotations: a request that `HoldsARole` has let through."""

    user: User


def endpoint(*methods: str) -> Callable[[Callable[..., Response]], Callable[..., HttpResponse]]:
    """`api_view`, for a function that takes an `ApiRequest`."""
    return api_view(methods)
