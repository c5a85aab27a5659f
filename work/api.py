"""The API of My work, an asset's open work, and the crew's week."""

from typing import cast

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from assets.models import Asset
from records.errors import Refused
from records.history.acts import Act, catch_up
from records.models import User
from records.pages.access import looking
from records.roles import EVERYONE, STAFF, Roles
from work.briefings import briefings
from work.forms import WeekForm
from work.pages import week_asked
from work.week.my_work import my_work


def _user(request: Request, roles: Roles) -> User:
    user = cast(User, request.user)
    Act(user, "").require(*roles)
    return user


class OpenOrderSerializer(serializers.Serializer[object]):
    id = serializers.IntegerField()
    version = serializers.IntegerField()
    code = serializers.CharField()
    title = serializers.CharField()
    priority = serializers.CharField()
    opened_at = serializers.DateTimeField()
    due = serializers.DateField(allow_null=True)
    url = serializers.CharField(source="get_absolute_url")


class StandingAlertSerializer(serializers.Serializer[object]):
    id = serializers.IntegerField()
    code = serializers.CharField()
    title = serializers.CharField()
    status = serializers.CharField()
    raised_at = serializers.DateTimeField()
    url = serializers.CharField(source="get_absolute_url")


class FailedTestSerializer(serializers.Serializer[object]):
    test = serializers.IntegerField(source="test.pk")
    status = serializers.CharField(help_text="unprotected, left_in_service, restricted or out_of_service.")
    text = serializers.CharField(source="in_words")


class LastChangeSerializer(serializers.Serializer[object]):
    at = serializers.DateTimeField()
    text = serializers.CharField(source="__str__")


class ConditionReasonSerializer(serializers.Serializer[object]):
    level = serializers.CharField()
    text = serializers.CharField()
    url = serializers.CharField()


class BriefingSerializer(serializers.Serializer[object]):
    asset = serializers.IntegerField(source="asset.pk")
    code = serializers.CharField(source="asset.code")
    condition = serializers.CharField()
    reasons = ConditionReasonSerializer(source="condition.reasons", many=True)
    orders = OpenOrderSerializer(many=True)
    alerts = StandingAlertSerializer(many=True)
    protection = FailedTestSerializer(source="failed", allow_null=True)
    last_change = LastChangeSerializer(allow_null=True)


@extend_schema(
    operation_id="open-work-get",
    responses=BriefingSerializer,
    parameters=[*map(OpenApiParameter, ["as_of", "known_at"])],
)
@api_view(["GET"])
def open_work(request: Request, pk: int) -> Response:
    _user(request, EVERYONE)
    with looking(request.GET):
        asset = get_object_or_404(Asset.objects.select_related("line"), pk=pk)
        return Response(BriefingSerializer(briefings([asset])[pk]).data)


class TaskSerializer(serializers.Serializer[object]):
    title = serializers.CharField()
    heading = serializers.CharField()
    asset = serializers.IntegerField(source="asset.pk", allow_null=True)
    code = serializers.CharField(source="asset.code", allow_null=True)
    condition = serializers.CharField(allow_null=True)
    order = OpenOrderSerializer(allow_null=True)
    procedure = serializers.CharField()
    night = serializers.DateField(allow_null=True)
    missed = serializers.BooleanField()
    url = serializers.CharField()


class MyWorkSerializer(serializers.Serializer[object]):
    results = TaskSerializer(many=True)


@extend_schema(operation_id="my-work-get", responses=MyWorkSerializer)
@api_view(["GET"])
def own_work(request: Request) -> Response:
    user = _user(request, STAFF)
    catch_up()
    return Response(MyWorkSerializer({"results": my_work(user)}).data)


class WeekJobSerializer(serializers.Serializer[object]):
    id = serializers.IntegerField()
    title = serializers.CharField(source="__str__")
    night = serializers.DateField()
    person = serializers.IntegerField(source="person_id")
    status = serializers.CharField()


class WeekSerializer(serializers.Serializer[object]):
    crew = serializers.IntegerField(source="crew.pk")
    monday = serializers.DateField()
    totals = serializers.DictField(child=serializers.IntegerField())
    jobs = WeekJobSerializer(source="bookings", many=True)


@extend_schema(
    operation_id="week-get",
    responses=WeekSerializer,
    parameters=[*map(OpenApiParameter, WeekForm.base_fields)],
)
@api_view(["GET"])
def week(request: Request) -> Response:
    asked = week_asked(_user(request, EVERYONE), request.GET)
    if asked is None:
        raise Refused("There is no crew yet.", field="crew")
    catch_up()
    return Response(WeekSerializer(asked).data)
