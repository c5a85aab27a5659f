"""The rows of the chart in service, its speed limits and its revisions, and what they add to other pages."""

from collections.abc import Callable, Iterator
from itertools import islice
from urllib.parse import urlencode

from django import forms
from django.db.models import Model
from django.template.loader import render_to_string
from django.urls import reverse

from analyses.control_lines import diagrams, files, pages, revisions, stored
from analyses.control_lines.inputs import territory_of
from analyses.methods import control_lines as method
from analyses.methods.sheets import Table
from analyses.methods.vehicles import model_warnings
from analyses.models.control_lines import ChartRevision, CircuitSpeed, ControlLine, LostTrainSpeed, code_rates
from analyses.sheets import shown
from assets.models import Asset, Block, Line
from calculations.control_lines import service
from records.django_internals.relations import naming
from records.framework import extensions
from records.framework.forms import Form, RecordField, RecordForm, form_for
from records.framework.resource import Action, Resource, Value, register
from records.history.signing import authors_of
from records.models import User
from records.remembering import remembered
from records.roles import Role
from records.signed_in import SignedInRequest

ENGINEERS = (Role.ENGINEER,)
DIFFERENCES_SHOWN = 200
Standing = ChartRevision.Standing

extensions.menu("Analyses", "Control lines", "control-line-charts", order=45)


class RowForm(RecordForm):
    class Meta:
        model = ControlLine
        fields = ["line", "shunt", "train", "code_ppm", "source"]

    def clean(self) -> None:
        super().clean()
        line, code_ppm = self.cleaned_data.get("line"), self.cleaned_data.get("code_ppm")
        if line and code_ppm is not None and code_ppm not in (rates := code_rates(line)):
            self.add_error("code_ppm", files.no_such_code(rates))
        # Its finding would follow it to the other circuits, and close there.
        for name in ("line", "shunt", "train") if self.instance.pk else ():
            if name in self.cleaned_data and self.cleaned_data[name] != getattr(self.instance, name):
                self.add_error(name, "A row keeps its circuits. Retire this one, and add another.")


@remembered
def _latest_results(line: int) -> tuple[bool, dict[tuple[str, str], dict[str, object]]]:
    """Whether the line's latest run is stale, and its rows by their two circuits."""
    run = stored.runs_of(line).defer("inputs").first()
    results = {(each["shunt"], each["train"]): each for each in run.results["rows"]} if run else {}
    return pages.status_of(run) == "stale", results


def _add_results(rows: list[ControlLine]) -> None:
    for line in {row.line_id for row in rows}:
        stale, results = _latest_results(line)
        for row in rows:
            if row.line_id == line:
                result = results.get((row.shunt.code, row.train.code), {})
                verdict = "not checked" if not result else "stale" if stale else result["verdict"]
                vars(row).update(verdict=verdict, result=result.get("summary", ""))


register(
    Resource(
        model=ControlLine,
        slug="control-lines",
        title="Control line rows",
        intro="The code sent in each circuit behind an occupied one, as it is in the field.",
        empty="None yet. Import the chart as a list or a grid, or propose one under Chart revisions.",
        columns=["label", "line", "shunt", "train", "code_ppm", "verdict"],
        values=[Value("verdict", "Verdict", "status"), Value("result", "Result")],
        facts=["verdict", "result", "line", "shunt", "train", "code_ppm", "source"],
        rows=lambda: ControlLine.objects.select_related("shunt", "train"),
        rows_are_steady=True,
        prepare=_add_results,
        filters=["line", "shunt", "train"],
        writers=ENGINEERS,
        form=RowForm,
    )
)
register(
    Resource(
        model=CircuitSpeed,
        slug="speed-limits",
        intro="No code may exceed these. Place each curve here, and any direction that is not signaled.",
        empty="None yet. Without a limit, the line's fastest code may be sent anywhere, both ways.",
        columns=["label", "line", "circuit", "direction", "curve", "limit_mph"],
        rows=lambda: CircuitSpeed.objects.select_related("line", "circuit", "curve"),
        rows_are_steady=True,
        filters=["line", "circuit", "curve"],
        writers=ENGINEERS,
        form=form_for(CircuitSpeed, "line", "circuit", "direction", "curve", "limit_mph", "source"),
    )
)


