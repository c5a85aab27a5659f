"""The pages of the due list and of the on-time report."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from assets.conditions import Condition, conditions_of
from assets.models import Asset, Line, Location
from maintenance.due.index import Summary
from maintenance.due.on_time import Rate, quarter_of
from maintenance.due.on_time_report import Report, ReportForm
from maintenance.due.statuses import Status
from maintenance.due.worklists import Choice
from maintenance.entry.recording import TESTERS
from maintenance.models.procedures import months_after
from records.framework.addresses import address_of
from records.framework.display import anchor, escaped, link, plain, status
from records.framework.filter_fields import drawn_fields
from records.pages.access import looking
from records.remembering import recall
from records.roles import STAFF
from records.signed_in import SignedInRequest

PAGE_ROWS = 50
# For each row of the past, all of its tests are read.
PAST_ROWS = 20


def entry_url(asset: Asset, procedure: str) -> str:
    """The trackside page, holding the asset's room and open at this test."""
    return f"{address_of('due-offline')}?asset=%23{asset.pk}&procedure={procedure}"


def due_page(request: SignedInRequest) -> HttpResponse:
    with looking(request.GET) as past:
        form = Choice(request.GET, user=request.user)
        size = PAST_ROWS if past else PAGE_ROWS
        tester = request.user.holds(*TESTERS) and not past
        if request.GET:
            rows, count = _listed(form, size, past, tester)
        else:
            rows, count = recall((due_page, tester), partial(_listed, form, size, past, tester))
        page = (form.cleaned_data["page"] or 1) if request.GET else 1
        context = {
            "fields": drawn_fields(request, Choice, lambda user: Choice(QueryDict(), user=user), form),
            "rows": rows,
            "subscriber": request.user.holds(*STAFF) and not past,
            "more": page * size < count,
        }
        context |= {"count": count, "page": page, "past": past, "tester": tester}
        return render(request, "maintenance/due.html", context)


def _listed(form: Choice, size: int, past: bool, tester: bool) -> tuple[SafeString, int]:
    """The rows of a page as HTML, which a template would take several times as long to write."""
    rows, count = form.rows(size, past)
    conditions = conditions_of({row.asset for row in rows})
    return mark_safe("".join(_row(row, conditions[row.asset.pk], tester) for row in rows)), count


def _row(row: Summary, condition: Condition, tester: bool) -> str:
    asset = row.asset
    test = anchor(entry_url(asset, row.next_test), f"Record {row.next_test}") if tester else row.procedure
    due = "Now" if row.status in (Status.FAILED, Status.RETEST_REQUIRED) else plain(row.due)
    where = f"{asset.line} {asset.location.code if asset.location else ''}"
    warnings = "".join(f" <b>{escaped(warning)}</b>" for warning in row.warnings)
    return (
        f"<tr><td>{link(asset)} {status(condition.level)}</td><td>{status(row.status)}</td>"
        f'<td class="entry">{escaped(test)}</td><td class="date">{due}</td>'
        f"<td>{escaped(where)}</td><td>{escaped(row.reason)}{warnings}</td></tr>\n"
    )


def punctuality_page(request: SignedInRequest) -> HttpResponse:
    with looking(request.GET) as past:
        form = ReportForm(request.GET, user=request.user)
        report = Report.asked_by(form, past)
        gaps, more = report.gaps()
        context = {
            "rates": [_rate_row(request, report, *row) for row in report.rates()],
            "untested": report.untested(),
            "earlier": quarter_of(months_after(report.edges[0], -3)),
            "later": quarter_of(months_after(report.edges[-1], 9)),
        }
        context |= {"form": form, "report": report, "gaps": gaps, "more": more, "past": past}
        return render(request, "maintenance/punctuality.html", context)


def _rate_row(
    request: SignedInRequest, report: Report, subject: Any, rates: list[Rate]
) -> tuple[str, list[str]]:
    """Each figure links to the late tests behind it."""
    asked = {name: text for name, text in request.GET.items() if text and name != "page"}
    name = subject or ("Whole room" if report.room else "Whole line" if report.line else "All lines")
    if isinstance(subject, Line | Location):
        asked["line" if isinstance(subject, Line) else "location"] = f"#{subject.pk}"
        name = format_html('<a href="?{}">{}</a>', urlencode(asked), subject)
    asked.pop("quarter", None)
    query = urlencode(asked)
    cell = '<a href="?{}&amp;quarter={}#late">{}%</a> <span class="muted">{} of {}</span>'
    return name, [
        format_html(cell, query, r.quarter.replace(" ", ""), r.percent, f"{r.on_time:,}", f"{r.deadlines:,}")
        if r.deadlines
        else ""
        for r in rates
    ]
