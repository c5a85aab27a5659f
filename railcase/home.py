"""The first screen."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import cast

from django.http import HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from assets.models import Line
from hazards.log.aging import levels
from hazards.log.counts import census
from hazards.models.status import UNRESOLVED
from hazards.today import ranked_findings
from railcase.line_states import examined, with_hazards
from railcase.today import Row, by_band, parted, ranked, url_of
from records.evidence.terms import Severity
from records.framework import extensions, scope
from records.framework.addresses import address_of
from records.framework.display import link
from records.framework.resource import may_open
from records.framework.viewers import recall_for
from records.models import Signature
from records.pages.access import SignedInRequest, allow
from records.remembering import reading
from records.roles import EVERYONE, Role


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
            **REPORT,
        },
    ),
    Role.MANAGER: Desk(
        "The risk that each line carries, and what waits for your signature.",
        {
            "Risk matrix": "risk-matrix",
            "Indicators": "indicators",
            "Draft a quarter's dossier": "dossiers-quarter",
            **REPORT,
        },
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
def today(request: SignedInRequest) -> HttpResponse:
    with reading():
        return render(request, "railcase/today.html", _context(request))


def _context(request: SignedInRequest) -> dict[str, object]:
    user = request.user
    desks = [desk for role, desk in DESKS.items() if user.holds(role)]
    jobs = {label: address_of(route) for desk in desks for label, route in desk.jobs.items()}
    lines = cast(list[Line], scope.lines_for(request))
    line = cast(Line | None, scope.current())
    work, rows = recall_for(request, _work_and_rows, _work_and_rows)
    waiting = [each for each in work if each.count]
    here, elsewhere = parted(rows, line)
    drawn = recall_for(request, _drawn, _drawn)
    return {
        "purposes": [desk.purpose for desk in desks],
        "jobs": jobs.items(),
        "line": line,
        "bands": by_band(here),
        "elsewhere": by_band(elsewhere),
        "drawn": drawn,
        "groups": [
            ("Needs action", [_linked(each) for each in waiting if each.tone == "bad"]),
            ("Coming up, or waiting", [_linked(each) for each in waiting if each.tone != "bad"]),
        ],
        "clear": [each for each in work if not each.count],
        "has_lines": bool(lines),
        "risks": _risk_by_line(lines) if user.holds(Role.MANAGER, Role.AUDITOR) else None,
        "signatures": recall_for(request, _signatures, _signatures) if user.holds(Role.AUDITOR) else (),
    }


def _work_and_rows(request: SignedInRequest) -> tuple[list[extensions.Work], list[Row]]:
    work = extensions.work_for(request)
    return work, ranked(work, cast(list[Line], scope.lines_in_use()))


def _drawn(request: SignedInRequest) -> dict[str, str]:
    """The two lists as HTML, which in a large agency takes longer than the rest of the page."""
    line, (_, rows) = scope.current(), recall_for(request, _work_and_rows, _work_and_rows)
    parts = zip(
        ("here", "elsewhere"), ("", " on other lines"), parted(rows, cast(Line | None, line)), strict=True
    )
    return {
        name: render_to_string("railcase/tasks.html", {"name": name, "suffix": suffix, "bands": by_band(own)})
        for name, suffix, own in parts
    }


def _linked(card: extensions.Work) -> extensions.Work:
    return replace(card, url=url_of(card))


def _risk_by_line(lines: list[Line]) -> dict[str, object]:
    """Each line's unsafe findings, and by their risk its hazards that are neither closed nor accepted."""
    waiting: Counter[tuple[int, str]] = Counter()
    accepted: Counter[int] = Counter()
    for group in census():
        waiting[group.line, group.level or "unrated"] += len(group.ids) * (group.status in UNRESOLVED)
        accepted[group.line] += len(group.ids) * (group.status == "accepted")
    unsafe = Counter(each.line for each in ranked_findings() if each.severity == Severity.UNSAFE)
    shown = [level for level in levels() if any(key[1] == level for key in +waiting)]
    rows = [
        (line, unsafe[line.pk], [(level, waiting[line.pk, level]) for level in shown], accepted[line.pk])
        for line in lines
    ]
    return {"levels": shown, "rows": rows, "examined": examined(lines), "with_hazards": with_hazards(lines)}


def _signatures(request: SignedInRequest) -> list[tuple[str, Signature]]:
    """Each with a link to what was signed."""
    latest = Signature.objects.select_related("user").order_by("-pk")[:5]
    return [(link(each.about), each) for each in latest if may_open(request.user, each.about)]
