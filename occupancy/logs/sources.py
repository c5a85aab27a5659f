"""Opens a log in any format as a query of text columns: `name`, `word` and `time`."""

import csv
import gzip
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from occupancy.logs.engine import Engine, literal_path, parquet, quoted
from occupancy.logs.formats import CHANGES, INTERVALS
from tabular import Column, Limits, Options, Problem, TableError, read_table, sniff
from tabular.cells import spelled
from tabular.errors import refusal
from tabular.headers import Vocabulary
from tabular.loading import first_bytes

T = TypeVar("T")
GZIP, PARQUET = b"\x1f\x8b", b"PAR1"
# Smaller files go through the general reader, which forgives more and explains more.
LARGE_BYTES = 500_000
# How databases write the end of an occupancy that has not ended.
OPEN_END = r"(?i)^\s*(9999-|\d\d?[/.-]\d\d?[/.-]9999|(infinity|null|none|nat)\s*$)"
MOST_UNPACKED = 20 * 2**30
LIMITS = Limits(file_bytes=200 * 2**20, rows=3_000_000, cells=30_000_000)


@dataclass
class Source:
    """An interval becomes two rows. `numbers` gives each row's number in the file, unless they run on."""

    file: str
    query: str
    headers: dict[str, str]
    warnings: list[str] = field(default_factory=list)
    numbers: Sequence[int] = range(1, 2**62)

    @property
    def paired(self) -> bool:
        return "start" in self.headers

    def problem(self, row: int, name: str, value: str, cause: str) -> Problem:
        if self.paired:
            row, name = row // 2, ("start", "end")[row % 2] if name == "time" else name
        return Problem(self.file, cause, self.numbers[row], self.headers[name], value)


def unpacked(engine: Engine, path: Path, file: str) -> Path:
    if not first_bytes(file, path, 4).startswith(GZIP):
        return path
    plain = engine.new_path(".log")
    try:
        with gzip.open(path) as packed, plain.open("wb") as out:
            while chunk := packed.read(2**22):
                if out.tell() + out.write(chunk) > MOST_UNPACKED:
                    raise refusal(file, f"It unpacks to more than {MOST_UNPACKED // 2**30} GB. Split it.")
    except (OSError, EOFError, zlib.error) as error:
        raise refusal(file, f"It cannot be unpacked: {error}.") from None
    return plain


def quick_source(engine: Engine, path: Path, file: str, options: Options) -> Source | None:
    """Parquet, or a large plain text file. DuckDB may yet find that it cannot read the second."""
    if is_parquet(path, file):
        return _either_form(lambda columns: _from_parquet(engine, path, file, columns, options), options)
    if path.stat().st_size < LARGE_BYTES:
        return None
    return _either_form(lambda columns: _from_text(path, file, columns, options), options)


def is_parquet(path: Path, file: str) -> bool:
    return first_bytes(file, path, 4) == PARQUET


def careful_source(engine: Engine, path: Path, file: str, options: Options) -> Source:
    options = replace(options, limits=LIMITS)
    table = _either_form(lambda columns: read_table(path, columns, options, name=file), options)
    if not table.rows:
        raise refusal(file, "It has no rows.")
    plain = engine.new_path(".csv")
    with plain.open("w", newline="", encoding="utf-8", errors="replace") as out:
        writer = csv.writer(out, quoting=csv.QUOTE_ALL, lineterminator="\n")
        writer.writerows([" ".join(spelled(row[name]).split()) for name in table.headers] for row in table)
    cells = {name: f"c{at}" for at, name in enumerate(table.headers)}
    query = _query(cells, _csv(plain, ",", 0, len(cells)))
    return Source(file, query, table.headers, table.warnings, [row.number for row in table])


def _either_form(read: Callable[[Sequence[Column]], T], options: Options) -> T:
    if {"start", "end"} & options.mapping.keys():
        return read(INTERVALS)
    try:
        return read(CHANGES)
    except TableError as first:
        if not any("is missing" in problem.cause for problem in first.problems):
            raise
        try:
            return read(INTERVALS)
        except TableError as second:
            raise (
                first
                if any("is missing" in p.cause or "--map" in p.cause for p in second.problems)
                else second
            ) from None


def _from_text(path: Path, file: str, columns: Sequence[Column], options: Options) -> Source | None:
    layout = sniff(path, columns, options, name=file)
    if layout is None or layout.encoding != "utf-8":
        return None
    reader = _csv(path, layout.delimiter, layout.header_row, len(layout.headers))
    query = _query({name: f"c{at}" for name, at in layout.positions.items()}, reader)
    headers = {name: layout.headers[at] for name, at in layout.positions.items()}
    return Source(file, query, headers, layout.warnings, range(layout.header_row + 1, 2**62))


def _from_parquet(
    engine: Engine, path: Path, file: str, columns: Sequence[Column], options: Options
) -> Source:
    headers = [row[0] for row in engine.rows(f"DESCRIBE FROM {parquet(path)}")]
    match = Vocabulary(columns, options.mapping).match(file, headers, None)
    if match.problems:
        raise TableError(match.problems)
    query = _query({name: f"#{at + 1}::VARCHAR" for name, at in match.positions.items()}, parquet(path))
    found = {name: headers[at] for name, at in match.positions.items()}
    return Source(file, query, found, [f"{file}: {warning}" for warning in match.warnings])


def _csv(path: Path, delimiter: str, skip: int, width: int) -> str:
    types = ", ".join(f"c{at}: 'VARCHAR'" for at in range(width))
    return f"""read_csv({literal_path(path)}, columns = {{{types}}}, header = false, skip = {skip},
        auto_detect = false, delim = {quoted(delimiter)}, quote = '"', escape = '"', compression = 'none',
        hive_partitioning = false)"""


def _dated(time: str, date: str | None) -> str:
    """A time of day takes its date from another column."""
    if not date:
        return time
    day = f"regexp_replace({date}, '[ T]00:00:00$', '')"
    return rf"if(regexp_matches({time}, '^\s*\d\d?:'), {day} || ' ' || trim({time}), {time})"


def _query(cells: dict[str, str], reader: str) -> str:
    if "start" in cells:
        start = _dated(cells["start"], cells.get("date"))
        end = _dated(cells["end"], cells.get("end_date") or cells.get("date"))
        end = f"if(regexp_matches({end}, '{OPEN_END}'), NULL, {end})"
        word, time = "unnest(['occupied', 'vacant'])", f"unnest([{start}, {end}])"
    else:
        word, time = cells["state"], _dated(cells["time"], cells.get("date"))
    return f"""SELECT coalesce({cells["circuit"]}, '') AS name, coalesce({word}, '') AS word, {time} AS time
        FROM {reader}"""
