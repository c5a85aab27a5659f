from datetime import UTC, datetime

import pytest

from hazards.models import Hazard, Occurrence
from tests.assets import make

pytestmark = pytest.mark.django_db


def add(as_role, when):
    Hazard.objects.create(line=make.line(time_zone="America/New_York"), code="H-1", title="Lost train")
    body = {"hazard": "H-1", "description": "Seen", "occurred_at": when, "discovered_at": "2025-12-01"}
    return as_role("safety").post("/api/v1/occurrences/", body, "application/json")


def test_a_time_without_an_offset_is_in_the_lines_zone(as_role):
    add(as_role, "2025-07-01 22:30")
    assert Occurrence.objects.get().occurred_at == datetime(2025, 7, 2, 2, 30, tzinfo=UTC)


@pytest.mark.parametrize(
    ("when", "cause"),
    [("2025-11-02 01:30", "twice"), ("2025-03-09 02:30", "skipped"), ("03/04/2025", "not a date")],
)
def test_a_doubtful_time_is_refused(as_role, when, cause):
    assert cause in add(as_role, when).json()["errors"]["occurred_at"][0]
