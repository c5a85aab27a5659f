"""Turns a refusal into the API's answer."""

from typing import Any

from rest_framework.response import Response
from rest_framework.views import exception_handler

from records.api.serializers import EntrySerializer
from records.errors import Invalid, Outdated, Refused


def answer(error: Exception, context: Any) -> Response | None:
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
