from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
import time_machine

from hazards.models import Hazard
from hazards.occurrences.deadlines import deadlines, record_sent
from records.history.acts import acting
from tests.assets import make
from tests.hazards.make import act_on, edit, load

pytestmark = pytest.mark.django_db
ZONE = ZoneInfo("America/New_York")


def occur(when, regime="FRA", threshold=None, **kinds):
    line = make.line(regime=regime, time_zone=ZONE.key)
    hazard, _ = Hazard.objects.get_or_create(line=line, code="H-1", title="Lost", threshold=threshold)
    at = datetime.fromisoformat(when).replace(tzinfo=ZONE)
    return hazard.occurrences.create(description="Seen", occurred_at=at, discovered_at=at, **kinds)


def due(occurrence):
    return {each.citation: f"{each.due.astimezone(ZONE):%Y-%m-%d %H:%M}" for each in deadlines(occurrence)}


def test_only_the_ptc_clock_moves_past_a_weekend_and_labor_day():
    # The fifteenth day is Saturday 30 August 2025, and Monday is Labor Day. In UTC it is already the 16th.
    found = due(occur("2025-08-15 22:00", ptc=True, signal_failure=True))
    assert found == {"233.7": "2025-08-30 23:59", "236.1023": "2025-09-02 23:59"}


def test_hours_are_real_hours_across_a_clock_change():
    assert due(occur("2025-03-08 12:00", signal_failure=True, accident=True))["233.5"] == "2025-03-09 13:00"


def test_a_transit_line_has_two_hours_and_no_fra_clock():
    found = due(occur("2025-05-01 09:00", "FTA", signal_failure=True, accident=True))
    assert found == {"674.33": "2025-05-01 11:00"}


def test_occurrences_within_the_threshold_start_no_clock():
    assert due(occur("2025-05-01", threshold=1)) == {}
    assert due(occur("2025-06-01", threshold=1)) == {"236.917": "2025-06-16 23:59"}


def test_a_late_report_stays_late():
    occurrence = occur("2025-05-01")
    assert deadlines(occurrence)[0].status == "overdue"
    with acting(None) as act:
        record_sent(act, occurrence, "236.917", datetime(2025, 5, 17, tzinfo=ZONE), "FRA")
    assert deadlines(occurrence)[0].status == "late"


@pytest.mark.parametrize(
    ("discovered", "deadline"),
    [
        ("2025-05-01", "2025-05-16"),  # A plain Friday.
        ("2025-05-03", "2025-05-19"),  # A Sunday.
        ("2025-11-12", "2025-11-28"),  # Thanksgiving.
        ("2021-12-16", "2022-01-03"),  # New Year's Day fell on Saturday, and was kept on Friday the 31st.
    ],
)
def test_the_ptc_clock_on_other_days(discovered, deadline):
    assert due(occur(discovered, ptc=True)) == {"236.1023": f"{deadline} 23:59"}


def test_the_countdown_runs_until_the_report_is_recorded(as_role):
    occurrence = occur("2025-05-01 09:00", "FTA", accident=True)
    with time_machine.travel(datetime(2025, 5, 1, 10, 15, tzinfo=ZONE), tick=False):
        client = as_role("safety")
        assert "45\xa0minutes left" in client.get("/").text
        sent = {
            "citation": "674.33",
            "sent_at": "2025-05-01 10:10",
            "recipient": "FTA",
            "content": "By phone",
        }
        (told,) = act_on(client, occurrence, "sent", **sent).json()["deadlines"]
        assert (told["status"], told["content"]) == ("sent", "By phone")
        assert "674.33" not in client.get("/").text


def test_an_occurrence_is_retired_only_by_two_people(as_role):
    occurrence = occur("2025-05-01")
    act_on(as_role("safety"), occurrence, "retire")
    assert due(occurrence) == {"236.917": "2025-05-16 23:59"}
    assert act_on(as_role("manager"), occurrence, "confirm").json()["retired"]
    assert due(occurrence) == {}
    act_on(as_role("safety"), occurrence, "restore")
    assert "236.917" in due(occurrence)


def test_a_higher_threshold_stops_no_clock_until_it_is_confirmed(as_role):
    occurrence = occur("2025-05-01")
    assert edit(as_role("safety"), occurrence.hazard, threshold=5).json()["to_confirm"] == "threshold 0 to 5"
    assert "236.917" in due(occurrence)
    act_on(as_role("manager"), occurrence.hazard, "confirm")
    assert due(occurrence) == {}


def test_an_imported_occurrence_starts_its_clocks_in_the_lines_zone():
    hazard = make.line(time_zone=ZONE.key).hazards.create(code="H-1", title="Lost")
    table = "hazard,occurred,description,discovered,ptc\nH-1,2025-08-15 21:40,Seen,2025-08-15 22:00,yes\n"
    assert [str(load("occurrences", table)) for _ in range(2)] == [
        "1 added, 0 changed, 0 unchanged",
        "0 added, 0 changed, 1 unchanged",
    ]
    assert due(hazard.occurrences.get()) == {"236.1023": "2025-09-02 23:59"}
