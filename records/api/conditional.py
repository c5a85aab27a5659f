"""ETags for reads, and 304 for a client that already has the answer."""

import hashlib
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils.cache import get_conditional_response

from records.api.access import is_api


class ConditionalReads:
    """A record's ETag is its version. But a finding can reopen with no new version, so a client that asks
    "has it changed?" is given the version with a hash of the whole answer, and only that earns a 304.
    """

    def __init__(self, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self.respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.respond(request)
        if request.method != "GET" or response.status_code != 200 or not is_api(request):
            return response
        response.setdefault("Cache-Control", "private, no-cache")
        if response.streaming:
            return response
        content, version = (
            hashlib.sha256(response.content).hexdigest()[:24],
            response.get("ETag", "").strip('"'),
        )
        if not version:
            response["ETag"] = f'"{content}"'
        elif "If-None-Match" in request.headers and not getattr(response, "version_says_all", False):
            response["ETag"] = f'"{version}-{content}"'
        if "If-None-Match" not in request.headers:
            return response
        return get_conditional_response(request, etag=response["ETag"], response=response) or response
