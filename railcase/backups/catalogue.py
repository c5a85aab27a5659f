"""What a database holds, read from PostgreSQL: before an upgrade, the models describe another schema."""

from django.db import connection
from psycopg import sql

OURS = "relnamespace = current_schema()::regnamespace"


def tables() -> dict[str, list[str]]:
    """Each table with the columns that can be written."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"""SELECT relname, array_agg(attname::text ORDER BY attnum) FROM pg_class c
            JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
            WHERE {OURS} AND relkind = 'r' GROUP BY 1 ORDER BY 1"""
        )
        return dict(cursor.fetchall())


def sequences() -> dict[str, int]:
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT sequencename, last_value FROM pg_sequences
            WHERE schemaname = current_schema() AND last_value IS NOT NULL"""
        )
        return dict(cursor.fetchall())


def foreign_keys() -> list[tuple[str, str, str]]:
    """Table, name and definition, quoted for use in a statement."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"""SELECT conrelid::regclass::text, quote_ident(conname), pg_get_constraintdef(k.oid)
            FROM pg_constraint k JOIN pg_class c ON c.oid = conrelid WHERE {OURS} AND contype = 'f'"""
        )
        return list(cursor.fetchall())


def plain_indexes() -> list[tuple[str, str]]:
    """Name and definition of each index that no constraint rests on."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"""SELECT indexrelid::regclass::text, pg_get_indexdef(indexrelid) FROM pg_index
            JOIN pg_class c ON c.oid = indrelid WHERE {OURS} AND NOT indisunique AND NOT indisexclusion"""
        )
        return list(cursor.fetchall())


def copy(table: str, columns: list[str], direction: sql.SQL) -> sql.Composed:
    names = sql.SQL(", ").join(map(sql.Identifier, columns))
    return sql.SQL("COPY {} ({}) {}").format(sql.Identifier(table), names, direction)
