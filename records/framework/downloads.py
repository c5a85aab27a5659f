"""Serves attachments, alike for pages and the API."""

from django.http import FileResponse, Http404, HttpResponse

from records.files import blobs
from records.files.thumbnails import thumbnail_of
from records.framework.resource import may_open, resource_of
from records.models import Attachment, User


def _allowed(user: User, pk: int) -> Attachment:
    """Only for those who may open its record. To anyone else, there is no such file."""
    found = Attachment.objects.filter(pk=pk).first()
    if found is None or not (resource_of(found.about) and may_open(user, found.about)):
        raise Http404("There is no such file.")
    return found


def thumbnail(user: User, pk: int) -> HttpResponse:
    small = thumbnail_of(_allowed(user, pk))
    return HttpResponse(small, "image/jpeg", headers={"Cache-Control": "private, max-age=3600"})


def download(user: User, pk: int) -> FileResponse:
    found = _allowed(user, pk)
    response = blobs.download(found.sha256, found.name)
    # Should a browser show it all the same, it runs nothing and is not of this site.
    response["Content-Security-Policy"] = "sandbox; default-src 'none'"
    response["Cache-Control"] = "private, no-store"
    return response
