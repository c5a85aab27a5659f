"""Arranges a dossier's data for each section's template: groups, counts, charts and what is cut short."""

from collections import defaultdict
from collections.abc import Callable
from itertools import groupby

from analyses.methods.sheets import Sheet, heading
from dossiers.content import changes, occurrences, summary, words
from dossiers.content.gathering.hazards import DETAILS
from dossiers.document.casework import Check, FindingEntry, HazardEntry
from dossiers.document.whole import STATEMENTS
from dossiers.pdf import front, records, sheets
from dossiers.pdf.context import Arranged, Context, Listing, counts, listing
from dossiers.scope import CASEWORK, Kind
from drawing import Axis, Bar, Svg, bar_chart
from records.framework.display import GRAVE, status

MOST_BARS = 12
MOST_EVENTS = 60
MOST_NAMES = 40
# With no more assets than this, all are listed. Among many, only those that are not in order.
FEW = 20


def _most(context: Context, standard: int) -> int | None:
    return None if context["full"] else standard


def _figures(charts: list[str]) -> list[tuple[str, Svg]]:
    # Railcase drew these, and a draft is checked against its hash before it is read back.
    return Sheet([], [Svg(chart) for chart in charts], []).figures


def _summary(context: Context) -> Arranged:
    first, further = front.split(context)
    groups = [
        (tone, title, [{**point, "number": context["numbers"].get(point["section"])} for point in points])
        for tone, title, points in summary.grouped(context["summary"]["points"])
    ]
    return {
        "groups": groups,
        "matters": front.with_sections(further, context, start=len(first) + 1),
        "authored": [{**each, "title": STATEMENTS[each["name"]]} for each in context["statements"]],
        "overtaken": listing(
            context["control"].get("overtaken", [])[changes.MOST_OVERTAKEN :], context["most"]
        ),
    }


def _changes(context: Context) -> Arranged:
    rows = [
        (
            changes.item_of(row),
            _standing(row["was"], row.get("was_tone")),
            _standing(row["now"], row.get("now_tone")),
        )
        for row in (context["changes"]["rows"] if context["changes"] else [])
    ]
    return {"table": listing(rows, context["most"])}


def _standing(word: str, tone: str | None) -> str:
    return status(word, tone or "")


def _occurrences(context: Context) -> Arranged:
    rows = [{**each, "noun": occurrences.NOUNS[each["kind"]]} for each in context["occurrences"]]
    return {"table": listing(rows, context["most"])}


def _layout(context: Context) -> Arranged:
    if not (layout := context["layout"]):
        return {}
    held = [words.count(number, kind.lower()) for kind, number in layout["counts"].items()]
    return {
        "held": words.joined(held),
        "tracks": words.some(layout["tracks"], 8),
        "figures": _figures(layout["diagrams"]),
    }


def _indicators(context: Context) -> Arranged:
    """One with no figure in any quarter, and no target, is named below the table."""
    every = context["indicators"]
    shown = [each for each in every if each["target"] or any(map(str.isdigit, "".join(each["values"])))]
    blank = [words.uncapitalized(each["indicator"]) for each in every if each not in shown]
    return {"shown": shown, "blank": words.joined(blank)}


def _conditions(context: Context) -> Arranged:
    """Assets that stand alike share a row. A standard dossier gives only the worst reason for each."""
    rows, few = context["conditions"], len(context["conditions"]) <= FEW
    alike = defaultdict(list)
    for row in rows:
        if few or row["condition"] != "ok":
            reasons = row["reasons"] if context["full"] or len(rows) == 1 else row["reasons"][:1]
            alike[row["condition"], *map(words.readable, reasons)].append(row["asset"])
    table = [
        {"condition": condition, "reasons": reasons, "assets": listing(assets, _most(context, MOST_NAMES))}
        for (condition, *reasons), assets in alike.items()
    ]
    return {
        "table": listing(table, context["most"]),
        "counts": counts(row["condition"] for row in rows),
        "few": few,
        "seen": [
            (each["title"], len(each["assets"]), listing(each["assets"], _most(context, MOST_NAMES)))
            for each in context["observed"]
        ],
    }


