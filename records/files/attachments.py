"""Attaches files to records."""

from django.core.files import File
from django.db.models import QuerySet

from records.errors import Refused
from records.files import blobs
from records.history.acts import Act
from records.models import Attachment, Record, about

MAX_BYTES = 100 * 2**20


def attach(act: Act, record: Record, file: File, note: str = "") -> None:
    if file.size > MAX_BYTES:
        raise Refused(f"{file.name} is larger than the limit of {MAX_BYTES // 2**20} MB.", field="file")
    Attachment.objects.get_or_create(
        name=file.name, sha256=blobs.store(file), **about(record), defaults={"size": file.size, "note": note}
    )


def attachments_of(record: Record) -> QuerySet[Attachment]:
    return Attachment.objects.filter(**about(record))
