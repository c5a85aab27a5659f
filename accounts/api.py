"""One's own account, and new tokens, by API."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts import tokens
from accounts.forms import TokenForm
from records.api import payloads
from records.api.requests import ApiRequest
from records.api.serializers import input_of
from records.errors import Forbidden, Invalid
from records.history import signing
from records.history.acts import acting
from records.models import User


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = tokens.BearerAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class MeSerializer(serializers.ModelSerializer[User]):
    roles = serializers.ListField(child=serializers.CharField())
    uses_provider = serializers.BooleanField()

    class Meta:
        model = User
        fields = ["id", "username", "name", "email", "roles", "expires_at", "uses_provider"]


class NewTokenSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    expires_at = serializers.DateTimeField()
    token = serializers.CharField(help_text="Given only this once.")


class MeView(APIView):
    @extend_schema(operation_id="me", tags=["accounts"], responses=MeSerializer)
    def get(self, request: ApiRequest) -> Response:
        """The account that asks."""
        return Response(MeSerializer(request.user).data)


class NewTokenView(APIView):
    @extend_schema(
        operation_id="tokens-new",
        tags=["tokens"],
        request=input_of("TokenInput", TokenForm.base_fields),
        responses={201: NewTokenSerializer},
    )
    def post(self, request: ApiRequest) -> Response:
        """Make a token for the account that asks. This needs a session: no token makes another."""
        if request.auth:
            raise Forbidden("A token cannot make another. Sign in to make one.")
        form = payloads.bind(TokenForm, payloads.body_of(request), user=request.user)
        if not form.is_valid():
            raise Invalid(form)
        given = form.cleaned_data
        signing.confirm(request, given.pop("password", ""))
        with acting(request.user, "Make an API token") as act:
            token, secret = tokens.issue(act, **given)
        made = NewTokenSerializer({"id": token.pk, "expires_at": token.expires_at, "token": secret})
        return Response(made.data, 201, headers={"Cache-Control": "no-store"})