def _clearances(context: Context) -> Arranged:
    rows = [
        {**each, "shown": listing(list(map(words.readable, each["effects"])), _most(context, MOST_BARS))}
        for each in context["clearances"]
    ]
    return {"table": listing(rows, context["most"])}


def _equipment(context: Context) -> Arranged:
    return {"figures": _figures(context["equipment"]["charts"] if context["equipment"] else [])}


def _hazards(context: Context) -> Arranged:
    return {
        "table": listing([_hazard(each, context) for each in context["hazards"]], context["most_hazards"]),
        "grave_levels": GRAVE,
    }


def _hazard(hazard: HazardEntry, context: Context) -> Arranged:
    most, is_detailed = _most(context, MOST_NAMES), context["full"] or context["kind"] == Kind.HAZARD
    return {
        **hazard,
        "level": status(hazard["risk"] or "not rated", hazard["tone"]),
        "links": listing(list(dict.fromkeys([*hazard["open_findings"], *hazard["findings"]])), most),
        "bow_tie": Svg(hazard.get("bow_tie", "")),
        "details": [
            (heading(name), hazard.get(name)) for name in DETAILS if is_detailed and hazard.get(name)
        ],
        "on": listing(hazard["assets"], most),
    }


def _findings(context: Context) -> Arranged:
    shown = listing(context["findings"], context["most"])
    every, printed = defaultdict(list), defaultdict(list)
    for finding in context["findings"]:
        every[finding["check"]].append(finding)
    for finding in shown.rows:
        printed[finding["check"]].append(_finding(finding))
    groups = [
        {
            "check": check,
            "rows": printed[check],
            "counts": counts(each["status"] for each in same),
            "fix": same[0]["fix"],
            "options": [each["text"] for each in context["options"] if each["rule"] == same[0]["rule"]],
        }
        for check, same in every.items()
    ]
    return {"groups": groups, "more": shown.more, "counts": counts(f["status"] for f in context["findings"])}


def _finding(finding: FindingEntry) -> Arranged:
    latest, *earlier = _trail(finding["checks"])
    return {
        **finding,
        "latest": latest,
        "earlier": earlier,
        "lapses": [words.readable(each) for each in finding["lapses"]],
        "lacking": [words.readable(term) for term in finding["lacking"] if term not in finding["evidence"]],
    }


def _trail(checks: list[Check]) -> list[Arranged]:
    """Newest first. A run of checks that said the same is one line."""
    runs = [list(same) for _, same in groupby(checks, lambda check: (check["verdict"], check["summary"]))]
    return [
        {**same[-1], "summary": words.readable(same[-1]["summary"]), "first_at": same[0]["at"]}
        for same in reversed(runs)
    ]


def _work(context: Context) -> Arranged:
    orders = [{**each, "title": words.readable(each["title"])} for each in context["orders"]]
    alerts = [{**each, "title": words.readable(each["title"])} for each in context["alerts"]]
    return {
        "table": listing(orders, context["most"]),
        "unheard": listing(alerts, _most(context, MOST_EVENTS)),
    }


def _leads(context: Context) -> Arranged:
    modes = defaultdict(list)
    for lead in context["leads"]:
        subjects = listing(lead["subjects"], _most(context, MOST_NAMES))
        modes[lead["mode"]].append((subjects, words.readable(lead["reason"])))
    return {"modes": [(mode, listing(rows, _most(context, MOST_BARS))) for mode, rows in modes.items()]}


def _occupancy(context: Context) -> Arranged:
    if not (found := context["occupancy"]):
        return {}
    return {
        "table": listing(found["ranking"], context["most"]),
        "events": listing(found["events"], _most(context, MOST_EVENTS)),
        "undeclared": listing(found["undeclared"], _most(context, MOST_NAMES)),
        "unlogged": listing(found["unlogged"], _most(context, MOST_NAMES)),
        "figures": [(caption, Svg(chart)) for caption, chart in found["charts"]],
    }


