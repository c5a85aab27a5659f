"""Lays a dossier's data out as pages. It reads no database, so what is embedded is what is shown."""

from collections import Counter
from collections.abc import Iterable

from django.template.loader import render_to_string

from analyses.methods import method_of
from dossiers import printing, proof
from dossiers.proof import Json

# Small enough that a process stays far below 500 MB, large enough to repay starting it.
ROWS_IN_A_PART = 600


def render(data: Json, control: Json, rows_in_a_part: int = ROWS_IN_A_PART) -> bytes:
    """`control` says when it was written, on what paper, and who issued it, if anyone."""
    context = context_of(data, control)
    rows = context.pop("appendix")
    parts = [rows[start : start + rows_in_a_part] for start in range(0, len(rows), rows_in_a_part)]
    # The first part goes with the body, under the heading that the contents point to.
    first, *rest = parts or [[]]
    return printing.pdf_of_parts(
        render_to_string("dossiers/dossier.html", context | {"appendix": first}),
        [render_to_string("dossiers/part.html", context | {"appendix": part}) for part in rest],
        proof.attachments(data, control),
        render_to_string("dossiers/page.css", context | {"numbered": True}),
    )


def context_of(data: Json, control: Json) -> Json:
    findings = data["findings"]
    return data | {
        "control": control,
        "risks": Counter(hazard["risk"] or "unrated" for hazard in data["hazards"]),
        "finding_counts": Counter(finding["status"] for finding in findings),
        "open_by_check": Counter(f["check"] for f in findings if f["status"] == "open").most_common(),
        "sheets": [(run, _sheet(run, data["full"])) for run in data["runs"]],
        "not_ok": [row for row in data["due"] if row["status"] != "ok"],
        "due_counts": _counts(data["due"]),
        "mixed": [row for row in data["configurations"] if row["status"] == "mixed"],
        "mix_counts": _counts(data["configurations"]),
        "systems": [(system, _counts(system["coverage"])) for system in data["systems"]],
        "recommendation_counts": _counts(data["recommendations"]),
        "appendix": _appendix(data) if data["full"] else [],
    }


def _sheet(run: Json, full: bool) -> Json:
    """The first table holds the results. The rest, inputs and working, are for the full dossier."""
    sheet = method_of(run["service"]).sheet(run["inputs"], run["results"])
    tables = sheet.tables if full else sheet.tables[:1]
    return {"figures": sheet.figures, "working": sheet.working, "tables": tables}


def _counts(rows: Iterable[Json]) -> list[tuple[str, int]]:
    """In order of first appearance, which for tests is most urgent first."""
    return list(Counter(row["status"] for row in rows).items())


def _appendix(data: Json) -> list[Json]:
    """Each asset's standing under each procedure, followed by its tests."""
    return sorted([*data["due"], *data["tests"]], key=lambda row: row["asset"])
