"""Exemptions and approved intervals, which count once a second person has signed them."""

from datetime import datetime, timedelta, tzinfo

from django.utils import timezone

from assets.models import Asset, Kind
from assets.models.periods import moment
from maintenance.judging.catalog import APPROVERS, WROTE_IT, Catalog, assignable
from maintenance.models import Exemption
from records import clock
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.models import User


def period_of(exemption: Exemption, zone: tzinfo) -> tuple[datetime | None, datetime | None]:
    """It never reaches back before its approval, so it cannot excuse a date that was already missed."""
    ends = [exemption.withdrawn_at, moment(exemption.until + timedelta(1), zone) if exemption.until else None]
    return exemption.approved_at, min(filter(None, ends), default=None)


def status_of(exemption: Exemption) -> str:
    now, (start, end) = clock.now(exemption.zone), period_of(exemption, exemption.zone)
    if start is None or now < start:
        return "draft"
    return "expired" if end and end <= now else "approved"


def locked(exemption: Exemption) -> str | None:
    return "An approved exemption is fixed. Withdraw it and add another." if exemption.approved_at else None


def exemptable(catalogue: Catalog, code: str, asset: Asset | None) -> str:
    """The code under which it is kept. A fleet stands for its cars."""
    if asset and asset.kind == Kind.FLEET and Kind.CAR in catalogue.current[code].kinds:
        return assignable(catalogue, code, None)
    return assignable(catalogue, code, asset)


def why_not_approve(user: User, exemption: Exemption) -> str | None:
    return WROTE_IT if user.pk in authors_of(exemption) else None


def approve(act: Act, exemption: Exemption) -> None:
    act.require(*APPROVERS)
    if exemption.approved_at:
        raise Refused("It is already approved.")
    if exemption.until and exemption.until < clock.today(exemption.zone):
        raise Refused(f"It ended on {exemption.until}.")
    sign(act, exemption, "Approved", authors=authors_of(exemption) or None)
    exemption.approved_at = timezone.now()
    exemption.save()


def withdraw(act: Act, exemption: Exemption) -> None:
    act.require(*APPROVERS)
    if status_of(exemption) != "approved":
        raise Refused("Only one that is in force can be withdrawn.")
    exemption.withdrawn_at = timezone.now()
    exemption.save()
