"""Hides each table behind a temporary view of its past, so that the same queries answer for then."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, models, transaction

from records.models import Change, Revision, Seal, tracked


@contextmanager
def known_at(moment: datetime | None) -> Iterator[None]:
    """Make every query see the records as they stood at a moment (None: as they stand), from one snapshot.

    The block is for reading: whatever it writes is undone. Evaluate querysets inside it.
    """
    outermost = not connection.in_atomic_block
    grouping = connection.features.allows_group_by_selected_pks
    with transaction.atomic(), connection.cursor() as cursor:
        if outermost:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        try:
            if moment:
                _shadow_tables(moment)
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


def _defaults(model: type[models.Model]) -> str:
    """Values for the columns that a migration added after a row was logged."""
    defaults = {field.column: field.get_default() for field in model._meta.concrete_fields if field.editable}
    return json.dumps(defaults, cls=DjangoJSONEncoder)
