"""The `tests` import and export, and the `due` export."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import time
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError

from assets.models import Asset, Circuit
from assets.models.periods import moment
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from maintenance import recording
from maintenance.due import due_list
from maintenance.models import MEASUREMENTS, SHUNT_POINTS, PeriodicTest, Procedure, Shunt
from maintenance.verdicts import series_of
from records.errors import Refused
from tabular import Choice, DateOrTime, Number, PassFail, Row, Text

CONTENT = ("tester", *MEASUREMENTS, "note")
DUE_COLUMNS = ("asset", "procedure", "last_passed", "due", "status", "reason")
COLUMNS = [
    Text("asset", required=True, aliases=["circuit"]),
    Choice("procedure", Procedure.values, required=True),
    DateOrTime("performed", required=True, aliases=["date"]),
    Text("tester"),
    Number("power_pct", unit="%", least=0, most=100),
    Number("receiver_v", unit="V", least=0),
    *(PassFail(name) for name in SHUNT_POINTS),
    Text("note"),
]


def transcribe(batch: Batch) -> None:
    assets = {asset.code: asset for asset in Asset.objects.filter(line=batch.line).select_related("line")}
    batch.resolve("asset", assets, "There is no such asset on this line.")
    stored = defaultdict(list)
    for test in PeriodicTest.objects.filter(asset__in={row["asset"] for row in batch}):
        stored[_occasion(test)].append(test)
    given = defaultdict(list)
    for row in batch:
        test = _test(row, batch)
        try:
            recording.check(test)
        except (Refused, ValidationError) as error:
            batch.blame(row, error, {})
        else:
            given[_occasion(test)].append((row, test))
    new = [pair for key, rows in given.items() for pair in _new(batch, rows, stored[key])]
    # The file's order settles tests of the same moment.
    new.sort(key=lambda pair: pair[0].number)
    for row, test in new:
        batch.added(row, test)
    PeriodicTest.objects.bulk_create([test for _, test in new], 2000)


def _new(
    batch: Batch, rows: list[tuple[Row, PeriodicTest]], stored: list[PeriodicTest]
) -> Iterator[tuple[Row, PeriodicTest]]:
    """A row that differs from a stored test is a further test only if the file holds the stored one too."""

    def content(test: PeriodicTest) -> tuple[Any, ...]:
        return tuple(getattr(test, name) for name in CONTENT if batch.table.has(name))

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


def _test(row: Row, batch: Batch) -> PeriodicTest:
    readings = {n: Decimal(f"{row[n]:.12g}") for n in ("power_pct", "receiver_v") if row.get(n) is not None}
    shunts = {n: Shunt.PASS if row[n] else Shunt.FAIL for n in SHUNT_POINTS if row.get(n) is not None}
    return PeriodicTest(
        asset=row["asset"],
        procedure=row["procedure"],
        performed=moment(row["performed"], batch.zone),
        tester=row.get("tester", ""),
        note=row.get("note", ""),
        **readings,
        **shunts,
    )


def test_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    for series in series_of(Circuit.objects.filter(line=scope.line).select_related("line")).values():
        for test, judgement in series.judged.items():
            local = test.performed.astimezone(scope.zone)
            cells = {name: getattr(test, name) for name in ("procedure", *CONTENT, "origin")}
            yield {
                "asset": test.asset.code,
                "performed": local.date() if local.time() == time.min else local,
                **{name: float(v) if isinstance(v, Decimal) else v for name, v in cells.items()},
                **judgement._asdict(),
            }


def due_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    return (vars(row) | {"asset": row.asset.code} for row in due_list(scope.line))


register(
    Kind(
        "tests",
        "Tests",
        columns=COLUMNS,
        derived=["verdict", "reason", "origin"],
        rows=test_rows,
        apply=transcribe,
        importers=recording.TESTERS,
        resource="tests",
        help="Rows are kept as transcribed records, not as signed ones.",
    )
)
register(Kind("due", "Tests due", derived=DUE_COLUMNS, rows=due_rows, resource="due"))
