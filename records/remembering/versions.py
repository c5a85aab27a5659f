"""Gives each table a version, which differs whenever its rows do. The ledger tells what has changed."""

import json
import re
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import NamedTuple
from uuid import uuid4

from django.apps import apps
from django.db import connection, models

from records.models import Change, Revision, Rewrite, Seal, tracked

# After more changes than this, it is quicker to take every table as changed.
MOST_CHANGES = 20_000
_HISTORY = {model._meta.db_table for model in (Change, Revision, Seal)}
_NEWS = """
    SELECT position, hash, (SELECT hash FROM records_seal WHERE position = %(seen)s), (
        SELECT json_object_agg(table_name, changes)::text FROM (
            SELECT table_name, count(*) AS changes FROM (
                SELECT c.table_name FROM records_seal s, LATERAL (
                    SELECT table_name FROM records_change WHERE revision_id = s.revision_id OFFSET 0
                ) c WHERE s.position > %(seen)s LIMIT %(most)s
            ) since GROUP BY 1
        ) tables
    ), (SELECT json_object_agg(table_name, mark)::text FROM records_rewrite)
    FROM records_seal ORDER BY position DESC LIMIT 1"""


class Versions(NamedTuple):
    """A table with history has the hash of a seal since which it is unchanged: its own, or else `first`."""

    position: int | None = None
    head: str = ""
    first: str = ""
    changed: Mapping[str, str] = {}
    rewritten: Mapping[str, str] = {}

    def of(self, table: str) -> str | None:
        """None where a change would go unseen."""
        if table in tracked():
            return self.changed.get(table, self.first)
        if table in _HISTORY:
            return self.head
        if table in _indexes():
            return self.rewritten.get(table, "")
        return None


def since(earlier: Versions) -> Versions:
    """The versions as they now are, in one query."""
    with connection.cursor() as cursor:
        cursor.execute(_NEWS, {"seen": earlier.position, "most": MOST_CHANGES})
        found = cursor.fetchone()
    if found is None:
        return Versions(first=uuid4().hex)
    position, head, hash_seen, changes, marks = found
    counts, rewritten = json.loads(changes or "{}"), json.loads(marks or "{}")
    is_same_ledger = hash_seen == earlier.head
    if not is_same_ledger or sum(counts.values()) >= MOST_CHANGES:
        return Versions(position, head, head, {}, rewritten)
    return Versions(
        position, head, earlier.first, {**earlier.changed, **dict.fromkeys(counts, head)}, rewritten
    )


def note_rewritten(*indexes: type[models.Model]) -> None:
    """Call this in the transaction that writes a model with `notes_rewrites`: it has no history to tell."""
    marks = [Rewrite(table_name=model._meta.db_table, mark=uuid4()) for model in indexes]
    Rewrite.objects.bulk_create(
        marks, update_conflicts=True, unique_fields=["table_name"], update_fields=["mark"]
    )


@lru_cache(2000)
def tables_in(sql: str) -> frozenset[str] | None:
    """None if it names no table, or chooses rows by a column that the history leaves out."""
    tables = frozenset(re.findall(r"[a-z]+_[a-z_]+", sql)).intersection(every_table())
    conditions = sql.partition(" FROM ")[2]
    unlogged = (column for table in tables for column in getattr(every_table()[table], "unlogged", ()))
    if not tables or any(f'"{column}"' in conditions for column in unlogged):
        return None
    return tables


@cache
def every_table() -> dict[str, type[models.Model]]:
    found = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if not model._meta.proxy}


@cache
def _indexes() -> set[str]:
    return {table for table, model in every_table().items() if getattr(model, "notes_rewrites", False)}
