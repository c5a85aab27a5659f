import gzip
import io
import random
import zipfile
from datetime import date

import pytest
import xlwt

from tabular import Date, Limits, Number, Options, TableError, Text, read_table, sniff
from tests.tabular.forms import CLEAN, FORMS, HEADER, ROWS, ods, xls, xlsx

COLUMNS = [
    Text("circuit", required=True),
    *map(Text, ("location", "track")),
    Number("length_ft", unit="ft", above=0),
    *map(Text, ("left", "right")),
]
EXPECTED = [dict(zip(HEADER, row, strict=True)) for row in ROWS]


def refusal(content, columns=COLUMNS, **options):
    with pytest.raises(TableError) as raised:
        read_table(content, columns, Options(**options), name="c.csv")
    return str(raised.value)


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_rows(form):
    assert read_table(FORMS[form], COLUMNS).rows == EXPECTED


def test_every_problem_names_its_file_row_column_value_and_cause():
    assert refusal(b"Title\nCircuit,Length (ft)\nA,long\n\nB,0\n,5\n").splitlines() == [
        'c.csv, row 3, column Length (ft), value "long": It is not a number.',
        'c.csv, row 5, column Length (ft), value "0": It must be above 0 ft.',
        "c.csv, row 6, column Circuit: A value is required.",
    ]


def test_unknown_columns_are_named_and_absent_ones_have_no_key():
    table = read_table(b"circuit,Colour\nA,red\n", COLUMNS, name="c.csv")
    assert table.rows == [{"circuit": "A"}]
    assert table.warnings == ["c.csv: Columns not understood, and left out: Colour."]


def test_a_file_without_rows_is_warned_of():
    assert read_table(b"circuit\n", COLUMNS, name="c.csv").warnings == ["c.csv: It has no rows."]


def test_a_mapped_column_wins_and_keeps_its_unit():
    mapping = {"circuit": "name", "length_ft": "Span (m)", "track": ""}
    table = read_table(b"circuit,Name,Span (m),track\n1,A,30.48,2\n", COLUMNS, Options(mapping))
    assert table.rows == [{"circuit": "A", "length_ft": 100}]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "It is empty"),
        (b"name,track\nA,1\n", "--map circuit=COLUMN"),
        (b"circuit,Circuit\nA,B\n", "both mean circuit"),
        (b"circuit,Length (chains)\nA,1\n", '"chains" cannot be converted to ft'),
        (b"circuit,length_ft\nA,1,180\n", "more cells than the header"),
        (b"circuit,length_ft,left\nA,640,\nB,52", "cut off"),
        (b'circuit,location\nA,"North\nB,South\n', "row 2: A quote"),
        (b"circuit\nA\x00B\n", "not text"),
        ("circuit,location\nA,Северная\n".encode("cp1251"), "--encoding"),
        ("circuit\nCafé\n".encode() + b"Caf\xe9\n", "mixes UTF-8"),
        (gzip.compress(CLEAN.encode()), "Unpack it"),
        (FORMS["XLSX"][:2000], "damaged"),
        (b'[{"circuit": "A"', "not valid JSON"),
        (b'[{"circuit": "A", "circuit": "B"}]', "twice"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_the_cause(content, cause):
    assert cause in refusal(content)


def test_another_code_page_is_read_once_it_is_named():
    table = read_table("circuit\nСеверная\n".encode("cp1251"), COLUMNS, Options(encoding="cp1251"))
    assert table.rows == [{"circuit": "Северная"}]


def test_two_sheets_that_fit_need_a_choice():
    book = xlsx([["circuit"], ["A"]], [["circuit"], ["B"]])
    assert "--sheet" in refusal(book)
    assert read_table(book, COLUMNS, Options(sheet="2")).rows == [{"circuit": "B"}]


def test_workbook_cells_are_read_as_they_are_shown():
    header = [["id", "clause", "grade_pct", "day"]]
    cells = [(7, "000"), (236.11, "0.000"), (-0.0115, "0.00%"), (45720, "yyyy-mm-dd")]

    def fill_xlsx(book, sheet):
        for column, (value, code) in enumerate(cells):
            sheet.write(1, column, value, book.add_format({"num_format": code}))

    def fill_xls(sheet):
        for column, (value, code) in enumerate(cells):
            sheet.write(1, column, value, xlwt.easyxf(num_format_str=code))

    stored = [{"valuetype": "percentage", "value": -0.0115}, {"valuetype": "date", "datevalue": "2025-03-04"}]
    columns = [Text("id"), Text("clause"), Number("grade_pct", unit="%"), Date("day")]
    for book in (
        xlsx(header, edit=fill_xlsx),
        xls(header, fill_xls),
        ods([*header, ["007", "236.110", *stored]]),
    ):
        assert read_table(book, columns).rows == [
            {"id": "007", "clause": "236.110", "grade_pct": -1.15, "day": date(2025, 3, 4)}
        ]


def test_a_failed_formula_is_not_an_empty_cell():
    rows = [["circuit", "length_ft"], ["A"]]
    for book in (
        xlsx(rows, edit=lambda book, sheet: sheet.write_formula(1, 1, "=1/0", None, "#DIV/0!")),
        xls(rows, lambda sheet: sheet.row(1).set_cell_error(1, "#DIV/0!")),
    ):
        assert 'row 2, column length_ft, value "#DIV/0!": It is a spreadsheet error' in refusal(book)


def test_files_past_the_limits_are_refused():
    assert len(read_table(CLEAN.encode(), COLUMNS, Options(limits=Limits(rows=3)))) == 3
    assert "more than 2 rows" in refusal(CLEAN.encode(), limits=Limits(rows=2))
    assert "larger than 1 MB" in refusal(b"circuit\n" * 200_000, limits=Limits(file_bytes=2**20))


def test_small_workbooks_that_would_fill_the_memory_are_refused():
    far = xlsx([HEADER], edit=lambda book, sheet: sheet.write(900_000, 16_000, 1))
    assert "more than 1,000 columns" in refusal(far)
    assert "more than 1,000,000 rows" in refusal(ods([HEADER], repeats=10**9))
    packed = io.BytesIO(FORMS["XLSX"])
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(3 * 2**20))
    assert "unpacks to more than 2 MB" in refusal(packed.getvalue(), limits=Limits(unpacked_bytes=2 * 2**20))


@pytest.mark.parametrize("form", ["XLSX", "XLS", "ODS", "UTF-16 with tabs", "title rows"])
def test_a_damaged_file_is_read_or_refused_but_never_crashes(form):
    chance, refused = random.Random(3), 0
    for _ in range(60):
        content = bytearray(FORMS[form])
        for _ in range(3):
            content[chance.randrange(len(content))] = chance.randrange(256)
        try:
            read_table(bytes(content), COLUMNS)
        except TableError:
            refused += 1
    assert refused


def test_sniffing_gives_the_layout_of_a_text_file(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("Exported today\n\nLength (m);Circuit\n1;A\n", "utf-16")
    layout = sniff(path, COLUMNS)
    assert (layout.encoding, layout.delimiter, layout.header_row) == ("utf-16", ";", 3)
    assert layout.positions == {"length_ft": 0, "circuit": 1}
    assert layout.factors == {"length_ft": pytest.approx(1 / 0.3048)}
    path.write_bytes(FORMS["XLSX"])
    assert sniff(path, COLUMNS) is None
