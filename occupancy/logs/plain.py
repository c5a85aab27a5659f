"""Numbers a plain log in one pass: ISO times, the network's own codes, and one word for each state.

It refuses nothing. At the first sign of anything else it gives up, and the log is read the long way.
"""

from pathlib import Path
from typing import NamedTuple

from calculations.occupancy.network import Network
from occupancy.logs import sources, times, vocabulary
from occupancy.logs.engine import Engine, quoted
from occupancy.logs.formats import LogFormat
from occupancy.logs.sources import Source

# The two words are learned from this many rows.
FIRST_ROWS = 2000


class Plain(NamedTuple):
    """The Parquet file has `time_us` as it was written, `circuit` and `occupied`, in the log's order."""

    source: Source
    path: Path
    words: list[str]


def read_plain(engine: Engine, path: Path, file: str, network: Network, given: LogFormat) -> Plain | None:
    import duckdb

    try:
        source = sources.quick_source(engine, path, file, given.file)
        if not source or source.paired or given.suffix:
            return None
        return _numbered(engine, source, network, given)
    except duckdb.Error:
        return None


def _numbered(engine: Engine, source: Source, network: Network, given: LogFormat) -> Plain | None:
    """Another name, or a third word, stops the query with an error."""
    first = engine.rows(f"SELECT DISTINCT word FROM ({source.query} LIMIT {FIRST_ROWS})")
    meanings = vocabulary.meanings(given, source.headers["state"], "")
    words = {meanings.get(vocabulary.keyword(word)): word for (word,) in first}
    if len(first) != 2 or words.keys() != {True, False}:
        return None
    engine.database.execute(
        f"CREATE OR REPLACE TYPE listed AS ENUM ({', '.join(map(quoted, network.codes))})"
    )
    columns = f"""enum_code(name::listed)::INTEGER AS circuit,
        CASE word WHEN {quoted(words[True])} THEN true WHEN {quoted(words[False])} THEN false
            ELSE error('A third word') END AS occupied"""
    path = times.write_plain(engine, source, columns, has_text=False)
    return Plain(source, path, list(words.values())) if path else None
