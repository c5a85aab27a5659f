"""Turns a log's times into microseconds. DuckDB reads the clocks, and each distinct date is parsed once."""

from datetime import UTC, datetime, time, timedelta, timezone, tzinfo
from pathlib import Path
from typing import NamedTuple

from calculations.occupancy.results import SECOND
from occupancy.logs.engine import Engine, parquet
from occupancy.logs.sources import Source
from tabular import TableError
from tabular.dates import date_order, parse_moment
from tabular.errors import PROBLEMS_SHOWN

EPOCH = datetime(1970, 1, 1)
FIRST_YEAR, LAST_YEAR = 1900, 2200
MOST_DATES = 2_000_000
_ISO = r"(?:19|20)\d\d-\d\d-\d\d[ T](?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d+)?"
_ISO_TIME = f"if(regexp_full_match(time, '{_ISO}'), epoch_us(try_cast(time AS TIMESTAMP)), NULL)"
_PLAIN_FORMS = [f"%Y-%m-%d{between}%H:%M:%S" for between in " T"]
# With no fraction to follow them, `try_strptime` would take seconds that are cut short.
_PLAIN_SHAPE = "____-__-_____:__:__%"
_PLAIN_RANGE = "BETWEEN epoch_us(TIMESTAMP '1900-01-01') AND epoch_us(TIMESTAMP '2100-01-01')"
_PARTS = (
    r"^(.*?\d)(?:,? +|t)([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+)|:(\d{1,3}))?)?"
    r" ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|([+-])([01]\d):?([0-5]\d)?)?$"
)
_NAMES = ["day", "h", "m", "s", "fraction", "ms", "half", "zone", "sign", "zh", "zm"]


class Staged(NamedTuple):
    """`rows` has `file_row_number`, `name`, `word`, `day`, `us` and `east`."""

    path: Path
    rows: str


def stage(engine: Engine, source: Source) -> Staged:
    """Write the rows as Parquet. Most logs hold only plain ISO times, which a simpler query reads faster."""
    if path := write_plain(engine, source, "name, word"):
        blanks = "NULL::VARCHAR AS day, NULL::SMALLINT AS east"
        return Staged(path, f"(SELECT *, time_us AS us, {blanks} FROM {parquet(path, numbered=True)})")
    path = engine.write(_staging_query(source))
    return Staged(path, parquet(path, numbered=True))


def write_plain(engine: Engine, source: Source, columns: str, has_text: bool = True) -> Path | None:
    """Write these columns, and each time as it was written as `time_us`, if all times are plain ISO."""
    for form in _PLAIN_FORMS:
        whole = f"if(time LIKE '{_PLAIN_SHAPE}', try_strptime(time, '{form}'), NULL)"
        us = f"epoch_us(coalesce(try_strptime(time, '{form}.%f'), {whole}))"
        if engine.rows(f"SELECT 1 FROM ({source.query} LIMIT 1) WHERE {us} {_PLAIN_RANGE}"):
            query = f"SELECT {us} AS time_us, {columns} FROM ({source.query})"
            path = engine.write(query, "uncompressed", has_text)
            unread = f"time_us IS NULL OR time_us NOT {_PLAIN_RANGE}"
            if not engine.rows(f"SELECT 1 FROM {parquet(path)} WHERE {unread} LIMIT 1"):
                return path
            path.unlink()
    return None


