"""The indexes must say what reading every test says."""

import random
from datetime import date, timedelta

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext

from hazards.models import Finding
from maintenance import rules
from maintenance.due.index import Summary, standings_on
from maintenance.due.on_time_report import Report
from maintenance.due.statuses import Status, due_list
from maintenance.due.worklists import Choice
from maintenance.entry.recording import draft
from maintenance.jobs import follow_the_clock, rebuild_index
from maintenance.judging.catalog import Catalog
from maintenance.judging.series import judgements_of
from maintenance.models import Assignment, DailyIndex, DueIndex, LedgerCursor, PeriodicTest
from records import builtin as shipped
from records import clock
from records.history.acts import acting
from records.jobs import runner
from records.models import Job
from tests.assets import make
from tests.maintenance.make import GOOD, adjustment, quarterly

FIRST = date(2024, 1, 1)


def unsaved(circuit, code, when, **readings):
    typed = {"oscillation_type": "1"} if code == "TC-OSCILLATION" else GOOD | readings
    return draft(circuit, Catalog().current[code], make.at(when), typed, note="Noted")


@pytest.fixture
def tangled(builtin):
    """Late, failed and same-day tests, changes and outages, at random."""
    dice, rooms = random.Random(4), [make.location("R1"), make.location("R2"), None]

    def moment(day):
        return f"{FIRST + timedelta(day)}{dice.choice(['', ' 09:00', ' 23:30'])}"

    with acting(None, "Test"):
        for number in range(12):
            circuit, day = make.circuit(f"C{number}", location=dice.choice(rooms)), dice.randrange(60)
            for _ in range(dice.randrange(9)):
                code = dice.choice(
                    ["TC-ADJUST", "TC-ADJUST", "TC-QUARTERLY", "TC-QUARTERLY", "TC-OSCILLATION"]
                )
                fault = dice.choice([{}, {}, {}, {}, {"shunt_mid": "fail"}, {"power_pct": "55"}])
                unsaved(circuit, code, moment(day), **fault).save()
                day += dice.choice([0, 30, 89, 92, 120])
            start = dice.randrange(400)
            end = dice.choice([None, moment(start + 1), moment(start + 150), moment(start + 150)])
            make.setting(circuit, "in_service", "no", moment(start), end)
            make.setting(circuit, "power_pct", 55, moment(dice.randrange(500)))
    return make.line()


def test_the_due_list_of_any_day_is_that_of_the_tests(tangled):
    seen, edges = (
        set(),
        sorted({day for course in DailyIndex.objects.all() for day in course.days} - {date.min}),
    )
    for day in sorted({each + timedelta(shift) for each in edges[::4] for shift in (-1, 0, 78)}):
        with clock.as_of(day):
            rows = due_list(tangled)
        expected = {(row.asset.pk, row.procedure, row.rank, row.due) for row in rows}
        assert set(standings_on(day).values_list("asset", "procedure", "rank", "due")) == expected, day
        seen |= {row.status for row in rows}
    assert seen == set(Status.values)


def test_the_on_time_report_of_any_day_is_that_of_the_tests(tangled):
    for day in (FIRST + timedelta(days) for days in range(100, 800, 67)):
        with clock.as_of(day):
            indexed, afresh = (Report(tangled, None, None, 1, afresh) for afresh in (False, True))
            assert indexed.rates() == afresh.rates(), day
            assert indexed.gaps() == afresh.gaps(), day
            assert indexed.untested() == afresh.untested(), day
    assert len(indexed.gaps()[0]) > 5


def test_todays_summaries_are_those_of_the_tests(tangled):
    expected = [Summary.of(row) for row in due_list(tangled)]
    assert Choice({}).rows(100) == (expected, len(expected))
    DueIndex.objects.update(summary=None)  # As an earlier version left them.
    assert Choice({}).rows(100)[0] == expected
    rebuild_index()
    assert not DueIndex.objects.filter(summary__isnull=True).exists()


def test_a_test_judged_alone_has_the_verdict_that_it_has_in_its_series(tangled):
    catalogue, rows = Catalog(), due_list(tangled)
    for row in rows:
        for test, judgement in row.series.judged.items():
            action = row.series.next_action if row.series.failures[-1:] == [test] else ""
            assert judgements_of([test], catalogue) == {test: (judgement, action)}


def test_a_time_of_day_and_what_was_known_are_read_from_the_tests(circuit, as_role):
    adjustment(circuit, "2025-01-10 12:00+00:00")

    def status(query):
        (row,) = as_role("auditor").get(f"/api/v1/due/?{query}").json()["results"]
        return row["status"]

    assert status("as_of=2025-01-10T11:00Z&status=never_tested") == "never_tested"
    assert status("as_of=2025-01-10T13:00Z&status=ok") == "ok"


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("duty", [follow_the_clock, rebuild_index])
def test_what_was_written_outside_an_act_is_picked_up_and_nothing_else_is_read(circuit, duty):
    other = make.circuit("B")
    rebuild_index()
    untouched = DueIndex.objects.get(asset=other).pk
    PeriodicTest.objects.bulk_create([unsaved(circuit, "TC-ADJUST", "2025-01-10", shunt_mid="fail")])
    assert not Finding.objects.exists()
    duty()
    assert Finding.objects.get().rule == "test_failed"
    assert DueIndex.objects.get(asset=other).pk == untouched


@pytest.mark.django_db(transaction=True)
def test_a_change_that_reaches_many_assets_is_left_to_a_worker(circuit, person, monkeypatch):
    monkeypatch.setattr(rules, "BATCH", 0)
    monkeypatch.setattr("records.tasks.run_job.delay", lambda pk: None)
    with acting(person("engineer"), "Adopt"):
        Assignment.objects.create(line=circuit.line, procedure="TC-MODULE")
    assert DueIndex.objects.count() == 1
    monkeypatch.undo()
    runner.run(Job.objects.get(name=rules.REBUILD).pk)
    assert DueIndex.objects.count() == 2


def test_an_earlier_versions_indexes_are_rebuilt_at_the_next_start(circuit):
    DailyIndex.objects.all().delete()
    LedgerCursor.objects.all().delete()
    shipped.load()
    assert DailyIndex.objects.get().asset == circuit


@pytest.mark.parametrize(
    "url",
    [
        "/",
        "/due/",
        "/due/?as_of=2025-06-01",
        "/due/offline/",
        "/due/calendar.ics",
        "/punctuality/?line=EX",
        "/tests/",
    ],
)
def test_queries_do_not_grow_with_the_agency(builtin, as_role, url):
    def queries_with(*codes):
        for code in codes:
            circuit = make.circuit(code, location=make.location(code))
            adjustment(circuit, "2025-01-10")
            quarterly(circuit, "2025-04-20")
        with CaptureQueriesContext(connection) as made:
            assert client.get(url).status_code == 200
        return len(made)

    with time_machine.travel(make.at("2025-09-01")):
        client = as_role("maintainer")
        client.get(url)
        assert queries_with("A") >= queries_with("B", "C", "D")
