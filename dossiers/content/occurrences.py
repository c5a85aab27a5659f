"""What the summary says of accidents, wrong-side failures and the reports that they call for."""

from collections import Counter
from collections.abc import Iterator

from dossiers.content import words
from dossiers.document.casework import OccurrenceEntry, Report
from dossiers.document.whole import Document, Matter
from hazards.occurrences.deadlines import OPEN

NOUNS = {"accident": "accident", "wrong_side": "wrong-side failure", "other": "occurrence"}
REPORTS = {
    "overdue": "overdue",
    "undecided": "undecided",
    "pending": "still to be sent",
    "partly_sent": "sent only in part",
    "to_follow": "to follow",
    "late": "sent late",
}


def is_settled(occurrence: OccurrenceEntry) -> bool:
    if not occurrence["investigated"]:
        return False
    if any(report["status"] in OPEN for report in occurrence["reports"]):
        return False
    return all(step["status"] == "done" for step in occurrence["follow_ups"])


def current(data: Document) -> list[OccurrenceEntry]:
    """Those of the period, and earlier ones that are not settled."""
    since = data["period"]["since"] if data["period"] else ""
    return [each for each in data["occurrences"] if each["at"] >= since or not is_settled(each)]


def overdue_reports(data: Document) -> list[Report]:
    reports = (report for each in data["occurrences"] for report in each["reports"])
    return [report for report in reports if report["status"] == "overdue"]


def standing(occurrence: OccurrenceEntry) -> str:
    """Its kind and its harm: `accident, 2 injured`."""
    return ", ".join(filter(None, [NOUNS[occurrence["kind"]], harm([occurrence])]))


def harm(occurrences: list[OccurrenceEntry]) -> str:
    killed = sum(each["killed"] or 0 for each in occurrences)
    injured = sum(each["injured"] or 0 for each in occurrences)
    return words.tally(Counter(killed=killed, injured=injured), {"killed": "killed", "injured": "injured"})


def _is_of_unknown_harm(occurrence: OccurrenceEntry) -> bool:
    if occurrence["kind"] != "accident" or harm([occurrence]):
        return False
    return None in (occurrence["killed"], occurrence["injured"])


def counted_in_words(data: Document) -> Iterator[tuple[str, str]]:
    """Every accident and wrong-side failure on record is in one of these, which each have a tone."""
    now = current(data)
    for kind in "accident", "wrong_side":
        if same := [each for each in now if each["kind"] == kind]:
            days = words.some([words.day(day) for day in sorted({each["at"][:10] for each in same})])
            hurt = f", with {told}" if (told := harm(same)) else ""
            if unknown := sum(map(_is_of_unknown_harm, same)):
                hurt += f"; whether anyone was hurt in {'it' if len(same) == 1 else f'{unknown:,} of them'}"
                hurt += " is not on record"
            tone = "warn" if all(map(is_settled, same)) else "bad"
            yield tone, f"{words.count(len(same), NOUNS[kind])} occurred, on {days}{hurt}."
        if earlier := sum(each["kind"] == kind for each in data["occurrences"]) - len(same):
            yield "warn", f"Before the period: {words.count(earlier, NOUNS[kind])}, investigated and settled."


def points(data: Document) -> Iterator[tuple[str, str]]:
    yield from counted_in_words(data)
    reports = [report for each in data["occurrences"] for report in each["reports"]]
    if told := words.tally(Counter(report["status"] for report in reports), REPORTS):
        has_lapsed = any(report["lapsed"] for report in reports)
        yield "bad" if has_lapsed else "warn", f"Reports of occurrences to the regulator: {told}."
    if late := sum(
        step["status"] == "overdue" for each in data["occurrences"] for step in each["follow_ups"]
    ):
        yield "bad", words.count(late, "follow-up action is", "follow-up actions are") + " overdue."
    if unrepaired := sum(each["status"] == "open" for each in data["malfunctions"]):
        yield (
            "bad",
            words.count(unrepaired, "crossing malfunction is", "crossing malfunctions are")
            + " not repaired.",
        )
    if overdue := sum(each["status"] == "overdue" for each in data["duties"]):
        yield "bad", words.count(overdue, "recurring duty is", "recurring duties are") + " overdue."


def matter(occurrence: OccurrenceEntry) -> Matter:
    unnamed = occurrence["asset"] not in occurrence["description"]
    where = ", ".join(filter(None, [occurrence["asset"] * unnamed, occurrence["place"]]))
    wrong = [
        occurrence["description"],
        f"It was at {where}" if where else "",
        _harm_in_words(occurrence),
        f"Cause: {occurrence['cause']}" if occurrence["cause"] else "",
    ]
    doing = [*_reports_in_words(occurrence["reports"]), _investigation(occurrence)]
    for step in occurrence["follow_ups"]:
        if step["status"] != "done":
            doing.append(words.assignment(step["title"], step["responsible"], step["due"], step["status"]))
    return Matter(
        title=f"{NOUNS[occurrence['kind']].capitalize()} on {words.moment(occurrence['at'])}",
        wrong=words.paragraph(wrong),
        doing=words.paragraph(doing),
        fix="",
        section="occurrences",
    )


def _harm_in_words(occurrence: OccurrenceEntry) -> str:
    if occurrence["kind"] != "accident":
        return ""
    if told := harm([occurrence]):
        return f"People harmed: {told}"
    if _is_of_unknown_harm(occurrence):
        return "Whether anyone was hurt is not on record"
    return "Nobody was hurt"


def _reports_in_words(reports: list[Report]) -> Iterator[str]:
    for report in sorted(reports, key=lambda each: each["status"] != "overdue"):
        name = f"The report under 49 CFR {report['citation']}"
        if report["status"] == "overdue":
            yield f"{name} is overdue: it was due on {words.moment(report['due'])}"
        elif report["status"] in ("pending", "partly_sent") and report["due"]:
            yield f"{name} is due by {words.moment(report['due'])}"
        for sent in report["sent"]:
            late = ", late" if report["status"] == "late" else ""
            yield f"{name} went to {sent['to']} on {words.moment(sent['at'])}{late}"
    if undecided := [each for each in reports if each["status"] == "undecided"]:
        lapsed = "; a deadline has passed" if any(each["lapsed"] for each in undecided) else ""
        citations = words.joined(list(dict.fromkeys(each["citation"] for each in undecided)))
        yield f"Nobody has decided whether a report is owed under 49 CFR {citations}{lapsed}"


def _investigation(occurrence: OccurrenceEntry) -> str:
    if occurrence["investigated"]:
        return f"Its investigation ended on {words.day(occurrence['investigated'])}"
    if occurrence["investigator"]:
        return f"It is being investigated by {occurrence['investigator']}"
    return "No investigator is named"
