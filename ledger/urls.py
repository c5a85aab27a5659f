"""The ledger's page and API."""

from dataclasses import asdict
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from ledger import chain, checkpoints
from ledger.jobs import KEEPERS, request_verification
from ledger.verification import last_report
from records.api.requests import ApiRequest, endpoint
from records.history.acts import Act
from records.pages.access import allow
from records.roles import EVERYONE
from records.signed_in import SignedInRequest


def _state() -> dict[str, Any]:
    head, checkpoint, report = chain.head(), checkpoints.latest(checkpoints.lines()), last_report()
    return {
        "head": {"position": head.position, "hash": head.hash, "at": head.at} if head else None,
        "checkpoint": asdict(checkpoint) if checkpoint else None,
        "public_key": checkpoints.public_key(),
        "verification": asdict(report) if report else None,
    }


@allow(*EVERYONE)
def page(request: SignedInRequest) -> HttpResponse:
    return render(request, "ledger/ledger.html", _state() | {"can_verify": request.user.holds(*KEEPERS)})


@allow(*KEEPERS)
def verify(request: SignedInRequest) -> HttpResponse:
    return redirect(request_verification(request.user) if request.method == "POST" else "ledger")


@extend_schema(responses=OpenApiTypes.OBJECT)
@endpoint("GET")
def api_state(request: ApiRequest) -> Response:
    """The head of the chain, the latest checkpoint and the outcome of the last verification."""
    return Response(_state())


@extend_schema(request=None, responses={202: OpenApiTypes.OBJECT})
@endpoint("POST")
def api_verify(request: ApiRequest) -> Response:
    """Start a verification."""
    Act(request.user, "").require(*KEEPERS)
    job = request_verification(request.user)
    return Response({"job": job.pk}, 202, headers={"Location": reverse("api-job", args=[job.pk])})


urlpatterns = [path("ledger/", page, name="ledger"), path("ledger/verify/", verify, name="ledger-verify")]
api_patterns = [
    path("ledger/", api_state, name="api-ledger"),
    path("ledger/verify/", api_verify, name="api-ledger-verify"),
]
