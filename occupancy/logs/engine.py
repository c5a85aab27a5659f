"""DuckDB, kept to a fixed amount of memory and to a folder of its own."""

import glob
import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

MEMORY = "600MB"
# Each thread needs buffers of its own within that memory.
MOST_THREADS = 4


@dataclass
class Engine:
    database: "DuckDBPyConnection"
    folder: Path
    _files: int = 0

    def new_path(self, suffix: str) -> Path:
        self._files += 1
        return self.folder / f"{self._files}{suffix}"

    def rows(self, query: str, *values: Any) -> list[Any]:
        return self.database.execute(query, values).fetchall()

    def arrays(self, query: str) -> dict[str, Any]:
        """It has a cursor of its own, so any thread may call it."""
        with self.database.cursor() as cursor:
            cursor.execute("SET enable_progress_bar = false")
            return cursor.execute(query).fetchnumpy()

    def table(self, name: str, types: dict[str, str], rows: Sequence[Sequence[Any]]) -> None:
        """Make a small table. Its values go as one JSON text, which is far quicker than a list of them."""
        columns = ", ".join(f'(row ->> {at})::{kind} AS "{n}"' for at, (n, kind) in enumerate(types.items()))
        self.database.execute(
            f"CREATE OR REPLACE TABLE {name} AS SELECT {columns} FROM unnest(?::JSON::JSON[]) AS t (row)",
            [json.dumps(rows)],
        )

    def write(self, query: str, compression: str = "snappy", has_text: bool = True) -> Path:
        path = self.new_path(".parquet")
        options = f"FORMAT parquet, COMPRESSION {compression}, WRITE_BLOOM_FILTER false"
        if compression == "zstd":
            options += ", PARQUET_VERSION v2"  # It stores times as differences, which leaves less to pack.
        if not has_text:
            options += ", DICTIONARY_SIZE_LIMIT 0"
        self.database.execute(f"COPY ({query}) TO {quoted(str(path))} ({options})")
        return path


def quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def literal_path(path: Path) -> str:
    return quoted(glob.escape(str(path.resolve())))


def parquet(*paths: Path, numbered: bool = False) -> str:
    listed = ", ".join(map(literal_path, paths))
    return f"read_parquet([{listed}], hive_partitioning = false, file_row_number = {numbered})"


@contextmanager
def engine() -> Iterator[Engine]:
    import duckdb

    with TemporaryDirectory(prefix="railcase-log-") as folder:
        config: dict[str, Any] = {
            "autoinstall_known_extensions": False,
            "temp_directory": str(Path(folder, "spill")),
            "memory_limit": MEMORY,
            "threads": min(MOST_THREADS, os.cpu_count() or 1),
        }
        with duckdb.connect(config=config) as database:
            database.execute("SET enable_progress_bar = false")
            yield Engine(database, Path(folder))
