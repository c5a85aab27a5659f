"""Stored runs, and their results on the pages of blocks and curves."""

from collections.abc import Mapping, Sequence
from urllib.parse import urlencode

from django import forms
from django.db.models import BooleanField, ExpressionWrapper, QuerySet
from django.template.loader import render_to_string

from analyses.jobs import queue_analysis
from analyses.kinds import AnalysisKind
from analyses.methods import braking, change_points, curves
from analyses.methods.sheets import Table
from analyses.methods.vehicles import model_warnings
from analyses.methods.words import plain
from analyses.models import BrakingModel, ChangePoint, Run
from analyses.runs import RUNNERS, WHAT_IF_SERVICES, latest_runs
from analyses.sheets import block_result, sheet_html, shown, status_word
from analyses.unexamined import never_run
from assets.models import Block, Curve, Line
from records.errors import Refused
from records.framework import extensions
from records.framework.forms import Form, RecordField
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.jobs.runner import enqueue
from records.models import Job, is_current
from records.signed_in import SignedInRequest


class RunForm(Form):
    line = RecordField(Line.objects.all())
    service = forms.ChoiceField(label="Analysis", choices=AnalysisKind.choices)


class WhatIfForm(Form):
    line = RecordField(Line.objects.all())
    service = forms.ChoiceField(label="Analysis", choices=[(s.value, s.label) for s in WHAT_IF_SERVICES])
    model = RecordField(
        BrakingModel.objects.all(), required=False, help_text="A draft to try in place of its fleet's."
    )


def start(act: Act, line: Line, service: str) -> Job:
    return queue_analysis(act.user, line, service)


def start_what_if(act: Act, line: Line, service: str, model: BrakingModel | None = None) -> Job:
    if model and model.line != line:
        raise Refused(f"The {model} belongs to another line.", field="model")
    title = f"{AnalysisKind(service).label} on {line.code}, as a what-if"
    return enqueue("what-if", title, act.user, line=line.pk, service=service, model=model and model.pk)


def status_of(run: Run) -> str:
    """For a run from `_runs`, which knows whether it is current."""
    return status_word(run, getattr(run, "current", False))


def _runs() -> QuerySet[Run]:
    current = ExpressionWrapper(is_current("evidence"), BooleanField())
    return Run.objects.select_related("evidence").annotate(current=current)


RUNS = register(
    Resource(
        model=Run,
        slug="runs",
        section="Analyses",
        intro="Each run keeps its inputs and its working. It is stale once anything that it read changes.",
        empty="None yet. Choose Run an analysis.",
        rows=_runs,
        rows_are_steady=True,
        columns=["label", "line", "status", "summary", "at"],
        values=[
            Value("status", "Result", "status", status_of),
            Value("inputs", "Inputs", "json"),
            Value("results", "Results", "json"),
        ],
        facts=["status", "summary", "line", "at", "method_version", "evidence"],
        filters=["line", "service", "what_if"],
        retirable=False,
        actions=[
            Action(
                name="start", label="Run an analysis", run=start, roles=RUNNERS, form=RunForm, on_list=True
            ),
            Action(
                name="what-if",
                label="Compare scenarios",
                run=start_what_if,
                roles=RUNNERS,
                form=WhatIfForm,
                on_list=True,
                help="Sets the line's scenarios side by side. It raises and closes no finding.",
            ),
            Action(
                name="again",
                label="Run again",
                run=lambda act, run: start(act, run.line, run.service),
                roles=RUNNERS,
                needs_version=False,
                offered=lambda run: not run.what_if,
            ),
        ],
    )
)


@extensions.panel(Run, "Calculation sheet", order=-10)
def sheet_panel(request: SignedInRequest, run: Run) -> str:
    return sheet_html(run, request.GET.get("part", ""))


def _latest(line: Line, service: str) -> Run | None:
    return Run.objects.filter(line=line, service=service, what_if=False).first()


def _result(run: Run | None, row: Mapping[str, object] | None, columns: Sequence[str], **more: object) -> str:
    context: dict[str, object] = {"run": run, "row": row, **more}
    if run and row:
        names = [name for name in columns[1:] if name not in ("verdict", "note", "summary")]
        context |= {
            "current": bool(run.evidence and run.evidence.current),
            "summary": plain(str(row["summary"])),
            "table": shown(Table("", [row], names), {}),
        }
    return render_to_string("analyses/result.html", context)


def _row_of(run: Run | None, column: str, name: str) -> Mapping[str, object] | None:
    return next((row for row in run.results["rows"] if row[column] == name), None) if run else None


@extensions.panel(Block, "Safe braking", order=-10)
def block_panel(request: SignedInRequest, block: Block) -> str:
    run = _latest(block.line, AnalysisKind.BRAKING)
    row, chart = (block_result(run, block.code) if run else None) or (None, None)
    note = " ".join(model_warnings(run.inputs)) if run else ""
    return _result(run, row, braking.COLUMNS, chart=chart, note=note)


@extensions.panel(Curve, "Curve speed", order=-10)
def curve_panel(request: SignedInRequest, curve: Curve) -> str:
    run = _latest(curve.line, AnalysisKind.CURVES)
    return _result(run, _row_of(run, "curve", curve.code), curves.COLUMNS)


@extensions.panel(ChangePoint, "Longest safe delay", order=-10)
def delay_panel(request: SignedInRequest, point: ChangePoint) -> str:
    run = _latest(point.line, AnalysisKind.CHANGE_POINTS)
    return _result(run, _row_of(run, "change_point", str(point)), change_points.COLUMNS)


@extensions.card(*RUNNERS)
def unsettled_runs(request: SignedInRequest) -> extensions.Work | None:
    latest = _runs().filter(pk__in=latest_runs().values("pk")).defer("inputs", "results")
    links = [
        extensions.Link(run.summary, RUNS.url("detail", run.pk), status)
        for run in latest
        if (status := status_of(run)) != "pass"
    ]
    links += [
        extensions.Link(
            f"{AnalysisKind(service).label} on {line.code} has never been run.",
            f"{RUNS.url('start')}?{urlencode({'line': line.code, 'service': service})}",
            "unknown",
        )
        for line, service in never_run()
    ]
    return extensions.Work("Analyses that do not pass", len(links), RUNS.url(), links[:5]) if links else None
