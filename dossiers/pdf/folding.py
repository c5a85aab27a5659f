"""A section with nothing to show is one line, which says what its emptiness does and does not mean."""

from dossiers.document.whole import Document
from dossiers.scope import Kind


def empty_sections(data: Document) -> dict[str, str]:
    lines = _lines(data)
    later = f"Nothing can be said of this for {data['as_of'][:10]}, because the records began later."
    return {
        name: later if name in data["unrecorded"] else lines[name]
        for name in data["sections"]
        if name in data["unrecorded"] or lines.get(name)
    }


def _lines(data: Document) -> dict[str, str]:
    this = f"this {data['subject']['noun'].lower()}" if data["subject"] else "this line"
    here = "linked to this hazard" if data["kind"] == Kind.HAZARD else "on record here"
    rates = data["punctuality"]
    emptiness = {
        "changes": (
            data["changes"],
            "This is the first: no dossier of this kind and subject had been issued before.",
        ),
        "occurrences": (
            data["occurrences"] or data["malfunctions"] or data["duties"],
            f"No accident, wrong-side failure or other occurrence is on record for {this}. "
            "That does not show that there was none.",
        ),
        "layout": (data["layout"] and data["layout"]["counts"], "No asset is in the register."),
        "conditions": (data["conditions"], f"No asset in use is {here}."),
        "hazards": (
            data["hazards"],
            f"No hazard has been logged for {this}. That does not show that there is none.",
        ),
        "findings": (data["findings"], _no_findings(data, this)),
        "work": (
            data["orders"] or data["alerts"],
            "No work order is on record, and no alert went unanswered.",
        ),
        "leads": (data["leads"], "The screens of known failure modes point to nothing more."),
        "clearances": (
            data["clearances"],
            "No change that made bad news go away is waiting for a second person, or was rejected by one.",
        ),
        "sheets": (data["runs"], _no_runs(data)),
        "occupancy": (_has_occupancy(data), _no_logs(data)),
        "tests": (
            data["due"],
            f"No asset that needs a periodic test is {here}, so nothing is known of testing.",
        ),
        "punctuality": (
            data["gaps"] or (rates and (rates["overall"] or rates["done"])),
            "No test and no due date fell in the period. An asset that has never passed has no due date.",
        ),
        "mix": (data["configurations"], "No track circuit is on record."),
        "coverage": (
            data["systems"] or data["documents"] or data["unassessed"],
            "No train control system of this line has been assessed against any requirement.",
        ),
        "recommendations": (data["recommendations"], f"None is on record for {this}."),
        "records": (data["tests"], "No test is on record in the period."),
    }
    return {name: line for name, (shown, line) in emptiness.items() if not shown}


def _no_findings(data: Document, this: str) -> str:
    if data["kind"] == Kind.COVERAGE:
        return "No claim cites a finding, and none is open under a check that a claim cites."
    if data["kind"] == Kind.HAZARD:
        return "No finding is linked to this hazard, so no check watches it."
    return (
        f"No check has raised a finding on {this}. What was never checked raises none, so this is not a pass."
    )


def _no_runs(data: Document) -> str:
    if data["kind"] == Kind.LINE:
        return "No analysis has been run, so braking distances, curve speeds and recorders are unchecked."
    return "No finding here rests on a calculation."


def _has_occupancy(data: Document) -> bool:
    found = data["occupancy"]
    if not found:
        return False
    return any(
        [found["days_logged"], found["ranking"], found["failures"], found["undeclared"], found["overrides"]]
    )


def _no_logs(data: Document) -> str:
    if not data["occupancy"]:
        return "No track circuit is linked to this hazard."
    if data["kind"] == Kind.ASSET:
        return (
            "This circuit is in no occupancy log of this period, so it is not known whether it loses trains."
        )
    return "No occupancy log of this period was analyzed, so it is not known whether a circuit lost a train."
