"""The delivery log, as a page and in the API."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from records.api import paging
from records.api.requests import ApiRequest, endpoint
from records.errors import Invalid
from records.framework.forms import Form
from records.history.acts import Act
from records.pages.access import allow
from records.pages.lists import PAGE_ROWS
from records.pages.reading import find
from records.signed_in import SignedInRequest
from webhooks.models import Delivery
from webhooks.resources import READERS, WEBHOOKS


class LogFilter(Form):
    state = forms.ChoiceField(choices=[("", ""), *Delivery.State.choices], required=False)
    before = forms.IntegerField(required=False)


class AttemptSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    status = serializers.IntegerField(allow_null=True)
    outcome = serializers.CharField()


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    attempts = AttemptSerializer(many=True)

    class Meta:
        model = Delivery
        fields = [
            "id",
            "message_id",
            "event",
            "records",
            "happened_at",
            "state",
            "next_at",
            "attempts",
            "body",
        ]


def _log(request: SignedInRequest, pk: int) -> dict[str, Any]:
    webhook, form = find(request, WEBHOOKS, pk), LogFilter(request.GET)
    if not form.is_valid():
        raise Invalid(form)
    wanted = {"state": form.cleaned_data["state"], "pk__lt": form.cleaned_data["before"]}
    rows = webhook.deliveries.filter(**{lookup: value for lookup, value in wanted.items() if value})
    return {"webhook": webhook, "form": form, "deliveries": rows}


@allow(*READERS)
def page(request: SignedInRequest, pk: int) -> HttpResponse:
    log = _log(request, pk)
    rows = list(log["deliveries"].order_by("-pk")[: PAGE_ROWS + 1])
    older = rows[PAGE_ROWS - 1].pk if rows[PAGE_ROWS:] else None
    return render(request, "webhooks/log.html", log | {"deliveries": rows[:PAGE_ROWS], "older": older})


@extend_schema(
    operation_id="webhooks-deliveries",
    parameters=[OpenApiParameter("state", enum=Delivery.State.values), *paging.PARAMETERS],
    responses=paging.page_of("Deliveries", DeliverySerializer),
)
@endpoint("GET")
def api(request: ApiRequest, pk: int) -> Response:
    """A webhook's messages and their attempts, oldest first."""
    Act(request.user, "").require(*READERS)
    return paging.page(
        request, _log(request, pk)["deliveries"], lambda rows: DeliverySerializer(rows, many=True).data
    )


urlpatterns = [path("webhooks/<int:pk>/deliveries/", page, name="webhooks-deliveries")]
api_patterns = [path("webhooks/<int:pk>/deliveries/", api, name="api-webhooks-deliveries")]
