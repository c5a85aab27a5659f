"""Systems side by side, loose ends, the trace and the export of a safety case, as pages and in the API."""

import io
from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.response import Response
from rest_framework.views import APIView

from assets.models import Line
from compliance import safety_case, trace
from compliance.coverage import Part, Row, coverage_by_catalogue
from compliance.loose_ends import loose_ends
from compliance.models import Catalogue, System
from hazards.pages import LineChoice, overview
from records.api.requests import ApiRequest
from records.errors import Invalid, Refused
from records.framework.forms import DateField, Form, RecordField, RecordsField
from records.framework.resource import resources
from records.history.acts import Act
from records.pages.access import allow, looking
from records.pages.reading import find
from records.roles import EVERYONE
from records.signed_in import SignedInRequest

MOST_SYSTEMS = 8


class Comparison(Form):
    systems = RecordsField(System.objects.all(), required=False)
    catalogue = RecordField(Catalogue.objects.all(), required=False)


def _compare(choice: Any) -> dict[str, Any]:
    """Each requirement's status for each system. By default, the catalogues that any of them has begun."""
    systems = choice.cleaned_data["systems"] or list(
        System.objects.order_by("line__code", "code")[:MOST_SYSTEMS]
    )
    if len(systems) > MOST_SYSTEMS:
        raise Refused(f"Choose at most {MOST_SYSTEMS} systems.", field="systems")
    parts, wanted = coverage_by_catalogue(systems), choice.cleaned_data["catalogue"]
    tables = [
        {
            "catalogue": across[0].catalogue,
            "heads": list(zip(systems, across, strict=True)),
            "rows": _rows(across),
        }
        for across in zip(*(parts[system.pk] for system in systems), strict=True)
        if (across[0].catalogue == wanted if wanted else any(part.begun for part in across))
    ]
    return {"tables": tables}


def _rows(across: Sequence[Part]) -> list[tuple[tuple[Row, ...], bool]]:
    rows = zip(*(part.rows for part in across), strict=True)
    return [(cells, len({cell.status for cell in cells}) > 1) for cells in rows]


def _compared(context: dict[str, Any]) -> dict[str, Any]:
    return {
        "results": [
            {
                "catalogue": table["catalogue"].code,
                "line": system.line.code,
                "system": system.code,
                "benchmark": part.benchmark,
                "statuses": {row.requirement.code: row.status for row in part.rows},
            }
            for table in context["tables"]
            for system, part in table["heads"]
        ]
    }


def _loose(choice: Any) -> dict[str, Any]:
    """How many records have no evidence, owner or control, with the first few of each kind."""
    return {"ends": loose_ends(choice.cleaned_data["line"])}


def _counted(context: dict[str, Any]) -> dict[str, Any]:
    return {
        end.key: {"count": end.total, "first": [each.pk for each in end.first]} for end in context["ends"]
    }


comparison, comparison_api = overview("compliance/comparison.html", Comparison, _compare, _compared)
loose, loose_api = overview("compliance/loose_ends.html", LineChoice, _loose, _counted)


@allow(*EVERYONE)
def trace_page(request: SignedInRequest, pk: int, slug: str) -> HttpResponse:
    with looking(request.GET) as past:
        record = find(request, resources()[slug], pk)
        title = f"What depends on {record}" if slug == "assets" else f"Trace of {record}"
        context = {"record": record, "title": title, "picture": trace.picture(record), "past": past}
        return render(request, "compliance/trace.html", context)


class TraceChoice(Form):
    limit = forms.IntegerField(min_value=1, max_value=1000, required=False)


class TraceView(APIView):
    """What a record rests on, and what rests on it. `limit` bounds the records of each kind."""

    slug = ""

    @extend_schema(parameters=[OpenApiParameter("limit", int)], responses=OpenApiTypes.OBJECT)
    def get(self, request: ApiRequest, pk: int) -> Response:
        Act(request.user, "").require(*EVERYONE)
        limit = _valid(TraceChoice(request.GET))["limit"] or 100
        with looking(request.GET):
            return Response(
                trace.as_json(trace.graph_around(find(request, resources()[self.slug], pk), limit))
            )


class ExportChoice(Form):
    line = RecordField(Line.objects.all())
    kind = forms.ChoiceField(label="As", choices=[("xlsx", "A workbook (XLSX)"), ("reqif", "ReqIF")])
    as_of = DateField(required=False, help_text="Blank means now.")


def _download(line: Line, kind: str, as_of: date | None) -> FileResponse:
    content = io.BytesIO(safety_case.export(line, kind, as_of))
    name, media = f"{line.code}-safety-case.{kind}", safety_case.MEDIA_TYPES[kind]
    return FileResponse(content, as_attachment=True, filename=name, content_type=media)


@allow(*EVERYONE)
def export(request: SignedInRequest) -> HttpResponse | FileResponse:
    form = ExportChoice(request.GET or None, user=request.user)
    if form.is_valid():
        try:
            return _download(**form.cleaned_data)
        except Refused as error:
            form.add_error(error.field, str(error))
    return render(request, "compliance/export.html", {"form": form}, status=400 if form.errors else 200)


class ExportView(APIView):
    """A line's safety case. `kind` is xlsx or reqif."""

    @extend_schema(
        parameters=[*map(OpenApiParameter, ExportChoice.base_fields)], responses=OpenApiTypes.BINARY
    )
    def get(self, request: ApiRequest) -> FileResponse:
        Act(request.user, "").require(*EVERYONE)
        return _download(**_valid(ExportChoice(request.GET, user=request.user)))


def _valid(form: Form) -> dict[str, Any]:
    if not form.is_valid():
        raise Invalid(form)
    return form.cleaned_data
