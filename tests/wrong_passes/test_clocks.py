from datetime import timedelta

import pytest
from django.utils import timezone

from assets.conditions import condition_of
from assets.models import Line
from hazards.models import Occurrence
from hazards.occurrences.deadlines import deadlines
from records.history.acts import acting
from tests.assets import make
from tests.hazards.make import edit, load
from tests.hazards.test_deadlines import due, occur, states

pytestmark = pytest.mark.django_db


def change_line(**values):
    with acting(None):
        Line.objects.update(**values)


@pytest.mark.parametrize("regime", ["FTA", "other"])
def test_case_18_a_change_of_regime_stops_no_clock(as_role, regime):
    occurrence = occur("2025-05-01 09:00", signal_failure=True, accident=True, processor_based=True)
    # As the first release stored them: with a hazard, and no line of their own.
    assert occurrence.own_line is None
    before = due(occurrence)
    assert edit(as_role("engineer"), occurrence.line, regime=regime).status_code == 200
    assert before.items() <= due(occurrence).items()
    assert {states(occurrence)[citation] for citation in ("233.5", "233.7", "236.917")} == {"overdue"}


def test_case_18_nor_does_a_regime_that_was_set_and_taken_back():
    occurrence = occur("2025-05-01", "other", signal_failure=True)
    assert due(occurrence) == {}
    load("lines", "line,regime,time_zone\nEX,FRA,America/New_York\n")
    change_line(regime="other")
    assert states(occurrence)["233.7"] == "overdue"


def test_case_18_nor_changing_it_between_the_event_and_its_entry():
    line = make.line()
    happened = timezone.now()
    change_line(regime="other")
    facts = {"line": line, "description": "Seen", "discovered_at": timezone.now(), "signal_failure": True}
    assert "233.7" in due(Occurrence.objects.create(occurred_at=happened, **facts))
    assert due(Occurrence.objects.create(occurred_at=timezone.now(), **facts)) == {}


def test_history_loaded_after_a_regime_was_corrected_is_under_the_right_one():
    line = make.line()
    change_line(regime="FTA")
    long_ago = dict.fromkeys(["occurred_at", "discovered_at"], timezone.now() - timedelta(days=400))
    assert (
        due(Occurrence.objects.create(line=line, description="Seen", signal_failure=True, **long_ago)) == {}
    )


def test_a_change_of_time_zone_gives_no_clock_longer():
    occurrence = occur("2025-05-01 22:00", signal_failure=True)
    before = [each.due for each in deadlines(occurrence)]
    change_line(time_zone="Europe/London")
    assert [each.due for each in deadlines(occurrence)] == before


def test_233_7_runs_from_the_failure_and_not_from_its_discovery():
    assert (
        due(occur("2025-05-01", discovered="2025-05-10", signal_failure=True))["233.7"] == "2025-05-16 23:59"
    )


@pytest.mark.parametrize(
    "change",
    [
        {"activation_failure": None},
        {"impact": False},
        {"killed": 0},
        {"processor_based": False},
        {"accident": None},
        {"line": "OTHER", "hazard": None},
    ],
)
def test_no_edit_stops_a_clock(as_role, change):
    facts = dict.fromkeys(["activation_failure", "impact", "processor_based", "accident"], True)
    occurrence = occur("2025-05-01 09:00", killed=1, **facts)
    make.line("OTHER")
    before = states(occurrence)
    assert "reporting clock" in edit(as_role("safety"), occurrence, **change).text
    assert states(occurrence) == before


def test_an_asset_with_an_overdue_report_is_not_ok():
    make.line(time_zone="America/New_York")
    signal = make.asset("other", "S-1")
    occur("2025-05-01", signal_failure=True, asset=signal)
    assert "233.7 is overdue" in condition_of(signal).in_words
