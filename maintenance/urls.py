"""The routes of the due list and of the inspector's pages."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.response import Response

from maintenance import feeds, offline, pages
from maintenance.models import Feed
from maintenance.recording import TESTERS
from maintenance.worklists import Choice
from records.acts import Act
from records.pages.access import allow, looking
from records.roles import EVERYONE, STAFF

API_ROWS = 100


class DueSerializer(serializers.Serializer[Any]):
    asset = serializers.IntegerField(source="asset.pk")
    code = serializers.CharField(source="asset.code")
    procedure = serializers.CharField()
    last_passed = serializers.DateField(allow_null=True)
    due = serializers.DateField(allow_null=True)
    deferred_until = serializers.DateField(allow_null=True)
    status = serializers.CharField()
    reason = serializers.CharField()
    next_test = serializers.CharField()


class DuePageSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    results = DueSerializer(many=True)


@extend_schema(
    operation_id="due-list-get",
    responses=DuePageSerializer,
    parameters=[*map(OpenApiParameter, [*Choice.base_fields, "as_of", "known_at"])],
)
@api_view(["GET"])
def due_api(request: Any) -> Response:
    Act(request.user, "").require(*EVERYONE)
    with looking(request.GET) as past:
        rows, count = Choice(request.GET, user=request.user).rows(API_ROWS, past)
        return Response(DuePageSerializer({"count": count, "results": rows}).data)


class AddressSerializer(serializers.Serializer[Any]):
    address = serializers.URLField()


@extend_schema(operation_id="calendar-feeds-address-get", responses=AddressSerializer)
@api_view(["GET"])
def feed_address(request: Any, pk: int) -> Response:
    Act(request.user, "").require(*STAFF)
    feed = get_object_or_404(Feed, pk=pk, user=request.user, revoked_at=None)
    return Response({"address": feeds.address(feed)})


urlpatterns = [
    path("due/", allow(*EVERYONE)(pages.due_page), name="due-list"),
    path("due/calendar.ics", allow(*EVERYONE)(feeds.download), name="due-calendar"),
    path("due/feeds/<int:pk>/<slug:secret>.ics", feeds.subscription, name="due-feed"),
    path("due/offline/", allow(*TESTERS)(offline.work_list), name="due-offline"),
    path("due/offline/session/", allow(*TESTERS)(offline.session), name="due-session"),
    path("due/offline/worker.js", allow(*TESTERS)(offline.worker), name="due-worker"),
    path("punctuality/", allow(*EVERYONE)(pages.punctuality_page), name="punctuality"),
    path("assets/<int:pk>/data-sheet/", allow(*EVERYONE)(pages.data_sheet), name="data-sheet"),
]
api_patterns = [
    path("due/", due_api, name="api-due-list"),
    path("calendar-feeds/<int:pk>/address/", feed_address, name="api-calendar-feeds-address"),
]
