"""The board, the ranking of circuits, and the downloads of a log."""

from datetime import date, datetime, timedelta
from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from assets.models import Line
from calculations.occupancy.restrictions import State
from occupancy import board, policies, protection, rates
from occupancy.models import Log, LogDay
from records import clock
from records.errors import Invalid, Refused
from records.files import blobs
from records.framework import extensions
from records.framework.forms import DateField, Form, MomentField, RecordField
from records.pages.access import looking
from records.roles import STAFF
from records.signed_in import SignedInRequest

ROWS = 100


class Board:
    """Stands for the board's page, so that a higher floor can add a panel to it."""


class RankingForm(Form):
    line = RecordField(Line.objects.all(), required=False)
    since = DateField(label="From", required=False)
    until = DateField(label="To", required=False)

    def ranking(self) -> dict[str, Any]:
        """By default, the last 30 logged days of the line with the latest log."""
        if not self.is_valid():
            raise Invalid(self)
        latest = LogDay.objects.filter(line__retired=False).select_related("line").defer("unjudged").first()
        line = self.cleaned_data["line"] or (latest and latest.line)
        if not line:
            return {"line": None, "since": None, "until": None, "days": 0, "count": 0, "results": []}
        until = self.cleaned_data["until"] or rates.last_logged(line) or clock.today(line.zone)
        since = self.cleaned_data["since"] or max(until, date(1900, 2, 1)) - timedelta(rates.DAYS_RANKED - 1)
        if not date(1900, 1, 1) <= since <= until <= date(2200, 1, 1):
            raise Refused("Give dates from 1900 to 2200, the earlier first.", field="since")
        rows = rates.ranking(line, since, until)
        days = LogDay.objects.filter(line=line, day__range=(since, until)).order_by().values("day").distinct()
        period = {"line": line, "since": since, "until": until, "days": days.count()}
        return period | {"count": len(rows), "results": rows[:ROWS]}


class PeriodForm(Form):
    since = MomentField(required=False)
    until = MomentField(required=False)

    def period(self) -> tuple[datetime, datetime]:
        """By default, the last 30 days."""
        if not self.is_valid():
            raise Invalid(self)
        until = min(self.cleaned_data["until"] or clock.now(), clock.now())
        return self.cleaned_data["since"] or until - timedelta(rates.DAYS_RANKED), until


def ranking_page(request: SignedInRequest) -> HttpResponse:
    form = RankingForm(request.GET, user=request.user)
    with looking(request.GET):
        return render(request, "occupancy/ranking.html", form.ranking() | {"form": form})


def board_page(request: SignedInRequest) -> HttpResponse:
    with looking(request.GET) as past:
        failures = list(board.in_force())
        board.prepare(failures)
        context: dict[str, object] = {"failures": failures, "may": request.user.holds(*STAFF) and not past}
        context["panels"] = extensions.panels_for(request, Board())
        return render(request, "occupancy/board.html", context | not_on_the_board())


def not_on_the_board() -> dict[str, Any]:
    """The latest of the findings that wait, each with the `restriction` that it would need.

    `lifted` are the circuits whose restriction has ended while their finding is still open.
    """
    waiting = board.undeclared()
    findings = list(waiting[:ROWS])
    rules = {line: policies.in_force(line).rules for line in {each.line for each in findings}}
    for each in findings:
        each.restriction = State(each.rule, rules[each.line]).restriction
    relapsed = {each.pk for each in findings}
    return {
        "waiting": findings,
        "more": waiting.count() - ROWS if len(findings) == ROWS else 0,
        "lifted": [each for each in protection.lifted() if each.finding.pk not in relapsed],
    }


def log_file(request: HttpRequest, pk: int) -> FileResponse:
    log = get_object_or_404(Log.everything, pk=pk)
    return blobs.download(log.sha256, log.name)


def log_parquet(request: HttpRequest, pk: int) -> FileResponse:
    log = get_object_or_404(Log.everything, pk=pk)
    return blobs.download(log.parquet_sha256, f"{log.name}.parquet")
