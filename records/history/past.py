"""Hides each table behind a temporary view of its past, so that the same queries answer for then."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, models, transaction

from records.django_internals.plans import keeping_plans
from records.history.acts import catch_up, without_catching_up
from records.models import Change, Pin, Revision, Seal, tracked


@contextmanager
def known_at(moment: datetime | None) -> Iterator[None]:
    """Make every query see the records as they stood at a moment (None: as they stand), from one snapshot.

    The block is for reading: whatever it writes is undone. Evaluate querysets inside it.
    """
    catch_up()
    with _reading(partial(_shadow_tables, moment) if moment else None):
        yield


@contextmanager
def before(revision: int) -> Iterator[None]:
    """Inside an act, make every query see the records as they stood before it. The clock is unchanged."""
    with _reading(partial(_hide_revision, revision)):
        yield


@contextmanager
def _reading(shadow: Callable[[], None] | None) -> Iterator[None]:
    outermost = not connection.in_atomic_block
    grouping = connection.features.allows_group_by_selected_pks
    with transaction.atomic(), without_catching_up(), keeping_plans(False), connection.cursor() as cursor:
        if outermost:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        try:
            if shadow:
                shadow()
                # A view has no primary key to group by.
                connection.features.allows_group_by_selected_pks = False
            yield
        finally:
            connection.features.allows_group_by_selected_pks = grouping
        transaction.set_rollback(True)


def _shadow_tables(moment: datetime) -> None:
    """The rollback of `known_at` removes the views. Unchanged tables are left alone."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT quote_ident(current_schema())")
        (schema,) = cursor.fetchone()
        # The only unsealed revisions that a transaction can see are its own.
        cursor.execute(
            """CREATE TEMP TABLE railcase_later AS
            SELECT revision_id AS id FROM records_seal WHERE at > %(moment)s UNION
            SELECT id FROM records_revision WHERE at > %(moment)s;
            CREATE TEMP TABLE railcase_touched AS
            SELECT DISTINCT table_name, row_id FROM records_change
            WHERE revision_id IN (TABLE railcase_later);
            CREATE INDEX ON railcase_touched (table_name, row_id);
            ANALYZE railcase_later, railcase_touched""",
            {"moment": moment},
        )
        cursor.execute("SELECT DISTINCT table_name FROM railcase_touched")
        for table in {name for (name,) in cursor.fetchall()} & tracked().keys():
            # `id + 0` keeps the planner on the row's own index, rather than walking all history by id.
            # `OFFSET 0` builds each record once, rather than once for each of its columns.
            cursor.execute(
                f"""CREATE TEMP TABLE "past_{table}" AS
                SELECT (r).* FROM (
                    SELECT jsonb_populate_record(NULL::{schema}."{table}", %(defaults)s::jsonb || c.data) AS r
                    FROM railcase_touched t, LATERAL (
                        SELECT action, data FROM records_change WHERE table_name = t.table_name
                        AND row_id = t.row_id AND revision_id NOT IN (TABLE railcase_later)
                        ORDER BY id + 0 DESC LIMIT 1
                    ) c WHERE t.table_name = %(table)s AND c.action <> 'delete' OFFSET 0) rows;
                ANALYZE "past_{table}";
                CREATE TEMP VIEW "{table}" AS SELECT * FROM {schema}."{table}" live WHERE NOT EXISTS
                (SELECT FROM railcase_touched t WHERE t.table_name = %(table)s AND t.row_id = live.id)
                UNION ALL TABLE "past_{table}" """,
                {"table": table, "defaults": _defaults(tracked()[table])},
            )
        for model, column in ((Change, "revision_id"), (Seal, "revision_id"), (Revision, "id")):
            table = model._meta.db_table
            cursor.execute(
                f"CREATE TEMP VIEW {table} AS SELECT * FROM {schema}.{table} live "
                f"WHERE NOT EXISTS (SELECT FROM railcase_later l WHERE l.id = live.{column})"
            )


def _hide_revision(revision: int) -> None:
    """A row's first change in the revision tells what it was. Only rows that were there before are copied."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT quote_ident(current_schema()), table_name, bool_or(action <> 'insert')
            FROM records_change WHERE revision_id = %s AND table_name <> %s GROUP BY 2""",
            [revision, Pin._meta.db_table],
        )
        statements = []
        for schema, table, altered in cursor.fetchall():
            live, own = f'{schema}."{table}"', f"revision_id = {revision:d} AND table_name = '{table}'"
            columns = ", ".join(f'"{field.column}"' for field in tracked()[table]._meta.concrete_fields)
            rows = f"SELECT *, true AS is_live FROM {live}"
            if altered:
                statements.append(
                    f"""CREATE TEMP TABLE "was_{table}" AS SELECT (r).* FROM (
                        SELECT jsonb_populate_record(NULL::{live}, data || coalesce(before, '{{}}')) AS r
                        FROM (SELECT DISTINCT ON (row_id) * FROM records_change WHERE {own}
                              ORDER BY row_id, id) first
                        WHERE action <> 'insert' OFFSET 0) rows"""
                )
                rows += f' UNION ALL SELECT *, false FROM "was_{table}"'
            # The condition stands outside the union, so that a join can still use the live table's indexes.
            statements.append(
                f"""CREATE TEMP VIEW "{table}" AS SELECT {columns} FROM ({rows}) either WHERE NOT is_live
                OR either.id NOT IN (SELECT row_id FROM records_change WHERE {own} AND row_id = either.id)"""
            )
        cursor.execute(";".join(statements))


def _defaults(model: type[models.Model]) -> str:
    """Values for the columns that a migration added after a row was logged."""
    defaults = {}
    for field in model._meta.concrete_fields:
        if field.has_db_default() and not field.has_default():
            defaults[field.column] = None if hasattr(field.db_default, "as_sql") else field.db_default
        elif field.editable or field.has_default():
            defaults[field.column] = field.get_default()
    return json.dumps(defaults, cls=DjangoJSONEncoder)
