"""The first page: what is wrong, in order of danger, and what is being done about it, by whom and by when."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from assets.models import Asset, Line
from dossiers.content import occurrences, responses, words
from dossiers.content.gathering import stories, work
from dossiers.content.points import observed, unmet_requirements, unsafe_findings
from dossiers.document.casework import CoverageRow, FindingEntry, HazardEntry, SystemEntry
from dossiers.document.whole import Document, Matter
from hazards.models.status import SETTLED
from maintenance.judging.catalog import Catalog

MOST_MATTERS = 24
MOST_STORIES = 8
# A finding of these rules is a fault of one asset, which has a story. Others are told by their rule.
WITH_A_STORY = ("los", "nrb", "test_failed")
LOST_TRAINS = ("los", "nrb")
MOST_GAPS = 4


def opening(data: Document) -> str:
    """Counts every accident, overdue report and unsafe finding, however many there are."""
    told = [text for _, text in occurrences.counted_in_words(data)]
    if overdue := occurrences.overdue_reports(data):
        citations = words.joined(sorted({each["citation"] for each in overdue}))
        reports = words.count(len(overdue), "report to the regulator is", "reports to the regulator are")
        told.append(f"{reports} overdue, under 49 CFR {citations}.")
    kinds = []
    for check, same in _by_check(unsafe_findings(data)).items():
        which = words.count(len(same), "finding")
        if len(same) <= 2 and "findings" in data["sections"]:
            which = words.joined([each["subject"] for each in same])
        kinds.append(f"{words.uncapitalized(check)} ({which})")
    if kinds:
        told.append(f"Unsafe findings that are open: {'; '.join(kinds)}.")
    return " ".join([*told, observed(data)]).strip()


def of(data: Document, line: Line) -> list[Matter]:
    """Nothing is told from a section that the author left out. The opening still counts it."""
    printed = (tell for section, tell in _by_danger(data, line) if section in data["sections"])
    return [tell() for tell in islice(printed, MOST_MATTERS)]


def _by_danger(data: Document, line: Line) -> Iterator[tuple[str, Callable[[], Matter]]]:
    """Each is told only when it is wanted, since a story takes queries."""
    occurred = occurrences.current(data)
    for each in occurred:
        if each["kind"] == "accident":
            yield "occurrences", partial(occurrences.matter, each)
    failing, unsafe = _failing_assets(data), unsafe_findings(data)
    for code, own in failing.items():
        if own[0]["rule"] in LOST_TRAINS:
            yield "findings", partial(_story, data, line, code, own)
    for each in occurred:
        has_lapsed = any(report["lapsed"] for report in each["reports"])
        if each["kind"] == "wrong_side" or (each["kind"] == "other" and has_lapsed):
            yield "occurrences", partial(occurrences.matter, each)
    for code, own in failing.items():
        if own[0]["rule"] not in LOST_TRAINS:
            yield "findings", partial(_story, data, line, code, own)
    told = {each["finding"] for own in failing.values() for each in own}
    for same in _by_check([each for each in unsafe if each["finding"] not in told]).values():
        yield "findings", partial(_shortfall, data, same)
    for hazard in data["hazards"]:
        if is_a_matter(hazard):
            yield "hazards", partial(_hazard, hazard)
    for system, gaps in unmet_requirements(data):
        yield "coverage", partial(_unmet, system, gaps)
    lesser = [each for each in data["findings"] if each["status"] == "open" and each["severity"] != "unsafe"]
    for same in _by_check(lesser).values():
        yield "findings", partial(_shortfall, data, same)


def is_a_matter(hazard: HazardEntry) -> bool:
    return hazard["status"] == "reopened" or (hazard["grave"] and hazard["status"] not in SETTLED)


def _by_check(findings: list[FindingEntry]) -> dict[str, list[FindingEntry]]:
    found = defaultdict(list)
    for each in findings:
        found[each["check"]].append(each)
    return found


def _failing_assets(data: Document) -> dict[str, list[FindingEntry]]:
    """The unsafe findings of the assets that get a story, those that lost a train first."""
    found = defaultdict(list)
    for each in sorted(unsafe_findings(data), key=lambda each: each["rule"] not in LOST_TRAINS):
        if each["asset"] and each["rule"] in WITH_A_STORY:
            found[each["asset"]].append(each)
    return dict(islice(found.items(), MOST_STORIES))


def _story(data: Document, line: Line, code: str, findings: list[FindingEntry]) -> Matter:
    asset = Asset.everything.filter(line=line, code=code).order_by("retired", "-pk").first()
    loses_trains = findings[0]["rule"] in LOST_TRAINS
    worked_on = asset if "work" in data["sections"] else None
    happenings = list(work.happenings(worked_on)) if worked_on else []
    told = stories.tell(asset, Catalog(), loses_trains, happenings) if asset else []
    protection = [*_protection(data, code, loses_trains), *(work.protection(worked_on) if worked_on else [])]
    told = told or [words.prose(each["evidence"]) for each in findings]
    condition = next((row["condition"] for row in data["conditions"] if row["asset"] == code), "unsafe")
    still = "It is out of service" if condition == "out_of_service" else "It is still unsafe"
    open_now = words.joined([f"{words.uncapitalized(f['check'])}, {f['finding']}" for f in findings])
    told.append(
        f"{still} ({open_now})" + (": a passing shunt test does not clear lost trains" * loses_trains)
    )
    noun = asset.get_kind_display() if asset else "Asset"
    return Matter(
        title=f"{noun} {code} " + ("has lost trains" if loses_trains else "has failed a test"),
        wrong=words.paragraph(told),
        doing=words.paragraph([*protection, *responses.to_findings(data, findings)]),
        fix="",
        section="findings",
    )


def _protection(data: Document, code: str, loses_trains: bool) -> Iterator[str]:
    if not data["occupancy"]:
        return
    declared = [each for each in data["occupancy"]["failures"] if each["circuit"] == code]
    for failure in declared:
        yield f"It has been restricted since {words.moment(failure['declared'])}"
    if loses_trains and not declared:
        yield "No restriction has been declared for it"


def _shortfall(data: Document, findings: list[FindingEntry]) -> Matter:
    worst, subjects = findings[0], [each["subject"] for each in findings]
    wrong = [words.prose(worst["evidence"])]
    if len(findings) > 1:
        # Where the check measures no size, none is known to be the worst.
        first = f"The worst is {worst['subject']}" if worst["size"] else f"One is {worst['subject']}"
        wrong = [first, *wrong, f"Also open: {words.some(subjects[1:])}"]
    if worst["lapses"]:
        wrong.append("That result is stale, and must be checked again")
    which = subjects[0] if len(findings) == 1 else words.count(len(findings), "finding")
    return Matter(
        title=f"{worst['check']}: {which}",
        wrong=words.paragraph(wrong),
        doing=words.paragraph(responses.to_findings(data, findings)),
        fix=" ".join(each["text"] for each in data["options"] if each["rule"] == worst["rule"]),
        section="findings",
    )


def _hazard(hazard: HazardEntry) -> Matter:
    wrong = [
        f"Its risk is {hazard['risk'].lower()} ({hazard['rating']})"
        if hazard["risk"]
        else "It has no rating",
        "It has reopened, and needs a new decision" if hazard["status"] == "reopened" else "",
        f"At worst: {words.uncapitalized(hazard['mishap'])}" if hazard["mishap"] else "",
    ]
    return Matter(
        title=f"Hazard {hazard['hazard']}: {hazard['title']}",
        wrong=words.paragraph(wrong),
        doing=words.paragraph(responses.to_hazard(hazard)),
        fix="",
        section="hazards",
    )


def _unmet(system: SystemEntry, gaps: list[CoverageRow]) -> Matter:
    named = [
        f"{words.uncapitalized(row['text'].rstrip('.'))} ({row['requirement']})" for row in gaps[:MOST_GAPS]
    ]
    unmet = words.count(len(gaps), "requirement")
    rest = [f"and {len(gaps[MOST_GAPS:]):,} more"] if gaps[MOST_GAPS:] else []
    return Matter(
        title=f"{system['name']} does not meet {unmet} of {system['catalogue']}",
        wrong=f"Not met: {'; '.join([*named, *rest])}.",
        doing="",
        fix="",
        section="coverage",
    )
