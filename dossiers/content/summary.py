"""The first page: what a dossier's data comes to, with bad news first."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from textwrap import shorten
from typing import Any

from compliance.coverage import FUNCTIONS
from dossiers.content.gathering import reporting
from dossiers.integrity.proof import Json

HEADINGS = {"bad": "Needs action", "warn": "To watch", "unknown": "Not known", "good": "In order"}
Point = tuple[str, str]


def of(data: Json) -> Json:
    tellers = {
        "conditions": _conditions,
        "occupancy": _occupancy,
        "hazards": _hazards,
        "findings": _findings,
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
    counted = [name for name in (*data["sections"], *data["left_out"]) if name not in data["unrecorded"]]
    points = [
        {"tone": tone, "text": text, "section": section}
        for section, tell in tellers.items()
        if section in counted
        for tone, text in tell(data)
    ]
    points.sort(key=lambda point: list(HEADINGS).index(point["tone"]))
    return {"headline": _headline(points), "figures": list(_figures(data, counted)), "points": points}


def with_ledger_fault(summary: Json, verification: Json | None) -> Json:
    """A fault in the history puts all else in doubt. It is as of printing, and so not in the data."""
    if not (verification and verification["fault"]):
        return summary
    text = "The agency's ledger failed its last verification, so these records may have been tampered with."
    points = [{"tone": "bad", "text": text, "section": "limits"}, *summary["points"]]
    return summary | {"points": points, "headline": _headline(points)}


def grouped(points: Iterable[Json]) -> list[tuple[str, str, list[Json]]]:
    return [(tone, HEADINGS[tone], list(same)) for tone, same in groupby(points, lambda each: each["tone"])]


def _headline(points: list[Json]) -> str:
    tones = Counter(point["tone"] for point in points)
    if tones["bad"]:
        return _count(tones["bad"], "matter needs", "matters need") + " action."
    if tones["unknown"]:
        return "Nothing on record calls for action, but the records are not complete."
    return "Nothing on record calls for action" + (
        ", but some matters bear watching." if tones["warn"] else "."
    )


def _figures(data: Json, counted: list[str]) -> Iterator[Json]:
    """A dash stands where there is nothing to count, because 0 would read as good news."""

    def figure(label: str, rows: list[Any], count: int, bad: bool) -> Json:
        tone = "unknown" if not rows else "bad" if bad else "neutral"
        return {"label": label, "value": f"{count:,}" if rows else "–", "of": len(rows), "tone": tone}

    if "conditions" in counted:
        unsafe = sum(row["condition"] == "unsafe" for row in data["conditions"])
        yield figure("assets unsafe", data["conditions"], unsafe, bool(unsafe))
    if "hazards" in counted:
        grave = len(_grave(data))
        yield figure("hazards at the highest risks", data["hazards"], grave, bool(grave))
    if "findings" in counted:
        still_open = _statuses(data["findings"])["open"]
        yield figure("findings open", data["findings"], still_open, bool(still_open))
    if "tests" in counted:
        wrong = sum(row["status"] not in ("ok", "due_soon", "out_of_service") for row in data["due"])
        yield figure("tests not in order", data["due"], wrong, bool(wrong))
    if "punctuality" in counted:
        rate = data["punctuality"]["overall"]
        tone = "unknown" if not rate else "warn" if rate["late"] else "neutral"
        value = f"{rate['percent']:g}%" if rate else "–"
        yield {"label": "of due dates met", "value": value, "of": 0, "tone": tone}
    if "coverage" in counted:
        parts = [part["coverage"] for part in data["systems"] if part["catalogue"] == FUNCTIONS]
        rows: list[Json] = min(
            parts, key=lambda each: (not _statuses(each)["gap"], _statuses(each)["met"]), default=[]
        )
        label = "PTC functions met " + ("by the weakest system" if len(parts) > 1 else "on evidence")
        yield figure(label, rows, _statuses(rows)["met"], bool(_statuses(rows)["gap"]))


def _count(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def _statuses(rows: Iterable[Json]) -> Counter[str]:
    return Counter(row["status"] for row in rows)


def _tally(counts: Counter[str], words: dict[str, str]) -> str:
    return ", ".join(f"{counts[status]:,} {word}" for status, word in words.items() if counts[status])


def _named(data: Json, section: str, names: list[str], rest: tuple[str, str] = ("more", "more")) -> str:
    """The first few, unless their section was left out."""
    if section in data["left_out"]:
        return "."
    shown: list[str] = []
    for name in names:
        if shown and len("; ".join([*shown, name])) > 120:
            break
        shown.append(shorten(name, 120, placeholder="…"))
    more = len(names) - len(shown)
    return f": {'; '.join(shown).rstrip('.')}" + (f"; and {_count(more, *rest)}." if more else ".")


def _grave(data: Json) -> list[Json]:
    return [each for each in data["hazards"] if each["grave"]]


def _conditions(data: Json) -> Iterator[Point]:
    rows = data["conditions"]
    counts = Counter(row["condition"] for row in rows)
    unsafe = [row["asset"] for row in rows if row["condition"] == "unsafe"]
    # Where the dossier has the findings behind them, those say so, and the matter is counted once.
    if unsafe and not any(
        each["status"] == "open" and each.get("severity") == "unsafe" for each in data["findings"]
    ):
        yield (
            "bad",
            f"{_count(len(unsafe), 'asset is', 'assets are')} unsafe{_named(data, 'conditions', unsafe)}",
        )
    words = {
        "restricted": "restricted",
        "attention": "in need of attention",
        "out_of_service": "out of service",
    }
    if told := _tally(counts, words):
        yield "warn", f"Assets: {told}."
    if counts["unknown"]:
        yield "unknown", f"The condition of {_count(counts['unknown'], 'asset')} is not known."


def _clearances(data: Json) -> Iterator[Point]:
    words = {"rejected": "rejected", "waiting": "waiting for a second person"}
    if told := _tally(counts := _statuses(data["clearances"]), words):
        tone = "bad" if counts["rejected"] else "warn"
        yield tone, f"Changes that cleared bad news with no new measurement: {told}."


def _hazards(data: Json) -> Iterator[Point]:
    hazards = data["hazards"]

    def named(rows: list[Json]) -> str:
        return _named(data, "hazards", [f"{each['hazard']} {each['title']}" for each in rows])

    if not hazards:
        yield "unknown", "No hazard has been logged here."
    yield from reporting.points(data)
    grave = _grave(data)
    decided = [each for each in grave if each["status"] in ("accepted", "closed")]
    if undecided := [each for each in grave if each["status"] not in ("accepted", "closed")]:
        levels = " or ".join(dict.fromkeys(each["risk"].lower() for each in undecided))
        yield (
            "bad",
            f"{_count(len(undecided), 'hazard is', 'hazards are')} at {levels} risk{named(undecided)}",
        )
    if reopened := [each for each in hazards if each["status"] == "reopened"]:
        told = _count(len(reopened), "hazard has reopened and needs", "hazards have reopened and need")
        yield "bad", f"{told} a new decision{named(reopened)}"
    if late := sum(control.get("overdue", False) for each in hazards for control in each["controls"]):
        yield "bad", f"{_count(late, 'control is', 'controls are')} overdue and not verified."
    if decided:
        yield (
            "warn",
            f"{_count(len(decided), 'grave risk was', 'grave risks were')} signed off{named(decided)}",
        )
    if unrated := [each for each in hazards if not each["risk"]]:
        yield "unknown", f"{_count(len(unrated), 'hazard has', 'hazards have')} no rating{named(unrated)}"
    if hazards and not (grave or reopened or unrated):
        rest = sum(each["status"] not in ("accepted", "closed") for each in hazards)
        if rest:
            yield "warn", f"{_count(rest, 'lesser hazard is', 'lesser hazards are')} not closed or accepted."
        else:
            yield "good", "Every logged hazard is closed or accepted, on a signature that still holds."


def _findings(data: Json) -> Iterator[Point]:
    findings, counts = data["findings"], _statuses(data["findings"])
    checks = Counter(each["check"] for each in findings if each["status"] == "open").most_common()
    if checks:
        names = [
            f"{check[:1].lower() + check[1:] if check[1:2].islower() else check} ({n:,})"
            for check, n in checks
        ]
        yield (
            "bad",
            _count(counts["open"], "finding is", "findings are")
            + " open"
            + _named(data, "findings", names, ("other kind", "")),
        )
    if stale := sum(bool(each["lapses"]) for each in findings):
        yield "warn", f"The evidence of {_count(stale, 'open finding')} is stale, and must be checked again."
    if counts["dismissed"]:
        told = _count(counts["dismissed"], "finding was", "findings were")
        yield "warn", f"{told} dismissed on a signature, not corrected."
    unconfirmed = sum(each["status"] == "closed" and not each.get("confirmed", True) for each in findings)
    if unconfirmed:
        yield (
            "warn",
            f"{_count(unconfirmed, 'finding has', 'findings have')} closed on a change not yet confirmed.",
        )
    if earned := counts["closed"] - unconfirmed:
        yield "good", _count(earned, "finding has", "findings have") + " closed on current evidence."
    if not findings and data["kind"] == "hazard":
        yield "unknown", "No finding is linked to the hazard, so no check watches it."
    elif not findings and data["kind"] != "coverage":
        yield "unknown", "No check has raised a finding. What was never checked raises none."


def _occupancy(data: Json) -> Iterator[Point]:
    """A day with no log is never clean, so nothing here is ever in order."""
    found = data["occupancy"]

    def total(*kinds: str) -> int:
        return sum(row[kind] for row in found["ranking"] for kind in kinds)

    if losing := [row["circuit"] for row in found["ranking"] if row["los"] or row["nrb"]]:
        times = _count(total("los", "nrb"), "time")
        told = f"{_count(len(losing), 'track circuit')} lost a train, {times} in all"
        yield "bad", told + _named(data, "occupancy", losing)
    counts = Counter(declared=len(found["failures"]), undeclared=len(found["undeclared"]))
    if told := _tally(
        counts, {"undeclared": "with no restriction declared", "declared": "under restriction"}
    ):
        yield "bad", f"Failed circuits: {told}."
    counts = Counter(arb=total("arb"), to_review=total("to_review"))
    if told := _tally(counts, {"arb": "of false occupancy", "to_review": "doubtful and awaiting review"}):
        yield "warn", f"Other events in the occupancy logs: {told}."
    if not found["days_logged"]:
        yield "unknown", "No occupancy log was analysed, so lost trains would go unseen."
    elif found["days_logged"] < found["days"]:
        yield "unknown", f"Occupancy logs cover only {found['days_logged']:,} of {found['days']:,} days."


def _tests(data: Json) -> Iterator[Point]:
    counts = _statuses(data["due"])
    wrong = {
        "failed": "failed",
        "retest_required": "to be repeated after a change",
        "overdue": "overdue",
        "never_tested": "with no pass on record",
    }
    if not data["due"]:
        yield "unknown", "No asset that needs a periodic test is on record here."
    if told := _tally(counts, wrong):
        yield "bad", f"Periodic tests: {told}."
    if told := _tally(
        counts, {"due_soon": "due within 14 days", "out_of_service": "on assets out of service"}
    ):
        yield "warn", f"Periodic tests: {told}."
    if in_date := counts["ok"] + counts["due_soon"]:
        yield "good", f"Periodic tests that have passed and are in date: {in_date:,} of {len(data['due']):,}."


def _punctuality(data: Json) -> Iterator[Point]:
    gaps, rate = data["gaps"], data["punctuality"]["overall"]
    if gaps:
        still_open, longest = sum(not gap["met"] for gap in gaps), max(gap["days_late"] for gap in gaps)
        told = f"Testing had {_count(len(gaps), 'gap')} in the period, of up to {_count(longest, 'day')}"
        yield (
            ("bad", f"{told}; {_count(still_open, 'is', 'are')} still open.")
            if still_open
            else ("warn", f"{told}.")
        )
    elif rate:
        yield "good", f"Every due date in the period was met ({rate['deadlines']:,})."
    if told := _tally(Counter(data["punctuality"]["done"]), {"fail": "failed", "incomplete": "incomplete"}):
        yield "warn", f"Of the tests performed in the period: {told}."


def _coverage(data: Json) -> Iterator[Point]:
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
            f"{tally} on {part['name']} under {part['catalogue']}" + " (a benchmark)" * part["benchmark"]
            for part in data["systems"]
            if (tally := _tally(_statuses(part["coverage"]), words))
        ]
        if told:
            yield tone, f"Requirements: {'; '.join(told)}."
    if binding := data["unassessed"]:
        rules = _count(len(binding), "binding rule is", "binding rules are")
        yield "unknown", f"{rules} not assessed at all{_named(data, 'coverage', binding)}"


def _recommendations(data: Json) -> Iterator[Point]:
    made = data["recommendations"]
    counts = _statuses(made)
    counts["late"] = sum(step["status"] == "overdue" for each in made for step in each.get("steps", []))
    counts["faulty"] = sum(bool(each.get("plan_faults")) for each in made)
    words = {
        "reopened": "reopened",
        "open": "open",
        "blocked": "waiting on another",
        "not_tracked": "not tracked by any check",
        "faulty": "with a plan that falls short",
    }
    if told := _tally(counts, words):
        late = f"; {_count(counts['late'], 'corrective action is', 'corrective actions are')} overdue"
        tone = "bad" if counts["open"] or counts["reopened"] else "warn"
        yield tone, f"Recommendations: {told}{late if counts['late'] else ''}."
    if told := _tally(counts, {"closed": "closed", "ready_to_close": "ready to close"}):
        yield "good", f"Recommendations: {told}."


def _equipment(data: Json) -> Iterator[Point]:
    equipment = data["equipment"]
    if equipment["warnings"]:
        yield "warn", "Readings are drifting" + _named(data, "equipment", equipment["warnings"])
    if equipment["mix"]:
        yield {
            "mixed": ("warn", "The circuit mixes manufacturers, which calls for a compatibility assessment."),
            "unknown": ("unknown", "The maker of some of the circuit's equipment is not on record."),
            "single_make": ("good", "The circuit's bonds and modules are of one make."),
        }[equipment["mix"]]


def _mix(data: Json) -> Iterator[Point]:
    counts = _statuses(data["configurations"])
    if not counts:
        yield "unknown", "No track circuit is on record."
    if counts["mixed"]:
        told = _count(counts["mixed"], "track circuit mixes", "track circuits mix")
        yield "warn", f"{told} manufacturers, which calls for a compatibility assessment."
    if counts["unknown"]:
        yield "unknown", f"The make of {_count(counts['unknown'], 'track circuit')} is not fully on record."


def _sheets(data: Json) -> Iterator[Point]:
    if data["kind"] == "line" and not data["runs"]:
        yield "unknown", "No analysis has been run, such as of braking distances."
    if stale := [run["title"] for run in data["runs"] if not run["current"]]:
        told = _count(len(stale), "calculation is", "calculations are")
        yield "warn", f"{told} out of date{_named(data, 'sheets', stale)}"
    unknown = sum(row["verdict"] == "unknown" for run in data["runs"] for row in run["results"]["rows"])
    if unknown:
        yield "unknown", f"The calculations could not judge {_count(unknown, 'item')}."


def _changes(data: Json) -> Iterator[Point]:
    changes = data["changes"] or {"rows": []}
    if "problem" in changes:
        yield "bad", "The last issue could not be read, so changes since then are not known."
    if worse := sum(row.get("now_tone") == "bad" != row["was_tone"] for row in changes["rows"]):
        yield "warn", f"Since the last issue, {_count(worse, 'item has', 'items have')} come to need action."


def _limits(data: Json) -> Iterator[Point]:
    if data["unrecorded"]:
        yield "unknown", "Records began after this date, so its hazards, findings and coverage are not known."
    if cases := sum(row["count"] for row in data["flaws"]):
        yield (
            "unknown",
            f"The asset register has {cases:,} missing or doubtful {'entry' if cases == 1 else 'entries'}.",
        )
