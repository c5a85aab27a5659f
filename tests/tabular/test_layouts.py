"""Random records in random layouts and spellings come back the same, or are refused."""

import io
import random
from collections import Counter
from csv import writer
from datetime import datetime, timedelta

import pytest
import xlsxwriter

from tabular import Code, DateOrTime, Number, Options, PassFail, TableError, Text, read_table
from tabular.columns import Keyword
from tabular.formats import shown
from tests.tabular.forms import xls, xlsx

COLUMNS = [
    Text("circuit", required=True),
    Text("location", unknown=True),
    DateOrTime("performed", required=True, aliases=["date"]),
    Number("length_ft", unit="ft"),
    Number("resistance_ohm", unit="ohm"),
    Code("serial"),
    PassFail("shunt_tx"),
]
HEADERS = {
    "circuit": ["circuit", "Track Ckt", "CKT #", "Circuit ID"],
    "location": ["Room", "LOC.", "location"],
    "performed": ["Date", "Test Date", "performed"],
    "serial": ["S/N", "Serial No.", "serial"],
    "shunt_tx": ["Shunt TX", "XMTR shunt", "shunt_tx"],
    "length_ft": ["Length", "Len."],
    "resistance_ohm": ["Resistance", "Megger"],
}
UNITS = {
    "length_ft": {"ft": 1, "m": 0.3048, "in": 12},
    "resistance_ohm": {"ohm": 1, "kΩ": 1e-3, "MΩ": 1e-6, "Mohm": 1e-6, "mΩ": 1e3},
}
DAYS = ["%Y-%m-%d", "%m/%d/%Y", "%d%b%Y", "%d %B %Y", "%d.%m.%Y"]
ASIDES = ["Subtotal", "Average", "TRACK 2", "* wet ballast", "Prepared by: ________", "Page 1 of 2"]


def random_records(chance):
    return [
        {
            "circuit": f"{chance.choice(['K1-', 'HZ-0', ''])}{100 + n}",
            "location": chance.choice(["Elm St", "Oak Jct"]),
            "performed": datetime(2025, 1, 1) + timedelta(minutes=chance.randrange(500_000)),
            "length_ft": chance.choice([None, chance.randrange(50, 3000), chance.randrange(500, 9000) / 4]),
            "resistance_ohm": chance.randrange(1, 5000) * 1000,
            "serial": chance.choice(["", f"00{n}", f"B{5000 + n}"]),
            "shunt_tx": chance.choice([True, False, None]),
        }
        for n in range(chance.randrange(2, 9))
    ]


class Author:
    """One person's habits in keeping a table. A cell is text, or a number with its format."""

    def __init__(self, chance):
        self.chance, self.is_book = chance, chance.random() < 0.6
        self.by_room = chance.choice(["column", "label", *(["sheet"] if self.is_book else [])])
        self.names = [name for name in HEADERS if name != "location" or self.by_room == "column"]
        self.names[1:] = chance.sample(self.names[1:], len(self.names) - 1)
        self.units = {name: chance.choice(list(units)) for name, units in UNITS.items()}
        self.unit_in = chance.choice(["header", "second row", "cell", *(["format"] if self.is_book else [])])
        self.day, self.clock = chance.choice(DAYS), chance.choice(["", "%H:%M", "%I:%M %p", "%H%M"])
        self.decimal = chance.choice(".,")
        self.heads = {name: chance.choice(HEADERS[name]) for name in self.names}
        if self.clock:
            self.names.insert(self.names.index("performed") + 1, "time")

    def header(self):
        heads, units = self.heads | {"time": "Time"}, {name: f"({unit})" for name, unit in self.units.items()}
        if self.unit_in == "header":
            return [[f"{heads[name]} {units.get(name, '')}" for name in self.names]]
        below = [[units.get(name, "") for name in self.names]] if self.unit_in == "second row" else []
        return [[heads[name] for name in self.names], *below]

    def cell(self, record, name):
        value = record.get(name)
        if name == "time":
            return record["performed"].strftime(self.clock)
        if name == "performed":
            return value.strftime(self.day if self.clock else f"{self.day} %H:%M")
        if value in (None, ""):
            return self.chance.choice(["", "N/A", "Unknown", "-"])
        if name == "shunt_tx":
            return self.chance.choice(["OK", "√", "Pass"] if value else ["✗", "FAIL", "NG"])
        if name not in UNITS:
            return value
        unit = self.units[name]
        number = float(f"{value * UNITS[name][unit]:.12g}")
        if self.unit_in == "format":
            return number, f'0" {unit}"'
        return f"{number:.12g}".replace(".", self.decimal) + f" {unit}" * (self.unit_in == "cell")

    def sheet(self, records):
        """Its rows, and its merges as first row, last row and column."""
        rows, merges, last = [["Blue Line tests"], []][: self.chance.randrange(3)], [], None
        if self.by_room == "label":
            rows.append(["Room:", records[0]["location"]])
        rows += self.header()
        for record in records:
            same_room = last and last["location"] == record["location"]
            if self.by_room == "label" and last and not same_room:
                rows.append([f"Room: {record['location']}"])
            row = [self.cell(record, name) for name in self.names]
            if same_room and self.by_room == "column" and self.chance.random() < 0.5:
                at = self.names.index("location")
                may_merge = self.is_book and rows[-1][at : at + 1] == [record["location"]]
                merges += [(len(rows) - 1, len(rows), at)] if may_merge else []
                row[at] = "" if may_merge else '"'
            rows.append(row)
            last = record
            if self.chance.random() < 0.2:
                rows += self.chance.choice([[[]], self.header()[:1], [[self.chance.choice(ASIDES)]]])
        return rows, merges

    def saved(self, records):
        if not self.is_book:
            out = io.StringIO()
            rows = [row + [""] * (len(self.names) - len(row)) for row in self.sheet(records)[0]]
            writer(out, delimiter=self.chance.choice(";\t" if self.decimal == "," else ",;\t")).writerows(
                rows
            )
            return out.getvalue().encode(self.chance.choice(["utf-8", "utf-8-sig", "utf-16"]))
        rooms = sorted({record["location"] for record in records}) if self.by_room == "sheet" else [None]
        with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as book:
            for room in rooms:
                rows, merges = self.sheet([each for each in records if room in (None, each["location"])])
                sheet = book.add_worksheet(room)
                for top, bottom, at in merges:
                    sheet.merge_range(top, at, bottom, at, "")
                for number, row in enumerate(rows):
                    for at, cell in enumerate(row):
                        value, code = cell if isinstance(cell, tuple) else (cell, "General")
                        sheet.write(number, at, value, book.add_format({"num_format": code}))
        return out.getvalue()


