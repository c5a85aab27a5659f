"""The `tests` import and export, and the `due`, `gaps` and `on-time` exports."""

from collections.abc import Iterator
from datetime import date, time
from operator import itemgetter
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from assets.models import Asset, Installation, Line, Setting
from exchange.batches import Scope
from exchange.kinds import Kind, Tagged, register
from exchange.models import Import
from exchange.withdrawing import Ids, rests_on
from hazards.clearances.first_load import added_by, first_file_of
from maintenance.due.on_time import Deadline, deadlines_of, rates
from maintenance.due.statuses import Due, due_in_batches
from maintenance.entry import recording
from maintenance.judging.catalog import Catalog
from maintenance.models import AdoptedBaseline, PeriodicTest
from maintenance.tables.readings import BY_UNIT, PASSED_OVER, RESULT, TEXTS, column_of
from maintenance.tables.transcribing import transcribe
from records.models import Change, Record
from tabular import Choice, Column, DateOrTime, Text

DUE_COLUMNS = ("asset", "procedure", "last_passed", "due", "status", "reason")


def columns() -> list[Column]:
    catalogue = Catalog()
    titles = {code: rules.title for code, rules in catalogue.current.items()}
    return [
        Text("asset", required=True, aliases=["circuit", "track circuit"]),
        Choice("procedure", titles, required=True),
        DateOrTime("performed", title="date performed", required=True, aliases=["date"], across=True),
        Text("tester", longest=150, unknown=True),
        *map(column_of, catalogue.measurements().values()),
        *map(Text, recording.REMARKS),
    ]


@rests_on(PeriodicTest, AdoptedBaseline)
def judged_against_its_baselines(done: Import, model: type[Record], ids: Ids) -> PeriodicTest | None:
    tests = PeriodicTest.objects.filter(pk__in=ids, procedure__in=Catalog().adjustments)
    if model is AdoptedBaseline:
        tests = PeriodicTest.objects.filter(pk__in=AdoptedBaseline.objects.filter(pk__in=ids).values("test"))
    earlier = tests.filter(asset=OuterRef("asset"), performed__lt=OuterRef("performed"))
    return _entered_since(done).filter(Exists(earlier)).first()


@rests_on(Installation, Setting)
def made_on_its_equipment(done: Import, model: type[Record], ids: Ids) -> PeriodicTest | None:
    assets = model.everything.filter(pk__in=ids).values("circuit" if model is Installation else "asset")
    return _entered_since(done).filter(asset__in=assets, origin=PeriodicTest.Origin.SIGNED).first()


def _entered_since(done: Import) -> QuerySet[PeriodicTest]:
    later = Change.objects.filter(table_name=PeriodicTest._meta.db_table, id__gt=done.last_change)
    return PeriodicTest.objects.filter(pk__in=later.values("row_id"))


def _due(scope: Scope) -> Iterator[Due]:
    return due_in_batches(Asset.objects.filter(line=scope.line))


def _deadlines(scope: Scope) -> Iterator[Deadline]:
    return deadlines_of(Asset.everything.filter(line=scope.line))


def test_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    for row in _due(scope):
        for test, judgement in row.series.judged.items():
            local = test.performed.astimezone(scope.zone)
            cells = {
                "asset": test.asset.code,
                "performed": local.date() if local.time() == time.min else local,
                **{name: getattr(test, name) for name in ("procedure", *TEXTS, "origin", "railroad", "site")},
                **{name: text if text.isalpha() else float(text) for name, text in test.readings.items()},
                **({RESULT: test.stated} if test.stated else {}),
                **judgement._asdict(),
            }
            yield Tagged(PeriodicTest, test.pk, cells)


def due_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    """Most urgent first."""
    ranked = [
        (
            (row.rank, row.due or date.max),
            {name: getattr(row, name) for name in DUE_COLUMNS} | {"asset": row.asset.code, "due": row.due_by},
        )
        for row in _due(scope)
    ]
    return (cells for _, cells in sorted(ranked, key=itemgetter(0)))


def gap_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    found = _deadlines(scope)
    return (vars(each) | {"asset": each.asset.code} for each in found if each.days_late)


def rate_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    return (vars(rate) | {"percent": rate.percent} for rate in rates(_deadlines(scope)))


register(
    Kind(
        "tests",
        "Tests",
        columns=columns,
        derived=["verdict", "reason", "origin", "railroad", "site"],
        rows=test_rows,
        apply=transcribe,
        extras=[*BY_UNIT, *PASSED_OVER],
        switches=["adopt_baseline", "correction"],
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


@first_file_of("tests")
def brings_new_procedures(done: Import, line: Line) -> bool:
    """Each procedure often has a file of its own."""
    on_line = PeriodicTest.everything.filter(asset__line=line).order_by()
    added = added_by(done, PeriodicTest._meta.db_table).values("row_id")
    procedures = on_line.filter(pk__in=added).values("procedure")
    return not on_line.filter(procedure__in=procedures).exclude(pk__in=added).exists()
