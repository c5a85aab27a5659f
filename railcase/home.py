"""The first screen, and the one search box."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from assets.models import Line
from hazards.log.aging import levels
from hazards.log.counts import census
from hazards.models.status import UNRESOLVED
from records.framework import columns, extensions, listing
from records.framework.resource import may_open, resources
from records.history.acts import catch_up
from records.models import Signature
from records.pages.access import allow
from records.roles import EVERYONE, Role

SHOWN = 10


@dataclass(frozen=True)
class Desk:
    """What a role comes here for, and where its usual jobs start: each a label and a route."""

    purpose: str
    jobs: dict[str, str]


REPORT = {"Report a hazard": "hazards-report"}
DESKS = {
    Role.MAINTAINER: Desk(
        "Tests to do, and what is yours to fix.",
        {"Record a test": "due-list", **REPORT, "Find a circuit": "circuits-list"},
    ),
    Role.ENGINEER: Desk(
        "Findings, analyses and approvals that need an engineer.",
        {"Analyses": "runs-list", "Import a spreadsheet": "tables", **REPORT},
    ),
    Role.SAFETY: Desk(
        "Clocks that run, hazards that need a decision, and findings to triage.",
        {
            "Hazard log": "hazards-list",
            "Review queue": "review-queue",
            "Risk matrix": "risk-matrix",
            "Loose ends": "loose-ends",
            **REPORT,
        },
    ),
    Role.MANAGER: Desk(
        "The risk that each line carries, and what waits for your signature.",
        {"Risk matrix": "risk-matrix", "Ageing": "hazard-ageing", "Dossiers": "dossiers-list", **REPORT},
    ),
    Role.AUDITOR: Desk(
        "Where the records show a shortfall, and what was signed lately.",
        {
            "Dossiers": "dossiers-list",
            "Check the ledger": "ledger",
            "Coverage": "systems-list",
            "Export the safety case": "safety-case",
        },
    ),
    Role.ADMINISTRATOR: Desk(
        "Accounts and the health of the installation.",
        {"Accounts": "accounts-list", "System": "system", **REPORT},
    ),
}


@allow(*EVERYONE)
def today(request: Any) -> HttpResponse:
    catch_up()
    user, work = request.user, extensions.work_for(request)
    desks = [desk for role, desk in DESKS.items() if user.holds(role)]
    jobs = {label: reverse(route) for desk in desks for label, route in desk.jobs.items()}
    waiting = [each for each in work if each.count]
    context = {
        "purposes": [desk.purpose for desk in desks],
        "jobs": jobs.items(),
        "groups": [
            ("Needs action", [each for each in waiting if each.tone == "bad"]),
            ("Coming up, or waiting for you", [each for each in waiting if each.tone != "bad"]),
        ],
        "clear": [each for each in work if not each.count],
        "has_lines": Line.objects.exists(),
        "risks": _risk_by_line(request) if user.holds(Role.MANAGER, Role.AUDITOR) else None,
        "signatures": _signatures(request) if user.holds(Role.AUDITOR) else (),
    }
    return render(request, "railcase/today.html", context)


def _risk_by_line(request: Any) -> dict[str, Any]:
    """Hazards that are neither closed nor accepted by their risk, and beside them the accepted ones."""
    waiting: Counter[tuple[int, str]] = Counter()
    accepted: Counter[int] = Counter()
    for group in census(request):
        waiting[group.line, group.level or "unrated"] += len(group.ids) * (group.status in UNRESOLVED)
        accepted[group.line] += len(group.ids) * (group.status == "accepted")
    shown = [level for level in levels() if any(key[1] == level for key in +waiting)]
    lines = Line.objects.filter(pk__in=accepted)
    rows = [
        (line, [(level, waiting[line.pk, level]) for level in shown], accepted[line.pk]) for line in lines
    ]
    return {"levels": shown, "rows": rows}


def _signatures(request: Any) -> list[Signature]:
    latest = Signature.objects.select_related("user").order_by("-pk")[:5]
    return [each for each in latest if may_open(request.user, each.about)]


@allow(*EVERYONE)
def search(request: Any) -> HttpResponse:
    catch_up()
    text = request.GET.get("q", "").strip()
    found = []
    for resource in resources().values():
        if text and resource.search and resource.section:
            rows = listing.search(resource, resource.seen_by(request.user), text)
            table = columns.table(resource, rows[:SHOWN], request.user)
            if table.rows:
                found.append((resource, table, len(table.rows) == SHOWN))
    return render(request, "railcase/search.html", {"text": text, "found": found})