@pytest.mark.parametrize("tries", [300, pytest.param(10_000, marks=pytest.mark.slow)])
def test_records_come_back_the_same_or_are_refused(tries):
    outcomes = Counter()
    for seed in range(tries):
        chance = random.Random(seed)
        records, author = random_records(chance), Author(chance)
        options = Options(sheet_as="location" if author.by_room == "sheet" else "")
        try:
            rows = read_table(author.saved(records), COLUMNS, options).rows
        except TableError as error:
            assert "--date-order" in str(error) or "--decimal" in str(error), seed
            outcomes["refused"] += 1
            continue
        outcomes["read"] += 1
        assert len(rows) == len(records), seed
        assert {row["circuit"]: row for row in rows} == {each["circuit"]: each for each in records}, seed
    assert outcomes["read"] > 4 * outcomes["refused"] > 0


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (10.4, '0" mm"', "10.4 mm"),
        (41, "\\H\\Z\\-000", "HZ-041"),
        (25, "0+00", "0+25"),
        (-3, '0.0" in";(0.0" in")', "-3.0 in"),
        (2_500_000, '[>=1000000]0.0,," MΩ";0" Ω"', "2.5 MΩ"),
        (470, '[>=1000000]0.0,," MΩ";0" Ω"', "470 Ω"),
        (4.1, 'General" V"', "4.1 V"),
        (0, '0;-0;"N/A"', "N/A"),
    ],
)
def test_a_number_format_gives_the_text_that_the_cell_shows_unrounded(value, code, text):
    assert shown(value, code).text == text


@pytest.mark.parametrize("code", ["#,##0", "$#,##0.00_);[Red]($#,##0.00)", "0.0E+00", "# ?/?", '0;-0;"-"'])
def test_decoration_changes_nothing(code):
    assert type(shown(1234.5, code)) is float


def test_merges_fill_down_in_xls():
    book = xls([["circuit", "location"], ["A1"], ["A2"]], lambda sheet: sheet.write_merge(1, 2, 1, 1, "Elm"))
    assert [row["location"] for row in read_table(book, COLUMNS[:2])] == ["Elm", "Elm"]


@pytest.mark.parametrize(
    ("book", "options", "cause"),
    [
        (
            xlsx([["Circuit: 9T"], ["Room"], ["Elm"]]),
            {"sheet_as": "circuit"},
            'Every row was to have "Sheet1"',
        ),
        (b"circuit,location\nA1,Elm\n", {"fill": {"location": "Oak"}}, "--map location="),
        (b"circuit,location\nA1,Elm\nlocation,circuit\nOak,A2\n", {}, "another table"),
        (b'circuit,location\nA1,""""\n', {}, "ditto"),
    ],
)
def test_a_layout_that_contradicts_itself_is_refused(book, options, cause):
    with pytest.raises(TableError, match=cause):
        read_table(book, COLUMNS[:2], Options(**options))


def test_a_column_under_a_qualifier_is_not_the_field():
    table = read_table(b",,Planned\nCircuit,Room,Length (ft)\nA1,Elm,600\n", [*COLUMNS[:2], COLUMNS[3]])
    assert table.rows == [{"circuit": "A1", "location": "Elm"}]


def test_a_record_may_be_named_like_a_total():
    assert len(read_table(b"circuit,location\nSUM,Summit\nELM,Elm\n", COLUMNS[:2])) == 2
    assert len(read_table(b"circuit,location\nTotal,Elm\n", COLUMNS[:2], Options(every_row=True))) == 1


def test_a_count_under_the_codes_is_not_a_record():
    table = read_table(b"location,circuit\nElm,101\nElm,102\nTotal,2\n", COLUMNS[:2])
    assert [row["circuit"] for row in table] == ["101", "102"]


def test_a_data_frames_point_and_a_keywords_period_make_no_new_name():
    table = read_table(b"car,condition\n135.0,wet.\n", [Text("car"), Keyword("condition")])
    assert table.rows == [{"car": "135", "condition": "wet"}]
