"""The columns that place an asset along its line."""

import re
from decimal import Decimal

from tabular import Text
from tabular.cells import is_placeholder
from tabular.columns import Conventions
from tabular.meanings import words_of

_CHAIN = re.compile(r"(?:(?:sta|stn|station|cm)\.? ?)?(-?\d+) ?\+ ?(\d\d(?:\.\d+)?)", re.IGNORECASE)
_MILEPOST = re.compile(r"(?:m\.? ?p\.?|mile ?post) ?(.+)", re.IGNORECASE)
_BARE = re.compile(r"-?\d+(\.\d+)?")


class Marker(Text):
    """A chain marker or a milepost, as it is stored."""

    def is_empty(self, cell: object) -> bool:
        return is_placeholder(cell)

    def parse(self, cell: object, conventions: Conventions) -> str:
        text, words = super().parse(cell, conventions), set(words_of(conventions.header))
        if chain := _CHAIN.fullmatch(text):
            return f"{chain[1]}+{chain[2]}"
        if milepost := _MILEPOST.fullmatch(text):
            return f"MP {milepost[1].upper()}"
        in_miles = bool(words & {"mp", "milepost", "mile"})
        bare = _BARE.fullmatch(text)
        if bare and (in_miles or (bare[1] and not words & {"station", "chain"})):
            return f"MP {Decimal(text).normalize():f}"
        if in_miles:
            return f"MP {text.upper()}"
        raise ValueError(f"It must be {self.expects()}.")

    def expects(self) -> str:
        return "a chain marker such as 311+25, or a milepost such as MP 12.5"


def _ends(*words: str) -> list[str]:
    return [f"{word} {kind}" for word in words for kind in ("station", "marker", "mp", "milepost")]


MARKER = Marker(
    "marker",
    title="chain marker or milepost",
    aliases=["chain marker", "milepost", "mp", *_ends("from", "begin", "start")],
)
END_MARKER = Marker(
    "end_marker",
    title="far end's marker",
    aliases=_ends("to", "end"),
    help="Gives the length, and the neighbors where the file lists none.",
)
