"""The first screen, and the one search box."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from assets.models import Line
from records import columns, listing, shell
from records.pages.access import allow
from records.resource import resources
from records.roles import EVERYONE

SHOWN = 10


@allow(*EVERYONE)
def today(request: Any) -> HttpResponse:
    work = shell.work_for(request)
    context = {
        "waiting": [each for each in work if each.count],
        "clear": [each for each in work if not each.count],
        "has_lines": Line.objects.exists(),
    }
    return render(request, "railcase/today.html", context)


@allow(*EVERYONE)
def search(request: Any) -> HttpResponse:
    text = request.GET.get("q", "").strip()
    found = []
    for resource in resources().values():
        if text and resource.search and resource.section:
            rows = listing.search(resource, resource.seen_by(request.user), text)
            table = columns.table(resource, rows[:SHOWN], request.user)
            if table.rows:
                found.append((resource, table, len(table.rows) == SHOWN))
    return render(request, "railcase/search.html", {"text": text, "found": found})
