"""A run's calculation sheet and charts, for pages and for dossiers."""

from django.template.loader import render_to_string

from analyses.kinds import AnalysisKind
from analyses.methods import method_of
from analyses.methods.braking import stop_chart
from analyses.models import Run
from drawing import Svg


def sheet_html(run: Run) -> str:
    sheet = method_of(run.service).sheet(run.inputs, run.results)
    return render_to_string("analyses/sheet.html", {"run": run, "sheet": sheet})


def block_result(run: Run, code: str) -> tuple[dict[str, object], Svg | None] | None:
    """One block's row of a braking run, with its speed-distance chart."""
    rows = run.results["rows"] if run.service == AnalysisKind.BRAKING else []
    index = next((index for index, row in enumerate(rows) if row["block"] == code), None)
    return None if index is None else (rows[index], stop_chart(run.inputs, index, rows[index]))
