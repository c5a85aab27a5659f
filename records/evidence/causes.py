"""Finds the acts that changed what a piece of evidence read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from django.db import connection
from django.db.models import Q

from records.django_internals.subqueries import among
from records.models import Change, Lapse, Method, Pin, Record, Signature


class Edit(NamedTuple):
    """One change to one row."""

    change: int
    revision: int
    table: str
    row: int


def edits_of_inputs(after: Mapping[int, int]) -> dict[int, set[Edit]]:
    """For each evidence id, the changes to its inputs that follow the change given with it.

    Whatever made it stale is among them. The queries are one for each kind of input.
    """
    readers: dict[tuple[str, str], dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    pins = Pin.objects.filter(evidence__in=among(after)).order_by()
    for evidence, table, column, key in pins.values_list("evidence", "table_name", "column_name", "key"):
        readers[table, column][key].add(evidence)
    edits: dict[int, set[Edit]] = {evidence: set() for evidence in after}
    for (table, column), by_key in readers.items():
        for key, edit in _edits(table, column, list(by_key), min(after.values())):
            for evidence in by_key.get(key, ()):
                if edit.change > after[evidence]:
                    edits[evidence].add(edit)
    lapses = Lapse.objects.filter(evidence__in=among(after))
    causes = ("change", "change__revision", "change__table_name", "change__row_id")
    for evidence, *cause in lapses.values_list("evidence", *causes):
        edits[evidence].add(Edit(*cause))
    return edits


def _edits(table: str, column: str, keys: list[int], after: int) -> Iterator[tuple[int, Edit]]:
    key, rows = "0", "true"
    if column != "*":
        name = connection.ops.quote_name
        key = "(data ->> %(column)s)::bigint"
        rows = f"row_id IN (SELECT id FROM {name(table)} WHERE {name(column)} = ANY (%(keys)s::bigint[]))"
    with connection.cursor() as cursor:
        # `id + 0` keeps the planner on the row's own index, rather than walking all history by id.
        cursor.execute(
            f"""SELECT {key}, id, revision_id, row_id FROM records_change
            WHERE table_name = %(table)s AND id + 0 > %(after)s AND {rows}""",
            {"table": table, "column": column, "keys": keys, "after": after},
        )
        for found, change, revision, row in cursor.fetchall():
            yield found, Edit(change, revision, table, row)


def first_changes(records: Iterable[Record]) -> dict[tuple[str, int], Edit]:
    """The change that added each record, by table and id."""
    ids = defaultdict(list)
    for record in records:
        ids[record._meta.db_table].append(record.pk)
    added = {}
    for table, rows in ids.items():
        inserts = Change.objects.filter(table_name=table, row_id__in=among(rows), action=Change.Action.INSERT)
        for change, revision, row in inserts.values_list("pk", "revision", "row_id"):
            added[table, row] = Edit(change, revision, table, row)
    return added


def seconded_revisions(revisions: Iterable[int]) -> set[int]:
    """Those in which a second person signed, or in which a new version of Railcase corrected a check."""
    signed = Q(table_name=Signature._meta.db_table, data__independent=True)
    corrected = Q(table_name=Method._meta.db_table, action=Change.Action.UPDATE)
    changes = Change.objects.filter(signed | corrected, revision__in=among(revisions))
    return set(changes.values_list("revision", flat=True))


def seconded(edits: Iterable[Edit]) -> set[Edit]:
    """The edits that a second person has signed for: in their own act, or later on the row that they made."""
    if not (edits := set(edits)):
        return set()
    revisions = seconded_revisions({edit.revision for edit in edits})
    rows = Q(about_table__in={edit.table for edit in edits}, about_id__in=among({edit.row for edit in edits}))
    signatures = list(Signature.objects.filter(rows, independent=True))
    added = first_changes(signatures)
    signed = {(s.about_table, s.about_id): added[s._meta.db_table, s.pk].change for s in signatures}
    return {
        edit
        for edit in edits
        if edit.revision in revisions or edit.change < signed.get((edit.table, edit.row), 0)
    }
