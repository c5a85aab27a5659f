"""Compares the live tables and the stored files with the history."""

from collections.abc import Iterator

from django.db import connection

from records.files import blobs
from records.models import tracked

# A column that a migration added or dropped is on one side only, and is not a difference.
_FIRST_DIFFERENCE = """
    WITH last AS (
        SELECT DISTINCT ON (row_id) row_id AS id, action, data FROM records_change
        WHERE table_name = %s ORDER BY row_id, records_change.id DESC
    ), suspects AS MATERIALIZED (
        SELECT id, live.data AS live, told.data AS told
        FROM (SELECT r.id, to_jsonb(r) - %s::text[] AS data FROM "{table}" r) live
        FULL JOIN (SELECT id, data FROM last WHERE action <> 'delete') told USING (id)
        WHERE live.data IS DISTINCT FROM told.data
    )
    SELECT id, live IS NULL, told IS NULL, columns FROM suspects, LATERAL (
        SELECT string_agg(key, ', ' ORDER BY key) AS columns FROM jsonb_each(live) WHERE value <> told -> key
    ) differing
    WHERE live IS NULL OR told IS NULL OR columns IS NOT NULL ORDER BY id LIMIT 1"""

# Each change must start from what the one before it left. Only a row with several changes can fail this.
_FIRST_BREAK = """
    WITH steps AS (
        SELECT id, table_name, row_id, action, data || coalesce(before, '{}') AS found,
            lag(data) OVER earlier AS was, lag(action) OVER earlier AS last_action
        FROM records_change
        WHERE (table_name, row_id) IN (SELECT table_name, row_id FROM records_change WHERE action <> 'insert'
            UNION SELECT table_name, row_id FROM records_change GROUP BY 1, 2 HAVING count(*) > 1)
        WINDOW earlier AS (PARTITION BY table_name, row_id ORDER BY id)
    ), suspects AS MATERIALIZED (
        SELECT *, (action = 'insert') <> (coalesce(last_action, 'delete') = 'delete') AS unborn FROM steps
        WHERE found IS DISTINCT FROM was OR action = 'insert' OR last_action = 'delete'
    )
    SELECT id, table_name, row_id, unborn, columns FROM suspects, LATERAL (
        SELECT string_agg(key, ', ' ORDER BY key) AS columns FROM jsonb_each(found) WHERE value <> was -> key
    ) differing
    WHERE unborn OR (action <> 'insert' AND columns IS NOT NULL) ORDER BY id LIMIT 1"""


def break_faults() -> Iterator[str]:
    """A row that was altered behind the history's back agrees with it again after its next honest edit."""
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL jit = off")
        cursor.execute(_FIRST_BREAK)
        for change, table, row, unborn, columns in cursor.fetchall():
            what = "was added or removed" if unborn else f"was changed in {columns}"
            yield f"Row {row} of {table} {what} without a record of it, before history row {change}."


def row_faults() -> Iterator[str]:
    """The first row of each table that is not as its history left it. Call this in a transaction."""
    present = set(connection.introspection.table_names())
    with connection.cursor() as cursor:
        # As the trigger that wrote the history has them.
        cursor.execute("SET LOCAL timezone = 'UTC'; SET LOCAL extra_float_digits = 1; SET LOCAL jit = off")
        for table, model in sorted(tracked().items()):
            if table not in present:
                yield f"The table {table} is gone."
                continue
            cursor.execute(
                _FIRST_DIFFERENCE.format(table=table), [table, list(getattr(model, "unlogged", ()))]
            )
            for row, gone, unknown, columns in cursor.fetchall():
                if gone:
                    yield f"Row {row} of {table} is gone: it was deleted, or the table was truncated."
                elif unknown:
                    yield f"Row {row} of {table} has no history."
                else:
                    yield f"Row {row} of {table} disagrees with its history in: {columns}."


def file_faults() -> Iterator[str]:
    """A record names a stored file in a field whose name ends in `sha256`. Retired ones keep theirs too."""
    for model in tracked().values():
        for column in (field.name for field in model._meta.fields if field.name.endswith("sha256")):
            named = model._base_manager.exclude(**{column: ""}).order_by("pk").values_list("pk", column)
            for pk, sha256 in named.iterator():
                if not blobs.is_intact(sha256):
                    name = f"{model._meta.verbose_name} {pk}"
                    yield f"The file of {name} ({blobs.path_of(sha256)}) is missing or was changed."
