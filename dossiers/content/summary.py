"""What a dossier's data comes to: its headline, its figures, and a point for each kind of news."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sized
from itertools import groupby

from compliance.coverage import FUNCTIONS
from dossiers.content import occurrences, points
from dossiers.content.words import count, joined
from dossiers.document.whole import Document, Figure, Point, Summary, Verification, counted
from hazards.models.status import REMOVED

HEADINGS = {"bad": "Needs action", "warn": "To watch", "unknown": "Not known", "good": "In order"}
LEDGER_FAULT = (
    "The agency's ledger failed its last verification, so these records may have been tampered with."
)


def of(data: Document) -> Summary:
    found = [
        Point(tone=tone, text=text, section=section)
        for section, tell in points.TELLERS.items()
        if section in counted(data)
        for tone, text in tell(data)
    ]
    found.sort(key=lambda point: list(HEADINGS).index(point["tone"]))
    return Summary(headline=_worst(data) or _headline(found), figures=list(_figures(data)), points=found)


def with_ledger_fault(summary: Summary, verification: Verification | None) -> Summary:
    """A fault in the history puts all else in doubt. It is as of printing, and so not in the data."""
    if not (verification and verification["fault"]):
        return summary
    fault = Point(tone="bad", text=LEDGER_FAULT, section="limits")
    return {**summary, "headline": LEDGER_FAULT, "points": [fault, *summary["points"]]}


def grouped(found: Iterable[Point]) -> list[tuple[str, str, list[Point]]]:
    return [(tone, HEADINGS[tone], list(same)) for tone, same in groupby(found, lambda each: each["tone"])]


def _worst(data: Document) -> str:
    kinds = Counter(each["kind"] for each in occurrences.current(data))
    numbers = {
        "accident": kinds["accident"],
        "wrong-side failure": kinds["wrong_side"],
        "open unsafe finding": len(points.unsafe_findings(data)),
        "overdue report": len(occurrences.overdue_reports(data)),
    }
    told = [count(number, noun) for noun, number in numbers.items() if number] or _next_worst(data)
    return f"The records show {joined(told)}." if told else ""


def _next_worst(data: Document) -> list[str]:
    told = []
    if hazards := points.undecided_hazards(data):
        told.append(f"{count(len(hazards), 'hazard')} at {points.risk_levels(hazards)} risk")
    if unmet := sum(len(gaps) for _, gaps in points.unmet_requirements(data)):
        told.append(f"{count(unmet, 'requirement')} not met")
    return told


def _headline(found: list[Point]) -> str:
    tones = Counter(point["tone"] for point in found)
    if tones["bad"]:
        return count(tones["bad"], "matter needs", "matters need") + " action."
    if tones["unknown"]:
        return "Nothing on record calls for action, but the records are not complete."
    if tones["warn"]:
        return "Nothing on record calls for action, but some matters bear watching."
    return "Nothing on record calls for action."


def _figure(label: str, among: Sized, number: int, is_bad: bool) -> Figure:
    """A dash stands where there is nothing to count, because 0 would read as good news."""
    if not len(among):
        return Figure(label=label, value="–", of=0, tone="unknown")
    return Figure(label=label, value=f"{number:,}", of=len(among), tone="bad" if is_bad else "neutral")


def _with_doubt(figure: Figure, number: int, state: str) -> Figure:
    """A low count is no comfort while some could not be judged."""
    if not number:
        return figure
    tone = "bad" if figure["tone"] == "bad" else "unknown"
    return {**figure, "label": f"{figure['label']}, and {number:,} {state}", "tone": tone}


def _figures(data: Document) -> Iterator[Figure]:
    sections = counted(data)
    if "conditions" in sections:
        unsafe = sum(row["condition"] == "unsafe" for row in data["conditions"])
        unknown = sum(row["condition"] == "unknown" for row in data["conditions"])
        figure = _figure("assets unsafe", data["conditions"], unsafe, bool(unsafe))
        yield _with_doubt(figure, unknown, "not known")
    if "hazards" in sections:
        grave = sum(each["grave"] for each in data["hazards"])
        unrated = sum(not each["risk"] and each["status"] not in REMOVED for each in data["hazards"])
        figure = _figure("hazards at the highest risks", data["hazards"], grave, bool(grave))
        yield _with_doubt(figure, unrated, "not rated")
    if "findings" in sections:
        still_open = points.statuses(data["findings"])["open"]
        yield _figure("findings open", data["findings"], still_open, bool(still_open))
    if "tests" in sections:
        wrong = sum(row["status"] not in ("ok", "due_soon", "out_of_service") for row in data["due"])
        yield _figure("tests not in order", data["due"], wrong, bool(wrong))
    if "punctuality" in sections:
        yield _on_time(data)
    if "coverage" in sections:
        yield _functions_met(data)


def _on_time(data: Document) -> Figure:
    label = "of due dates met"
    rate = data["punctuality"]["overall"] if data["punctuality"] else None
    if not rate:
        return Figure(label=label, value="–", of=0, tone="unknown")
    return Figure(
        label=label, value=f"{rate['percent']:g}%", of=0, tone="warn" if rate["late"] else "neutral"
    )


def _functions_met(data: Document) -> Figure:
    systems = [
        points.statuses(each["coverage"]) for each in data["systems"] if each["catalogue"] == FUNCTIONS
    ]
    weakest = min(systems, key=lambda counts: (not counts["gap"], counts["met"]), default=Counter())
    label = "PTC functions met " + ("by the weakest system" if len(systems) > 1 else "on evidence")
    return _figure(label, range(weakest.total()), weakest["met"], bool(weakest["gap"]))
