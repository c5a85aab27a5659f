"""What a test log says in its notes, comments and colors."""

import io

import pytest
from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

from maintenance.tables import notes

pytestmark = pytest.mark.usefixtures("builtin")
HEAD = "asset,procedure,performed,result,note"
ROW = "101T,TC-QUARTERLY,2026-01-05"


@pytest.fixture
def line(bare):
    bare.load("circuits", "circuit,length_ft\n101T,600\n")
    return bare


@pytest.mark.parametrize(
    "note", ["FAILED - relay stayed up", "fail", "NOT DONE - no track time", "Relay didn't drop", "no shunt"]
)
def test_a_note_can_deny_a_pass(note):
    assert notes.denies_a_pass(note)


@pytest.mark.parametrize(
    "note", ["", "Failed bond replaced", "Retest after failure", "No trouble", "No shunt wires broken, OK"]
)
def test_an_ordinary_note_does_not(note):
    assert not notes.denies_a_pass(note)


def test_a_pass_that_its_note_denies_stops_the_import_until_a_verdict_settles_it(line):
    assert "failed or was not made" in line.refusal("tests", f"{HEAD}\n{ROW},pass,NOT DONE\n")
    assert line.rows("tests", "verdict") == []
    line.load("tests", f"{HEAD},verdict\n{ROW},pass,NOT DONE,pass\n")
    assert line.rows("tests", "verdict") == ["pass"]


def test_a_pass_at_the_second_try_is_named_and_a_failure_may_say_why(line):
    assert "its note says" in line.warnings("tests", f"{HEAD}\n{ROW},pass,did not drop then adjusted\n")
    assert line.warnings("tests", f"{HEAD}\n101T,TC-QUARTERLY,2026-02-05,fail,did not drop\n") == ""


@pytest.mark.parametrize(
    ("name", "mark", "warning"),
    [
        ("comment", Comment("slow to drop", "JM"), 'row 2: A cell has a comment, which was left out: "slow'),
        ("fill", PatternFill("solid", fgColor="FF0000"), "row 2: A cell is marked in red"),
        ("font", Font(color="FFC00000"), "row 2: A cell is marked in red"),
        ("fill", PatternFill("solid", fgColor="00B050"), ""),
    ],
)
def test_a_comment_or_a_red_cell_is_named(line, name, mark, warning):
    book, saved = Workbook(), io.BytesIO()
    book.active.append(HEAD.split(","))
    book.active.append([*ROW.split(","), "pass"])
    setattr(book.active["C2"], name, mark)
    book.save(saved)
    warnings = line.warnings("tests", saved.getvalue())
    assert warning in warnings if warning else warnings == ""
