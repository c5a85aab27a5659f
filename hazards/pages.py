"""The risk matrix and ageing, as pages and in the API."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.response import Response
from rest_framework.views import APIView

from assets.models import Line
from hazards.log.aging import BANDS, ageing
from hazards.log.life_cycle import why_reopened
from hazards.log.ratings import waiting_change
from hazards.matrices.heat_map import matrices
from hazards.models import Hazard, matrix_of
from hazards.models.status import UNRESOLVED, with_status_and_risk
from records.api.requests import ApiRequest
from records.errors import Invalid
from records.framework.forms import Form, RecordField
from records.framework.resource import resources
from records.history.acts import Act
from records.pages.access import allow, looking
from records.pages.reading import find
from records.remembering import recall, remembered
from records.roles import EVERYONE
from records.signed_in import SignedInRequest

Gather = Callable[[Any], dict[str, Any]]


class LineChoice(Form):
    line = RecordField(Line.objects.all(), required=False)

    def narrowing(self) -> str:
        """The same choice, as the start of a list's query string."""
        chosen = {name: f"#{v.pk}" if name == "line" else v for name, v in self.cleaned_data.items() if v}
        return urlencode(chosen) + "&" * bool(chosen)


class MatrixChoice(LineChoice):
    status = forms.ChoiceField(
        label="Hazards", choices=[("", "All"), ("unresolved", "Neither closed nor accepted")], required=False
    )


def overview(template: str, choice: Any, gather: Gather, answer: Callable[[Any], Any]) -> tuple[Any, Any]:
    """A read-only page and its twin in the API. Both take the form `choice` from the query string.

    `gather(form)` gives the page's context, and `answer(context)` the JSON.
    """

    def gathered(request: SignedInRequest) -> dict[str, Any]:
        form = choice(request.GET, user=request.user)
        if not form.is_valid():
            raise Invalid(form)
        return {"choice": form} | gather(form)

    @allow(*EVERYONE)
    def page(request: SignedInRequest) -> HttpResponse:
        with looking(request.GET) as past:
            return render(request, template, gathered(request) | {"past": past})

    class Twin(APIView):
        @extend_schema(
            parameters=[OpenApiParameter(name) for name in (*choice.base_fields, "as_of", "known_at")],
            responses=OpenApiTypes.OBJECT,
            description=gather.__doc__,
        )
        def get(self, request: ApiRequest) -> Response:
            Act(request.user, "").require(*EVERYONE)
            with looking(request.GET):
                return Response(answer(gathered(request)))

    return page, Twin.as_view()


def _hazards(line: Line | None) -> QuerySet[Hazard]:
    return Hazard.objects.filter(line=line) if line else Hazard.objects.all()


def _matrices(choice: Any) -> dict[str, Any]:
    """The count of hazards in each cell of each matrix in use, by current risk."""
    return {"grids": _grids(choice.cleaned_data["line"], bool(choice.cleaned_data["status"]))}


@remembered
def _grids(line: Line | None, only_unresolved: bool) -> list[dict[str, Any]]:
    hazards = _hazards(line)
    if only_unresolved:
        hazards = with_status_and_risk(hazards, "standing").filter(standing__in=UNRESOLVED)
    return matrices(hazards, [getattr(matrix_of(line), "pk", 0)] if line else [])


def _cells(context: dict[str, Any]) -> dict[str, Any]:
    cells = [
        {"matrix": grid["title"]}
        | dict(zip(("severity", "probability", "risk", "hazards"), cell, strict=True))
        for grid in context["grids"]
        for _, row in grid["rows"]
        for cell in row
    ]
    return {"cells": cells, "unrated": context["grids"][0]["unrated"]}


def _ageing(choice: Any) -> dict[str, Any]:
    """Hazards that are neither closed nor accepted, by risk and by the days since they were reported."""
    line = choice.cleaned_data["line"]
    counts = recall((ageing, line), lambda: ageing(_hazards(line)))
    return {
        "bands": BANDS,
        "rows": [(risk, list(zip(BANDS, row, strict=True))) for risk, row in counts.items()],
    }


def _ages(context: dict[str, Any]) -> dict[str, Any]:
    return {risk: {band.key: count for band, count in row} for risk, row in context["rows"]}


class AttentionView(APIView):
    """Why a hazard was reopened, and what about it waits for a second person."""

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: ApiRequest, pk: int) -> Response:
        Act(request.user, "").require(*EVERYONE)
        hazard = find(request, resources()["hazards"], pk)
        return Response({"reopened_because": why_reopened(hazard), "to_confirm": waiting_change(hazard)})


risk_matrix, risk_matrix_api = overview("hazards/matrix.html", MatrixChoice, _matrices, _cells)
ages, ages_api = overview("hazards/ageing.html", LineChoice, _ageing, _ages)
