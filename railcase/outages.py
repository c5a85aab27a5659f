"""What a user sees while the database is down or a disk is full."""

import errno
import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

AGAIN = "If you were saving something, check whether it arrived before you send it again."


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the exception. It uses no database, which may be what failed."""
    error = sys.exception()
    if isinstance(error, OperationalError | InterfaceError):
        status, text = 503, f"The database cannot take this now. Try again in a moment. {AGAIN}"
    elif isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        status, text = 503, "The server has no room left to store this. Tell your administrator."
    else:
        status, text = 500, f"Something went wrong in Railcase. {AGAIN}"
    text += f" The log has it under {request.id}." if hasattr(request, "id") else ""
    if request.path.startswith("/api/"):
        response: HttpResponse = JsonResponse({"detail": text}, status=status)
    else:
        response = HttpResponse(render_to_string("railcase/outage.html", {"text": text}), status=status)
    if status == 503:
        response["Retry-After"] = "10"
    return response
