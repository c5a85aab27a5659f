"""How much a file may hold."""

from dataclasses import dataclass

from tabular.errors import refusal

MB = 1024 * 1024


@dataclass(frozen=True)
class Limits:
    file_bytes: int = 100 * MB
    unpacked_bytes: int = 500 * MB
    rows: int = 1_000_000
    columns: int = 1_000
    cells: int = 20_000_000

    def check_shape(self, file: str, rows: int, columns: int) -> None:
        """`rows` includes the header."""
        for count, most, things in (
            (rows - 1, self.rows, "rows"),
            (columns, self.columns, "columns"),
            (rows * columns, self.cells, "cells"),
        ):
            if count > most:
                raise refusal(
                    file, f"It has more than {most:,} {things}. Split it, or delete cells far from the table."
                )
