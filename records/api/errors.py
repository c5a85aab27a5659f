"""Turns a refusal into the API's answer."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.defaults import page_not_found
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from records.api.access import is_api
from records.api.serializers import EntrySerializer
from records.errors import Invalid, Outdated, Refused


def answer(error: Exception, context: Any) -> Response | None:
    if isinstance(error, ValidationError):
        errors = _flattened(error.detail)
        detail = " ".join(f"{name}: {' '.join(map(str, problems))}" for name, problems in errors.items())
        return Response({"detail": detail, "errors": errors, **errors}, 400)
    if not isinstance(error, Refused):
        return exception_handler(error, context)
    body: dict[str, Any] = {"detail": str(error)}
    if isinstance(error, Invalid):
        body["errors"] = error.form.errors
    elif isinstance(error, Outdated):
        body["changes"] = EntrySerializer(error.entries, many=True).data
    elif error.field:
        body["errors"] = {error.field: [str(error)]}
    return Response(body, error.status)


def _flattened(detail: object, path: str = "") -> dict[str, list[str]]:
    """Messages by field. One within a list of rows is named as `rows.0.time`."""
    if isinstance(detail, list) and all(isinstance(each, str) for each in detail):
        return {path or "__all__": detail} if detail else {}
    if not isinstance(detail, dict | list):
        return {path or "__all__": [str(detail)]}
    found: dict[str, list[str]] = {}
    for name, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
        found |= _flattened(inner, f"{path}.{name}" if path else str(name))
    return found


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if is_api(request):
        return JsonResponse(
            {"detail": "The API has no such address. /api/v1/schema/ lists them."}, status=404
        )
    return page_not_found(request, exception)