def _staging_query(source: Source) -> str:
    """Gives `us`, to which the time of `day` is still to be added, and `east`, the row's offset in minutes.

    A time must match a pattern first: a bare cast would drop its offset.
    """

    def number(part: str) -> str:
        return f"coalesce(try_cast(p.{part} AS BIGINT), 0)"

    return rf"""
    SELECT name, word,
        CASE WHEN iso IS NOT NULL OR unix IS NOT NULL THEN NULL WHEN clock THEN p.day
            ELSE coalesce(trim(time), '') END AS day,
        CASE WHEN iso IS NOT NULL THEN iso WHEN unix IS NOT NULL THEN unix WHEN clock THEN
            (if(p.half = '', {number("h")}, {number("h")} % 12 + if(p.half = 'p', 12, 0)) * 3600
                + {number("m")} * 60 + {number("s")}) * 1000000
            + {number("ms")} * 1000 + rpad(p.fraction, 6, '0')::BIGINT END AS us,
        (CASE WHEN unix IS NOT NULL THEN 0 WHEN clock AND p.zone <> ''
            THEN if(p.sign = '-', -1, 1) * ({number("zh")} * 60 + {number("zm")}) END)::SMALLINT AS east
    FROM (SELECT *, p.day <> '' AND (p.half = '' OR {number("h")} BETWEEN 1 AND 12) AS clock
    FROM (SELECT *, if(iso IS NULL, regexp_extract(lower(trim(time)), '{_PARTS}', {_NAMES}), NULL) AS p,
        CASE WHEN iso IS NULL AND regexp_full_match(time, '1\d{{9}}(\d{{3}})?(\.\d+)?') THEN
            (time::DECIMAL(24, 6) * if(time::DOUBLE < 1e11, 1000000, 1000))::BIGINT END AS unix
    FROM (SELECT *, {_ISO_TIME} AS iso
    FROM ({source.query}))))"""


def dated(engine: Engine, source: Source, staged: str, order: str) -> str:
    """The staged rows as a query of `row`, `name`, `word`, `east` and `us`, which is the time as written."""
    found = engine.rows(
        f"""SELECT day, min(file_row_number) AS row, bool_and(us IS NOT NULL),
            bool_or(name <> '' OR word <> '')
        FROM {staged} WHERE day IS NOT NULL GROUP BY day ORDER BY row LIMIT {MOST_DATES}"""
    )
    if not found:
        return f"(SELECT file_row_number AS row, name, word, us, east FROM {staged})"
    order = order or date_order(row[0] for row in found)
    days, problems, notes = [], [], set[str]()
    for text, row, has_clock, filled in found:
        if not text and (source.paired or not filled):
            continue
        try:
            days.append((text, *_moment(text, order, has_clock, notes)))
        except ValueError as error:
            problems.append(source.problem(row, "time", text, str(error)))
            if len(problems) > PROBLEMS_SHOWN:
                break
    if problems:
        raise TableError(problems)
    source.warnings += [f"{source.file}: {note}" for note in sorted(notes)]
    engine.table("days", {"day": "VARCHAR", "base": "BIGINT", "shift": "SMALLINT"}, days)
    return f"""(SELECT file_row_number AS row, name, word, coalesce(us, 0) + coalesce(base, 0) AS us,
        coalesce(east, shift) AS east
        FROM {staged} LEFT JOIN days USING (day) WHERE day IS DISTINCT FROM '')"""


def _moment(text: str, order: str, has_clock: bool, notes: set[str]) -> tuple[int, int | None]:
    if not text:
        raise ValueError("A time is required.")
    moment = parse_moment(text, order, notes.add)
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise ValueError(f"The year {moment.year} is out of range.")
    if isinstance(moment, datetime) == has_clock:
        raise ValueError("It needs one date and one time of day, such as 2025-03-31 14:30:05.2.")
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time.min)
    offset = moment.utcoffset()
    return to_micros(moment.replace(tzinfo=None)), None if offset is None else offset // timedelta(minutes=1)


def to_micros(moment: datetime) -> int:
    """A time with no offset is taken as written."""
    if moment.tzinfo:
        moment = moment.astimezone(UTC).replace(tzinfo=None)
    return (moment - EPOCH) // timedelta(microseconds=1)


def as_written(micros: int) -> datetime:
    return EPOCH + timedelta(microseconds=micros)


def to_moment(micros: int, zone: tzinfo = UTC) -> datetime:
    return as_written(micros).replace(tzinfo=UTC).astimezone(zone)


def fixed_zone(offset: int) -> tzinfo:
    return timezone(timedelta(seconds=offset // SECOND))
