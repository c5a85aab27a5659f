import json
from datetime import date
from pathlib import Path

import pytest

from exchange.exporting import export_file
from exchange.importing import import_file
from exchange.kinds import kind_named
from hazards.models import Finding
from maintenance.models import PeriodicTest
from tabular import TableError
from tests.assets import make
from tests.maintenance.make import quarterly

SAMPLE = (Path(__file__).parents[2] / "fixtures/cases/samples/tests.csv").read_bytes()


@pytest.fixture
def load(builtin):
    make.circuits("E1-010", "E1-016", "E1-021", "E1-030")
    return lambda data, name="tests.csv": import_file(kind_named("tests"), data, line=make.line(), name=name)


def test_the_sample_gives_the_due_list_and_one_finding(load):
    load(SAMPLE)
    rows = json.loads(export_file(kind_named("due"), "json", line=make.line(), as_of=date(2025, 12, 1)))
    assert [(row["asset"], row["due"], row["status"]) for row in rows] == [
        ("E1-016", "2025-11-29", "failed"),
        ("E1-021", "2025-11-29", "overdue"),
        ("E1-030", None, "never_tested"),
        ("E1-010", "2026-02-28", "ok"),
    ]
    assert Finding.objects.get(rule="test_failed").subject == "E1-016"
    assert {test.origin for test in PeriodicTest.objects.all()} == {"transcribed"}


@pytest.mark.parametrize("form", ["csv", "xlsx", "json"])
def test_an_export_reads_back_unchanged(load, form):
    load(SAMPLE)
    quarterly(make.circuit("007"), "2025-11-02 01:30:05-06:00", shunt_mid="")
    report = load(export_file(kind_named("tests"), form, line=make.line()), f"tests.{form}")
    assert (report.added, report.unchanged) == ([], 6)


def test_two_tries_on_one_day_are_both_kept(load):
    again = SAMPLE + b"E1-016,TC-QUARTERLY,2025-11-28,M-102,30,4.05,pass,pass,pass,\n"
    assert [len(load(data).added) for data in (SAMPLE, again, again)] == [5, 1, 0]


def test_an_import_cannot_rewrite_a_failure(load):
    load(SAMPLE)
    with pytest.raises(TableError, match=r"row 5.*other values"):
        load(SAMPLE.replace(b"pass,fail", b"pass,pass"))


@pytest.mark.parametrize(
    ("good", "bad", "column"),
    [
        (b"E1-021", b"E9", "asset"),
        (b"29,M-102", b"99,M-102", "performed"),
        (b"5.00", b"5000", "receiver_v"),
        (b"2025-08-29,M-102", b"2205-08-29,M-102", "performed"),
    ],
)
def test_one_bad_row_refuses_the_file(load, good, bad, column):
    with pytest.raises(TableError, match=f"row 6, column {column}"):
        load(SAMPLE.replace(good, bad))
    assert not PeriodicTest.objects.exists()
