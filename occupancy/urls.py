"""The routes of the board, the fault rates and the downloads."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from assets.models import Circuit
from occupancy import board, pages, rates
from occupancy.bobbing import Bobbing, bobbing_of
from occupancy.live import views
from occupancy.protection import Lifted
from records.api.requests import ApiRequest, endpoint
from records.history.acts import Act
from records.pages.access import allow, looking
from records.roles import EVERYONE

CLOCKS = ["as_of", "known_at"]


class RankSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    circuit = serializers.CharField()
    passages = serializers.IntegerField()
    los = serializers.IntegerField()
    nrb = serializers.IntegerField()
    arb = serializers.IntegerField()
    to_review = serializers.IntegerField()
    faults_per_1000 = serializers.FloatField(allow_null=True)


class RankingSerializer(serializers.Serializer[Any]):
    line = serializers.CharField(allow_null=True)
    since = serializers.DateField(allow_null=True)
    until = serializers.DateField(allow_null=True)
    days = serializers.IntegerField(help_text="The days of the period that have a log.")
    count = serializers.IntegerField()
    results = RankSerializer(many=True)


class FaultPeriodSerializer(serializers.Serializer[Any]):
    start = serializers.DateTimeField(allow_null=True)
    end = serializers.DateTimeField(allow_null=True)
    configuration = serializers.CharField()
    power_pct = serializers.FloatField(allow_null=True)
    passages = serializers.IntegerField()
    lost = serializers.IntegerField()
    arb = serializers.IntegerField()
    faults_per_1000 = serializers.FloatField(allow_null=True)


@extend_schema(
    operation_id="fault-rates-get",
    responses=RankingSerializer,
    parameters=[*map(OpenApiParameter, [*pages.RankingForm.base_fields, *CLOCKS])],
)
@endpoint("GET")
def ranking_api(request: ApiRequest) -> Response:
    Act(request.user, "").require(*EVERYONE)
    with looking(request.GET):
        return Response(RankingSerializer(pages.RankingForm(request.GET, user=request.user).ranking()).data)


@extend_schema(
    operation_id="circuits-fault-rates-get",
    responses=FaultPeriodSerializer(many=True),
    parameters=[*map(OpenApiParameter, CLOCKS)],
)
@endpoint("GET")
def periods_api(request: ApiRequest, pk: int) -> Response:
    Act(request.user, "").require(*EVERYONE)
    with looking(request.GET):
        periods = rates.periods(get_object_or_404(Circuit.objects, pk=pk))
        return Response(FaultPeriodSerializer(periods, many=True).data)


class WaitingSerializer(serializers.Serializer[Any]):
    finding = serializers.IntegerField(source="pk")
    event = serializers.IntegerField(source="event_id")
    circuit = serializers.CharField(source="asset.code")
    kind = serializers.CharField(source="rule")
    restriction = serializers.CharField()


class LiftedSerializer(serializers.Serializer[Lifted]):
    finding = serializers.IntegerField(source="finding.pk")
    failure = serializers.IntegerField(source="failure.pk")
    circuit = serializers.CharField(source="failure.circuit.code")
    kind = serializers.CharField(source="failure.kind")
    adjustment = serializers.IntegerField(source="adjustment.pk", allow_null=True)
    overridden_by = serializers.CharField(source="failure.overridden_by", allow_null=True)
    override_reason = serializers.CharField(source="failure.override_reason")


class BoardSerializer(serializers.Serializer[Any]):
    failures = serializers.ListField(child=serializers.IntegerField(), help_text="The ids of those in force.")
    waiting = WaitingSerializer(many=True, help_text="Found in the logs, and not on the board.")
    more = serializers.IntegerField(help_text="How many more are waiting.")
    lifted = LiftedSerializer(many=True, help_text="No longer restricted, with the finding still open.")


@extend_schema(
    operation_id="failed-circuits-get", responses=BoardSerializer, parameters=[*map(OpenApiParameter, CLOCKS)]
)
@endpoint("GET")
def board_api(request: ApiRequest) -> Response:
    Act(request.user, "").require(*EVERYONE)
    with looking(request.GET):
        failures = list(board.in_force().values_list("pk", flat=True))
        return Response(BoardSerializer({"failures": failures} | pages.not_on_the_board()).data)


class BobbingSerializer(serializers.Serializer[Bobbing]):
    logged = serializers.BooleanField(help_text="Where this is false, having no bobs says nothing.")
    bobs = serializers.IntegerField()
    spells = views.RaisedSerializer(many=True)


@extend_schema(
    operation_id="circuits-bobbing-get",
    responses=BobbingSerializer,
    parameters=[*map(OpenApiParameter, [*pages.PeriodForm.base_fields, *CLOCKS])],
)
@endpoint("GET")
def bobbing_api(request: Request, pk: int) -> Response:
    with looking(request.GET):
        circuit = get_object_or_404(Circuit.objects, pk=pk)
        period = pages.PeriodForm(request.GET, record=circuit).period()
        return Response(BobbingSerializer(bobbing_of(circuit, *period)).data)


urlpatterns = [
    path("live/", allow(*EVERYONE)(views.live_page), name="live-state"),
    path("failed-circuits/", allow(*EVERYONE)(pages.board_page), name="failed-circuits"),
    path("fault-rates/", allow(*EVERYONE)(pages.ranking_page), name="fault-rates"),
]
api_patterns = [
    path("live/", views.live_api, name="api-live-state"),
    path("occupancy-stream/", views.stream_api, name="api-occupancy-stream"),
    path("circuits/<int:pk>/bobbing/", bobbing_api, name="api-circuits-bobbing"),
    path("failed-circuits/", board_api, name="api-failed-circuits"),
    path("fault-rates/", ranking_api, name="api-fault-rates"),
    path("circuits/<int:pk>/fault-rates/", periods_api, name="api-circuits-fault-rates"),
]
for form, view in (("file", pages.log_file), ("parquet", pages.log_parquet)):
    route, name = f"occupancy-logs/<int:pk>/{form}/", f"occupancy-logs-{form}"
    described = extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    urlpatterns.append(path(route, allow(*EVERYONE)(view), name=name))
    api_patterns.append(path(route, described(api_view(["GET"])(view)), name=f"api-{name}"))
