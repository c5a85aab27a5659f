"""Reads CSV, workbooks and JSON as people save them, and writes them safely.

columns = [Text("curve", required=True), Number("elevation_in", unit="in", least=0)]
table = read_table("curves.xlsx", columns)
rows = [{"curve": row["curve"], "feet": row["elevation_in"] / 12} for row in table]
write_table(sys.stdout.buffer, ["curve", "feet"], rows, "csv")
"""

from tabular.columns import (
    Choice,
    Code,
    Column,
    Date,
    DateOrTime,
    Integer,
    List,
    Number,
    PassFail,
    Raw,
    Text,
    Time,
    YesNo,
)
from tabular.errors import Problem, TableError
from tabular.limits import Limits
from tabular.options import Options, add_file_options, file_options
from tabular.reading import read_table
from tabular.sniffing import Layout, sniff
from tabular.table import Row, Table
from tabular.writing import text_table, write_table
from tabular.zones import in_zone

__all__ = [
    "Choice", "Code", "Column", "Date", "DateOrTime", "Integer", "Layout", "Limits", "List", "Number",
    "Options", "PassFail", "Problem", "Raw", "Row", "Table", "TableError", "Text", "Time", "YesNo",
    "add_file_options", "file_options", "in_zone", "read_table", "sniff", "text_table", "write_table",
]  # fmt: skip
