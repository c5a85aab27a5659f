from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from hazards.deadlines import deadlines, record_sent
from hazards.models import Hazard
from records.acts import acting
from tests.assets import make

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
