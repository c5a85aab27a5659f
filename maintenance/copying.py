"""Writes many rows with COPY, which fires the same triggers as an insert at a fraction of the cost."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection, models

from maintenance.models import PeriodicTest


def copy_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Nothing may query the database while `rows` is being read."""
    names = ", ".join(map(connection.ops.quote_name, columns))
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {model._meta.db_table} ({names}) FROM STDIN") as stream,
    ):
        for row in rows:
            stream.write_row(row)


def copy_tests(tests: Iterable[PeriodicTest]) -> None:
    """Like `bulk_create`, but the tests are not told their ids."""
    columns = [field.attname for field in PeriodicTest._meta.fields if not field.primary_key]
    cells = (vars(test) | {"readings": json.dumps(test.readings)} for test in tests)
    copy_rows(PeriodicTest, columns, ([each[name] for name in columns] for each in cells))
