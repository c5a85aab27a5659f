"""Reads a log as its logger wrote it, and writes it as Parquet: `time_us`, `circuit` and `occupied`."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import tzinfo
from pathlib import Path
from typing import NamedTuple

from calculations.occupancy.network import Network
from calculations.occupancy.results import HOUR
from occupancy.logs import clocks, sources, times, vocabulary
from occupancy.logs.engine import Engine, parquet
from occupancy.logs.formats import LogFormat
from occupancy.logs.plain import Plain, read_plain
from occupancy.logs.sources import Source
from tabular import TableError
from tabular.errors import refusal, shortened

MOST_NAMES = 200_000
NAMES_SHOWN = 100
# No railway's circuits are occupied for this share of the time, so the polarity must be the wrong way round.
IMPLAUSIBLY_OCCUPIED = 0.75
POLARITY_ROWS, POLARITY_CIRCUITS = 200_000, 3


@dataclass
class Log:
    path: Path
    rows: int
    start: int
    end: int
    clock: clocks.Clock
    # The network's circuits that have a row.
    heard: set[str]
    unknown: list[str]
    warnings: list[str]


class _Written(NamedTuple):
    source: Source
    path: Path
    clock: clocks.Clock
    names: vocabulary.Names
    words: Collection[str]


def read_log(
    engine: Engine,
    path: Path,
    network: Network,
    given: LogFormat,
    zone: tzinfo | None,
    file: str = "",
    numbered: bool = False,
) -> Log:
    """Raises a TableError that names the cause. `file` is what to call it.

    A log that will not be stored may be `numbered`, which is quicker to write and to read. It is not packed,
    and in place of a circuit's code it has its number in this network, or a negative one.
    """
    file = file or str(path)
    if given.occupied and vocabulary.keyword(given.occupied) == vocabulary.keyword(given.vacant):
        raise refusal(file, "--occupied and --vacant must be different words.")
    path = sources.unpacked(engine, path, file)
    if numbered and (plain := read_plain(engine, path, file, network, given)):
        source, kept, clock, names, words = _from_plain(engine, plain, network, zone)
    else:
        staged = _stage(engine, path, file, given)
        source, kept, clock, names, words = _from_staged(engine, *staged, network, given, zone, numbered)
    ((count, start, end),) = engine.rows(f"SELECT count(*), min(time_us), max(time_us) FROM {parquet(kept)}")
    if not count:
        raise refusal(file, clock.unreadable[0].reason)
    heard = set(names.circuits.values()) & network.numbers.keys()
    if not source.paired and "occupied" not in map(vocabulary.keyword, words):
        _check_polarity(engine, kept, {network.numbers[code] for code in heard} if numbered else heard, file)
    return Log(kept, count, start, end, clock, heard, names.unknown, source.warnings + _notes(file, names))


def _from_plain(engine: Engine, plain: Plain, network: Network, zone: tzinfo | None) -> _Written:
    """Unless its times must be moved, the file is kept as it is."""
    codes = [network.codes[n] for (n,) in engine.rows(f"SELECT DISTINCT circuit FROM {parquet(plain.path)}")]
    (span,) = engine.rows(f"SELECT min(time_us), max(time_us) FROM {parquet(plain.path)}")
    rows = f"""(SELECT file_row_number AS row, circuit AS name, occupied AS word, time_us AS us,
        NULL::SMALLINT AS east FROM {parquet(plain.path, numbered=True)})"""
    placed, clock = clocks.place(engine, plain.source, rows, zone, span, offsets=False)
    if zone or clock.changes:
        query = f"SELECT time_us, name AS circuit, word AS occupied FROM {placed}"
        kept = _write(engine, query, "uncompressed")
        plain.path.unlink()
    else:
        kept = _in_order(engine, plain.path, "uncompressed")
    return _Written(plain.source, kept, clock, vocabulary.Names({code: code for code in codes}), plain.words)


def _from_staged(
    engine: Engine,
    source: Source,
    stage: times.Staged,
    network: Network,
    given: LogFormat,
    zone: tzinfo | None,
    numbered: bool,
) -> _Written:
    file = source.file
    rows = times.dated(engine, source, stage.rows, given.file.date_order)
    pairs = engine.rows(
        f"""SELECT name, word, min(row), min(us), max(us), count(east), count(*) FROM {rows}
        GROUP BY ALL ORDER BY 3 LIMIT {MOST_NAMES + 1}"""
    )
    if not pairs:
        raise refusal(file, "It has no rows.")
    if len(pairs) > MOST_NAMES:
        raise refusal(file, f"It has over {MOST_NAMES:,} different names and states. Check the columns.")
    names = _learn_words(engine, source, [pair[:3] for pair in pairs], network, given)
    offsets, total = sum(pair[5] for pair in pairs), sum(pair[6] for pair in pairs)
    if not zone and 0 < offsets < total:
        raise refusal(file, "Some of its times have a UTC offset and some have none. Give --time-zone.")
    span = min(pair[3] for pair in pairs), max(pair[4] for pair in pairs)
    placed, clock = clocks.place(engine, source, rows, zone, span, offsets > 0)
    if numbered:
        _number_circuits(engine, set(names.circuits.values()), network)
    query = f"SELECT row, time_us, circuit, occupied FROM {placed} JOIN words USING (name, word)"
    if source.paired:
        query = _merged_intervals(engine, source, query, clock)
    compression = "uncompressed" if numbered else "zstd"
    kept = _write(engine, f"SELECT time_us, circuit, occupied FROM ({query})", compression)
    stage.path.unlink()
    return _Written(source, kept, clock, names, {pair[1] for pair in pairs})


def _stage(engine: Engine, path: Path, file: str, given: LogFormat) -> tuple[Source, times.Staged]:
    import duckdb

    try:
        if source := sources.quick_source(engine, path, file, given.file):
            stage = times.stage(engine, source)
            # Files that were joined end to end repeat their header, which the general reader passes over.
            repeats = f"SELECT 1 FROM {stage.rows} WHERE day = ? LIMIT 1"
            if not engine.rows(repeats, source.headers.get("time") or source.headers["start"]):
                return source, stage
    except duckdb.Error as error:
        if sources.is_parquet(path, file) or path.stat().st_size > sources.LIMITS.file_bytes:
            cause = " ".join(str(error).replace(str(path), file).split("Possible")[0].split())
            raise refusal(file, f"It cannot be read. {shortened(cause, 300)}") from None
    source = sources.careful_source(engine, path, file, given.file)
    return source, times.stage(engine, source)


def _learn_words(
    engine: Engine, source: Source, pairs: list[tuple[str, str, int]], network: Network, given: LogFormat
) -> vocabulary.Names:
    """Make the table `words`, which gives the circuit and the state for each name and word."""
    names = vocabulary.match_names({name for name, _, _ in pairs}, network, given.suffix)
    meanings = vocabulary.meanings(given, source.headers.get("state", ""), names.suffix)
    states = {word: meanings.get(vocabulary.keyword(word)) for word in {word for _, word, _ in pairs}}
    words, problems = [], {}
    for name, word, row in pairs:
        circuit = names.circuits.get(name)
        if not name.strip():
            problems[""] = source.problem(row, "circuit", "", "A circuit is required.")
        elif circuit and states[word] is not None:
            words.append((name, word, circuit, states[word]))
        elif circuit in network.numbers and f" {word}" not in problems:
            problems[f" {word}"] = source.problem(row, "state", word, vocabulary.why_unknown(word))
    if problems:
        raise TableError(list(problems.values()))
    if not any(circuit in network.numbers for _, _, circuit, _ in words):
        raise refusal(
            source.file,
            f"None of its names is a circuit of the network. "
            f"It has {listed([name for name, _, _ in pairs], 5)}; "
            f"the network has {listed(network.codes, 5) or 'none'}. "
            "If the names have an ending, give --suffix.",
        )
    engine.table(
        "words", {"name": "VARCHAR", "word": "VARCHAR", "circuit": "VARCHAR", "occupied": "BOOL"}, words
    )
    # Parquet is written from an enumeration in half the time.
    engine.database.execute(
        "CREATE OR REPLACE TYPE code AS ENUM (SELECT DISTINCT circuit FROM words ORDER BY 1)"
    )
    engine.database.execute("ALTER TABLE words ALTER circuit TYPE code")
    return names


def _number_circuits(engine: Engine, codes: set[str], network: Network) -> None:
    numbers = [(code, network.numbers.get(code, -place)) for place, code in enumerate(codes, 1)]
    engine.table("numbered", {"circuit": "VARCHAR", "number": "INTEGER"}, numbers)
    engine.database.execute(
        """CREATE OR REPLACE TABLE words AS
        SELECT name, word, number AS circuit, occupied FROM words JOIN numbered USING (circuit)"""
    )


def _merged_intervals(engine: Engine, source: Source, query: str, clock: clocks.Clock) -> str:
    """Intervals that overlap on one circuit are one occupancy."""
    engine.database.execute(
        f"""CREATE OR REPLACE TABLE intervals AS SELECT row // 2 AS pair, circuit,
            max(time_us) FILTER (occupied) AS start, max(time_us) FILTER (NOT occupied) AS stop
        FROM ({query}) GROUP BY ALL"""
    )
    if "date" in source.headers and "end_date" not in source.headers:
        # With one date for both times, an occupancy that runs past midnight seems to end half a day too soon.
        engine.rows(f"UPDATE intervals SET stop = stop + {24 * HOUR} WHERE stop < start - {12 * HOUR}")
    backward = engine.rows("SELECT pair, stop FROM intervals WHERE stop < start ORDER BY pair LIMIT 50")
    if backward:
        cause = "It ends before it starts."
        raise TableError(
            [source.problem(2 * n + 1, "time", str(clock.shown(us)), cause) for n, us in backward]
        )
    return """
        WITH reach AS (SELECT *, max(stop) OVER (PARTITION BY circuit ORDER BY start NULLS FIRST, pair
            ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS before FROM intervals),
        runs AS (SELECT *, sum(coalesce(start > before, true)::INT) OVER (PARTITION BY circuit
            ORDER BY start NULLS FIRST, pair ROWS UNBOUNDED PRECEDING) AS run FROM reach)
        SELECT * FROM (SELECT circuit, unnest([true, false]) AS occupied,
            unnest([start, stop]) AS time_us FROM (
            SELECT circuit, min(start) AS start, if(count(stop) = count(*), max(stop), NULL) AS stop
            FROM runs GROUP BY circuit, run)) WHERE time_us IS NOT NULL"""


def _write(engine: Engine, query: str, compression: str) -> Path:
    engine.database.execute("SET preserve_insertion_order = false")
    path = engine.write(query, compression)
    engine.database.execute("RESET preserve_insertion_order")
    return _in_order(engine, path, compression)


def _in_order(engine: Engine, path: Path, compression: str) -> Path:
    """A period is quick to read back only if few row groups span it, so a file in another order is sorted."""
    ((groups, spans, whole),) = engine.rows(
        """SELECT count(*), sum(high - low), max(high) - min(low) FROM (
            SELECT stats_min_value::BIGINT AS low, stats_max_value::BIGINT AS high
            FROM parquet_metadata(?) WHERE path_in_schema = 'time_us')""",
        str(path),
    )
    if groups <= 16 or spans <= 8 * (whole + HOUR):
        return path
    ordered = engine.write(f"FROM {parquet(path)} ORDER BY time_us", compression)
    path.unlink()
    return ordered


def _check_polarity(engine: Engine, path: Path, heard: set[str] | set[int], file: str) -> None:
    shares = engine.rows(
        f"""WITH sample AS (FROM {parquet(path)} LIMIT {POLARITY_ROWS}),
        spans AS (SELECT circuit, occupied, lead(time_us) OVER w - time_us AS until_next,
            (SELECT max(time_us) FROM sample) - time_us AS until_end,
            if(lag(time_us) OVER w IS NULL, time_us - (SELECT min(time_us) FROM sample), 0) AS before
            FROM sample WINDOW w AS (PARTITION BY circuit ORDER BY time_us))
        SELECT circuit, sum(if(occupied, coalesce(until_next, until_end), before))
            / greatest(sum(coalesce(until_next, until_end) + before), 1)
        FROM spans GROUP BY 1 HAVING count(*) > 1"""
    )
    known = sorted(share for circuit, share in shares if circuit in heard)
    if len(known) >= POLARITY_CIRCUITS and (usual := known[len(known) // 2]) > IMPLAUSIBLY_OCCUPIED:
        raise refusal(
            file,
            f"Read this way, its circuits are occupied {usual:.0%} of the time, so the states seem to be the "
            "wrong way round. Give the word for a circuit with a train in it with --occupied WORD.",
        )


def listed(names: list[str], most: int = NAMES_SHOWN) -> str:
    names = list(dict.fromkeys(names))
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(shortened(name, 40) for name in names[:most]) + more


def _notes(file: str, names: vocabulary.Names) -> list[str]:
    groups = (
        ("Unknown circuits, which were not judged", names.unknown),
        (f"Names that do not end in {names.suffix}, left out as other relays", names.other_relays),
    )
    return [f"{file}: {what} ({len(found):,}): {listed(found)}." for what, found in groups if found]
