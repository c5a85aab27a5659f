"""Gives each table a version, which differs whenever its rows do. The ledger tells what has changed."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache, partial
from uuid import uuid4

from django.apps import apps
from django.db import models
from django.utils.functional import cached_property

from records.django_internals.plans import Recurring
from records.models import Change, Revision, Rewrite, Seal, tracked

# After more changes than this, it is quicker to take every table as changed.
MOST_CHANGES = 20_000
_HISTORY = {model._meta.db_table for model in (Change, Revision, Seal)}
_ANY_LINE, EDITED = "any", "edited"
# A table that is joined by a foreign key to its id. Django writes no other condition in this form.
_FOLLOWED = re.compile(r"""JOIN "(\w+)"(?: "?(\w+)"?)? ON \("?\w+"?\."\w+_id" = "?(\w+)"?\."id"\)""")
# Each change names its table, and for some tables the line that its row is on and the one that it was on.
_NEWS = Recurring(
    """SELECT position, hash, (SELECT hash FROM records_seal WHERE position = %(seen)s), (
        SELECT json_agg(tables)::text FROM (
            SELECT table_name, line, earlier_line, bool_or(action <> 'insert') AS edited,
                count(*) AS changes FROM (
                SELECT c.* FROM records_seal s, LATERAL (
                    SELECT table_name, action,
                        CASE WHEN table_name = ANY (%(by_line)s::text[]) THEN data ->> 'line_id' END AS line,
                        CASE WHEN table_name = ANY (%(by_line)s::text[]) THEN before ->> 'line_id' END
                            AS earlier_line
                    FROM records_change WHERE revision_id = s.revision_id OFFSET 0
                ) c WHERE s.position > %(seen)s ORDER BY s.position LIMIT %(most)s
            ) since GROUP BY 1, 2, 3
        ) tables
    ), (SELECT json_object_agg(table_name, mark)::text FROM records_rewrite)
    FROM records_seal ORDER BY position DESC LIMIT 1"""
)

_MARK = Recurring(
    f"""INSERT INTO {Rewrite._meta.db_table} (table_name, mark)
    SELECT unnest(%(names)s::text[]), gen_random_uuid()
    ON CONFLICT (table_name) DO UPDATE SET mark = excluded.mark RETURNING 1"""
)


@dataclass(frozen=True)
class Versions:
    """A table with history has the hash of a seal since which it is unchanged: its own, or else `first`."""

    position: int | None = None
    head: str = ""
    first: str = ""
    changed: Mapping[str, str] = field(default_factory=dict)
    rewritten: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def of(self) -> Callable[[str], str | None]:
        """The version of a table, or of what `part_of` names. None where a change would go unseen."""
        return cache(partial(_version, self.head, self.first, self.changed, self.rewritten))


def _version(
    head: str, first: str, changed: Mapping[str, str], rewritten: Mapping[str, str], name: str
) -> str | None:
    table = table_of(name)
    if name not in (table, part_of(table, EDITED)) and table not in _changing_by_line():
        return None
    if table in tracked():
        return changed.get(name, first)
    if table in _HISTORY:
        return head if name == table else first
    if table in _indexes():
        return rewritten.get(name, "") + rewritten.get(part_of(table, _ANY_LINE), "")
    return None


def part_of(table: str, part: int | str) -> str:
    """A name for the rows that a table has on one line, or for those that it had already."""
    return f"{table}/{part}"


def table_of(name: str) -> str:
    return name.partition("/")[0]


def since(earlier: Versions) -> Versions:
    """The versions as they now are, in one query."""
    found = _NEWS.rows(seen=earlier.position, most=MOST_CHANGES, by_line=_changing_by_line())
    if not found:
        return Versions(first=uuid4().hex)
    position, head, hash_seen, changes, marks = found[0]
    groups, rewritten = json.loads(changes or "[]"), json.loads(marks or "{}")
    is_same_ledger = hash_seen == earlier.head
    if not is_same_ledger or sum(each["changes"] for each in groups) >= MOST_CHANGES:
        return Versions(position, head, head, {}, rewritten)
    if not groups and (head, rewritten) == (earlier.head, earlier.rewritten):
        return earlier
    changed = dict(earlier.changed)
    for each in groups:
        table, lines = each["table_name"], filter(None, (each["line"], each["earlier_line"]))
        parts = [*lines, EDITED] if each["edited"] else lines
        changed |= dict.fromkeys([table, *(part_of(table, part) for part in parts)], head)
    return Versions(position, head, earlier.first, changed, rewritten)


def note_rewritten(*indexes: type[models.Model], on_lines: Iterable[int] | None = None) -> None:
    """Call this in the transaction that writes a model with `notes_rewrites`: it has no history to tell.

    `on_lines` are the only lines on which a model with `changes_by_line` has changed.
    """
    tables = [model._meta.db_table for model in indexes]
    lines = [_ANY_LINE] if on_lines is None else sorted(on_lines)
    shares = [part_of(table, line) for table in tables if table in _changing_by_line() for line in lines]
    _MARK.rows(names=[*tables, *shares])


@lru_cache(2000)
def tables_in(sql: str) -> frozenset[str] | None:
    """None if it names no table, or chooses rows by a column that the history leaves out."""
    tables = frozenset(re.findall(r"[a-z]+_[a-z_]+", sql)).intersection(every_table())
    conditions = sql.partition(" FROM ")[2]
    unlogged = (column for table in tables for column in getattr(every_table()[table], "unlogged", ()))
    if not tables or any(f'"{column}"' in conditions for column in unlogged):
        return None
    return frozenset(part_of(table, EDITED) if _is_only_followed(table, sql) else table for table in tables)


def _is_only_followed(table: str, sql: str) -> bool:
    """A new row then matters only once a row of another table names it, which is a change to that table."""
    joins = [joined == (alias or name) for name, alias, joined in _FOLLOWED.findall(sql) if name == table]
    mentions = re.findall(rf"""\b{table}\b(?!"?\.)""", sql)
    return table not in _indexes() and len(mentions) == sum(joins) > 0


@cache
def every_table() -> dict[str, type[models.Model]]:
    found = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if not model._meta.proxy}


@cache
def _indexes() -> set[str]:
    return {table for table, model in every_table().items() if getattr(model, "notes_rewrites", False)}


@cache
def _changing_by_line() -> list[str]:
    return [table for table, model in every_table().items() if getattr(model, "changes_by_line", False)]
