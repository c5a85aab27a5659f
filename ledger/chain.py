"""Recomputes the hash chain in Python, so that nothing rests on the functions stored in the database."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from itertools import groupby
from typing import Any

from django.db import connection
from django.db.models import Exists, F, Min, OuterRef

from records.models import Change, Revision, Seal

ROWS_AT_A_TIME = 500
_ENTRIES = """
    SELECT s.position, s.hash, s.at, r.id, r.at, r.user_id, r.login, r.why,
        c.id, c.digest, c.table_name, c.row_id, c.action, c.data::text, c.before::text
    FROM records_seal s
    LEFT JOIN records_revision r ON r.id = s.revision_id
    LEFT JOIN records_change c ON c.revision_id = s.revision_id
    WHERE s.position > %s ORDER BY s.position, c.id"""


def head() -> Seal | None:
    return Seal.objects.order_by("position").last()


def head_fault(position: int, hash: str, witness: str) -> str | None:
    """Why the ledger does not hold the entry that a checkpoint or a dossier saw, or None if it does."""
    return head_faults([(position, hash, witness)])[0]


def head_faults(seen: Sequence[tuple[int, str, str]]) -> list[str | None]:
    """The same for many, in one query."""
    held = dict(Seal.objects.filter(position__in=[each[0] for each in seen]).values_list("position", "hash"))
    return [_head_fault(held.get(each[0]), *each) for each in seen]


def _head_fault(held: str | None, position: int, hash: str, witness: str) -> str | None:
    if held is None:
        return f"Entry {position}, which {witness} names, is gone: the history was cut short or emptied."
    if held != hash:
        return f"Entry {position} is not the one that {witness} names: the history up to there differs."
    return None


def first_fault(after: int = 0, previous: str = "") -> str | None:
    """The oldest fault among the entries after a position whose hash is `previous`."""
    with connection.chunked_cursor() as cursor:
        cursor.cursor.itersize = ROWS_AT_A_TIME
        cursor.execute(_ENTRIES, [after])
        for entry, rows in groupby(cursor, key=lambda row: row[:8]):
            position, stored = entry[:2]
            if position != after + 1:
                return f"Entry {after + 1} was removed from the history."
            if fault := _entry_fault(previous, entry, rows):
                return f"Entry {position}: {fault}"
            after, previous = position, stored
    return None


def stray_faults() -> Iterator[str]:
    """History rows that no entry of the chain covers."""
    if revision := Revision.objects.filter(seal__isnull=True).order_by("pk").first():
        yield f"Revision {revision.pk} is not in the chain: it was inserted, or its entry was removed."
    sealed = Exists(Seal.objects.filter(revision_id=OuterRef("revision_id")))
    # The least id, rather than the first in order, lets the planner scan the table once.
    if (pk := Change.objects.filter(~sealed).aggregate(first=Min(F("pk") + 0))["first"]) is not None:
        change = Change.objects.get(pk=pk)
        yield f"History row {change.pk} ({change}) belongs to no entry of the chain."


def _entry_fault(previous: str, entry: tuple[Any, ...], rows: Iterator[tuple[Any, ...]]) -> str | None:
    """This mirrors railcase_digest and railcase_seal of records/history/history.sql."""
    position, stored, sealed_at, revision, made_at, user, login, why = entry
    if revision is None:
        return "its revision was removed."
    words = (json.dumps(text, ensure_ascii=False) for text in (login, why))
    total = hashlib.sha256(
        _lines(previous, position, revision, _stamp(made_at), _stamp(sealed_at), user or "", *words)
    )
    for change, digest, table, row_id, *content in (row[8:] for row in rows):
        if change is None:
            return "its history rows were removed."
        if hashlib.sha256(_lines(table, row_id, *content)).digest() != bytes(digest):
            return f"history row {change} ({table} {row_id}) was edited or forged."
        total.update(f"\n{change}:{digest.hex()}".encode())
    if total.hexdigest() != stored:
        return (
            f"revision {revision} no longer matches its hash: a history row was inserted, removed or "
            "replaced, or its author, time or reason was edited."
        )
    return None


def _lines(*values: object) -> bytes:
    return "\n".join(str(value) for value in values if value is not None).encode()


def _stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%S.%f")
