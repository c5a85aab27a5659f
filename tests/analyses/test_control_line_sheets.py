"""Which circuits each sheet of a chart draws."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from xml.etree.ElementTree import fromstring

from analyses.control_lines import diagrams
from calculations.control_lines import check, propose
from tests.calculations.test_control_lines import territory, track


def test_every_row_through_a_junction_is_on_a_sheet():
    main = [replace(each, track="1") for each in track("ABCDEF", 1500, D={"right": ["E", "H"]})]
    railway = territory([*main, *(replace(each, track="2") for each in track("HI", 1500))])
    sheets = [{place.name for place in places} for places in diagrams.sheets(railway)]
    rows = {(row.shunt, row.train) for row in check(railway, propose(railway)).rows}
    assert {("I", "C"), ("C", "I")} <= rows
    assert [row for row in rows if not any(sheet.issuperset(row) for sheet in sheets)] == []


def test_circuit_names_on_one_row_keep_a_gap_in_a_wide_font():
    names = [f"D1-{number}" for number in range(100, 116)]
    sheet = diagrams.chart_sheet(diagrams.sheets(territory(track(names, 600)))[0], {})
    rows = defaultdict(list)
    for each in fromstring(str(sheet)).iter():
        if each.text in names and each.get("text-anchor") == "middle":
            rows[each.get("y")].append(float(each.get("x")))
    # In DejaVu Sans at 10 px, a D is 7.70 wide, a hyphen 3.61, a digit 6.36 and a space 3.18.
    least = 7.70 + 3.61 + 4 * 6.36 + 3.18
    assert sum(map(len, rows.values())) == 16
    assert min(right - left for row in rows.values() for left, right in pairwise(sorted(row))) >= least