class DrawingForm(Form):
    line = RecordField(Line.objects.all())
    drawing = forms.CharField(max_length=100, help_text="Its number and revision, such as CL-12 rev B.")


class FileForm(DrawingForm):
    file = forms.FileField(help_text="The whole chart, as a list or a grid.")


def _new(name: str, label: str, run: Callable[..., ChartRevision], form: type[Form], help: str) -> Action:
    return Action(name=name, label=label, run=run, roles=ENGINEERS, form=form, on_list=True, help=help)


def _own_work(user: User, revision: ChartRevision) -> str | None:
    return (
        "You made this revision, so someone else must approve it."
        if user.pk in authors_of(revision)
        else None
    )


REVISIONS = register(
    Resource(
        model=ChartRevision,
        slug="chart-revisions",
        section="Analyses",
        intro="A chart is a what-if until a safety officer approves it and an engineer puts it in service.",
        empty="None yet. Propose the fastest safe chart, or draw the one in service.",
        columns=["label", "status", "origin", "summary", "at"],
        values=[
            Value("status", "Status", "status", lambda revision: revision.standing),
            Value("chart", "Chart", "json"),
            Value("costs", "Costs", "json"),
        ],
        facts=["status", "summary", "line", "drawing", "origin", "at"],
        hidden=["inputs", "replaces"],
        rows=lambda: ChartRevision.objects.select_related("line").defer("inputs", "replaces"),
        filters=["line", "standing"],
        search=["drawing"],
        retirable=False,
        actions=[
            _new(
                "propose",
                "Propose the fastest safe chart",
                revisions.propose_fastest,
                DrawingForm,
                "Works from the circuits, limits, cab codes and models. Nothing in service changes.",
            ),
            _new(
                "upload",
                "Try a chart from a file",
                revisions.propose_from_file,
                FileForm,
                "Checks your own design, and compares it with the chart in service.",
            ),
            _new(
                "draw",
                "Draw as in service",
                revisions.draw_as_in_service,
                DrawingForm,
                "Copies the rows in service. Once approved, it is the drawing of record.",
            ),
            Action(
                name="approve",
                label="Approve",
                run=revisions.approve,
                roles=(Role.SAFETY,),
                signed=True,
                offered=lambda revision: revision.standing == Standing.WHAT_IF,
                barred=_own_work,
                help="A new design must pass in full on today's records. A drawing as in service need not.",
            ),
            Action(
                name="put-in-service",
                label="Put in service",
                run=revisions.put_in_service,
                roles=ENGINEERS,
                signed=True,
                offered=lambda revision: revision.standing == Standing.APPROVED,
                help="Sign once the field has been changed and tested. This chart replaces every row.",
            ),
            Action(
                name="discard",
                label="Discard",
                run=revisions.discard,
                roles=ENGINEERS,
                needs_reason=True,
                offered=lambda revision: revision.standing in (Standing.WHAT_IF, Standing.APPROVED),
            ),
        ],
    )
)


@extensions.panel(ChartRevision, "Cost in run time and headway", order=10)
def cost_panel(request: SignedInRequest, revision: ChartRevision) -> str:
    table = shown(Table("", revision.costs, list(service.Cost.__annotations__)), {})
    return render_to_string(
        "analyses/control_lines/figures.html", {"table": table, "note": service.COST_NOTE}
    )


@extensions.panel(ChartRevision, "Chart", order=20)
def revision_panel(request: SignedInRequest, revision: ChartRevision) -> str:
    context = {
        "drawn": pages.drawn(request, revision.inputs | {"chart": revision.chart}),
        "warnings": model_warnings(revision.inputs),
    }
    return render_to_string("analyses/control_lines/drawing.html", context)


