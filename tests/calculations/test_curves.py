import csv
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyses.input_files import read_codes
from calculations.braking import Block
from calculations.change_points import longest_delay_s, safe_with_delay
from calculations.codes import fastest_safe
from calculations.curves import Curve, code_row
from tests.calculations.test_braking import N5, distance

CASE = Path(__file__).parents[2] / "fixtures/cases/wes"
CODES = read_codes(str(CASE / "codes.csv"), print)


def test_every_cell_of_the_federal_table_is_reproduced():
    cells = [
        [*map(float, row)]
        for row in list(csv.reader((CASE / "cfr-213-speed-table.csv").read_text().splitlines()))[1:]
    ]
    assert len(cells) == 351
    for degrees, minutes, elevation, deficiency, mph in cells:
        assert abs(Curve("C", degrees + minutes / 60, elevation, deficiency).vmax_mph() - mph) <= 0.5 + 1e-9


@pytest.mark.parametrize(
    ("passenger", "freight", "aspect"),
    [(55, 55, "50/30"), (60, 39.99, "60/30"), (49.99, 40, "40/40"), (60, 29, "15/15")],
)
def test_a_civil_speed_takes_the_next_lower_code_that_suits_both(passenger, freight, aspect):
    assert fastest_safe(CODES, passenger, freight).aspect == aspect


def test_approval_for_five_inches_raises_only_the_passenger_speed():
    curve = Curve("C", 6, 2, 5)
    assert [code_row(curve, CODES, inches)["best_code"] for inches in (3, 5)] == ["30/30", "40/30"]


@settings(deadline=None, derandomize=True)
@given(st.floats(1, 20), st.floats(0, 6))
def test_the_offered_elevation_or_approval_gains_the_next_code(degrees, elevation):
    curve = Curve("C", degrees, elevation, 3)
    row = code_row(curve, CODES, 3)
    wanted = next((code for code in CODES if code.aspect == row["next_code"]), None)
    if row["elevation_needed_in"]:
        raised = replace(curve, elevation_in=row["elevation_needed_in"])
        assert wanted.safe_for(raised.vmax_mph(), raised.vmax_mph())
    if (inches := row["deficiency_needed_in"]) and inches <= 12:
        assert wanted.safe_for(replace(curve, cant_deficiency_in=inches).vmax_mph(), curve.vmax_mph())


def test_the_longest_delay_is_the_spare_distance_over_the_entry_speed():
    block = Block("B", 30, 2000)
    delay = longest_delay_s(N5, block)
    assert delay == pytest.approx((2000 - distance(N5, block)) / (32 * 22 / 15), abs=0.01)
    assert safe_with_delay(N5, block, delay)
    assert not safe_with_delay(N5, block, delay + 0.01)


def test_a_short_block_has_no_safe_delay():
    assert longest_delay_s(N5, Block("B", 30, 1000)) is None