def _tests(context: Context) -> Arranged:
    """Each has its asset's condition, which a test in date must not be taken for. Like ones share a row."""
    few, conditions = (
        len(context["due"]) <= FEW,
        {row["asset"]: row["condition"] for row in context["conditions"]},
    )
    shown = listing([row for row in context["due"] if few or row["status"] != "ok"], context["most"])
    alike = defaultdict(list)
    for row in shown.rows:
        alike[
            row["procedure"], row["status"], row["due"], row["reason"], conditions.get(row["asset"])
        ].append(row)
    rows = [
        {
            **same[0],
            "asset": ", ".join(row["asset"] for row in same),
            "condition": conditions.get(same[0]["asset"]),
            "reason": words.readable(same[0]["reason"]),
        }
        for same in alike.values()
    ]
    used = {row["procedure"] for row in shown.rows}
    return {
        "table": Listing(rows, shown.more),
        "key": [(code, each["title"]) for code, each in context["procedures"].items() if code in used],
        "counts": counts(r["status"] for r in context["due"]),
        "few": few,
    }


def _punctuality(context: Context) -> Arranged:
    if not (rates := context["punctuality"]):
        return {}
    quarters = rates["quarters"][-MOST_BARS:]
    bars = [
        Bar(q["name"], [q["deadlines"] - q["late"], q["late"]], f"{q['percent']:g}% on time")
        for q in quarters
    ]
    is_worth_drawing = len(bars) > 1 and sum(each["deadlines"] for each in quarters) > 2 * len(bars)
    title = "Due dates met and missed, by quarter"
    told = "; ".join(f"{q['name']}: {q['late']:,} of {q['deadlines']:,} missed" for q in quarters)
    late_rooms = [room for room in rates["rooms"] if room["late"]] if len(rates["rooms"]) > 1 else []
    return {
        "chart": is_worth_drawing
        and bar_chart(title, told, bars, Axis("Due dates", (0, 5)), parts=["On time", "Late"]),
        "verdicts": [
            (word, rates["done"][word]) for word in ("fail", "incomplete", "pass") if word in rates["done"]
        ],
        "rooms": listing(late_rooms, _most(context, MOST_BARS)),
        "table": listing(context["gaps"], context["most"]),
    }


def _mix(context: Context) -> Arranged:
    circuits = defaultdict(list)
    for row in context["configurations"]:
        circuits[row["status"], row["combination"] or ", ".join(row["manufacturers"])].append(row["circuit"])
    order = ["mixed", "unknown", "single_make"]
    rows = [
        {
            "status": word,
            "combination": combination.removeprefix("Mixed: ").removeprefix("Unknown: "),
            "count": len(codes),
            "circuits": listing(codes, context["most"]),
        }
        for (word, combination), codes in sorted(circuits.items(), key=lambda pair: order.index(pair[0][0]))
    ]
    return {"rows": rows, "counts": counts(row["status"] for row in context["configurations"])}


def _coverage(context: Context) -> Arranged:
    return {
        "systems": [
            {**system, "counts": counts(row["status"] for row in system["coverage"])}
            for system in context["systems"]
        ]
    }


def _recommendations(context: Context) -> Arranged:
    rows = context["recommendations"]
    sources = {each["source"] for each in rows}
    return {"table": listing(rows, context["most"]), "source": sources.pop() if len(sources) == 1 else ""}


def _limits(context: Context) -> Arranged:
    return {
        "has_casework": any(name in CASEWORK for name in context["sections"]),
        "lacks": [
            ("Missing or doubtful in the asset register", context["flaws"]),
            ("Gaps in the safety case", context["loose_ends"]),
        ],
        "missing": [point for point in context["summary"]["points"] if point["tone"] == "unknown"],
    }


ARRANGERS: dict[str, Callable[[Context], Arranged]] = {
    "summary": _summary,
    "changes": _changes,
    "occurrences": _occurrences,
    "layout": _layout,
    "indicators": _indicators,
    "conditions": _conditions,
    "clearances": _clearances,
    "equipment": _equipment,
    "hazards": _hazards,
    "findings": _findings,
    "work": _work,
    "leads": _leads,
    "sheets": sheets.arrange,
    "occupancy": _occupancy,
    "tests": _tests,
    "punctuality": _punctuality,
    "mix": _mix,
    "coverage": _coverage,
    "recommendations": _recommendations,
    "limits": _limits,
    "records": records.arrange,
}
