"""The `tests` import and export, and the `due`, `gaps` and `on-time` exports."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, time
from operator import itemgetter
from typing import Any

from assets.models import Asset
from assets.models.periods import moment
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from maintenance.copying import copy_tests
from maintenance.due.on_time import deadlines, rates
from maintenance.due.statuses import Due, due_in_batches
from maintenance.entry import recording
from maintenance.judging.catalog import Catalog
from maintenance.models import PeriodicTest
from records.errors import Refused
from tabular import Choice, Column, DateOrTime, Number, PassFail, Row, Text

TEXTS = ("tester", *recording.REMARKS)
DUE_COLUMNS = ("asset", "procedure", "last_passed", "due", "status", "reason")


def columns() -> list[Column]:
    catalogue = Catalog()
    steps = catalogue.measurements().items()
    return [
        Text("asset", required=True, aliases=["circuit"]),
        Choice("procedure", list(catalogue.current), required=True),
        DateOrTime("performed", required=True, aliases=["date"]),
        Text("tester", longest=150),
        *(Number(name, unit=step.unit) if step.numeric else PassFail(name) for name, step in steps),
        *map(Text, recording.REMARKS),
    ]


def transcribe(batch: Batch) -> None:
    assets = {
        asset.code: asset
        for asset in Asset.objects.filter(line=batch.line).select_related("line", "location")
    }
    batch.resolve("asset", assets, "There is no such asset on this line.")
    stored = defaultdict(list)
    moments = [moment(row["performed"], batch.zone) for row in batch]
    if moments:
        named = PeriodicTest.objects.filter(asset__in={row["asset"] for row in batch})
        for test in named.filter(performed__range=(min(moments), max(moments))).order_by():
            stored[_occasion(test)].append(test)
    catalogue, given = Catalog(), defaultdict(list)
    measured = [name for name in catalogue.measurements() if batch.table.has(name)]
    for row, performed in zip(batch, moments, strict=True):
        typed = {name: _typed(row[name]) for name in measured if row[name] is not None}
        texts = {name: row.get(name, "") for name in TEXTS}
        try:
            test = recording.draft(
                row["asset"], catalogue.current[row["procedure"]], performed, typed, **texts
            )
        except Refused as error:
            batch.blame(row, error, {})
        else:
            given[_occasion(test)].append((row, test))
    new = [pair for key, rows in given.items() for pair in _new(batch, rows, stored[key])]
    # The file's order settles tests of the same moment.
    new.sort(key=lambda pair: pair[0].number)
    for row, test in new:
        batch.added(row, test)
    copy_tests(test for _, test in new)


def _new(
    batch: Batch, rows: list[tuple[Row, PeriodicTest]], stored: list[PeriodicTest]
) -> Iterator[tuple[Row, PeriodicTest]]:
    """A row that differs from a stored test is a further test only if the file holds the stored one too."""

    def content(test: PeriodicTest) -> tuple[Any, ...]:
        cells = {name: getattr(test, name) for name in TEXTS} | test.readings
        return tuple(sorted((name, text) for name, text in cells.items() if batch.table.has(name)))

    known = {content(test) for test in stored}
    contradicts = bool(known) and known.isdisjoint(content(test) for _, test in rows)
    for row, test in rows:
        if content(test) in known:
            batch.compared(row, test, {})
        elif contradicts:
            cause = "is on record with other values. Correct it on its page, or give a further test its time."
            batch.table.refuse(row, "performed", f"{test} {cause}")
        else:
            known.add(content(test))
            yield row, test


def _occasion(test: PeriodicTest) -> tuple[Any, ...]:
    return test.asset_id, test.procedure, test.performed.timestamp()


def _typed(cell: float | bool) -> str:
    if isinstance(cell, bool):
        return "pass" if cell else "fail"
    return f"{cell:.15g}"


def _due(scope: Scope) -> Iterator[Due]:
    return due_in_batches(Asset.objects.filter(line=scope.line))


def test_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    for row in _due(scope):
        for test, judgement in row.series.judged.items():
            local = test.performed.astimezone(scope.zone)
            yield {
                "asset": test.asset.code,
                "performed": local.date() if local.time() == time.min else local,
                **{name: getattr(test, name) for name in ("procedure", *TEXTS, "origin", "railroad", "site")},
                **{name: text if text.isalpha() else float(text) for name, text in test.readings.items()},
                **judgement._asdict(),
            }


def due_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    """Most urgent first."""
    ranked = [
        (
            (row.rank, row.due or date.max),
            {name: getattr(row, name) for name in DUE_COLUMNS} | {"asset": row.asset.code},
        )
        for row in _due(scope)
    ]
    return (cells for _, cells in sorted(ranked, key=itemgetter(0)))


def gap_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    found = deadlines(_due(scope), Catalog())
    return (vars(each) | {"asset": each.asset.code} for each in found if each.days_late)


def rate_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    return (vars(rate) | {"percent": rate.percent} for rate in rates(deadlines(_due(scope), Catalog())))


register(
    Kind(
        "tests",
        "Tests",
        columns=columns,
        derived=["verdict", "reason", "origin", "railroad", "site"],
        rows=test_rows,
        apply=transcribe,
        importers=recording.TESTERS,
        resource="tests",
        help="Rows are kept as transcribed records, not as signed ones.",
    )
)
register(Kind("due", "Tests due", derived=DUE_COLUMNS, rows=due_rows, resource="tests"))
register(
    Kind(
        "on-time",
        "On-time rates",
        derived=["quarter", "room", "deadlines", "on_time", "percent"],
        rows=rate_rows,
    )
)
register(Kind("gaps", "Late tests", derived=["asset", "procedure", "due", "met", "days_late"], rows=gap_rows))
