"""Imports by page and API: keep the file, preview it, then import exactly what the preview showed."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from typing import Any

from django.core.files import File
from django.db import transaction

from exchange.batches import Report
from exchange.importing import check_importer, import_file, open_sheet
from exchange.kinds import Kind, kind_named
from exchange.lines import line_coded
from exchange.models import Upload
from records.errors import Outdated, Refused
from records.files import blobs
from records.jobs import runner
from records.models import User
from tabular import Limits, Options, Problem, TableError
from tabular.cells import printable
from tabular.errors import shortened
from tabular.limits import MB

# A larger file could keep a page waiting for more than a few seconds.
WORKER_FROM_BYTES = 100_000
ENTRIES_KEPT = 100_000


def receive(
    kind: Kind,
    user: User,
    file: File,
    *,
    line: str,
    why: str,
    settings: Mapping[str, str],
    mapping: Any = None,
) -> Upload:
    check_importer(kind, user)
    if file.size > Limits().file_bytes:
        raise Refused(f"The file is larger than {Limits().file_bytes // MB} MB. Split it.", field="file")
    return Upload.objects.create(
        user=user,
        kind=kind.name,
        line=line,
        name=printable(file.name or "the file")[:255],
        sha256=blobs.store(file),
        size=file.size,
        why=why,
        settings=settings,
        mapping=mapping,
    )


def start(upload: Upload, *, dry_run: bool, expected: str = "", **changes: Any) -> None:
    """Preview or import it, with these changes to its settings: now if it is small, and else in a worker."""
    with transaction.atomic():
        upload.refresh_from_db(from_queryset=Upload.objects.select_for_update())
        if upload.state == Upload.State.IMPORTED:
            return
        if upload.job and not upload.job.finished:
            raise Outdated("This file is still being worked on.")
        for name, value in changes.items():
            setattr(upload, name, value)
        upload.state, upload.job = Upload.State.WAITING, None
        if upload.size >= WORKER_FROM_BYTES:
            title = f"{'Preview' if dry_run else 'Import'} {upload.name}"
            arguments = {"upload": upload.pk, "dry_run": dry_run, "expected": expected}
            upload.job = runner.enqueue("import", title, upload.user, **arguments)
        upload.save()
    if not upload.job:
        process(upload.pk, dry_run, expected)
    upload.refresh_from_db()


def process(
    pk: int, dry_run: bool, expected: str, progress: Callable[[int, str], None] = lambda percent, step: None
) -> Upload:
    """Safe to repeat: the rows and the upload's state are committed together."""
    with transaction.atomic():
        upload = Upload.objects.select_for_update().get(pk=pk)
        if upload.state != Upload.State.WAITING:
            return upload
        try:
            _attempt(upload, dry_run, expected, progress)
        except TableError as error:
            upload.state, upload.outcome = Upload.State.REFUSED, _refusal(error)
        except Refused as error:
            problems = [Problem(upload.name, str(error))]
            upload.state, upload.outcome = Upload.State.REFUSED, _refusal(TableError(problems))
        upload.save()
    return upload


def confirm(upload: Upload, preview: str) -> None:
    """`preview` is the token of the preview that the user saw."""
    if not preview:
        raise Refused("Only a file that has been previewed without faults can be confirmed.", field="preview")
    start(upload, dry_run=False, expected=preview)


def _attempt(upload: Upload, dry_run: bool, expected: str, progress: Callable[[int, str], None]) -> None:
    kind = kind_named(upload.kind)
    if not blobs.is_intact(upload.sha256):
        raise Refused("The stored copy of the file is missing or damaged. Upload it again.")
    with blobs.open_stored(upload.sha256) as stored:
        content = stored.read()
    options = Options(upload.mapping or {}, **upload.settings)
    sheet, foreign = open_sheet(kind, content, options, upload.name)
    upload.headers = [] if foreign else [printable(header) for header in sheet.headers if header]
    if upload.mapping is None:
        upload.mapping = _remembered(upload)
        options = replace(options, mapping=upload.mapping)
    how = {"line": line_coded(upload.line), "user": upload.user, "options": options, "name": upload.name}
    with transaction.atomic():
        report = import_file(kind, content, **how, why=upload.why, dry_run=dry_run, progress=progress)
        overtaken = bool(expected) and report.token() != expected
        transaction.set_rollback(overtaken)
    upload.state = Upload.State.PREVIEWED if dry_run or overtaken else Upload.State.IMPORTED
    upload.outcome = _account(report) | {"overtaken": overtaken, "format": foreign.name if foreign else ""}


def _remembered(upload: Upload) -> dict[str, str]:
    """The mapping with which this user last imported a file of this kind that had the same headers."""
    alike = Upload.objects.filter(user=upload.user, kind=upload.kind, headers=upload.headers)
    return alike.filter(state=Upload.State.IMPORTED).values_list("mapping", flat=True).first() or {}


def _account(report: Report) -> dict[str, Any]:
    changes = [
        {
            "row": entry.row,
            "action": "change",
            "record": entry.label,
            "field": name,
            "before": old,
            "after": new,
        }
        for entry in report.changed
        for name, (old, new) in entry.fields.items()
    ]
    changes += [{"row": entry.row, "action": "add", "record": entry.label} for entry in report.added]
    return {
        "added": len(report.added),
        "changed": len(report.changed),
        "unchanged": report.unchanged,
        "changes": changes[:ENTRIES_KEPT],
        "also_created": report.also,
        "warnings": [printable(warning) for warning in report.warnings],
        "preview": report.token(),
    }


def _refusal(error: TableError) -> dict[str, Any]:
    problems = (asdict(replace(each, value=shortened(each.value))) for each in error.problems[:ENTRIES_KEPT])
    return {
        "problem_count": len(error.problems),
        "problems": [
            {name: printable(part) if isinstance(part, str) else part for name, part in problem.items()}
            for problem in problems
        ],
        "warnings": [printable(warning) for warning in error.warnings],
    }
