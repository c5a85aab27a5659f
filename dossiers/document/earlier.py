"""Reads the data of earlier formats as the present one. What a file embeds is never rewritten."""

from typing import cast

from compliance.coverage import FUNCTIONS
from dossiers.document.casework import Json
from dossiers.document.whole import FORMAT, Document, blank
from records.errors import Refused
from records.framework.display import tone_of

# What a row of each list says where its format had no such field.
_UNSAID: dict[str, Json] = {
    "findings": {"asset": "", "severity": "", "confirmed": True, "size": "", "lacking": [], "fix": ""},
    "hazards": {"occurrences": [], "assets": [], "decisions": []},
    "recommendations": {"steps": [], "plan_faults": []},
    "configurations": {"combination": ""},
    "due": {"place": ""},
    "tests": {"place": "", "site": "", "dot_number": ""},
}
_OF_AN_OCCURRENCE: Json = {
    "occurrence": 0,
    "kind": "other",
    **dict.fromkeys(["asset", "place", "cause", "investigator", "investigated"], ""),
    "injured": None,
    "killed": None,
    "follow_ups": [],
}


def upgraded(data: Document) -> Document:
    if "format" not in data:
        raise Refused("The data that this dossier carries names no format.")
    if data["format"] == FORMAT:
        return data
    older = dict(data)
    if data["format"] == 1:
        older = _first_as_second(older)
    return cast(Document, _second_as_third(older))


def _first_as_second(data: Json) -> Json:
    sections = [
        "summary",
        "changes",
        "hazards",
        "findings",
        "sheets",
        "tests",
        "mix",
        "coverage",
        "recommendations",
        "limits",
    ]
    still_open = {each["finding"] for each in data["findings"] if each["status"] == "open"}
    hazards = [
        hazard
        | {
            "tone": tone_of(hazard["risk"] or ""),
            "grave": hazard["risk"] in ("High", "Serious"),
            "open_findings": [code for code in hazard["findings"] if code in still_open],
        }
        for hazard in data["hazards"]
    ]
    drawn = [
        (label, [(s + p, level, tone_of(level), count) for s, p, level, count in cells])
        for label, cells in data["matrix"]["rows"]
    ]
    return data | {
        "sections": [*sections, "records"] if data["full"] else sections,
        "systems": [each | {"catalogue": FUNCTIONS} for each in data["systems"]],
        "hazards": hazards,
        "matrices": [data["matrix"] | {"title": "MIL-STD-882E", "drawn": drawn}],
    }


def _second_as_third(older: Json) -> Json:
    data: Json = dict(blank()) | older
    for name, unsaid in _UNSAID.items():
        data[name] = [unsaid | row for row in data[name]]
    for hazard in data["hazards"]:
        hazard["controls"] = [{"overdue": False} | control for control in hazard["controls"]]
        hazard["occurrences"] = [_occurrence(each, hazard["hazard"]) for each in hazard["occurrences"]]
    data["occurrences"] = [each for hazard in data["hazards"] for each in hazard["occurrences"]]
    if data["occurrences"]:
        place = data["sections"].index("hazards")
        data["sections"] = [*data["sections"][:place], "occurrences", *data["sections"][place:]]
    if data["occupancy"]:
        data["occupancy"] = {"unjudged": 0, "unlogged": [], "overrides": []} | data["occupancy"]
    return data


def _occurrence(older: Json, hazard: str) -> Json:
    reports = [
        {"sent": [], "confirmed": True, "lapsed": report["status"] == "overdue"} | report
        for report in older["reports"]
    ]
    return _OF_AN_OCCURRENCE | older | {"hazard": hazard, "reports": reports}
