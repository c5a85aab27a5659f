"""Attaches the functions of history.sql to every record's table, after each migration."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.apps import apps
from django.db import connections, models, transaction

from records.models import Change, Record, Revision, Seal, tracked

FUNCTIONS = Path(__file__).with_name("history.sql")


def install(using: str, **_: Any) -> None:
    connection = connections[using]
    present = set(connection.introspection.table_names())
    if Seal._meta.db_table not in present:
        return
    statements = [
        # Temporary tables come last, so that none can stand in for the history.
        "SELECT set_config('search_path', quote_ident(current_schema()) || ', pg_temp', true)",
        FUNCTIONS.read_text(),
    ]
    for history in (Revision, Change, Seal):
        statements.append(
            _refuse(history, "keep", "UPDATE OR DELETE OR TRUNCATE", "History cannot be altered.")
        )
    for table, model in tracked().items():
        if table in present:
            statements += _triggers(model)
    if present >= tracked().keys():
        statements.append(f"COMMENT ON FUNCTION railcase_refuse() IS '{_fingerprint()}'")
    with transaction.atomic(using), connection.cursor() as cursor:
        cursor.execute(";\n".join(statements))


def are_current() -> bool:
    """Whether this version's SQL is installed. A migration that was cut off leaves it missing or thawed."""
    with connections["default"].cursor() as cursor:
        cursor.execute(
            """SELECT obj_description(to_regproc('railcase_refuse'), 'pg_proc') = %s
            AND EXISTS (SELECT FROM pg_trigger WHERE tgname = 'railcase_frozen')""",
            [_fingerprint()],
        )
        return bool(cursor.fetchone()[0])


def thaw(using: str, plan: list[Any], **_: Any) -> None:
    """Let migrations reshape frozen tables. Changes are still logged, and `install` refreezes them."""
    if plan:
        with connections[using].cursor() as cursor:
            cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = 'railcase_frozen'")
            for (table,) in cursor.fetchall():
                cursor.execute(f"DROP TRIGGER railcase_frozen ON {table}")


def _fingerprint() -> str:
    """Covers the functions, every table's triggers, and the SQL files that apps install after migrating."""
    scripts = [path for app in apps.get_app_configs() for path in sorted(Path(app.path).glob("*.sql"))]
    triggers = sorted(each for model in tracked().values() for each in _triggers(model))
    return hashlib.sha256(
        "\n".join([*map(Path.read_text, [FUNCTIONS, *scripts]), *triggers]).encode()
    ).hexdigest()


def _triggers(model: type[models.Model]) -> Iterator[str]:
    table = model._meta.db_table
    unlogged = ", ".join(f"'{column}'" for column in getattr(model, "unlogged", ()))
    for event, rows in (
        ("insert", "NEW TABLE AS changed"),
        ("update", "OLD TABLE AS earlier NEW TABLE AS changed"),
        ("delete", "OLD TABLE AS changed"),
    ):
        yield (
            f'CREATE OR REPLACE TRIGGER railcase_log_{event} AFTER {event} ON "{table}" '
            f"REFERENCING {rows} FOR EACH STATEMENT EXECUTE FUNCTION railcase_log({unlogged})"
        )
    if not issubclass(model, Record):
        yield _refuse(model, "keep", "UPDATE OR TRUNCATE", "Links are added and removed one by one.")
        return
    yield _refuse(model, "keep", "DELETE OR TRUNCATE", "Records are retired, never deleted.")
    yield (
        f'CREATE OR REPLACE TRIGGER railcase_version BEFORE UPDATE ON "{table}" '
        f"FOR EACH ROW EXECUTE FUNCTION railcase_count_version({unlogged})"
    )
    if model.frozen:
        message = f"This {model._meta.verbose_name} can no longer be changed."
        yield _refuse(model, "frozen", "UPDATE", message, f"ROW WHEN ({model.frozen})")


def _refuse(model: type[models.Model], name: str, events: str, message: str, each: str = "STATEMENT") -> str:
    return (
        f'CREATE OR REPLACE TRIGGER railcase_{name} BEFORE {events} ON "{model._meta.db_table}" '
        f"FOR EACH {each} EXECUTE FUNCTION railcase_refuse($${message}$$)"
    )
