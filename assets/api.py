"""The API of what the register's pages work out: the strip map, settings and a bulletin's progress."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from assets import bulletins, strip_map, timers
from assets.colorings import colourings
from assets.models import Asset, Bulletin, Circuit, Line
from records.api.requests import ApiRequest, endpoint
from records.api.routes import CLOCKS
from records.errors import Refused
from records.pages.access import looking


class MapStopSerializer(serializers.Serializer[Any]):
    circuit = serializers.IntegerField(source="pk")
    code = serializers.CharField()
    track = serializers.CharField()
    room = serializers.CharField()
    length_ft = serializers.FloatField(allow_null=True)
    joined = serializers.BooleanField(help_text="Whether it follows on from the one before.")
    status = serializers.CharField()


class ComparedSettingSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    value = serializers.CharField(source="setting.value", allow_null=True)
    specified = serializers.FloatField(source="specified.value", allow_null=True)
    status = serializers.CharField()


class ConcernSerializer(serializers.Serializer[Any]):
    circuit = serializers.IntegerField(source="circuit_id")
    code = serializers.CharField(source="circuit")
    line = serializers.CharField()
    slots = serializers.ListField(child=serializers.CharField())
    status = serializers.CharField()


class BulletinReaderSerializer(serializers.Serializer[Any]):
    user = serializers.IntegerField(source="user.pk")
    name = serializers.CharField(source="user")
    acknowledged_at = serializers.DateTimeField(allow_null=True)


class BulletinProgressSerializer(serializers.Serializer[Any]):
    circuits = ConcernSerializer(many=True)
    readers = BulletinReaderSerializer(many=True)


@extend_schema(
    operation_id="lines-map",
    parameters=[OpenApiParameter("colour"), OpenApiParameter("track"), *CLOCKS],
    responses=MapStopSerializer(many=True),
)
@endpoint("GET")
def line_map(request: ApiRequest, pk: int) -> Response:
    """The line's circuits in running order, track by track, each with the status that would colour it."""
    with looking(request.GET):
        line, offered = get_object_or_404(Line.objects, pk=pk), colourings()
        coloring = offered.get(request.GET.get("colour", next(iter(offered))))
        if coloring is None:
            raise Refused(f"The colorings are {', '.join(offered)}.", field="colour")
        tracks = sorted(set(Circuit.objects.filter(line=line).values_list("track", flat=True)))
        if "track" in request.GET:
            if request.GET["track"] not in tracks:
                raise Refused("This line has no such track.", field="track")
            tracks = [request.GET["track"]]
        stops = [
            stop._asdict() | {"track": track} for track in tracks for stop in strip_map.lay_out(line, track)
        ]
        statuses = coloring.statuses(line, [stop["pk"] for stop in stops], request.user)
        rows = [stop | {"status": statuses.get(stop["pk"], "unknown")} for stop in stops]
        return Response(MapStopSerializer(rows, many=True).data)


@extend_schema(
    operation_id="assets-settings", parameters=CLOCKS, responses=ComparedSettingSerializer(many=True)
)
@endpoint("GET")
def settings(request: ApiRequest, pk: int) -> Response:
    """Each setting in force against its specified value."""
    with looking(request.GET):
        asset = get_object_or_404(Asset.everything, pk=pk)
        compared = timers.compare(asset, asset.settings.all(), asset.specifications.all())
        return Response(ComparedSettingSerializer(compared, many=True).data)


@extend_schema(operation_id="bulletins-progress", parameters=CLOCKS, responses=BulletinProgressSerializer)
@endpoint("GET")
def bulletin_progress(request: ApiRequest, pk: int) -> Response:
    """The circuits that hold or held its units, and who has acknowledged its present version."""
    with looking(request.GET):
        bulletin = get_object_or_404(Bulletin.everything, pk=pk)
        readers = [{"user": user, "acknowledged_at": at} for user, at in bulletins.readers(bulletin)]
        return Response(
            BulletinProgressSerializer({"circuits": bulletins.concerns(bulletin), "readers": readers}).data
        )
