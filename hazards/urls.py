"""The risk matrix page."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path

from hazards.matrix import matrix
from hazards.models import Hazard
from records.pages.access import allow
from records.roles import EVERYONE


@allow(*EVERYONE)
def risk_matrix(request: Any) -> HttpResponse:
    return render(request, "hazards/matrix.html", matrix(Hazard.objects.prefetch_related("controls")))


urlpatterns = [path("risk-matrix/", risk_matrix, name="risk-matrix")]
