"""Choosing the line that pages are narrowed to."""

from urllib.parse import parse_qsl, urlencode, urlsplit

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

from records.errors import Refused
from records.framework import scope
from records.pages.access import allow
from records.roles import EVERYONE
from records.signed_in import SignedInRequest


@allow(*EVERYONE)
def switch_line(request: SignedInRequest) -> HttpResponse:
    if request.method != "POST":
        return redirect("home")
    lines = {str(line.pk): line for line in scope.lines_for(request)}
    wanted = request.POST.get("scope", "")
    if wanted and wanted not in lines:
        raise Refused("There is no such line to choose.")
    request.session[scope.SESSION_KEY] = lines[wanted].pk if wanted else None
    back = request.POST.get("back", "")
    if not (back.startswith("/") and url_has_allowed_host_and_scheme(back, None)):
        return redirect("home")
    _, _, path, query, _ = urlsplit(back)
    if wanted and any(path.startswith(line.get_absolute_url()) for line in lines.values()):
        return redirect(lines[wanted].get_absolute_url())
    kept = [
        (name, value) for name, value in parse_qsl(query) if name not in ("line", "page") and "#" not in value
    ]
    return redirect(f"{path}?{urlencode(kept)}" if kept else path)
