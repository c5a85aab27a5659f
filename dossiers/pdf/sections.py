"""Arranges a dossier's data for each section's template: groups, counts, charts and what is cut short."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby
from typing import Any

from analyses.methods import method_of
from analyses.methods.sheets import Sheet, Table, heading
from dossiers.content import summary
from dossiers.content.entries import HAZARD_DETAILS, REMARKS
from dossiers.integrity import proof
from dossiers.integrity.proof import Json
from dossiers.scope import CASEWORK, SECTIONS, Kind
from drawing import Axis, Bar, Svg, bar_chart
from records.framework.display import status, tone_of

MOST_BARS = 12
MOST_CHARTS = 3
MOST_SHEET_ROWS = 60
MOST_LINKS = 40
# An asset's tests stay on one page, under its name, in groups of this many.
TESTS_TOGETHER = 10
# The summary: the characters that fit a line, the height of a point by its lines, and the room for them all.
ONE_LINE, POINT_MM, POINTS_MM = 82, {1: 5.8, 2: 9.8}, 152
VERDICTS = {"fail": 0, "unknown": 1}


@dataclass(frozen=True)
class Listing:
    """The first rows of a table, and how many more there are."""

    rows: Sequence[Any]
    more: int


def listing(rows: Sequence[Any], most: int | None) -> Listing:
    return Listing(rows[:most], len(rows[most:]) if most is not None else 0)


def counts(rows: Iterable[Json], key: str = "status") -> list[tuple[str, int]]:
    order = ["bad", "warn", "unknown", "neutral", "good"]
    return sorted(Counter(row[key] for row in rows).items(), key=lambda pair: order.index(tone_of(pair[0])))


def _fitting(points: list[Json]) -> Listing:
    """Those that fit the page. The stylesheet holds each to the lines that are counted for it here."""
    sized = [point | {"lines": 1 if len(point["text"]) <= ONE_LINE else 2} for point in points]
    reached = accumulate(POINT_MM[point["lines"]] for point in sized)
    return listing(sized, sum(height <= POINTS_MM for height in reached))


def _summary(data: Json) -> Json:
    shown = _fitting(data["summary"]["points"])
    points = [point | {"number": data["numbers"].get(point["section"])} for point in shown.rows]
    return {"groups": summary.grouped(points), "unshown": shown.more}


def _changes(data: Json) -> Json:
    rows = data["changes"]["rows"] if data["changes"] else []
    toned = [
        {"item": row["item"]}
        | {side: status(row[side], row.get(f"{side}_tone", "")) for side in ("was", "now")}
        for row in rows
    ]
    return {"table": listing(toned, data["most"])}


def _conditions(data: Json) -> Json:
    """A few assets are all listed; among many, only those of which something is known to be wrong."""
    rows = data["conditions"]
    few = len(rows) <= 20
    listed = [row for row in rows if few or row["condition"] not in ("ok", "unknown")]
    return {"table": listing(listed, data["most"]), "counts": counts(rows, "condition"), "few": few}


def _clearances(data: Json) -> Json:
    most = None if data["full"] else MOST_BARS
    rows = [each | {"shown": listing(each["effects"], most)} for each in data["clearances"]]
    return {"table": listing(rows, data["most"])}


def _with_conditions(rows: list[Json], data: Json) -> list[Json]:
    """A test that is in date must not be taken for the asset's condition."""
    conditions = {row["asset"]: row["condition"] for row in data["conditions"]}
    return [row | {"condition": conditions.get(row["asset"])} for row in rows]


def _equipment(data: Json) -> Json:
    # Railcase drew these, and a draft is checked against its hash before it is read back.
    figures = Sheet([], [Svg(chart) for chart in data["equipment"]["charts"]], []).figures
    return {"figures": figures}


def _hazards(data: Json) -> Json:
    most = None if data["full"] else MOST_LINKS
    detailed = data["full"] or data["kind"] == Kind.HAZARD
    cards = [
        each
        | {
            "level": status(each["risk"] or "not rated", each["tone"]),
            "links": listing(list(dict.fromkeys([*each["open_findings"], *each["findings"]])), most),
            "short": not detailed
            and len(each["description"]) < 600
            and len(each["controls"]) + len(each.get("occurrences", [])) < 3,
            "bow_tie": Svg(each.get("bow_tie", "")),
            "details": [
                (heading(name), each[name]) for name in HAZARD_DETAILS if detailed and each.get(name)
            ],
            "on": listing(each.get("assets", []), most),
        }
        for each in data["hazards"]
    ]
    return {"table": listing(cards, data["most_hazards"])}


