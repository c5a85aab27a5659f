import pytest

from hazards.models import Hazard
from hazards.risk import risk_level
from tests.assets import make

# MIL-STD-882E, Table III.
TABLE_III = {
    "High": "1A 1B 1C 2A 2B",
    "Serious": "1D 2C 3A 3B",
    "Medium": "1E 2D 2E 3C 3D 3E 4A 4B",
    "Low": "4C 4D 4E",
    "Eliminated": "1F 2F 3F 4F",
}


@pytest.mark.parametrize(("level", "cells"), TABLE_III.items())
def test_each_cell_of_the_matrix(level, cells):
    assert {risk_level(*cell) for cell in cells.split()} == {level}


def test_half_a_rating_is_no_risk_level():
    assert risk_level("1", "") is None


@pytest.mark.django_db
def test_a_report_is_logged_unrated_and_the_safety_officer_is_told(as_role, person):
    officer = person("safety")
    as_role("maintainer").post("/hazards/report/", {"line": make.line().code, "title": "Loose bond"})
    hazard = Hazard.objects.get()
    assert (hazard.code, hazard.status) == ("H-001", "reported")
    assert "Loose bond" in officer.notices.get().text
