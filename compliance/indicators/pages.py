"""The page of indicators, and the rows behind each figure."""

from urllib.parse import urlencode

from django.http import HttpResponse
from django.shortcuts import render

from compliance.indicators.asking import Question
from records.pages.access import allow, looking
from records.roles import EVERYONE, Role
from records.signed_in import SignedInRequest


@allow(*EVERYONE)
def overview(request: SignedInRequest) -> HttpResponse:
    with looking(request.GET) as past:
        every = Question(request.GET, user=request.user).answer()
        context = {
            "every": every,
            "latest": every[0].latest,
            "off_target": [each for each in every if each.latest.status == "off_target"],
            "worse": [each for each in every if each.trend == "worse"],
            "better": [each for each in every if each.trend == "better"],
            "no_data": [each for each in every if each.latest.value is None],
            "sets_targets": request.user.holds(Role.MANAGER) and not past,
            "past": past,
            "clocks": _clocks(request),
        }
        return render(request, "compliance/indicators.html", context)


@allow(*EVERYONE)
def rows_page(request: SignedInRequest, indicator: str) -> HttpResponse:
    with looking(request.GET) as past:
        question = Question(request.GET, user=request.user)
        (series,) = question.answer(indicator)
        rows, more = question.page_of(series.latest)
        context = {
            "series": series,
            "figure": series.latest,
            "rows": rows,
            "more": more,
            "page": question.page_number,
            "sets_targets": request.user.holds(Role.MANAGER) and not past,
            "past": past,
            "clocks": _clocks(request),
        }
        return render(request, "compliance/indicator.html", context)


def _clocks(request: SignedInRequest) -> str:
    """Keeps a look at the past in the links to rows."""
    kept = {name: request.GET[name] for name in ("as_of", "known_at") if request.GET.get(name)}
    return f"&{urlencode(kept)}" if kept else ""
