"""Signing: a user proves again who they are, and puts their name to one version of a record."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth import authenticate
from django.db.models import QuerySet

from records.acts import Act
from records.errors import Forbidden, Refused
from records.models import Change, Record, Signature, about
from records.roles import STAFF


def confirm(request: Any, password: str) -> None:
    """Refuse unless this is the user's password. Call it outside the act, so that a wrong try is counted."""
    if not password:
        raise Refused("Enter your password to sign.", field="password")
    if authenticate(request, username=request.user.username, password=password) != request.user:
        raise Refused("That is not your password. Nothing was signed.", field="password")


def sign(act: Act, record: Record, meaning: str, *, authors: Iterable[int | None] = ()) -> Signature:
    """Sign the record as it stands. `authors` are the ids of the users who may not be the one to sign."""
    if act.user is None or not act.signed:
        raise Forbidden(f"“{meaning}” needs a person's signature, given with their password.")
    act.require(*STAFF)
    if not act.why.strip():
        raise Refused("Give a reason for signing.", field="why")
    if act.user.pk in set(authors):
        raise Forbidden(
            f"You wrote this {record._meta.verbose_name}, or part of it, so someone else must sign."
        )
    return Signature.objects.create(
        user=act.user, meaning=meaning, why=act.why, signed_version=record.version, **about(record)
    )


def authors_of(*records: Record, fields: Iterable[str] = ()) -> set[int]:
    """The ids of the users who added or changed these records; with `fields`, only those columns count."""
    columns = set(fields)
    return {
        user
        for record in records
        for user, before in Change.objects.filter(
            table_name=record._meta.db_table, row_id=record.pk, revision__user__isnull=False
        ).values_list("revision__user", "before")
        if before is None or not columns or columns & before.keys()
    }


def signatures_of(record: Record) -> QuerySet[Signature]:
    return Signature.objects.filter(**about(record)).select_related("user")
