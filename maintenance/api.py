"""The API of the due list, the on-time report and calendar feeds."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from maintenance.due import feeds
from maintenance.due.on_time_report import Report, ReportForm
from maintenance.due.worklists import Choice
from maintenance.models import Feed
from records.api.requests import ApiRequest, endpoint
from records.history.acts import Act
from records.pages.access import looking
from records.roles import EVERYONE, STAFF

API_ROWS = 100


class DueSerializer(serializers.Serializer[Any]):
    asset = serializers.IntegerField(source="asset.pk")
    code = serializers.CharField(source="asset.code")
    procedure = serializers.CharField()
    last_passed = serializers.DateField(allow_null=True)
    due = serializers.DateField(source="due_by", allow_null=True)
    deferred_until = serializers.DateField(allow_null=True)
    status = serializers.CharField()
    reason = serializers.CharField()
    next_test = serializers.CharField()
    warnings = serializers.ListField(child=serializers.CharField())


class DuePageSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    results = DueSerializer(many=True)


@extend_schema(
    operation_id="due-list-get",
    responses=DuePageSerializer,
    parameters=[*map(OpenApiParameter, [*Choice.base_fields, "as_of", "known_at"])],
)
@endpoint("GET")
def due(request: ApiRequest) -> Response:
    Act(request.user, "").require(*EVERYONE)
    with looking(request.GET) as past:
        rows, count = Choice(request.GET, user=request.user).rows(API_ROWS, past)
        return Response(DuePageSerializer({"count": count, "results": rows}).data)


class AddressSerializer(serializers.Serializer[Any]):
    address = serializers.URLField()


@extend_schema(operation_id="calendar-feeds-address-get", responses=AddressSerializer)
@endpoint("GET")
def feed_address(request: ApiRequest, pk: int) -> Response:
    Act(request.user, "").require(*STAFF)
    feed = get_object_or_404(Feed, pk=pk, user=request.user, revoked_at=None)
    return Response({"address": feeds.address(feed)})


class RateSerializer(serializers.Serializer[Any]):
    of = serializers.CharField(source="room", help_text="A line or a room. Empty for the whole.")
    quarter = serializers.CharField()
    deadlines = serializers.IntegerField()
    on_time = serializers.IntegerField()
    percent = serializers.FloatField()


class GapSerializer(serializers.Serializer[Any]):
    asset = serializers.IntegerField(source="asset.pk")
    code = serializers.CharField(source="asset.code")
    procedure = serializers.CharField()
    due = serializers.DateField()
    met = serializers.DateField(allow_null=True)
    days_late = serializers.IntegerField()


class PunctualitySerializer(serializers.Serializer[Any]):
    rates = RateSerializer(many=True)
    gaps = GapSerializer(many=True)
    more_gaps = serializers.BooleanField()
    untested = serializers.IntegerField()


@extend_schema(
    operation_id="punctuality-get",
    responses=PunctualitySerializer,
    parameters=[*map(OpenApiParameter, [*ReportForm.base_fields, "as_of", "known_at"])],
)
@endpoint("GET")
def punctuality(request: ApiRequest) -> Response:
    Act(request.user, "").require(*EVERYONE)
    with looking(request.GET) as past:
        report = Report.asked_by(ReportForm(request.GET, user=request.user), past)
        rates = [rate for _, own in report.rates() for rate in own if rate.deadlines]
        gaps, more = report.gaps()
        found = {"rates": rates, "gaps": gaps, "more_gaps": more, "untested": report.untested()}
        return Response(PunctualitySerializer(found).data)
