"""Writes a backup while others go on working."""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from psycopg import sql

from railcase.backups import FORMAT, MANIFEST, SAME_TEXT, catalogue
from records.errors import Refused
from records.files import blobs

# The first is rebuilt by a restore. A backup must not let its holder into the running site.
LEFT_OUT = {"django_migrations", "django_session"}
BLOCK_BYTES = 2**20


def write(path: Path) -> dict[str, Any]:
    """Write a backup that only its owner can read, and return its manifest. A failure leaves no file."""
    if path.exists() and not _may_replace(path):
        raise Refused(f"{path} exists and is not a Railcase backup. Choose another name.")
    with blobs.reaching(f"{path} could not be written"):
        handle, draft = tempfile.mkstemp(prefix=f".{path.name}.", dir=path.parent)
        try:
            with open(handle, "wb") as file:
                with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
                    manifest = _fill(archive)
                file.flush()
                os.fsync(handle)
            os.replace(draft, path)
        finally:
            Path(draft).unlink(missing_ok=True)
    return manifest


def _fill(archive: ZipFile) -> dict[str, Any]:
    """The order matters: no checkpoint may be newer than the tables, and no row newer than the files."""
    hashes: dict[str, str] = {}

    def add(name: str, blocks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with archive.open(name, "w", force_zip64=True) as member:
            for block in blocks:
                digest.update(block)
                member.write(block)
        hashes[name] = digest.hexdigest()

    for key in sorted(settings.KEYS.rglob("*")):
        if key.is_file():
            add(f"keys/{key.relative_to(settings.KEYS)}", [key.read_bytes()])
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        cursor.execute(SAME_TEXT)
        tables = {name: columns for name, columns in catalogue.tables().items() if name not in LEFT_OUT}
        # Holds off a migration, which could otherwise rewrite a table that is still to be read.
        cursor.execute(f"LOCK {', '.join(map(connection.ops.quote_name, tables))} IN ACCESS SHARE MODE")
        manifest = {
            "format": FORMAT,
            "made": timezone.now().isoformat(timespec="seconds"),
            "migrations": sorted(MigrationRecorder(connection).applied_migrations()),
            "tables": tables,
            "sequences": catalogue.sequences(),
        }
        for table, columns in tables.items():
            with cursor.copy(catalogue.copy(table, columns, sql.SQL("TO STDOUT"))) as rows:
                add(f"tables/{table}.tsv", _in_blocks(rows))
    for path in blobs.stored_paths():
        with default_storage.open(path, "rb") as stored:
            add(path, stored.chunks(BLOCK_BYTES))
    manifest["sha256"] = hashes
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _in_blocks(rows: Iterable[bytes]) -> Iterator[bytes]:
    block = bytearray()
    for row in rows:
        block += row
        if len(block) > BLOCK_BYTES:
            yield bytes(block)
            block.clear()
    yield bytes(block)


def _may_replace(path: Path) -> bool:
    try:
        if path.is_file() and not path.stat().st_size:
            return True
        with ZipFile(path) as archive:
            return {MANIFEST, "keys/secret"} <= set(archive.namelist())
    except (OSError, BadZipFile):
        return False
