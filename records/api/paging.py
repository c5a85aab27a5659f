"""Pages a list by id, so that no record is missed or repeated while others write."""

import re
from collections.abc import Callable
from typing import Any

from django.db.models import Model, QuerySet
from drf_spectacular.utils import OpenApiParameter, inline_serializer
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.pagination import CursorPagination
from rest_framework.request import Request
from rest_framework.response import Response

from records.errors import Refused

PARAMETERS = [
    OpenApiParameter("cursor", description="From `next` or `previous`."),
    OpenApiParameter(
        "limit", {"type": "integer", "minimum": 1, "default": 100}, description="At most 1,000 are given."
    ),
]


class Paging(CursorPagination):
    page_size = 100
    page_size_query_param = "limit"
    max_page_size = 1000
    ordering = "id"


def page(request: Request, rows: Any, render: Callable[[Any], Any]) -> Response:
    """Only the ids are paged; `render` gets the page's rows, with whatever they cost to derive."""
    return page_by_ids(request, rows, lambda ids: render(rows.filter(pk__in=ids).order_by("id")))


def page_by_ids(request: Request, rows: QuerySet[Model], render: Callable[[list[int]], object]) -> Response:
    if not re.fullmatch(r"(0*[1-9][0-9]{0,17})?", request.GET.get("limit", "")):
        raise Refused("The limit must be a whole number, 1 or more.", field="limit")
    paging = Paging()
    try:
        found: list[Any] = paging.paginate_queryset(rows.values("id"), request) or []
    except ValueError as error:
        raise NotFound("That is not a cursor of this list.") from error
    return paging.get_paginated_response(render([row["id"] for row in found]))


def page_of(name: str, serializer: Any) -> Any:
    links = {key: serializers.CharField(allow_null=True) for key in ("next", "previous")}
    return inline_serializer(f"{name}Page", {**links, "results": serializer(many=True)})
