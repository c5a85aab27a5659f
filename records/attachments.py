"""Attaches files to records, and serves them."""

from django.core.files import File
from django.db.models import QuerySet
from django.http import FileResponse, Http404

from records import files
from records.acts import Act
from records.errors import Refused
from records.models import Attachment, Record, User, about
from records.resource import may_open, resource_of

MAX_BYTES = 100 * 2**20


def attach(act: Act, record: Record, file: File, note: str = "") -> None:
    if file.size > MAX_BYTES:
        raise Refused(f"{file.name} is larger than the limit of {MAX_BYTES // 2**20} MB.", field="file")
    Attachment.objects.get_or_create(
        name=file.name, sha256=files.store(file), **about(record), defaults={"size": file.size, "note": note}
    )


def attachments_of(record: Record) -> QuerySet[Attachment]:
    return Attachment.objects.filter(**about(record))


def download(user: User, pk: int) -> FileResponse:
    """Only for those who may open its record. To anyone else, there is no such file."""
    found = Attachment.objects.filter(pk=pk).first()
    if found is None or not (resource_of(found.about) and may_open(user, found.about)):
        raise Http404("There is no such file.")
    response = files.download(found.sha256, found.name)
    # Should a browser show it all the same, it runs nothing and is not of this site.
    response["Content-Security-Policy"] = "sandbox; default-src 'none'"
    response["Cache-Control"] = "private, no-store"
    return response
