"""The pages and API of loggers, their logs and the days analyzed."""

from pathlib import PurePath
from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.urls import reverse

from assets.models import Line
from occupancy import review
from occupancy.models import Log, LogDay, Logger, Policy
from occupancy.models.logs import FORMAT_FIELDS
from occupancy.queueing import queue_log
from occupancy.storage import UPLOADERS
from records.errors import Refused
from records.files import blobs
from records.framework import extensions
from records.framework.forms import Form, RecordField, form_field, form_for
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.history.signing import why_not_its_author
from records.models import Job, Record
from records.pages.access import SignedInRequest
from records.roles import Role


class UploadForm(Form):
    line = RecordField(Line.objects.all())
    file = forms.FileField(max_length=200, help_text="CSV, gzip, Parquet or a workbook.")
    positions = forms.FileField(
        label="Position reports", required=False, help_text="If trains report them: time, train, circuit."
    )
    logger = RecordField(
        Logger.objects.all(), required=False, help_text="It fills in what is left blank below."
    )


UploadForm.base_fields.update(forms.fields_for_model(Logger, FORMAT_FIELDS, formfield_callback=form_field))


def upload(
    act: Act, line: Line, file: Any, positions: Any = None, logger: Logger | None = None, **stated: str
) -> Job:
    act.require(*UPLOADERS)
    if logger and logger.line != line:
        raise Refused(f"{logger} belongs to another line.", field="logger")
    reports = blobs.store(positions) if positions else ""
    stated = (logger or Logger()).overridden(stated)
    return queue_log(act.user, line, PurePath(file.name).name, blobs.store(file), reports, **stated)


register(
    Resource(
        model=Log,
        slug="occupancy-logs",
        title="Logs",
        section="Lost trains",
        intro="Logs may overlap or come twice: no row is counted twice. Each is kept with its hash.",
        empty="None yet. Choose Upload a log.",
        columns=["name", "line", "start", "end", "rows", "unknown_count"],
        values=[Value("unknown_count", "Unknown circuits", "integer", lambda log: len(log.unknown))],
        facts=[
            "line",
            "start",
            "end",
            "rows",
            *FORMAT_FIELDS,
            "sha256",
            "parquet_sha256",
            "positions_sha256",
        ],
        hidden=["unreadable"],
        filters=["line"],
        search=["name"],
        actions=[
            Action(
                name="upload",
                label="Upload a log",
                run=upload,
                roles=UPLOADERS,
                form=UploadForm,
                on_list=True,
            ),
            Action(
                name="again",
                label="Analyze again",
                help="Judges its days with today's network and policy.",
                run=review.analyse_again,
                roles=review.REVIEWERS,
                needs_version=False,
            ),
            Action(
                name="withdraw",
                label="Withdraw",
                help="For a misread file. Its days are judged again without it; its findings stay open.",
                run=review.withdraw_log,
                roles=(Role.SAFETY,),
                signed=True,
                barred=why_not_its_author,
            ),
        ],
    )
)
register(
    Resource(
        model=LogDay,
        slug="log-days",
        section="Lost trains",
        intro="Each day of each territory is judged from all the logs that touch it.",
        empty="None yet. Upload a log.",
        columns=["day", "line", "territory", "circuits", "passages", "gaps"],
        values=[Value("gaps", "Things not judged", "integer", lambda run: len(run.unjudged))],
        facts=["day", "line", "territory", "circuits", "passages", "method_version"],
        hidden=["logged", "held", "basis", "inputs"],
        filters=["line", "day"],
    )
)
register(
    Resource(
        model=Logger,
        slug="loggers",
        section="Lost trains",
        intro="How each logger writes, for uploads and for its watched folder.",
        empty="None yet. A log with the columns time, circuit and state, in plain words, needs none.",
        columns=["code", "line", "mapping", "occupied_word", "suffix", "time_zone"],
        filters=["line"],
        search=["code"],
        writers=(Role.ENGINEER,),
        form=form_for(Logger, "line", "code", *FORMAT_FIELDS),
    )
)


@extensions.panel(Log, "Analysis", order=10)
def log_panel(request: SignedInRequest, log: Log) -> str:
    days = [each.astimezone(log.zone).date() for each in (log.start, log.end)]
    jobs = Job.objects.filter(name="occupancy-day", arguments__line=log.line_id)
    context = {
        "log": log,
        "waiting": jobs.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING]).count(),
        "events": extensions.related(
            request, "occupancy-events", line=log.line, start__range=(log.start, log.end)
        ),
        "days": extensions.related(request, "log-days", line=log.line, day__range=days),
    }
    return render_to_string("occupancy/log.html", context)


@extensions.panel(LogDay, "Not judged", order=10)
def day_panel(request: SignedInRequest, run: LogDay) -> str:
    logs = Log.everything.filter(line=run.line, parquet_sha256__in=list(run.files))
    labels = {field.name: field.verbose_name for field in Policy._meta.concrete_fields}
    thresholds = [(labels.get(name, name), value) for name, value in run.thresholds.items()]
    context = {"run": run, "logs": logs.only("name", "retired")[:300], "thresholds": thresholds}
    return render_to_string("occupancy/day.html", context)


@extensions.buttons
def downloads(request: SignedInRequest, resource: Resource, record: Record | None) -> list[extensions.Link]:
    if not isinstance(record, Log):
        return []
    return [
        extensions.Link("Download the file", reverse("occupancy-logs-file", args=[record.pk])),
        extensions.Link("Download as Parquet", reverse("occupancy-logs-parquet", args=[record.pk])),
    ]
