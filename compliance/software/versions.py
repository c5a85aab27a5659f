"""Compares each site's software with what is approved for it, and records both."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from django.db.models import OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils import timezone

from assets.models import Asset, Installation, Modification
from compliance.models import ApprovedSoftware, InstalledSoftware
from maintenance.models import PeriodicTest
from records import clock
from records.django_internals.subqueries import given_ids, prepared_list
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.models import Change
from records.roles import Role

READERS = (Role.MAINTAINER, Role.ENGINEER)
APPROVERS = (Role.ENGINEER, Role.SAFETY)
# Worst first.
STATUSES = ("differs", "not_approved", "never_read", "read_again", "matches")


class Disturbance(NamedTuple):
    """A replacement or modification, after which 49 CFR 236.18(c) has the software confirmed again."""

    at: datetime
    what: str


class Program(NamedTuple):
    """One program of one site. `readings` are the latest: several where they share a time."""

    approved: ApprovedSoftware | None
    readings: Sequence[InstalledSoftware]
    disturbance: Disturbance | None

    @property
    def name(self) -> str:
        return (self.approved or self.readings[0]).program

    @property
    def installed(self) -> InstalledSoftware | None:
        """Of readings that share a time, the worse counts."""
        return next((each for each in self.readings if self._differs(each)), next(iter(self.readings), None))

    @property
    def status(self) -> str:
        if self.approved is None:
            return "not_approved"
        if self.installed is None:
            return "never_read"
        if self._differs(self.installed):
            return "differs"
        if self.approved.checksum and not self.installed.checksum:
            return "read_again"
        if self.disturbance and self.disturbance.at >= self.installed.read_at:
            return "read_again"
        return "matches"

    def _differs(self, reading: InstalledSoftware) -> bool:
        if self.approved is None:
            return False
        if reading.release != self.approved.release:
            return True
        both_have_one = reading.checksum and self.approved.checksum
        return bool(both_have_one) and reading.checksum.casefold() != self.approved.checksum.casefold()

    def __str__(self) -> str:
        installed, approved = _version(self.installed), _version(self.approved)
        if self.status == "not_approved":
            return f"{self.name}: {installed} is installed, and no version is approved."
        if self.status == "never_read":
            return f"{self.name}: {approved} is approved, and nobody has read what is installed."
        if self.status == "differs":
            return f"{self.name}: {installed} is installed, but {approved} is approved."
        if self.status == "matches":
            return f"{self.name}: {installed} is installed and approved."
        if self.disturbance and self.installed and self.disturbance.at >= self.installed.read_at:
            return f"{self.name}: it has not been read since {self.disturbance.what}."
        return f"{self.name}: the last reading gave no checksum to compare with that of {approved}."


def programs_of(assets: Iterable[int]) -> dict[int, list[Program]]:
    """By asset id, worst first, as of the clock. Assets with no software on record are left out."""
    ids, now = list(assets), clock.now()
    approvals = prepared_list(_approvals, ids)
    approved = {(each.asset_id, each.program.casefold()): each for each in approvals}
    latest: dict[tuple[int, str], list[InstalledSoftware]] = {}
    for reading in prepared_list(_readings, ids):
        same_time = latest.setdefault((reading.asset_id, reading.program.casefold()), [])
        if not same_time or same_time[0].read_at == reading.read_at:
            same_time.append(reading)
    if not (keys := sorted(approved.keys() | latest.keys())):
        return {}
    disturbed = {asset: max(past) for asset, past in _past(disturbances({a for a, _ in keys}), now).items()}
    programs = defaultdict(list)
    for key in keys:
        programs[key[0]].append(Program(approved.get(key), latest.get(key, []), disturbed.get(key[0])))
    return {pk: sorted(found, key=lambda each: STATUSES.index(each.status)) for pk, found in programs.items()}


def _approvals() -> QuerySet[ApprovedSoftware]:
    approvals = ApprovedSoftware.objects.filter(asset__in=given_ids(), approved_at__lte=clock.now())
    return approvals.order_by("approved_at", "pk")


def _readings() -> QuerySet[InstalledSoftware]:
    return InstalledSoftware.objects.filter(asset__in=given_ids(), read_at__lte=clock.now())


def disturbances(assets: set[int]) -> dict[int, list[Disturbance]]:
    """By asset id, with those that are dated ahead. A fleet's modification is one of each of its cars."""
    found: dict[int, list[Disturbance]] = defaultdict(list)
    if not assets:
        return found
    changed_with = defaultdict(list)
    for pk, fleet in Asset.everything.filter(pk__in=assets).values_list("pk", "fleet"):
        changed_with[pk].append(pk)
        changed_with[fleet].append(pk)
    entered = Change.objects.filter(
        table_name=Modification._meta.db_table, row_id=OuterRef("pk"), action="insert"
    )
    modifications = Modification.objects.filter(asset__in=changed_with.keys() - {None})
    # One with no date was made, at the latest, when it was entered.
    dated = modifications.annotate(at=Coalesce("made_at", Subquery(entered.values("revision__at")[:1])))
    for asset, at, title in dated.values_list("asset", "at", "title"):
        for pk in changed_with[asset]:
            found[pk].append(Disturbance(at, f"the modification “{title}”"))
    for row in Installation.objects.filter(circuit__in=assets):
        for at in filter(None, (row.installed, row.removed)):
            found[row.circuit_id].append(Disturbance(at, f"its {row.get_slot_display().lower()} was changed"))
    replaced = PeriodicTest.objects.filter(asset__in=assets).exclude(replacements="")
    for asset, at, parts in replaced.values_list("asset", "performed", "replacements"):
        if parts.strip(" .").casefold() not in ("none", "n/a", "no", "-"):
            found[asset].append(Disturbance(at, "a test recorded a replacement"))
    return found


def approve(act: Act, software: ApprovedSoftware) -> None:
    act.require(*APPROVERS)
    if software.approved_at:
        raise Refused("This version is already approved.")
    sign(act, software, "Approved", authors=authors_of(software))
    software.approved_at = timezone.now()
    software.save()


def record_reading(
    act: Act, asset: Asset, program: str, release: str, checksum: str = "", read_at: datetime | None = None
) -> InstalledSoftware:
    act.require(*READERS)
    reading = InstalledSoftware(
        asset=asset,
        program=program,
        release=release,
        checksum=checksum,
        read_at=read_at or timezone.now(),
        read_by=str(act.user),
        signed=True,
    )
    reading.clean()
    reading.save()
    sign(act, reading, "Read from the equipment")
    return reading


def withdraw(act: Act, software: ApprovedSoftware | InstalledSoftware) -> None:
    """For a mistake, or a program that is gone. A finding that this closes waits for a second person."""
    act.require(*APPROVERS)
    software.retired = True
    software.save(update_fields=["retired"])


def _past(found: dict[int, list[Disturbance]], now: datetime) -> dict[int, list[Disturbance]]:
    past = {asset: [each for each in events if each.at <= now] for asset, events in found.items()}
    return {asset: events for asset, events in past.items() if events}


def _version(software: ApprovedSoftware | InstalledSoftware | None) -> str:
    if software is None:
        return ""
    return f"{software.release} (checksum {software.checksum})" if software.checksum else software.release
