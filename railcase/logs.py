"""One log entry for each request. It names the route and never the address, which may hold a secret."""

import logging
import time
import uuid
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

log = logging.getLogger("railcase.requests")


class LoggedRequest(HttpRequest):
    """For annotations: a request with the id under which the log has it."""

    id: str


def log_requests(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[LoggedRequest], HttpResponse]:
    def middleware(request: LoggedRequest) -> HttpResponse:
        started = time.monotonic()
        request.id = uuid.uuid4().hex[:16]
        response = respond(request)
        response["X-Request-ID"] = request.id
        facts = {"status": response.status_code, "ms": round(1000 * (time.monotonic() - started))}
        log.info("%s %s", request.method, _route(request), extra={"request_id": request.id, **facts})
        return response

    return middleware


class NoAddresses(logging.Filter):
    """Puts the route in place of the address in Django's own entries about a request."""

    def filter(self, record: logging.LogRecord) -> bool:
        request = record.__dict__.pop("request", None)
        if isinstance(request, HttpRequest):
            if request.path.startswith("/health/"):
                return False  # A failing check has said why already.
            message = record.getMessage()
            if request.path != "/":
                message = message.replace(request.path, _route(request))
            record.msg, record.args, record.request_id = message, (), getattr(request, "id", None)
        return True


def _route(request: HttpRequest) -> str:
    return f"/{request.resolver_match.route}" if request.resolver_match else "(no route)"
