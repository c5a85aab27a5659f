"""Hides each table behind a temporary view of its past, so that the same queries answer for then."""

import json
from datetime import datetime

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, models

from records.models import Change, Revision, Seal, tracked


def shadow_tables(moment: datetime) -> None:
    """Call through `clock.known_at`, whose rollback removes the views. Unchanged tables are left alone."""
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
