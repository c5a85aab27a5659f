"""How the assets of some lines stand under some procedures, counted in groups."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from django.db import connection

from assets.models import Asset
from compliance.terms import TEST_AGE
from maintenance.due.statuses import STATUSES, Due, Status, due_in_batches
from maintenance.models import DueIndex, Procedure
from records import clock
from records.remembering import line_by_line

TOO_OLD = "too_old"
PASSING = (Status.OK, Status.DUE_SOON)
# An asset's standings are triples of integers, which are far quicker to gather and group than JSON.
_GROUPS = f"""
    SELECT line_id, kind, standings, count(*) FROM (
        SELECT due.line_id, asset.kind, array_agg(ARRAY[
            array_position(%(codes)s::text[], due.procedure::text), due.rank,
            (due.due IS NULL AND coalesce(due.summary #>> '{{last,day}}', '') < oldest.day)::int
        ]) AS standings
        FROM {DueIndex._meta.db_table} AS due
        JOIN unnest(%(lines)s::bigint[], %(days)s::text[]) AS oldest (line_id, day) USING (line_id)
        JOIN {Asset._meta.db_table} AS asset ON asset.id = due.asset_id AND NOT asset.retired
        WHERE due.line_id = ANY (%(lines)s::bigint[]) AND asset.line_id = ANY (%(lines)s::bigint[])
        AND due.procedure = ANY (%(codes)s) GROUP BY due.asset_id, due.line_id, asset.kind
    ) AS assets GROUP BY 1, 2, 3"""


class Group(NamedTuple):
    """So many assets of one kind, which have the same status under each procedure."""

    kind: str
    statuses: dict[str, str]
    assets: int


def oldest_passes(lines: Collection[int]) -> dict[int | None, date]:
    """On each line, the earliest day on which a test with no interval may have passed."""
    return {line: clock.today() - timedelta(int(days)) for line, days in TEST_AGE.on_each(lines).items()}


def status_for_claims(row: Due, oldest: date) -> str:
    return _aged(row.status, row.due is None and (row.last_passed or date.min) < oldest)


def groups_by_line(lines: Collection[int], codes: Collection[str], indexed: bool) -> dict[int, list[Group]]:
    """From the index of today's due list, or else from the tests themselves."""
    found: dict[int, list[Group]] = defaultdict(list)
    if not codes:
        return found
    groups = line_by_line(DueIndex, lines, _indexed, frozenset(codes)) if indexed else _judged(lines, codes)
    for line, group in groups:
        found[line].append(group)
    return found


def _aged(status: str, too_old: bool) -> str:
    return TOO_OLD if too_old and status in PASSING else status


def _indexed(lines: Collection[int], codes: Collection[str]) -> Iterator[tuple[int, Group]]:
    oldest = oldest_passes(lines)
    listed, days = list(codes), [day.isoformat() for day in oldest.values()]
    with connection.cursor() as cursor:
        cursor.execute(_GROUPS, {"lines": list(oldest), "days": days, "codes": listed})
        rows = cursor.fetchall()
    for line, kind, standings, count in rows:
        statuses = {listed[place - 1]: _aged(STATUSES[rank], bool(old)) for place, rank, old in standings}
        yield line, Group(kind, statuses, count)


def _judged(lines: Collection[int], codes: Collection[str]) -> Iterator[tuple[int, Group]]:
    oldest = oldest_passes(lines)
    kinds = Procedure.objects.filter(code__in=codes).values("asset_kind")
    by_asset: dict[tuple[int, str, int], dict[str, str]] = defaultdict(dict)
    for row in due_in_batches(Asset.objects.filter(line__in=oldest, kind__in=kinds)):
        if row.procedure in codes:
            line = row.asset.line_id
            by_asset[line, row.asset.kind, row.asset.pk][row.procedure] = status_for_claims(row, oldest[line])
    alike = Counter((line, kind, tuple(own.items())) for (line, kind, _), own in by_asset.items())
    for (line, kind, statuses), count in alike.items():
        yield line, Group(kind, dict(statuses), count)
