"""Other systems' layouts. `calc` reads them too, without Django."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tabular import Column, Table


@dataclass(frozen=True)
class Format:
    """Another system's layout, recognized where a file has all of its required columns.

    `convert` turns a table of these columns into one of the kind's own.
    """

    name: str
    columns: Sequence[Column]
    convert: Callable[[Table], Table]
