"""Downloads a dossier."""

from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view

from dossiers.models import Dossier
from records import files
from records.pages.access import allow
from records.roles import EVERYONE


def pdf(request: Any, pk: int) -> FileResponse:
    dossier = get_object_or_404(Dossier, pk=pk)
    return files.download(dossier.sha256, f"dossier-{dossier.line.code}-{dossier.pk}.pdf", "application/pdf")


_api = extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})(api_view(["GET"])(pdf))

urlpatterns = [path("dossiers/<int:pk>/pdf/", allow(*EVERYONE)(pdf), name="dossiers-pdf")]
api_patterns = [path("dossiers/<int:pk>/pdf/", _api, name="api-dossiers-pdf")]
