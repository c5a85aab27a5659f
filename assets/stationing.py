"""Places along a line, as chain markers (311+25) or mileposts (MP 12.5), and the circuits that meet there."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

FEET_PER_MILE = 5280
_CHAIN = re.compile(r"(-?)([0-9]+)\+([0-9]{2}(?:\.[0-9]+)?)")
_MILEPOST = re.compile(r"(MP [A-Z]{0,4}) ?(-?[0-9]+(?:\.[0-9]+)?)")


class Span(NamedTuple):
    """In feet. Only spans of one track and one series of markers can meet."""

    code: str
    track: str
    series: str
    start: float
    end: float


def feet_of(marker: str) -> float | None:
    if chain := _CHAIN.fullmatch(marker):
        return float(f"{chain[1]}{chain[2]}{chain[3]}")
    milepost = _MILEPOST.fullmatch(marker)
    return float(milepost[2]) * FEET_PER_MILE if milepost else None


def series_of(marker: str) -> str:
    """Blank for a chain marker, and the prefix of a milepost."""
    milepost = _MILEPOST.fullmatch(marker)
    return milepost[1] if milepost else ""


def joints(spans: Iterable[Span]) -> Iterator[tuple[list[str], list[str]]]:
    """Where circuits meet: those that end there, and those that begin there."""
    ending, beginning = defaultdict(list), defaultdict(list)
    for span in spans:
        ending[span.track, span.series, round(span.end)].append(span.code)
        beginning[span.track, span.series, round(span.start)].append(span.code)
    for place, codes in ending.items():
        if place in beginning:
            yield codes, beginning[place]
