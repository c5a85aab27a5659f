"""Occurrences with their reports, crossing malfunctions, and recurring duties, as a dossier holds them."""

from typing import Literal

from django.db.models import Q, QuerySet

from compliance.duties.schedule import calendar, with_submissions
from dossiers.document.casework import DutyEntry, MalfunctionEntry, OccurrenceEntry, Report, Sent, Step
from dossiers.document.whole import Document
from dossiers.scope import Scope
from hazards.models import Hazard, Occurrence
from hazards.models.malfunctions import Malfunction
from hazards.occurrences.deadlines import Deadline, duties, with_clocks
from records import clock
from records.framework.display import plain

WORST_FIRST = ("accident", "wrong_side", "other")


def gather(data: Document, scope: Scope, hazards: QuerySet[Hazard]) -> None:
    line, asset, now = scope.line, scope.asset, clock.now(scope.line.zone)
    bearing = Occurrence.on(line)
    if scope.hazard or asset:
        bearing = Q(hazard__in=hazards) | Q(asset=asset) if asset else Q(hazard__in=hazards)
    occurred = with_clocks().filter(bearing, discovered_at__lte=now).prefetch_related("follow_ups", "asset")
    newest_first = [_occurrence(each) for each in occurred.order_by("-occurred_at", "-pk")]
    data["occurrences"] = sorted(newest_first, key=_harm)
    if scope.hazard:
        return
    malfunctions = Malfunction.objects.filter(crossing__line=line, received_at__lte=now)
    recurring = with_submissions().filter(line=line)
    if asset:
        malfunctions, recurring = malfunctions.filter(crossing=asset), recurring.filter(asset=asset)
    data["malfunctions"] = [_malfunction(each) for each in malfunctions.select_related("crossing__line")]
    data["duties"] = [
        DutyEntry(
            duty=each.what,
            asset=str(each.duty.asset or ""),
            citation=each.duty.citation,
            owner=each.duty.owner,
            due=plain(each.due),
            status=each.status,
        )
        for each in calendar(recurring)
    ]


def _harm(entry: OccurrenceEntry) -> tuple[int, int, int]:
    return WORST_FIRST.index(entry["kind"]), -(entry["killed"] or 0), -(entry["injured"] or 0)


def _kind(record: Occurrence) -> Literal["accident", "wrong_side", "other"]:
    if record.accident or record.impact or record.injured or record.killed:
        return "accident"
    if record.signal_failure or record.activation_failure:
        return "wrong_side"
    return "other"


def _occurrence(record: Occurrence) -> OccurrenceEntry:
    return OccurrenceEntry(
        occurrence=record.pk,
        kind=_kind(record),
        at=plain(record.occurred_at, record.zone),
        description=record.description,
        hazard=record.hazard.code if record.hazard else "",
        asset=record.asset.code if record.asset else "",
        place=record.place,
        injured=record.injured,
        killed=record.killed,
        cause=record.cause,
        investigator=record.investigator,
        investigated=plain(record.investigated_on),
        reports=[_report(each) for each in duties(record)],
        follow_ups=[
            Step(title=f.title, responsible=f.owner, status=f.status, due=plain(f.due), done=plain(f.done_on))
            for f in record.follow_ups.all()
        ],
    )


def _report(duty: Deadline) -> Report:
    zone = duty.occurrence.zone
    return Report(
        citation=duty.citation,
        duty=duty.duty,
        status=duty.status,
        due=plain(duty.due, zone),
        lapsed=duty.has_lapsed,
        sent=[Sent(at=plain(each.sent_at, zone), to=each.recipient) for each in duty.reports],
        still_to_tell=duty.still_to_tell if duty.reports else "",
        not_owed=f"Signed by {duty.waiver.signed_by}: {duty.waiver.ground}" if duty.waiver else "",
        confirmed=not duty.unconfirmed,
    )


def _malfunction(record: Malfunction) -> MalfunctionEntry:
    return MalfunctionEntry(
        crossing=" ".join(filter(None, [record.crossing.code, record.highway, record.dot_number])),
        kind=record.get_kind_display(),
        received=plain(record.received_at, record.zone),
        repaired=plain(record.repaired_at, record.zone) if record.status == "repaired" else "",
        status=record.status,
    )
