"""Signing: a user proves again who they are, and puts their name to one version of a record."""

from collections.abc import Iterable
from datetime import timedelta

from axes.models import AccessAttempt
from axes.utils import reset as forget_failures
from django.contrib.auth import HASH_SESSION_KEY, authenticate
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from records.django_internals.subqueries import given, prepared_list
from records.errors import Forbidden, LockedOut, Refused
from records.history.acts import Act
from records.models import Change, Record, Signature, User, about
from records.roles import STAFF
from records.signed_in import SignedInRequest

PROOF_LASTS = timedelta(minutes=5)
PROOF = "proved_at"


def confirm(request: SignedInRequest, password: str) -> None:
    """Refuse unless the user proves who they are: by password, or by a fresh sign-in at their provider.

    Call it outside any act or dry run, so that a wrong try is counted.
    """
    user = request.user
    request = getattr(request, "_request", request)  # The API wraps the request that the lockout marks.
    if user.uses_provider:
        if not is_proved(request):
            raise Refused("Confirm who you are at your sign-on provider, then try again.", field="password")
        return
    if not password:
        raise Refused("Enter your password to sign.", field="password")
    proved = authenticate(request, username=user.username, password=password)
    if proved is None or proved != user:
        if getattr(request, "axes_locked_out", False):
            raise LockedOut(field="password")
        raise Refused("That is not your password. Nothing was signed or changed.", field="password")
    if prepared_list(_failures, also=[user.username]):
        forget_failures(username=user.username, ip=getattr(request, "axes_ip_address", None))
    # Checking it may have replaced an older kind of hash, to which the session is tied.
    if proved.password != user.password and HASH_SESSION_KEY in request.session:
        request.session[HASH_SESSION_KEY] = proved.get_session_auth_hash()


def _failures() -> QuerySet[AccessAttempt, int]:
    return AccessAttempt.objects.filter(username=given(1, "text")).values_list("pk", flat=True)


def note_proof(request: HttpRequest) -> None:
    """The user has just signed in afresh at their provider, in order to sign."""
    request.session[PROOF] = [request.user.pk, timezone.now().timestamp()]


def is_proved(request: HttpRequest) -> bool:
    user, at = request.session.get(PROOF, (None, 0))
    return user == request.user.pk and 0 <= timezone.now().timestamp() - at < PROOF_LASTS.total_seconds()


def sign(act: Act, record: Record, meaning: str, *, authors: Iterable[int | None] | None = None) -> Signature:
    """Sign the record as it stands. `authors` are the ids of the users who may not be the one to sign.

    Giving `authors` makes this a second person's signature, so that the act leaves no clearance.
    """
    if act.user is None or not act.signed:
        raise Forbidden(f"“{meaning}” needs a person's signature, given with their password.")
    act.require(*STAFF)
    if act.user.temporary_password:
        raise Forbidden(
            "An administrator chose your password, so it cannot sign. Change it under My account."
        )
    if not act.why.strip():
        raise Refused("Give a reason for signing.", field="why")
    if act.user.pk in set(authors or ()):
        raise Forbidden(
            f"You wrote this {record._meta.verbose_name}, or part of it, so someone else must sign."
        )
    return Signature.objects.create(
        user=act.user,
        meaning=meaning,
        why=act.why,
        signed_version=record.version,
        independent=authors is not None,
        **about(record),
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


def why_not_its_author(user: User, record: Record) -> str | None:
    """For an action's `barred`, where its rule signs with `authors=authors_of(record)`."""
    return (
        "You wrote this, or part of it, so someone else must sign." if user.pk in authors_of(record) else None
    )


def signatures_of(record: Record) -> QuerySet[Signature]:
    return Signature.objects.filter(**about(record)).select_related("user")
