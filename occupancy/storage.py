"""Keeps a logger's file, and its rows as Parquet, in the file store."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import astuple, replace
from datetime import timedelta
from pathlib import Path

from django.utils import timezone

from occupancy.logs.engine import Engine, engine, parquet
from occupancy.logs.reading import read_log
from occupancy.logs.side_files import read_positions
from occupancy.logs.times import to_moment
from occupancy.models import Log
from occupancy.territories import whole_line
from records.errors import Refused
from records.files import blobs
from records.history.acts import Act, advisory_lock
from records.roles import Role
from tabular import Options, TableError

UPLOADERS = (Role.MAINTAINER, Role.ENGINEER, Role.SAFETY)
UNKNOWN_KEPT = 2000


@contextmanager
def working() -> Iterator[Engine]:
    try:
        with engine() as work:
            yield work
    except TableError as error:
        raise Refused(str(error)) from error


def local_copy(work: Engine, sha256: str, name: str) -> Path:
    """DuckDB needs a path, and the store may be a bucket. The copy is checked against its hash."""
    path = work.folder / sha256
    if not path.exists():
        digest = hashlib.sha256()
        failure = f"The stored copy of {name} cannot be read"
        with blobs.reaching(failure), blobs.open_stored(sha256) as stored, path.open("wb") as copy:
            for chunk in stored.chunks():
                digest.update(chunk)
                copy.write(chunk)
        if digest.hexdigest() != sha256:
            path.unlink()
            raise Refused(f"The stored copy of {name} no longer matches its hash.")
    return path


def store(path: Path) -> str:
    try:
        source = path.open("rb")
    except OSError as error:
        raise Refused(f"{path}: It cannot be read: {error.strerror}.") from error
    with source:
        return blobs.store(source)


def keep_log(
    act: Act, work: Engine, log: Log, path: Path, positions: Path | None = None, file: Options | None = None
) -> Log:
    """Read the file as the unsaved `log` says, and keep it. A file sent again gives its earlier record."""
    act.require(*UPLOADERS)
    network = whole_line(log.line).network
    if not len(network):
        raise Refused(f"{log.line} has no circuits. Import them, with their neighbours, first.")
    given = replace(log.format, file=file) if file else log.format
    read = read_log(work, path, network, given, log.clock_zone, log.name)
    log.rows, log.start, log.end = read.rows, to_moment(read.start), to_moment(read.end)
    if log.end > timezone.now() + timedelta(days=1):
        raise Refused(
            f"{log.name} ends in the future, on {log.end:%Y-%m-%d}. Check its clock and its date order."
        )
    log.unknown, log.warnings = read.unknown[:UNKNOWN_KEPT], read.warnings
    log.unreadable = [astuple(each) for each in read.clock.unreadable]
    if positions:
        log.warnings += read_positions(
            positions, network, log.clock_zone, False, log.date_order, "Positions"
        )[1]
        log.positions_sha256 = store(positions)
    log.sha256 = store(path)
    advisory_lock(f"log {log.line.pk} {log.sha256}")
    if same := Log.objects.filter(line=log.line, sha256=log.sha256).first():
        return _again(work, same, log, read.path)
    log.parquet_sha256 = store(read.path)
    log.save()
    return log


def _again(work: Engine, kept: Log, new: Log, rows: Path) -> Log:
    """Two readings of one file would contradict each other, unless the second only knows more circuits."""
    earlier = parquet(local_copy(work, kept.parquet_sha256, kept.name))
    columns = "SELECT time_us, occupied FROM"
    if work.rows(f"{columns} {earlier} EXCEPT {columns} {parquet(rows)} LIMIT 1"):
        raise Refused(f"This file is already kept as {kept.name}, read another way. Withdraw that log first.")
    changed = (new.rows, new.unknown) != (kept.rows, kept.unknown)
    if changed:
        kept.parquet_sha256, kept.rows, kept.start, kept.end = store(rows), new.rows, new.start, new.end
        kept.unknown, kept.warnings = new.unknown, new.warnings
    if changed or new.positions_sha256 not in ("", kept.positions_sha256):
        kept.positions_sha256 = new.positions_sha256 or kept.positions_sha256
        kept.save()
    return kept
