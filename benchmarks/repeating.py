"""Gives a new line the tests of one that has been judged, which is several times quicker than judging it."""

from collections.abc import Mapping, Sequence

from django.db import connection, models

from assets.models import Asset, Line
from hazards.models import Finding
from maintenance.models import DailyIndex, DueDate, DueIndex, PeriodicTest
from maintenance.rules import refresh
from records.history.acts import acting
from records.remembering import note_rewritten


def repeat_tests(source: Line, circuits: Sequence[Asset]) -> None:
    """Circuit for circuit, with the indexes. Only those whose original has a finding are judged again."""
    originals = source.assets.order_by("pk").values_list("pk", flat=True)
    twins = dict(zip(originals, (each.pk for each in circuits), strict=False))
    site = f"replace(site, '{source.code}', '{circuits[0].line.code}')"
    _copy(PeriodicTest, twins, {"place_id": "twin.location_id", "site": site})
    for index in (DueIndex, DailyIndex, DueDate):
        _copy(index, twins, {"line_id": "twin.line_id", "location_id": "twin.location_id"})
    note_rewritten(DueIndex, DailyIndex, DueDate)
    troubled = Finding.objects.filter(line=source).values_list("asset", flat=True)
    with acting(None, "Invented for benchmarks") as act:
        refresh(act, {twins[pk] for pk in troubled if pk in twins})


def _copy(model: type[models.Model], twins: Mapping[int, int], own: Mapping[str, str]) -> None:
    columns = [field.column for field in model._meta.concrete_fields if not field.primary_key]
    values = [{"asset_id": "twin.id", **own}.get(column, f'original."{column}"') for column in columns]
    table = model._meta.db_table
    connection.cursor().execute(
        f"""INSERT INTO {table} ({", ".join(columns)}) SELECT {", ".join(values)} FROM {table} original
        JOIN unnest(%s::bigint[], %s::bigint[]) AS pair (original_id, twin_id) ON asset_id = original_id
        JOIN {Asset._meta.db_table} twin ON twin.id = twin_id ORDER BY original.id""",
        [list(twins), list(twins.values())],
    )
