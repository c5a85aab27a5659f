"""Downloads: a dossier, its evidence bundle, and the certificate that signs issues."""

from io import BytesIO

from django.http import FileResponse, HttpRequest, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view

from dossiers.integrity import certificates
from dossiers.integrity.bundles import bundle_of
from dossiers.models import Dossier
from records.files import blobs
from records.pages.access import allow
from records.roles import EVERYONE

PDF, ZIP, PEM = "application/pdf", "application/zip", "application/x-pem-file"


def pdf(request: HttpRequest, pk: int) -> FileResponse:
    dossier = get_object_or_404(Dossier, pk=pk)
    return blobs.download(dossier.sha256, f"dossier-{dossier.line.code}-{dossier.pk}.pdf", PDF)


def bundle(request: HttpRequest, pk: int) -> StreamingHttpResponse:
    """The dossier, the files that it rests on, and the inputs of each run."""
    dossier = get_object_or_404(Dossier, pk=pk)
    disposition = content_disposition_header(True, f"dossier-{dossier.line.code}-{dossier.pk}-evidence.zip")
    headers = {"Content-Disposition": disposition}
    return StreamingHttpResponse(bundle_of(dossier.pdf()), content_type=ZIP, headers=headers)


def certificate(request: HttpRequest) -> FileResponse:
    """The public certificate that signs issues now, for an auditor's `verify --signer`."""
    public = BytesIO(certificates.present(issuing=True).public_pem())
    return FileResponse(public, as_attachment=True, filename="dossier-certificate.pem", content_type=PEM)


urlpatterns, api_patterns = [], []
for route, view, media in (
    ("<int:pk>/pdf", pdf, PDF),
    ("<int:pk>/bundle", bundle, ZIP),
    ("certificate", certificate, PEM),
):
    name = f"dossiers-{view.__name__}"
    in_api = extend_schema(responses={(200, media): OpenApiTypes.BINARY})(api_view(["GET"])(view))
    urlpatterns.append(path(f"dossiers/{route}/", allow(*EVERYONE)(view), name=name))
    api_patterns.append(path(f"dossiers/{route}/", in_api, name=f"api-{name}"))
