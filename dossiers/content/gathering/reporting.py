"""Occurrences with their reports, crossing malfunctions, and recurring duties, as a dossier holds them."""

from collections import Counter
from collections.abc import Iterator

from assets.models import Asset, Line
from compliance.duties.schedule import calendar, with_submissions
from dossiers.integrity.proof import Json
from hazards.models import Occurrence
from hazards.models.malfunctions import Malfunction
from hazards.occurrences.deadlines import Deadline, duties, with_clocks
from records import clock
from records.framework.display import plain

WORDS = {
    "overdue": "overdue",
    "undecided": "undecided",
    "pending": "still to be sent",
    "partly_sent": "sent only in part",
    "to_follow": "to follow",
    "late": "sent late",
}


def occurrence(record: Occurrence) -> Json:
    return {
        "at": plain(record.occurred_at, record.zone),
        "description": record.description,
        "asset": str(record.asset or ""),
        "place": record.place,
        "injured": record.injured,
        "killed": record.killed,
        "cause": record.cause,
        "reports": [_report(each) for each in duties(record)],
    }


def gather(line: Line, asset: Asset | None) -> Json:
    """What is under no hazard. Occurrences of a hazard are with that hazard."""
    now = clock.now(line.zone)
    occurrences = with_clocks().filter(own_line=line, hazard=None, discovered_at__lte=now)
    malfunctions = Malfunction.objects.filter(crossing__line=line, received_at__lte=now)
    recurring = with_submissions().filter(line=line)
    if asset:
        occurrences, recurring = occurrences.filter(asset=asset), recurring.filter(asset=asset)
        malfunctions = malfunctions.filter(crossing=asset)
    entries = sorted(map(occurrence, occurrences), key=lambda each: not _is_overdue(each))
    return {
        "occurrences": entries,
        "malfunctions": [_malfunction(each) for each in malfunctions.select_related("crossing__line")],
        "duties": [
            {
                "duty": each.what,
                "asset": str(each.duty.asset or ""),
                "citation": each.duty.citation,
                "owner": each.duty.owner,
                "due": plain(each.due),
                "status": each.status,
            }
            for each in calendar(recurring)
        ],
    }


def points(data: Json) -> Iterator[tuple[str, str]]:
    """For the summary: each with its tone."""
    alone = data.get("reporting") or {}
    occurrences = [each for hazard in data["hazards"] for each in hazard.get("occurrences", [])]
    reports = [report for each in [*occurrences, *alone.get("occurrences", [])] for report in each["reports"]]
    counts = Counter(report["status"] for report in reports)
    if told := ", ".join(f"{counts[status]:,} {word}" for status, word in WORDS.items() if counts[status]):
        yield "bad" if counts["overdue"] else "warn", f"Reports of occurrences to the regulator: {told}."
    if unrepaired := sum(each["status"] == "open" for each in alone.get("malfunctions", [])):
        yield "bad", f"Crossing malfunctions that are not repaired: {unrepaired:,}."
    if overdue := sum(each["status"] == "overdue" for each in alone.get("duties", [])):
        yield "bad", f"Recurring duties that are overdue: {overdue:,}."


def _is_overdue(entry: Json) -> bool:
    return any(report["status"] == "overdue" for report in entry["reports"])


def _report(duty: Deadline) -> Json:
    zone = duty.occurrence.zone
    return {
        "citation": duty.citation,
        "duty": duty.duty,
        "status": duty.status,
        "due": plain(duty.due, zone),
        "sent": [{"at": plain(each.sent_at, zone), "to": each.recipient} for each in duty.reports],
        "still_to_tell": duty.still_to_tell if duty.reports else "",
        "not_owed": f"Signed by {duty.waiver.signed_by}: {duty.waiver.ground}" if duty.waiver else "",
        "confirmed": not duty.unconfirmed,
    }


def _malfunction(record: Malfunction) -> Json:
    return {
        "crossing": " ".join(filter(None, [record.crossing.code, record.highway, record.dot_number])),
        "kind": record.get_kind_display(),
        "received": plain(record.received_at, record.zone),
        "repaired": plain(record.repaired_at, record.zone) if record.status == "repaired" else "",
        "status": record.status,
    }
