"""The routes of the due list and of the inspector's pages."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.response import Response

from maintenance import offline, pages
from maintenance.recording import TESTERS
from maintenance.worklists import Choice
from records.acts import Act
from records.pages.access import allow, looking
from records.roles import EVERYONE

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


urlpatterns = [
    path("due/", allow(*EVERYONE)(pages.due_page), name="due-list"),
    path("due/calendar.ics", allow(*EVERYONE)(pages.calendar), name="due-calendar"),
    path("due/offline/", allow(*TESTERS)(offline.work_list), name="due-offline"),
    path("due/offline/worker.js", allow(*TESTERS)(offline.worker), name="due-worker"),
    path("punctuality/", allow(*EVERYONE)(pages.punctuality_page), name="punctuality"),
    path("assets/<int:pk>/data-sheet/", allow(*EVERYONE)(pages.data_sheet), name="data-sheet"),
]
api_patterns = [path("due/", due_api, name="api-due-list")]
