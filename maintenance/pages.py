"""The due list and its calendar, the on-time report, and the data sheet."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from assets.models import Asset, Line
from maintenance import punctuality, trends
from maintenance.catalogue import Catalogue
from maintenance.due import due_for
from maintenance.models import PeriodicTest
from maintenance.recording import REMARKS, TESTERS
from maintenance.worklists import Choice
from records.errors import Invalid
from records.forms import Form, RecordField
from records.pages.access import looking

PAGE_ROWS = 50
CALENDAR_ROWS = 2000


class LineForm(Form):
    line = RecordField(Line.objects.all(), required=False)


def entry_url(asset: Asset, procedure: str) -> str:
    return f"{reverse('tests-record')}?asset=%23{asset.pk}&procedure={procedure}"


def due_page(request: Any) -> HttpResponse:
    with looking(request.GET) as past:
        form = Choice(request.GET, user=request.user)
        rows, count = form.rows(PAGE_ROWS, past)
        page, tester = form.cleaned_data["page"] or 1, request.user.holds(*TESTERS) and not past
        context = {
            "rows": [(row, trends.warnings(row), entry_url(row.asset, row.next_test)) for row in rows],
            "more": page * PAGE_ROWS < count,
        }
        context |= {"form": form, "count": count, "page": page, "past": past, "tester": tester}
        return render(request, "maintenance/due.html", context)


def calendar(request: Any) -> HttpResponse:
    """Work with no date, or past it, is shown today, where it will be seen."""
    from icalendar import Calendar, Event

    feed = Calendar({"prodid": "-//Railcase//Tests due//EN", "version": "2.0"})
    for row in Choice(request.GET, user=request.user).rows(CALENDAR_ROWS)[0]:
        day = row.due if row.status in ("ok", "due_soon") else row.now.date()
        if day and row.status != "out_of_service":
            event = Event()
            event.add("uid", f"{row.asset.pk}-{row.procedure}@railcase")
            event.add("dtstamp", timezone.now())
            event.add("dtstart", day)
            event.add("summary", f"{row.next_test} of {row.asset} ({row.status.replace('_', ' ')})")
            event.add("description", row.reason)
            event.add("location", f"{row.asset.line} {row.asset.location or ''}".strip())
            feed.add_component(event)
    return HttpResponse(feed.to_ical(), "text/calendar; charset=utf-8")


def punctuality_page(request: Any) -> HttpResponse:
    form = LineForm(request.GET, user=request.user)
    if not form.is_valid():
        raise Invalid(form)
    with looking(request.GET) as past:
        catalogue, line = Catalogue(), form.cleaned_data["line"]
        rows = due_for(Asset.objects.filter(line=line).select_related("line", "location"), catalogue)
        found = list(punctuality.deadlines(rows, catalogue))
        context = {
            "rates": punctuality.rates(found),
            "gaps": sorted(
                (each for each in found if each.days_late), key=lambda each: each.due, reverse=True
            ),
            "untested": sum(not row.last_passed for row in rows),
        }
        return render(
            request, "maintenance/punctuality.html", context | {"form": form, "line": line, "past": past}
        )


def data_sheet(request: Any, pk: int) -> HttpResponse:
    with looking(request.GET) as past:
        asset = get_object_or_404(Asset.everything, pk=pk)
        tables = [
            (
                row,
                [
                    (test, *judgement, _readings(test), _remarks(test))
                    for test, judgement in row.series.judged.items()
                ],
            )
            for row in due_for([asset])
        ]
        return render(request, "maintenance/sheet.html", {"asset": asset, "tables": tables, "past": past})


def _readings(test: PeriodicTest) -> str:
    return "; ".join(f"{name} {text}" for name, text in sorted(test.readings.items()))


def _remarks(test: PeriodicTest) -> list[str]:
    return [
        f"{name.replace('_', ' ').capitalize()}: {text}" for name in REMARKS if (text := getattr(test, name))
    ]
