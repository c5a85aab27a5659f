"""The page and API that show the administrator each part of the installation."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.views import APIView

from railcase.system import parts
from records.api.requests import ApiRequest
from records.errors import Forbidden
from records.pages.access import allow
from records.roles import Role
from records.signed_in import SignedInRequest


@allow(Role.ADMINISTRATOR)
def page(request: SignedInRequest) -> HttpResponse:
    return render(request, "railcase/system.html", {"parts": list(parts())})


class SystemPartSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    well = serializers.BooleanField()
    note = serializers.CharField()


class SystemView(APIView):
    @extend_schema(
        operation_id="system-list", summary="The installation", responses=SystemPartSerializer(many=True)
    )
    def get(self, request: ApiRequest) -> Response:
        if not request.user.holds(Role.ADMINISTRATOR):
            raise Forbidden("This needs the role of administrator.")
        return Response(SystemPartSerializer(list(parts()), many=True).data)
