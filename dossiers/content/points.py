"""The summary's points: a sentence, with its tone, for each kind of news in each section."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from textwrap import shorten
from typing import TypedDict

from dossiers.content import occurrences
from dossiers.content.words import count, joined, tally, uncapitalized
from dossiers.document.casework import CoverageRow, FindingEntry, HazardEntry, SystemEntry
from dossiers.document.whole import Document
from hazards.models.status import REMOVED, SETTLED

Told = Iterator[tuple[str, str]]
MOST_OBSERVED = 5


class HasStatus(TypedDict):
    status: str


def statuses(rows: Iterable[HasStatus]) -> Counter[str]:
    return Counter(row["status"] for row in rows)


def _named(data: Document, section: str, names: list[str]) -> str:
    """The first few, unless their section was left out."""
    if section in data["left_out"]:
        return "."
    shown: list[str] = []
    for name in names:
        is_last = len(shown) == len(names) - 1
        if shown and not is_last and len("; ".join([*shown, name])) > 120:
            break
        shown.append(shorten(name, 120, placeholder="…"))
    more = len(names) - len(shown)
    return f": {'; '.join(shown).rstrip('.')}" + (f"; and {more:,} more." if more else ".")


def unsafe_findings(data: Document) -> list[FindingEntry]:
    return [each for each in data["findings"] if each["status"] == "open" and each["severity"] == "unsafe"]


def _conditions(data: Document) -> Told:
    rows = data["conditions"]
    counts = Counter(row["condition"] for row in rows)
    unsafe = [row["asset"] for row in rows if row["condition"] == "unsafe"]
    # Where the dossier has the findings behind them, those say so, and the matter is counted once.
    if unsafe and not unsafe_findings(data):
        yield (
            "bad",
            f"{count(len(unsafe), 'asset is', 'assets are')} unsafe{_named(data, 'conditions', unsafe)}",
        )
    words = {
        "restricted": "restricted",
        "attention": "in need of attention",
        "out_of_service": "out of service",
    }
    if told := tally(counts, words):
        yield "warn", f"Assets: {told}."
    if counts["unknown"]:
        yield "unknown", f"The condition of {count(counts['unknown'], 'asset')} is not known."
    if seen := observed(data):
        yield "warn", seen


def observed(data: Document) -> str:
    """Titles that begin alike, up to a colon or a comma, are counted as one thing."""
    heads = sorted({re.split("[:,] ", each["title"])[0] for each in data["observed"]}, key=len)
    assets: dict[str, dict[str, None]] = defaultdict(dict)
    for each in data["observed"]:
        head = next(head for head in heads if re.match(rf"{re.escape(head)}(?!\w)", each["title"]))
        assets[head] |= dict.fromkeys(each["assets"])
    if not assets:
        return ""
    if "conditions" in data["left_out"]:
        return (
            f"Reports and log books note something of {count(len(set().union(*assets.values())), 'asset')}."
        )
    seen = []
    for head, codes in sorted(assets.items(), key=lambda pair: -len(pair[1])):
        which = joined(list(codes)) if len(codes) <= 2 else count(len(codes), "asset")
        seen.append(f"{uncapitalized(shorten(head, 80, placeholder='…'))} ({which})")
    rest = [f"and {count(len(seen[MOST_OBSERVED:]), 'other thing')}"] if seen[MOST_OBSERVED:] else []
    return f"Reports and log books note: {'; '.join([*seen[:MOST_OBSERVED], *rest])}."


def _work(data: Document) -> Told:
    counts = statuses(data["orders"])
    if told := tally(counts, {"overdue": "overdue", "open": "open and not yet due"}):
        yield "bad" if counts["overdue"] else "warn", f"Work orders: {told}."
    counts = statuses(data["alerts"])
    if told := tally(
        counts, {"escalated": "escalated and still unanswered", "unacknowledged": "not acknowledged yet"}
    ):
        yield "bad" if counts["escalated"] else "warn", f"Alerts: {told}."


def _indicators(data: Document) -> Told:
    if missed := [
        uncapitalized(each["indicator"]) for each in data["indicators"] if each["status"] == "off_target"
    ]:
        told = count(len(missed), "indicator is", "indicators are")
        yield "warn", f"{told} off target{_named(data, 'indicators', missed)}"


def _clearances(data: Document) -> Told:
    words = {"rejected": "rejected", "waiting": "waiting for a second person"}
    if told := tally(counts := statuses(data["clearances"]), words):
        tone = "bad" if counts["rejected"] else "warn"
        yield tone, f"Changes that cleared bad news with no new measurement: {told}."


def undecided_hazards(data: Document) -> list[HazardEntry]:
    return [each for each in data["hazards"] if each["grave"] and each["status"] not in (*SETTLED, *REMOVED)]


def risk_levels(hazards: list[HazardEntry]) -> str:
    return " or ".join(dict.fromkeys(str(each["risk"]).lower() for each in hazards))


def grave_risks(data: Document) -> str:
    if not (hazards := undecided_hazards(data)):
        return ""
    names = _named(data, "hazards", [f"{each['hazard']} {each['title']}" for each in hazards])
    return f"{count(len(hazards), 'hazard is', 'hazards are')} at {risk_levels(hazards)} risk{names}"


def unmet_requirements(data: Document) -> Iterator[tuple[SystemEntry, list[CoverageRow]]]:
    """Only of the rules that bind the line."""
    for system in data["systems"]:
        gaps = [row for row in system["coverage"] if row["status"] == "gap"]
        if gaps and not system.get("benchmark"):
            yield system, gaps


def _hazards(data: Document) -> Told:
    hazards = [each for each in data["hazards"] if each["status"] not in REMOVED]

    def named(rows: list[HazardEntry]) -> str:
        return _named(data, "hazards", [f"{each['hazard']} {each['title']}" for each in rows])

    if not hazards:
        yield "unknown", "No hazard has been logged here."
    grave = [each for each in hazards if each["grave"]]
    decided = [each for each in grave if each["status"] in SETTLED]
    if told := grave_risks(data):
        yield "bad", told
    if reopened := [each for each in hazards if each["status"] == "reopened"]:
        told = count(len(reopened), "hazard has reopened and needs", "hazards have reopened and need")
        yield "bad", f"{told} a new decision{named(reopened)}"
    if late := sum(control["overdue"] for each in hazards for control in each["controls"]):
        yield "bad", f"{count(late, 'control is', 'controls are')} overdue and not verified."
    if decided:
        yield (
            "warn",
            f"{count(len(decided), 'grave risk was', 'grave risks were')} signed off{named(decided)}",
        )
    if unrated := [each for each in hazards if not each["risk"]]:
        yield "unknown", f"{count(len(unrated), 'hazard has', 'hazards have')} no rating{named(unrated)}"
    if hazards and not (grave or reopened or unrated):
        rest = sum(each["status"] not in SETTLED for each in hazards)
        if rest:
            yield "warn", f"{count(rest, 'lesser hazard is', 'lesser hazards are')} not closed or accepted."
        else:
            yield "good", "Every logged hazard is closed or accepted, on a signature that still holds."


def _findings(data: Document) -> Told:
    findings, counts = data["findings"], statuses(data["findings"])
    # The findings come in order of danger, and so do their checks. Every check is named.
    checks = Counter(each["check"] for each in findings if each["status"] == "open")
    if checks:
        told = count(counts["open"], "finding is", "findings are") + " open"
        names = "; ".join(f"{uncapitalized(check)} ({number:,})" for check, number in checks.items())
        yield "bad", f"{told}." if "findings" in data["left_out"] else f"{told}: {names}."
    if stale := sum(bool(each["lapses"]) for each in findings):
        yield "warn", f"The evidence of {count(stale, 'open finding')} is stale, and must be checked again."
    if counts["dismissed"]:
        told = count(counts["dismissed"], "finding was", "findings were")
        yield "warn", f"{told} dismissed on a signature, not corrected."
    unconfirmed = sum(each["status"] == "closed" and not each["confirmed"] for each in findings)
    if unconfirmed:
        yield (
            "warn",
            f"{count(unconfirmed, 'finding has', 'findings have')} closed on a change not yet confirmed.",
        )
    if earned := counts["closed"] - unconfirmed:
        yield "good", count(earned, "finding has", "findings have") + " closed on current evidence."
    if not findings and data["kind"] == "hazard":
        yield "unknown", "No finding is linked to the hazard, so no check watches it."
    elif not findings and data["kind"] != "coverage":
        yield "unknown", "No check has raised a finding. What was never checked raises none."


def _occupancy(data: Document) -> Told:
    """A day with no log is never clean, so nothing here is ever in order."""
    if not (found := data["occupancy"]):
        return
    ranking = found["ranking"]
    if losing := [row["circuit"] for row in found["ranking"] if row["los"] or row["nrb"]]:
        times = count(sum(row["los"] + row["nrb"] for row in ranking), "time")
        told = f"{count(len(losing), 'track circuit')} lost a train, {times} in all"
        yield "bad", told + _named(data, "occupancy", losing)
    counts = Counter(declared=len(found["failures"]), undeclared=len(found["undeclared"]))
    if told := tally(counts, {"undeclared": "with no restriction declared", "declared": "under restriction"}):
        yield "bad", f"Failed circuits: {told}."
    counts = Counter(
        arb=sum(row["arb"] for row in ranking), to_review=sum(row["to_review"] for row in ranking)
    )
    if told := tally(counts, {"arb": "occupied with no train", "to_review": "doubtful and awaiting review"}):
        yield "warn", f"Other events in the occupancy logs: {told}."
    if not found["days_logged"]:
        yield "unknown", "No occupancy log was analyzed, so lost trains would go unseen."
    elif found["days_logged"] < found["days"]:
        yield "unknown", f"Occupancy logs cover only {found['days_logged']:,} of {found['days']:,} days."


def _tests(data: Document) -> Told:
    counts = statuses(data["due"])
    wrong = {
        "failed": "failed",
        "retest_required": "to be repeated after a change",
        "overdue": "overdue",
        "never_tested": "with no pass on record",
    }
    if not data["due"]:
        yield "unknown", "No asset that needs a periodic test is on record here."
    if told := tally(counts, wrong):
        yield "bad", f"Periodic tests: {told}."
    if told := tally(
        counts, {"due_soon": "due within 14 days", "out_of_service": "on assets out of service"}
    ):
        yield "warn", f"Periodic tests: {told}."
    if in_date := counts["ok"] + counts["due_soon"]:
        yield "good", f"Periodic tests that have passed and are in date: {in_date:,} of {len(data['due']):,}."


def _punctuality(data: Document) -> Told:
    if not (punctuality := data["punctuality"]):
        return
    gaps, rate = data["gaps"], punctuality["overall"]
    if gaps:
        still_open, longest = sum(not gap["met"] for gap in gaps), max(gap["days_late"] for gap in gaps)
        told = f"Testing had {count(len(gaps), 'gap')} in the period, of up to {count(longest, 'day')}"
        yield (
            ("bad", f"{told}; {count(still_open, 'is', 'are')} still open.")
            if still_open
            else ("warn", f"{told}.")
        )
    elif rate:
        yield "good", f"Every due date in the period was met ({rate['deadlines']:,})."
    if told := tally(Counter(punctuality["done"]), {"fail": "failed", "incomplete": "incomplete"}):
        yield "warn", f"Of the tests performed in the period: {told}."


def _coverage(data: Document) -> Told:
    """Counted by system and catalogue, because a total over several would mean nothing."""
    if not data["systems"]:
        yield "unknown", "No train control system has been assessed against any requirements."
    for tone, words in {
        "bad": {"gap": "not met"},
        "warn": {"partial": "partly met", "stale": "stale", "claimed": "only claimed"},
        "unknown": {"not_assessed": "not assessed"},
        "good": {"met": "met on evidence"},
    }.items():
        told = [
            f"{counted} on {part['name']} under {part['catalogue']}" + " (a benchmark)" * part["benchmark"]
            for part in data["systems"]
            if (counted := tally(statuses(part["coverage"]), words))
        ]
        if told:
            yield tone, f"Requirements: {'; '.join(told)}."
    if binding := data["unassessed"]:
        rules = count(len(binding), "binding rule is", "binding rules are")
        yield "unknown", f"{rules} not assessed at all{_named(data, 'coverage', binding)}"


def _recommendations(data: Document) -> Told:
    made = data["recommendations"]
    counts = statuses(made)
    counts["late"] = sum(step["status"] == "overdue" for each in made for step in each["steps"])
    counts["faulty"] = sum(bool(each["plan_faults"]) for each in made)
    words = {
        "reopened": "reopened",
        "open": "open",
        "blocked": "waiting on another",
        "not_tracked": "not tracked by any check",
        "faulty": "with a plan that falls short",
    }
    if told := tally(counts, words):
        late = f"; {count(counts['late'], 'corrective action is', 'corrective actions are')} overdue"
        tone = "bad" if counts["open"] or counts["reopened"] else "warn"
        yield tone, f"Recommendations: {told}{late if counts['late'] else ''}."
    if told := tally(counts, {"closed": "closed", "ready_to_close": "ready to close"}):
        yield "good", f"Recommendations: {told}."


def _equipment(data: Document) -> Told:
    if not (equipment := data["equipment"]):
        return
    if equipment["warnings"]:
        yield "warn", "Readings are drifting" + _named(data, "equipment", equipment["warnings"])
    if equipment["mix"]:
        yield {
            "mixed": ("warn", "The circuit mixes manufacturers, which calls for a compatibility assessment."),
            "unknown": ("unknown", "The maker of some of the circuit's equipment is not on record."),
            "single_make": ("good", "The circuit's bonds and modules are of one make."),
        }[equipment["mix"]]


def _mix(data: Document) -> Told:
    counts = statuses(data["configurations"])
    if not counts:
        yield "unknown", "No track circuit is on record."
    if counts["mixed"]:
        told = count(counts["mixed"], "track circuit mixes", "track circuits mix")
        yield "warn", f"{told} manufacturers, which calls for a compatibility assessment."
    if counts["unknown"]:
        yield "unknown", f"The make of {count(counts['unknown'], 'track circuit')} is not fully on record."


def _sheets(data: Document) -> Told:
    if data["kind"] == "line" and not data["runs"]:
        yield "unknown", "No analysis has been run, such as of braking distances."
    if stale := [run["title"] for run in data["runs"] if not run["current"]]:
        told = count(len(stale), "calculation is", "calculations are")
        yield "warn", f"{told} out of date{_named(data, 'sheets', stale)}"
    unknown = sum(row["verdict"] == "unknown" for run in data["runs"] for row in run["results"]["rows"])
    if unknown:
        yield "unknown", f"The calculations could not judge {count(unknown, 'item')}."


def _changes(data: Document) -> Told:
    if not (changes := data["changes"]):
        return
    if "problem" in changes:
        yield "bad", "The last issue could not be read, so changes since then are not known."
    if worse := sum(row["now_tone"] == "bad" != row["was_tone"] for row in changes["rows"]):
        yield "warn", f"Since the last issue, {count(worse, 'item has', 'items have')} come to need action."


def _limits(data: Document) -> Told:
    if data["unrecorded"]:
        yield "unknown", "Records began after this date, so its hazards, findings and coverage are not known."
    if cases := sum(row["count"] for row in data["flaws"]):
        yield (
            "unknown",
            f"The asset register has {cases:,} missing or doubtful {'entry' if cases == 1 else 'entries'}.",
        )


TELLERS: dict[str, Callable[[Document], Told]] = {
    "occurrences": occurrences.points,
    "conditions": _conditions,
    "occupancy": _occupancy,
    "hazards": _hazards,
    "findings": _findings,
    "work": _work,
    "indicators": _indicators,
    "clearances": _clearances,
    "tests": _tests,
    "punctuality": _punctuality,
    "coverage": _coverage,
    "recommendations": _recommendations,
    "equipment": _equipment,
    "mix": _mix,
    "sheets": _sheets,
    "changes": _changes,
    "limits": _limits,
}
