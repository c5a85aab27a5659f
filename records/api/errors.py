"""Turns a refusal into the API's answer."""

from typing import Any

from django.http import HttpResponse, JsonResponse
from django.views.defaults import page_not_found
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from records.api.access import is_api
from records.api.serializers import EntrySerializer
from records.errors import Invalid, Outdated, Refused


def answer(error: Exception, context: Any) -> Response | None:
    if isinstance(error, ValidationError):
        errors = error.detail if isinstance(error.detail, dict) else {"__all__": error.detail}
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


def not_found(request: Any, exception: Exception) -> HttpResponse:
    if is_api(request):
        return JsonResponse(
            {"detail": "The API has no such address. /api/v1/schema/ lists them."}, status=404
        )
    return page_not_found(request, exception)
