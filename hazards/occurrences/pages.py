"""The page of all open clocks, and an occurrence's worksheet, with their twins in the API."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from hazards.occurrences import counting
from hazards.occurrences.answers import Json, as_json
from hazards.occurrences.deadlines import all_open_duties, with_clocks
from hazards.occurrences.rulebook import Clock, rulebook
from hazards.occurrences.worksheets import NOTICE, worksheet
from hazards.pages import LineChoice, overview
from records.history.acts import Act
from records.models import User
from records.pages.access import SignedInRequest, allow
from records.roles import EVERYONE

SHOWN = 200


def _described(rule: Clock) -> Json:
    return {
        "citation": rule.citation,
        "duty": rule.duty,
        "regimes": list(rule.regimes),
        "scope": rule.scope,
        "due": counting.in_words(rule),
        "recipients": rule.recipients,
        "then": f"{rule.final['duty']} ({rule.final['citation']})." if rule.final else rule.then,
        "unconfirmed": rule.unconfirmed,
    }


def _open_clocks(choice: LineChoice) -> Json:
    """Every report that is still to send or to decide on, overdue first; and the rules behind them."""
    line = choice.cleaned_data["line"]
    waiting = [each for each in all_open_duties() if not line or each.occurrence.line == line]
    return {
        "duties": waiting,
        "shown": waiting[:SHOWN],
        "rules": [_described(rule) for rule in rulebook().clocks.values()],
        "not_tracked": rulebook().not_tracked,
    }


def _open_clocks_as_json(context: Json) -> Json:
    waiting = context["duties"]
    assert isinstance(waiting, list)
    rows = [
        {"occurrence": each.occurrence.pk, "line": each.occurrence.line.pk} | as_json(each)
        for each in waiting
    ]
    return {"duties": rows, "rules": context["rules"], "not_tracked": context["not_tracked"]}


@allow(*EVERYONE)
def worksheet_page(request: SignedInRequest, pk: int) -> HttpResponse:
    occurrence = get_object_or_404(with_clocks(), pk=pk)
    context = {"occurrence": occurrence, "sheets": worksheet(occurrence), "notice": NOTICE}
    return render(request, "hazards/worksheet.html", context)


class WorksheetView(APIView):
    """What each rule asks a report to say, with what is on record."""

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, pk: int) -> Response:
        assert isinstance(request.user, User)
        Act(request.user, "").require(*EVERYONE)
        sheets = worksheet(get_object_or_404(with_clocks(), pk=pk))
        reports = [as_json(sheet.duty) | {"items": dict(sheet.items)} for sheet in sheets]
        return Response({"notice": NOTICE, "reports": reports})


_page, _api = overview("hazards/clocks.html", LineChoice, _open_clocks, _open_clocks_as_json)
urlpatterns = [
    path("reporting-clocks/", _page, name="reporting-clocks"),
    path("occurrences/<int:pk>/worksheet/", worksheet_page, name="occurrences-worksheet"),
]
api_patterns = [
    path("reporting-clocks/", _api, name="api-reporting-clocks"),
    path("occurrences/<int:pk>/worksheet/", WorksheetView.as_view(), name="api-occurrences-worksheet"),
]
