"""A document counts as evidence once a second person has approved it."""

from django.utils import timezone

from compliance.models import Document
from records.errors import Refused
from records.files.attachments import attachments_of
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.roles import Role

KEEPERS = (Role.ENGINEER, Role.SAFETY)
APPROVERS = (Role.SAFETY, Role.MANAGER)


def why_locked(document: Document) -> str | None:
    return "An approved document never changes. Add its next issue." if document.approved_at else None


def approve(act: Act, document: Document) -> None:
    act.require(*APPROVERS)
    if document.approved_at:
        raise Refused("This document is already approved.")
    if document.status == "expired":
        raise Refused(f"It expired on {document.expires_on}.")
    files = list(attachments_of(document))
    if not (files or document.reference):
        raise Refused("Attach its file, or say where it is kept.")
    sign(act, document, f"Approved until {document.expires_on}", authors=authors_of(document, *files))
    document.approved_at = timezone.now()
    document.save()


def withdraw(act: Act, document: Document) -> None:
    """Nothing rests on it any longer."""
    act.require(*APPROVERS)
    document.retired = True
    document.save()
