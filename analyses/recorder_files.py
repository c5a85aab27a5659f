"""Reads event recorder logs and their code tables."""

import glob
import re
from dataclasses import replace
from datetime import datetime, tzinfo
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from analyses.row_records import records_of
from calculations.recorder.log import Code, Log, Sample, log_of
from tabular import Limits, Number, Options, Text, Time, read_table

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

SAMPLES = [
    Time("time", required=True),
    Text("car", required=True),
    Number("speed_mph", unit="mph", required=True),
    Number("code_ppm", required=True),
    Text("controller", required=True),
]
CODES = [
    Number("code_ppm", required=True),
    Number("authorized_mph", unit="mph", required=True),
    Number("overspeed_mph", unit="mph", required=True),
]
LOG_LIMITS = Limits(file_bytes=500 * 2**20, rows=5_000_000, cells=50_000_000)
# Below this, loading DuckDB takes longer than it saves.
LARGE_BYTES = 200_000

_CLOCK = r"(?:19|20)\d\d-\d\d-\d\d[ T](?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d{1,6})?"
_OFFSET = r"(?:Z|[+-]\d\d:\d\d)"
_NUMBER = r"\d+(?:\.\d+)?"
_PLAIN_NAME = re.compile(r"[A-Za-z0-9]([\w .-]*\w)?", re.ASCII)


def read_codes(source: Path | str | bytes, name: str = "") -> tuple[list[Code], list[str]]:
    """The codes, and warnings."""
    table = read_table(source, CODES, name=name)
    table.refuse_repeats("code_ppm")
    if not table.rows:
        table.refuse(None, None, "It lists no codes.")
    return records_of(table, Code), table.warnings


def read_log(
    source: Path | str | bytes, zone: tzinfo | None = None, options: Options | None = None, name: str = ""
) -> tuple[Log, list[str]]:
    """The log, and warnings. Only a path can take the fast way."""
    options = options or Options()
    if not isinstance(source, bytes) and options == Options() and _is_large(path := Path(source)):
        with path.open("rb") as file:
            header, first = file.readline(10_000), file.readline(10_000)
        if log := _read_plain_csv(path, header, first, zone):
            return log, read_table(header + first, SAMPLES, name=name or str(source)).warnings
    table = read_table(source, SAMPLES, replace(options, limits=LOG_LIMITS), name=name)
    for row in table:
        if bool(row["time"].tzinfo) != bool(table.rows[0]["time"].tzinfo):
            table.refuse(row, "time", "Either every time has a UTC offset, or none has.")
            break
    return log_of(records_of(table, Sample), zone), table.warnings


def _is_large(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > LARGE_BYTES


def _read_plain_csv(path: Path, header: bytes, first: bytes, zone: tzinfo | None) -> Log | None:
    """None for anything unusual: the general reader then reads it, or says what is wrong and where."""
    import duckdb

    names = header.decode("utf-8-sig", "replace").strip().lower().replace('"', "").split(",")
    cells = first.decode(errors="replace").strip().replace('"', "").split(",")
    if len(cells) != len(names) or any(names.count(column.name) != 1 for column in SAMPLES):
        return None
    first_time = cells[names.index("time")]
    utc = bool(re.fullmatch(_CLOCK + _OFFSET, first_time))
    try:
        with duckdb.connect(config={"autoinstall_known_extensions": False, "temp_directory": ""}) as database:
            _load(database, path, names, utc)
            cars, controllers = _numbered(database, "car"), _numbered(database, "controller")
            columns = database.sql(
                """SELECT time_us, enum_code(car::car_name) AS car, speed_mph, code_ppm,
                    enum_code(controller::controller_name) AS controller FROM samples"""
            ).fetchnumpy()
        if any(np.ma.is_masked(values) for values in columns.values()):
            return None
        arrays = {name: np.asarray(values) for name, values in columns.items()}
        zone = zone or datetime.fromisoformat(first_time).tzinfo
        return Log(cars, controllers, **arrays, utc=utc, zone=zone)
    except (duckdb.Error, ValueError):
        return None


def _load(database: "DuckDBPyConnection", path: Path, names: list[str], utc: bool) -> None:
    """Cells must match a pattern first: a bare cast drops a time's offset, and reads 3_4 as 34."""
    time, car, speed, code, controller = (f"c{names.index(column.name)}" for column in SAMPLES)
    types = {f"c{i}": "VARCHAR" for i in range(len(names))}
    stamp, form = ("TIMESTAMPTZ", _CLOCK + _OFFSET) if utc else ("TIMESTAMP", _CLOCK)
    database.execute("SET enable_progress_bar = false")
    database.execute(
        f"""CREATE TABLE samples AS
        SELECT if(regexp_full_match({time}, $form), epoch_us({time}::{stamp}), NULL) AS time_us,
            if(regexp_full_match({speed}, $number), {speed}::DOUBLE, NULL) AS speed_mph,
            if(regexp_full_match({code}, $number), {code}::DOUBLE, NULL) AS code_ppm,
            {car} AS car, {controller} AS controller
        FROM read_csv($path, columns = $types, header = true, auto_detect = false, delim = ',',
            hive_partitioning = false)""",
        {"path": glob.escape(str(path.resolve())), "form": form, "number": _NUMBER, "types": types},
    )


def _numbered(database: "DuckDBPyConnection", column: str) -> list[str]:
    """Makes an enumeration of the column's values, so that no row's text becomes a Python string."""
    labels = [row[0] for row in database.sql(f"SELECT DISTINCT {column} FROM samples").fetchall()]
    if not all(label and _PLAIN_NAME.fullmatch(label) for label in labels):
        raise ValueError(f"{column} needs tidying.")
    listed = ", ".join(f"'{label}'" for label in labels)  # a plain name holds no quotes
    database.execute(f"CREATE TYPE {column}_name AS ENUM ({listed})")
    return labels