def _findings(data: Json) -> Json:
    shown = listing(data["findings"], data["most"])
    totals, printed = defaultdict(list), defaultdict(list)
    for finding in data["findings"]:
        totals[finding["check"]].append(finding)
    for finding in shown.rows:
        printed[finding["check"]].append(finding)
    open_by_check = Counter(f["check"] for f in data["findings"] if f["status"] == "open")
    groups = [_group(check, printed[check]) | {"counts": counts(totals[check])} for check in totals]
    bars = [Bar(check, [count], f"{count:,}") for check, count in open_by_check.most_common(MOST_BARS)]
    chart = len(bars) > 2 and bar_chart("Open findings, by check", "", bars, Axis("Open findings", (0, 5)))
    return {"groups": groups, "more": shown.more, "counts": counts(data["findings"]), "chart": chart}


def _group(check: str, findings: list[Json]) -> Json:
    """Inputs that every finding of a check read are printed once."""
    reads = [finding["checks"][-1]["read"] for finding in findings]
    shared = set.intersection(*map(set, reads)) if len(reads) > 1 else set()
    rows = [
        finding
        | {
            "trail": _trail(finding["checks"]),
            "read": [each for each in dict.fromkeys(read) if each not in shared],
        }
        for finding, read in zip(findings, reads, strict=True)
    ]
    common = [each for each in dict.fromkeys(reads[0]) if each in shared] if shared else []
    return {"check": check, "rows": rows, "shared": common}


def _trail(checks: list[Json]) -> list[Json]:
    """Newest first. A run of checks that said the same is one line."""
    runs = [list(same) for _, same in groupby(checks, lambda check: (check["verdict"], check["summary"]))]
    return [same[-1] | {"first_at": same[0]["at"]} for same in reversed(runs)]


def _sheets(data: Json) -> Json:
    return {"sheets": [_sheet(run, data["full"]) for run in data["runs"]]}


def _sheet(run: Json, full: bool) -> Json:
    """The standard dossier prints the results and their inputs. The working is for the full one."""
    sheet = method_of(run["service"]).sheet(run["inputs"], run["results"])
    tables = [table for table in sheet.tables if table.rows]
    judged = any(row["verdict"] != "unknown" for row in run["results"]["rows"])
    results = [table for table in tables if table.title.startswith("Results")] or tables[:1]
    return {
        "run": run,
        "figures": listing(sheet.figures if judged else [], None if full else MOST_CHARTS),
        "warnings": sheet.warnings,
        "answers": sheet.answers,
        "working": sheet.working,
        "results": [_table(table, None if full else MOST_SHEET_ROWS) for table in results],
        "others": [
            _table(table, None if full else MOST_SHEET_ROWS)
            for table in tables
            if (full or table.inputs) and table not in results
        ],
    }


def _table(table: Table, most: int | None) -> Json:
    """Failures first, and without the columns that are empty."""
    shown = listing(sorted(table.rows, key=lambda row: VERDICTS.get(str(row.get("verdict")), 2)), most)
    columns = [
        name for name in table.columns if any(row.get(name) not in (None, "", []) for row in shown.rows)
    ]
    numeric = [all(type(row.get(name) or 0) in (int, float) for row in shown.rows) for name in columns]
    kinds = ["number" if each else "" for each in numeric]
    cells = [
        [
            (kind, status(cell) if name == "verdict" else cell)
            for name, kind, cell in zip(columns, kinds, row, strict=True)
        ]
        for row in replace(table, rows=shown.rows, columns=columns).cells
    ]
    headings = list(zip(kinds, map(heading, columns), strict=True))
    return {"title": table.title, "headings": headings, "rows": cells, "more": shown.more}


def _occupancy(data: Json) -> Json:
    found = data["occupancy"]
    return {
        "table": listing(found["ranking"], data["most"]),
        "events": listing(found["events"], None if data["full"] else MOST_SHEET_ROWS),
        "undeclared": listing(found["undeclared"], None if data["full"] else MOST_LINKS),
        "figures": [(caption, Svg(chart)) for caption, chart in found["charts"]],
    }


def _tests(data: Json) -> Json:
    """A few assets are all listed; among many, only those that are not in order."""
    few = len(data["due"]) <= 20
    rows = [row for row in data["due"] if few or row["status"] != "ok"]
    return {
        "table": listing(_with_conditions(rows, data), data["most"]),
        "counts": counts(data["due"]),
        "few": few,
    }


