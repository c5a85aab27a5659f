"""Puts a backup into an empty installation. A failure leaves its database empty."""

import os
from contextlib import ExitStack
from pathlib import Path

import psycopg
from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import Error, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from psycopg import sql

from railcase import new_schema
from railcase.backups import SAME_TEXT, catalogue
from railcase.backups.reading import Backup
from records.errors import Refused
from records.files import blobs


def restore(backup: Backup) -> None:
    """Leaves the schema as it was when the backup was made. `schema.upgrade` takes it from there."""
    if catalogue.tables():
        raise Refused(
            "The target is not empty: its database has tables. Restore into a new RAILCASE_HOME, or set "
            "DATABASE_URL to a new database. Any other command fills a new one, so run this one first."
        )
    keys = {settings.RAILCASE_HOME / name: backup.archive.read(name) for name in backup.members("keys")}
    for path, content in keys.items():
        if path.exists() and path.read_bytes() != content:
            raise Refused(f"The target is not empty: {path} is not the backup's. Use a new RAILCASE_HOME.")
    try:
        with ExitStack() as undo, blobs.reaching("The backup could not be restored"), transaction.atomic():
            _build_schema(backup)
            _load_tables(backup)
            for name in backup.members("files"):
                _put_file(backup, name)
            for path, content in keys.items():
                if not path.exists():
                    undo.callback(path.unlink, missing_ok=True)
                    _put_key(path, content)
            transaction.on_commit(undo.pop_all)
    except (Error, psycopg.Error) as error:
        raise Refused(f"The backup could not be restored: {error}") from error
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE {', '.join(map(connection.ops.quote_name, backup.tables))}")


def _build_schema(backup: Backup) -> None:
    executor = MigrationExecutor(connection)
    ends = [key for key in backup.migrations if not _has_successor(executor, key, backup)]
    new_schema.build(executor, ends)


def _has_successor(executor: MigrationExecutor, key: tuple[str, str], backup: Backup) -> bool:
    return any(child.key in backup.migrations for child in executor.loader.graph.node_map[key].children)


def _load_tables(backup: Backup) -> None:
    """Indexes and foreign keys are rebuilt afterwards, which checks every row in one pass."""
    names = [connection.ops.quote_name(table) for table in catalogue.tables() if table != "django_migrations"]
    keys, indexes = catalogue.foreign_keys(), catalogue.plain_indexes()
    before = [
        SAME_TEXT,
        *(f"ALTER TABLE {table} DISABLE TRIGGER USER" for table in names),
        *(f"ALTER TABLE {table} DROP CONSTRAINT {name}" for table, name, _ in keys),
        *(f"DROP INDEX {name}" for name, _ in indexes),
        f"TRUNCATE {', '.join(names)}",
    ]
    after = [
        *(definition for _, definition in indexes),
        *(f"ALTER TABLE {table} ADD CONSTRAINT {name} {definition}" for table, name, definition in keys),
        *(f"ALTER TABLE {table} ENABLE TRIGGER USER" for table in names),
    ]
    with connection.cursor() as cursor:
        cursor.execute(";".join(before))
        for table, columns in backup.tables.items():
            statement = catalogue.copy(table, columns, sql.SQL("FROM STDIN"))
            with backup.archive.open(f"tables/{table}.tsv") as rows, cursor.copy(statement) as target:
                while block := rows.read(2**20):
                    target.write(block)
        connection.check_constraints()
        cursor.execute(";".join(after))
        for name, value in backup.sequences.items():
            cursor.execute("SELECT setval(to_regclass(quote_ident(%s)), %s)", [name, value])


def _put_file(backup: Backup, name: str) -> None:
    with backup.archive.open(name) as member:
        content = File(member)
        content.size = backup.archive.getinfo(name).file_size
        default_storage.save(name, content)


def _put_key(path: Path, content: bytes) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
