"""The chart of a line or of a revision, drawn sheet by sheet, and its grid as a file."""

from collections.abc import Sequence
from io import BytesIO
from typing import NamedTuple
from urllib.parse import urlencode

from django.db.models import Count
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path, reverse

from analyses.control_lines import diagrams, grids, stored
from analyses.control_lines.inputs import territory_of
from analyses.methods import Json
from analyses.methods import control_lines as method
from analyses.methods.sheets import Table
from analyses.methods.vehicles import model_warnings
from analyses.models import Run
from analyses.models.control_lines import ChartRevision, ControlLine
from analyses.sheets import shown
from assets.models import Circuit, Line
from calculations.control_lines import Chart, lost_trains, report
from calculations.control_lines.network import Place
from drawing import Svg
from records.errors import Refused
from records.pages.access import allow, looking
from records.roles import EVERYONE
from records.signed_in import SignedInRequest
from tabular import write_table

ROWS_SHOWN = 25
# A grid is square, so that of a long line is too large for any spreadsheet.
WIDEST_GRID = 1000


class Drawn(NamedTuple):
    """One sheet of a chart. `others` has each sheet's number and title."""

    number: int
    title: str
    picture: Svg
    stop: Svg | None
    others: list[tuple[int, str]]
    edges: list[str]


def status_of(run: Run | None) -> str:
    if run is None or run.evidence is None:
        return "not checked"
    return str(run.evidence.verdict) if run.evidence.current else "stale"


@allow(*EVERYONE)
def lines_page(request: SignedInRequest) -> HttpResponse:
    counts = dict(ControlLine.objects.order_by().values_list("line").annotate(Count("id")))
    latest = Run.objects.filter(service=stored.SERVICE).order_by("line_id", "-id").distinct("line_id")
    runs = {run.line_id: run for run in latest.select_related("evidence").defer("inputs", "results")}
    lines = [(line, counts.get(line.pk, 0), status_of(runs.get(line.pk))) for line in Line.objects.all()]
    lines.sort(key=lambda each: not each[1])
    return render(request, "analyses/control_lines/lines.html", {"lines": lines})


@allow(*EVERYONE)
def chart_page(request: SignedInRequest, pk: int) -> HttpResponse:
    with looking(request.GET) as past:
        line = get_object_or_404(Line.objects, pk=pk)
        run = stored.runs_of(line).first()
        context: dict[str, object] = {
            "line": line,
            "run": run,
            "past": past,
            "status": status_of(run),
            "rows": ControlLine.objects.filter(line=line).count(),
            "drawing": stored.drawing_of_record(line),
        }
        if run:
            context |= _results(run) | {"drawn": drawn(request, run.inputs)}
        return render(request, "analyses/control_lines/chart.html", context)


def _results(run: Run) -> dict[str, object]:
    rows = run.results["rows"]
    failing = sorted((row for row in rows if row["verdict"] == "fail"), key=method.tightest)
    unknown = [row for row in rows if row["verdict"] == "unknown"]
    return {
        "answer": method.answer(rows),
        "warnings": model_warnings(run.inputs),
        "failing": [_named(row) for row in failing[:ROWS_SHOWN]],
        "failing_count": len(failing),
        "unknown": [_named(row) for row in unknown[:ROWS_SHOWN]],
        "unknown_count": len(unknown),
        "ranks": shown(Table("", run.results["lost_trains"][:10], lost_trains.COLUMNS), {}),
        "rank_note": lost_trains.LOST_TRAIN_NOTE,
    }


def _named(row: Json) -> Json:
    return row | {
        "name": report.row_name(row["train"], row["shunt"]),
        "url": row_url(row["shunt"], row["train"]),
    }


def row_url(shunt: str, train: str) -> str:
    return f"?{urlencode({'shunt': shunt, 'train': train})}#stop"


def drawn(request: SignedInRequest, inputs: Json) -> Drawn | None:
    """The sheet that is asked for, by `sheet` or by `shunt`; with `train` too, that row's stopping curve."""
    territory = territory_of(inputs)
    if not (sheets := diagrams.sheets(territory)):
        return None
    shunt, train = request.GET.get("shunt", ""), request.GET.get("train", "")
    asked = method.rows_to_draw(inputs, territory, [shunt])
    row = asked.get((shunt, train))
    number = _sheet_number(
        request.GET.get("sheet", ""), sheets, shunt, row.routes[0].place if row and row.routes else None
    )
    places = sheets[number - 1]
    rows = method.rows_to_draw(inputs, territory, (place.name for place in places))
    return Drawn(
        number,
        diagrams.title_of(places),
        diagrams.chart_sheet(places, rows, {key: row_url(*key) for key in rows}),
        diagrams.row_picture(territory, row, asked) if row else None,
        [(each, diagrams.title_of(sheet)) for each, sheet in enumerate(sheets, 1)],
        report.edge_notes(territory),
    )


def _sheet_number(asked: str, sheets: Sequence[Sequence[Place]], shunt: str, train: Place | None) -> int:
    if asked:
        if asked not in map(str, range(1, len(sheets) + 1)):
            raise Http404
        return int(asked)

    def shows(number: int) -> tuple[bool, bool]:
        return any(place.name == shunt for place in sheets[number - 1][1:]), train in sheets[number - 1]

    return max(range(1, len(sheets) + 1), key=shows)


@allow(*EVERYONE)
def line_grid(request: SignedInRequest, pk: int) -> FileResponse:
    with looking(request.GET):
        line = get_object_or_404(Line.objects, pk=pk)
        return _grid(line, stored.chart_in_service(line), f"{line.code} control lines")


@allow(*EVERYONE)
def revision_grid(request: SignedInRequest, pk: int) -> FileResponse:
    revision = get_object_or_404(ChartRevision.everything, pk=pk)
    return _grid(revision.line, revision.chart, str(revision))


def _grid(line: Line, chart: Chart, name: str) -> FileResponse:
    order = Circuit.objects.filter(line=line).order_by("track", "pk").values_list("code", flat=True)
    headers, rows = grids.as_grid(chart, list(order))
    if len(headers) > WIDEST_GRID:
        raise Refused(f"A grid of {len(headers) - 1:,} circuits is too wide. Export the chart as a list.")
    file = BytesIO()
    write_table(file, headers, rows, "csv")
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{name.replace('/', '-')}.csv")


def chart_url(line_id: int) -> str:
    return reverse("control-line-chart", args=[line_id])


urlpatterns = [
    path("control-line-charts/", lines_page, name="control-line-charts"),
    path("lines/<int:pk>/control-lines/", chart_page, name="control-line-chart"),
    path("lines/<int:pk>/control-lines/grid/", line_grid, name="control-line-grid"),
    path("chart-revisions/<int:pk>/grid/", revision_grid, name="chart-revision-grid"),
]