@extensions.panel(ChartRevision, "Rows that differ from the chart then in service", order=30)
def differences_panel(request: SignedInRequest, revision: ChartRevision) -> str:
    changes = list(service.differences(revision.replaces, revision.chart))
    changes.sort(key=lambda change: change.before_ppm is None)
    rows = [
        {name: "no row" if value is None else value for name, value in change._asdict().items()}
        for change in islice(changes, DIFFERENCES_SHOWN)
    ]
    note = (
        f"These are the first {len(rows):,} of {len(changes):,}. The grid has every row."
        if changes[len(rows) :]
        else ""
    )
    context = {
        "table": shown(Table("", rows, service.Difference._fields), {}),
        "note": note if rows else "None.",
    }
    return render_to_string("analyses/control_lines/figures.html", context)


def _row_result(line_id: int, shunt: str, train: str) -> str | None:
    run = stored.runs_of(line_id).first()
    if run is None or train not in run.inputs["chart"].get(shunt, ()):
        return None
    territory = territory_of(run.inputs)
    rows = method.rows_to_draw(run.inputs, territory, [shunt])
    result = next(row for row in run.results["rows"] if (row["shunt"], row["train"]) == (shunt, train))
    columns = [name for name in method.COLUMNS[2:-1] if name != "verdict" and result[name] is not None]
    context = {
        "run": run,
        "row": result,
        "current": pages.status_of(run) != "stale",
        "chart": diagrams.row_picture(territory, rows[shunt, train], rows),
        "table": shown(Table("", [result], columns), {}),
        "warnings": model_warnings(run.inputs),
    }
    return render_to_string("analyses/control_lines/row.html", context)


@extensions.panel(ControlLine, "Safe braking", order=10)
def row_panel(request: SignedInRequest, row: ControlLine) -> str | None:
    return _row_result(row.line_id, row.shunt.code, row.train.code)


@extensions.panel(Block, "The same stop, from its circuits", order=15)
def block_panel(request: SignedInRequest, block: Block) -> str | None:
    return _row_result(block.line_id, block.shunt, block.train)


@extensions.panel(Asset, "If it loses a train", order=55)
def lost_train_panel(request: SignedInRequest, asset: Asset) -> str | None:
    if asset.kind != Asset.Kind.CIRCUIT or not (speeds := naming(LostTrainSpeed, "circuit", asset)):
        return None
    context = {
        "speed": speeds[0],
        "ranked": LostTrainSpeed.objects.filter(circuit__line=asset.line_id).count(),
        "status": pages.status_of(stored.runs_of(asset.line_id).defer("inputs", "results").first()),
        "url": f"{pages.chart_url(asset.line_id)}?{urlencode({'shunt': asset.code})}",
    }
    return render_to_string("analyses/control_lines/lost_train.html", context)


@extensions.buttons
def chart_buttons(
    request: SignedInRequest, resource: Resource, record: Model | None
) -> Iterator[extensions.Link]:
    if isinstance(record, Line):
        yield extensions.Link("Control lines", pages.chart_url(record.pk))
    if isinstance(record, ControlLine):
        row = pages.row_url(record.shunt.code, record.train.code)
        yield extensions.Link("Show on the chart", pages.chart_url(record.line_id) + row)
    if isinstance(record, ChartRevision):
        yield extensions.Link("Download the grid", reverse("chart-revision-grid", args=[record.pk]))


def _waiting(title: str, standing: str, step: str) -> extensions.Work | None:
    waiting = ChartRevision.objects.filter(standing=standing).select_related("line").only("drawing", "line")
    links = [extensions.Link(str(each), REVISIONS.url("detail", each.pk)) for each in waiting]
    url = f"{REVISIONS.url()}?standing={standing}"
    return extensions.Work(title, len(links), url, links[:5], "neutral", step=step) if links else None


@extensions.card(Role.SAFETY)
def charts_to_approve(request: SignedInRequest) -> extensions.Work | None:
    return _waiting("Control line charts to approve", Standing.WHAT_IF, "Approve")


@extensions.card(Role.ENGINEER)
def charts_to_put_in_service(request: SignedInRequest) -> extensions.Work | None:
    return _waiting("Approved charts to put in service", Standing.APPROVED, "Put in service")
