"""What each rule asks a report to say, filled in from the record. It is not the official form."""

from typing import NamedTuple

from hazards.models import Occurrence
from hazards.occurrences.deadlines import Deadline, duties
from hazards.occurrences.thresholds import frequency, threshold_of
from records.framework.display import plain

NOTICE = "This worksheet is not the official form, and Railcase sends nothing to anyone."


class Sheet(NamedTuple):
    """`items` pairs each thing asked with what is on record, or with nothing to be written in."""

    duty: Deadline
    items: list[tuple[str, str]]


def worksheet(occurrence: Occurrence) -> list[Sheet]:
    known = _on_record(occurrence)
    return [
        Sheet(duty, [(asked, known[name] if name else "") for asked, name in duty.rule.asks])
        for duty in duties(occurrence)
        if duty.due and duty.status != "not_owed"
    ]


def _on_record(occurrence: Occurrence) -> dict[str, str]:
    line, asset = occurrence.line, occurrence.asset
    place = [plain(occurrence.occurred_at, occurrence.zone), line.name or line.code, occurrence.place]
    if asset:
        place += [str(asset.location or ""), asset.marker]
    return {
        "railroad": line.agency,
        "when_and_where": ", ".join(filter(None, place)),
        "circumstances": "\n".join(filter(None, [occurrence.description, occurrence.circumstances])),
        "casualties": f"Killed: {_count(occurrence.killed)}. Injured: {_count(occurrence.injured)}.",
        "damage": "" if occurrence.damage_usd is None else f"${occurrence.damage_usd:,}",
        "equipment": f"{asset.get_kind_display()} {asset} {asset.name}".strip() if asset else "",
        "dot_number": asset.dot_number if asset else "",
        "cause": occurrence.cause,
        "actions": "\n".join(f"{each} ({each.status})" for each in occurrence.follow_ups.all()),
        "frequency": frequency_in_words(occurrence),
    }


def frequency_in_words(occurrence: Occurrence) -> str:
    if occurrence.hazard is None:
        return ""
    threshold = threshold_of(occurrence.hazard)
    if not (threshold.tolerated and threshold.days):
        return f"{occurrence.hazard}: {threshold}."
    return (
        f"{occurrence.hazard}: {threshold}. With this one there were {frequency(occurrence, threshold.days)}."
    )


def _count(people: int | None) -> str:
    return "not known" if people is None else str(people)