def _punctuality(data: Json) -> Json:
    rates, done = data["punctuality"], data["punctuality"]["done"]
    bars = [
        Bar(rate["name"], [rate["deadlines"] - rate["late"], rate["late"]], f"{rate['percent']:g}% on time")
        for rate in rates["quarters"][-MOST_BARS:]
    ]
    enough = len(bars) > 1 and rates["overall"]["deadlines"] > 2 * len(rates["quarters"])
    title = "Due dates met and missed, by quarter"
    late_rooms = [room for room in rates["rooms"] if room["late"]]
    return {
        "chart": enough and bar_chart(title, "", bars, Axis("Due dates", (0, 5)), parts=["On time", "Late"]),
        "verdicts": [(word, done[word]) for word in ("fail", "incomplete", "pass") if word in done],
        "rooms": listing(late_rooms if len(rates["rooms"]) > 1 else [], None if data["full"] else MOST_BARS),
        "table": listing(data["gaps"], data["most"]),
    }


def _mix(data: Json) -> Json:
    circuits = defaultdict(list)
    for row in data["configurations"]:
        combination = row.get("combination") or ", ".join(row["manufacturers"])
        circuits[row["status"], combination].append(row["circuit"])
    order = ["mixed", "unknown", "single_make"]
    rows = [
        {"status": word, "combination": combination, "count": len(codes)}
        | {"circuits": listing(codes, data["most"]) if word != "single_make" else None}
        for (word, combination), codes in sorted(circuits.items(), key=lambda pair: order.index(pair[0][0]))
    ]
    return {"rows": rows, "counts": counts(data["configurations"])}


def _coverage(data: Json) -> Json:
    return {"systems": [system | {"counts": counts(system["coverage"])} for system in data["systems"]]}


def _recommendations(data: Json) -> Json:
    rows = data["recommendations"]
    sources = {each["source"] for each in rows}
    source = sources.pop() if len(sources) == 1 else ""
    return {"table": listing(rows, data["most"]), "counts": counts(rows), "source": source}


def _limits(data: Json) -> Json:
    about = {file["sha256"]: file["about"] for file in data["files"]}
    files = [
        {"name": name, "sha256": sha256, "about": about.get(sha256, "read by a check")}
        for sha256, name in proof.stored_files(data).items()
    ]
    casework = [SECTIONS[name].title for name in data["sections"] if name in CASEWORK]
    points = data["summary"]["points"]
    return {
        "table": listing(files, data["most"]),
        "casework": casework,
        "lacks": [
            ("Missing or doubtful in the asset register", data["flaws"]),
            ("Loose ends of the safety case", data["loose_ends"]),
        ],
        "missing": [point for point in points if point["tone"] == "unknown"],
        "unshown": [point for point in points[len(_fitting(points).rows) :] if point["tone"] != "unknown"],
    }


def _records(data: Json) -> Json:
    """Each asset with its standing under each procedure, and its tests."""
    assets: dict[str, Json] = defaultdict(lambda: {"due": [], "tests": []})
    for name in "due", "tests":
        for row in data[name]:
            assets[row["asset"]][name].append(row if name == "due" else row | {"told": _told(row)})
            assets[row["asset"]]["place"] = row.get("place", "")
    for row in data["conditions"]:
        if row["asset"] in assets:
            assets[row["asset"]]["condition"] = row["condition"]
    for asset in assets.values():
        # Where it was at its latest test. An earlier test says so if it was elsewhere then.
        site = next((test["site"] for test in reversed(asset["tests"]) if test.get("site")), "")
        asset["dot_number"] = asset["tests"][-1].get("dot_number") if asset["tests"] else ""
        asset["place"] = site.partition(" at ")[2] or asset["place"]
        for test in asset["tests"]:
            if test.get("site") not in (None, "", site):
                test["told"] += f". Then {test['site']}"
        starts = range(0, len(asset["tests"]) or 1, TESTS_TOGETHER)
        asset["groups"] = [asset["tests"][start : start + TESTS_TOGETHER] for start in starts]
    return {"assets": sorted(assets.items()), "key": sorted(data["measurements"].items())}


def _told(test: Json) -> str:
    sentences = [", ".join(test["readings"]), test["reason"] if test["verdict"] != "pass" else ""]
    sentences += [f"{heading(name)}: {test[name]}" for name in REMARKS if name in test]
    if "corrected" in test:
        sentences.append("This corrects an earlier entry")
    if "calibration_lapsed" in test:
        sentences.append("The instrument's calibration had lapsed")
    return ". ".join(sentence.rstrip(".") for sentence in sentences if sentence)


ARRANGERS: dict[str, Callable[[Json], Json]] = {
    "summary": _summary,
    "changes": _changes,
    "conditions": _conditions,
    "clearances": _clearances,
    "equipment": _equipment,
    "hazards": _hazards,
    "findings": _findings,
    "sheets": _sheets,
    "occupancy": _occupancy,
    "tests": _tests,
    "punctuality": _punctuality,
    "mix": _mix,
    "coverage": _coverage,
    "recommendations": _recommendations,
    "limits": _limits,
    "records": _records,
}
