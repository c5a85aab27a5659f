"""Keep an occupancy log, find its lost trains and failed circuits, and raise and close findings."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from django.db.models import Max, Min

from analyses.input_files import time_zone
from analyses.printing import Output, Rows
from occupancy import reports
from occupancy.days import analyze_days, days_touched
from occupancy.logs.formats import add_log_options
from occupancy.models import Event, Log, Logger, Note
from occupancy.storage import keep_log, working
from occupancy.tables import event_rows
from records.errors import Refused
from records.history.acts import acting
from tabular import file_options


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", help="A new log to keep. Without one, those kept are judged again."
    )
    parser.add_argument("--logger", metavar="CODE", help="read it as this stored logger writes")
    parser.add_argument("--time-zone", type=time_zone, help="of the logger's clock, if not the line's")
    add_log_options(parser)


def run(options: Namespace) -> Output:
    line = options.line
    with working() as work, acting(None, "analyze occupancy") as act:
        logs = Log.objects.filter(line=line)
        if options.file:
            draft = _draft(options)
            given = file_options(
                vars(options) | {"map": draft.format.file.mapping.items(), "date_order": draft.date_order}
            )
            log = keep_log(
                act, work, draft, Path(options.file), options.positions and Path(options.positions), given
            )
            logs = logs.filter(pk=log.pk)
            for warning in draft.warnings:
                options.warn(warning)
        if not logs:
            raise Refused(f"{line} has no occupancy log yet. Give a FILE.")
        runs = analyze_days(act, work, line, {day for each in logs for day, _ in days_touched(work, each)})
    for note in act.notes:
        options.warn(note)
    span = logs.aggregate(start=Min("start"), end=Max("end"))
    events = list(
        event_rows(Event.objects.filter(line=line, start__range=(span["start"], span["end"])), line)
    )
    gaps = [gap for run in runs for gap in run.unjudged]
    for gap in gaps[: reports.GAPS_SHOWN]:
        options.warn(reports.gap_text(gap))
    if gaps[reports.GAPS_SHOWN :]:
        options.warn(f"`export unjudged` lists all {len(gaps):,} things that were not judged.")
    notes = Note.objects.filter(line=line, start__range=(span["start"], span["end"]))
    if kinds := list(notes.values_list("kind", flat=True)):
        options.warn(reports.notes_warning(kinds, "`export occupancy-notes`"))
    highs = [each["confidence"] == "high" for each in events]
    options.warn(reports.summary(sum(each.rows for each in logs), sum(run.passages for run in runs), highs))
    columns = [*reports.EVENT_COLUMNS, "status"]
    rows = [
        {name: each[name] for name in columns} | {"suspects": ";".join(each["suspects"])} for each in events
    ]
    return Rows(columns, rows)


def _draft(options: Namespace) -> Log:
    logger = (
        Logger.objects.filter(line=options.line, code=options.logger).first() if options.logger else Logger()
    )
    if logger is None:
        raise Refused(f"{options.line} has no logger {options.logger!r}.")
    stated = {
        "mapping": "; ".join(f"{name}={header}" for name, header in options.map or ()),
        "occupied_word": options.occupied,
        "vacant_word": options.vacant,
        "suffix": options.suffix,
        "date_order": options.date_order,
        "time_zone": options.time_zone and options.time_zone.key,
    }
    draft = Log(line=options.line, name=Path(options.file).name[-200:], **logger.overridden(stated))
    draft.clean_fields(exclude=[each.name for each in Log._meta.fields if each.name not in stated])
    return draft
