"""One table of circuits, saved in each of the ways that people save one."""

import io

import xlsxwriter
import xlwt
from odf import opendocument, table, text

HEADER = ["circuit", "location", "track", "length_ft", "left", "right"]
ROWS = [
    ["007", "Café Room", "1", 640, "", "236.110"],
    ["236.110", "Café Room", "1", 1180.5, "007", "E1-021"],
    ["E1-021", "South Room", "2", 2500, "236.110", ""],
]


def delimited(separator=",", header=HEADER, number=str, end="\n"):
    rows = [header, *([number(cell) if i == 3 else cell for i, cell in enumerate(row)] for row in ROWS)]
    return "".join(separator.join(row) + end for row in rows)


def xlsx(*sheets, edit=lambda book, sheet: None):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        edit(book, sheet)
    return out.getvalue()


def xls(rows, edit=lambda sheet: None):
    out, book = io.BytesIO(), xlwt.Workbook()
    sheet = book.add_sheet("Sheet1", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    edit(sheet)
    book.save(out)
    return out.getvalue()


def ods(rows, repeats=1):
    out, book, sheet = io.BytesIO(), opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet1")
    for row in rows:
        line = table.TableRow(numberrowsrepeated=repeats)
        for value in row:
            stored = value if isinstance(value, dict) else {}
            if isinstance(value, int | float):
                stored = {"valuetype": "float", "value": value}
            cell = table.TableCell(**stored)
            cell.addElement(text.P(text="" if isinstance(value, dict) else str(value)))
            line.addElement(cell)
        line.addElement(table.TableCell(numbercolumnsrepeated=16_000))
        sheet.addElement(line)
    sheet.addElement(table.TableRow(numberrowsrepeated=1_048_000))
    book.spreadsheet.addElement(sheet)
    book.write(out)
    return out.getvalue()


def _european(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def _header(length):
    return [*HEADER[:3], length, *HEADER[4:]]


def _metres(feet):
    return f"{feet * 0.3048:.4f}"


CLEAN = delimited()
TITLED = [["Track circuits, Example Line"], [], *([""] + row for row in [HEADER, *ROWS])]  # noqa: RUF005
FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": delimited("\t", end="\r\n").encode("utf-16"),
    "UTF-16 without its mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "split accents": CLEAN.replace("é", "e\u0301").encode(),
    "old Mac line ends": delimited(end="\r").encode(),
    "semicolons and decimal commas": delimited(";", number=_european).encode(),
    "thousands commas": delimited(number=lambda number: f'"{number:,}"').encode(),
    "thousands spaces": delimited(number=lambda number: f"{number:,}".replace(",", "\xa0")).encode(),
    "sep= line": ("sep=;\n" + delimited(";")).encode(),
    "title rows": ("Track circuits; all, as built\nLine,EX\n\n" + CLEAN).encode(),
    "empty rows": delimited(end="\n,,,,,\n  \n").encode(),
    "empty columns": delimited(",,", end=",\n").encode(),
    "spaces around quoted cells": delimited(" , ", number=lambda number: f'"{number}"').encode(),
    "headers as words": delimited(
        header=["CIRCUIT", "Location ", "Track", "Length (ft)", "Left", "Right"]
    ).encode(),
    "metres in the header": delimited(header=_header("Length (m)"), number=_metres).encode(),
    "a row of units": delimited(header=_header("Length"), number=_metres)
    .replace("\n", "\n,,,m,,\n", 1)
    .encode(),
    "units in the cells": delimited(number=lambda feet: f"{_metres(feet)} m").encode(),
    "a row of totals": (CLEAN + "Total,,,4320.5,,\n").encode(),
    "XLSX": xlsx([["Notes"]], TITLED),
    "XLS": xls(TITLED),
    "ODS": ods(TITLED),
}
