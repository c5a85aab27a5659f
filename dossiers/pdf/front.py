"""Arranges the first page: the scope, the matters that fit, and what is not known."""

import math
from collections import Counter
from typing import NamedTuple

from dossiers.content import points, words
from dossiers.content.changes import MOST_OVERTAKEN
from dossiers.content.matters import is_a_matter
from dossiers.document.whole import STATEMENTS, Matter
from dossiers.pdf.context import Arranged, Context, listing
from dossiers.scope import SECTIONS, Kind

# The characters in a line of the first page, and the lines below its masthead. Both err low.
CHARACTERS, LINES = 114, 49
MOST_UNKNOWNS = 4
HEADLINE_CHARACTERS = 72
# A warning of these sections puts the rest of the dossier in doubt, or shows that bad news went unheard.
WATCHED = ("work", "clearances", "sheets")
PUBLISHED = (
    "It is made from published reports: its ratings, controls and tests are not the agency's own, and it "
    "does not describe the line today"
)
COVERS: dict[str, str] = {
    Kind.LINE: "the records of line {line}: its accidents, assets, hazards, tests, logs and calculations",
    Kind.HAZARD: "hazard {subject} of line {line}, and only the assets and findings that are linked to it",
    Kind.ASSET: "{subject} of line {line}, and its hazards, but not the rest of the line",
    Kind.TESTS: "the periodic tests of {subject}. It leaves out accidents, hazards and logs",
    Kind.COVERAGE: "the train control systems of line {line} against their requirements. It leaves out "
    "accidents, and any finding that bears on no claim",
}


class Split(NamedTuple):
    """The matters on the first page, and those that follow in the summary."""

    first: list[Matter]
    further: list[Matter]


def arrange(context: Context) -> Arranged:
    first, further = split(context)
    return {
        "matters": with_sections(first, context),
        "further": len(further),
        "also": _also(context, first),
        "watched": _watched(context),
        "covers": _covers(context),
        "unknown": listing(_unknown(context), MOST_UNKNOWNS),
        "overtaken": listing(context["control"].get("overtaken", []), MOST_OVERTAKEN),
        "authored": words.joined([STATEMENTS[each["name"]].lower() for each in context["statements"]]),
        "empty": [(SECTIONS[name].title, line) for name, line in context["folded"].items()],
    }


def split(context: Context) -> Split:
    """The worst matter is always on the first page."""
    matters, overtaken = context["summary"].get("matters", []), context["control"].get("overtaken", [])
    fixed = [
        context["summary"].get("opening", ""),
        " ".join(_also(context, [])),
        " ".join(_watched(context)),
        _covers(context),
        " ".join(_unknown(context)[:MOST_UNKNOWNS]),
        *overtaken[:MOST_OVERTAKEN],
    ]
    room = LINES - sum(_lines(text) for text in fixed) - (3 if overtaken else 0)
    room -= 1.3 * (len(context["summary"]["headline"]) // HEADLINE_CHARACTERS) + bool(context["statements"])
    for fitting, matter in enumerate(matters):
        room -= _lines(f"{matter['title']}. {matter['wrong']}") + _lines(
            f"Action: {matter['doing']} (Section 1)"
        )
        room -= _lines(matter["fix"])
        if room < 0 and fitting:
            return Split(matters[:fitting], matters[fitting:])
    return Split(matters, [])


def with_sections(matters: list[Matter], context: Context, start: int = 1) -> list[Arranged]:
    return [
        {**matter, "rank": rank, "number": context["numbers"].get(matter["section"])}
        for rank, matter in enumerate(matters, start)
    ]


def _lines(text: str) -> float:
    """With the space after it."""
    return math.ceil(len(text) / CHARACTERS) + 0.35 if text else 0


def _also(context: Context, first: list[Matter]) -> list[str]:
    """What needs action, and is told neither in the opening nor by the matters on the first page."""
    summary = context["summary"]
    told, repeats = Counter(each["section"] for each in first), []
    if 0 < told["hazards"] == sum(map(is_a_matter, context["hazards"])):
        repeats.append(points.grave_risks(context))
    return [
        each["text"]
        for each in summary["points"]
        if each["tone"] == "bad"
        and each["text"] not in repeats
        and each["text"] not in summary.get("opening", "")
        and not _is_told_as_matters(each["section"], told, context)
    ]


def _is_told_as_matters(section: str, told: Counter[str], context: Context) -> bool:
    if section == "coverage":
        return 0 < told[section] == len(list(points.unmet_requirements(context)))
    # The opening counts the unsafe ones. Earlier formats have no matters.
    return (
        section == "findings" and section in context["sections"] and bool(context["summary"].get("matters"))
    )


def _watched(context: Context) -> list[str]:
    found = context["summary"]["points"]
    return [each["text"] for each in found if each["tone"] == "warn" and each["section"] in WATCHED]


def _unknown(context: Context) -> list[str]:
    return [each["text"] for each in context["summary"]["points"] if each["tone"] == "unknown"]


def _covers(context: Context) -> str:
    line, subject, period = context["line"]["code"], context["subject"], context["period"]
    about = COVERS[context["kind"]].format(line=line, subject=subject["code"] if subject else f"line {line}")
    told = [f"This dossier covers {about}"]
    if period:
        since = words.day(period["since"]) if period["since"] else "the first record"
        told.append(f"Its period is from {since} to {words.day(period['until'])}")
    if context["omitted"]:
        sections = words.count(len(context["omitted"]), "section")
        told.append(f"Its author left out {sections}, whose bad news is still counted")
    if context["line"]["origin"] == "published":
        told.append(PUBLISHED)
    if source := context["line"]["source"]:
        told.append(f"Source: {source}")
    return words.paragraph(told)
