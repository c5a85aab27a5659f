import io
import zipfile
from datetime import UTC, date, datetime

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tabular import Date, List, Number, Text, Time, YesNo, read_table, text_table, write_table
from tabular.cells import tidy

COLUMNS = [Text("text"), Number("number"), Date("day"), Time("time"), YesNo("flag"), List("items")]
TEXT = st.one_of(
    st.text("=+-@'\";,\\\t\r\n 01.e", max_size=6),
    st.text(st.characters(exclude_categories=["Cs", "Cn"], exclude_characters="\x00"), max_size=8),
    st.sampled_from(["007", "236.110", "Total", "sep=;", "_x000D_", "#N/A", "<r>a</r>", "{=A1}", "TRUE"]),
    st.sampled_from(["UNK", "N/A", "none", "-", "?"]),
).map(tidy)
ROW = st.fixed_dictionaries(
    {
        "text": TEXT,
        "number": st.none() | st.floats(allow_nan=False, allow_infinity=False),
        "day": st.none() | st.dates(date(1801, 1, 1), date(2300, 1, 1)),
        "time": st.none() | st.datetimes(datetime(1801, 1, 1), datetime(2300, 1, 1), timezones=st.just(UTC)),
        "flag": st.booleans(),
        "items": st.lists(TEXT.filter(bool), max_size=3).map(tuple),
    }
)


def written(rows, format, names=("text",)):
    out = io.BytesIO()
    write_table(out, names, rows, format)
    return out.getvalue()


@pytest.mark.parametrize("format", ["csv", "xlsx", "json"])
@settings(derandomize=True, deadline=None, max_examples=100, database=None)
@given(rows=st.lists(ROW, max_size=5))
@example(
    rows=[{"text": "'=1", "number": 0.1 + 0.2, "day": None, "time": None, "flag": True, "items": ("\\", ";")}]
)
def test_what_is_written_reads_back_unchanged(format, rows):
    assert read_table(written(rows, format, [column.name for column in COLUMNS]), COLUMNS).rows == rows


@pytest.mark.parametrize("format", ["csv", "xlsx", "json"])
def test_a_lone_item_that_looks_like_no_value_is_kept(format):
    rows = [{"items": (item,)} for item in ("UNK", "N/A", "-")]
    assert read_table(written(rows, format, ["items"]), [List("items")]).rows == rows


def test_text_never_becomes_a_formula():
    rows = [{"text": text} for text in ("=1+1", "+1", "-A1", "@SUM(A1)", " =1", "{=A1}", -5)]
    assert written(rows, "csv") == b"text\n'=1+1\n'+1\n'-A1\n'@SUM(A1)\n' =1\n{=A1}\n-5\n"
    assert b"<f" not in zipfile.ZipFile(io.BytesIO(written(rows, "xlsx"))).read("xl/worksheets/sheet1.xml")


def test_a_text_table_aligns_numbers_and_shows_control_characters():
    rows = [{"block": "A\x1b", "ft": 5.0}, {"block": "B", "ft": 12.25}]
    assert text_table(["block", "ft"], rows) == "block     ft\n-----  -----\nA\\x1b   5.00\nB      12.25\n"
