"""Imports by page and API: keep the file, preview it, then import exactly what the preview showed."""

from collections.abc import Callable, Mapping
from copy import copy
from typing import Any

from django.core.files import File
from django.db import transaction

from exchange import outcomes
from exchange.importing import check_importer, import_file, open_sheet
from exchange.kinds import Kind, kind_named
from exchange.lines import line_coded
from exchange.models import Upload
from exchange.proposing import order_of, sheets_to_read
from records.errors import Outdated, Refused
from records.files import blobs
from records.jobs import runner
from records.models import User
from tabular import Limits, Options, Problem, TableError
from tabular.cells import printable
from tabular.limits import MB

# A larger file could keep a page waiting for more than a few seconds.
WORKER_FROM_BYTES = 100_000
BATCH_SWITCHES = ("correction", "adopt_baseline")


def receive(
    kind: Kind | None,
    user: User,
    file: File,
    *,
    line: str,
    why: str,
    settings: Mapping[str, object],
    mapping: Any = None,
) -> Upload:
    if kind:
        check_importer(kind, user)
    if file.size > Limits().file_bytes:
        raise Refused(f"The file is larger than {Limits().file_bytes // MB} MB. Split it.", field="file")
    return Upload.objects.create(
        user=user,
        kind=kind.name if kind else "",
        line=line,
        name=printable(file.name or "the file")[:255],
        sha256=blobs.store(file),
        size=file.size,
        why=why,
        settings=settings,
        mapping=mapping,
    )


def divide(upload: Upload, sheets: Mapping[str, list[str]], line: str) -> None:
    """Make an upload of each kind's sheets, in an order fit for importing, and preview the first."""
    content = content_of(upload)
    with transaction.atomic():
        for at, name in enumerate(sorted(sheets, key=order_of)):
            kind, part = kind_named(name), copy(upload) if at else upload
            part.pk = None if at else upload.pk
            part.kind, part.line = name, line if kind.per_line else ""
            part.settings = sheets_to_read(kind, upload.name, content, sheets[name])
            part.save()
    start(upload, dry_run=True)


def following(upload: Upload) -> Upload | None:
    """The next part of the same workbook that has yet to be previewed."""
    parts = Upload.objects.filter(user=upload.user, sha256=upload.sha256, at=upload.at, pk__gt=upload.pk)
    return parts.filter(state=Upload.State.WAITING).order_by("pk").first()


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
        upload.outcome = {}
        try:
            _attempt(upload, dry_run, expected, progress)
        except (TableError, Refused) as error:
            refused = (
                error if isinstance(error, TableError) else TableError([Problem(upload.name, str(error))])
            )
            upload.state = Upload.State.REFUSED
            upload.outcome |= outcomes.of_refusal(refused)
        upload.save()
    return upload


def confirm(upload: Upload, preview: str) -> None:
    """`preview` is the token of the preview that the user saw."""
    if not preview:
        raise Refused("Only a file that has been previewed without faults can be confirmed.", field="preview")
    start(upload, dry_run=False, expected=preview)


def content_of(upload: Upload) -> bytes:
    if not blobs.is_intact(upload.sha256):
        raise Refused("The stored copy of the file is missing or damaged. Upload it again.")
    with blobs.open_stored(upload.sha256) as stored:
        return stored.read()


def _attempt(upload: Upload, dry_run: bool, expected: str, progress: Callable[[int, str], None]) -> None:
    kind, content = kind_named(upload.kind), content_of(upload)
    if upload.mapping is None and not upload.settings.get("sheet"):
        upload.settings |= sheets_to_read(kind, upload.name, content)
    sheet, foreign = open_sheet(kind, content, _options(upload), upload.name)
    upload.headers = [] if foreign else [printable(header) for header in sheet.headers if header]
    if upload.mapping is None:
        _recall(upload)
    options = _options(upload)
    upload.outcome = {"layout": {} if foreign else outcomes.of_layout(kind, sheet, options)}
    how = {"line": line_coded(upload.line), "user": upload.user, "options": options, "name": upload.name}
    how |= {name: bool(upload.settings.get(name)) for name in BATCH_SWITCHES}
    with transaction.atomic():
        report = import_file(kind, content, **how, why=upload.why, dry_run=dry_run, progress=progress)
        overtaken = bool(expected) and report.token() != expected
        transaction.set_rollback(overtaken)
    is_kept = not (dry_run or overtaken)
    upload.state = Upload.State.IMPORTED if is_kept else Upload.State.PREVIEWED
    upload.outcome |= outcomes.of_report(kind, report) | {
        "overtaken": overtaken,
        "format": foreign.name if foreign else "",
        "import": report.record.pk if is_kept and report.record else None,
    }


def _options(upload: Upload) -> Options:
    settings = {name: value for name, value in upload.settings.items() if name not in BATCH_SWITCHES}
    return Options(upload.mapping or {}, **settings)


def _recall(upload: Upload) -> None:
    """Match the columns as this user last did for a file with these headers, even one that was refused."""
    alike = Upload.objects.filter(user=upload.user, kind=upload.kind, headers=upload.headers)
    last = alike.exclude(pk=upload.pk).filter(mapping__isnull=False).values("mapping", "settings").first()
    upload.mapping = last["mapping"] if last else {}
    if last and last["settings"].get("ignored"):
        upload.settings["ignored"] = last["settings"]["ignored"]
