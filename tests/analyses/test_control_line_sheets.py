"""Which circuits each sheet of a chart draws."""

from dataclasses import replace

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
