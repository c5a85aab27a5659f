"""Shares a table's width among its columns. Widths are in characters."""

from collections.abc import Sequence
from typing import NamedTuple

from lxml.html import HtmlElement

# What a line of a table holds, in its usual and its small type.
LINE, SMALL_LINE = 118, 135
PADDING, AFTER_A_NUMBER = 3, 2
LONGEST_WORD = 32
# A cell of up to this length is kept on one line where there is room. None asks for more than the longest.
SHORT, LONGEST = 24, 80
# Bold type and digits are wider than the average letter.
BOLD, DIGITS = 1.2, 1.12
MOST_ROWS_MEASURED = 400


class Fit(NamedTuple):
    """`scale` is below 1 where the type must be smaller for every word to fit."""

    widths: list[float]
    scale: float


def fit(rows: Sequence[HtmlElement], is_small: bool) -> Fit:
    least, most = _measure(rows)
    line = SMALL_LINE if is_small else LINE
    if sum(least) > line:
        return Fit(least, line / sum(least))
    unwrapped = [
        wide if wide <= SHORT + PADDING else narrow for narrow, wide in zip(least, most, strict=True)
    ]
    if sum(most) <= line:
        return Fit(most, 1)
    base = unwrapped if sum(unwrapped) <= line * 0.8 else least
    wanted = [wide - given for given, wide in zip(base, most, strict=True)]
    share = (line - sum(base)) / sum(wanted)
    return Fit([given + share * more for given, more in zip(base, wanted, strict=True)], 1)


def _measure(rows: Sequence[HtmlElement]) -> tuple[list[float], list[float]]:
    """What each column needs for its longest word, and what it would like for its cells."""
    sample = [row for row in rows[:: len(rows) // MOST_ROWS_MEASURED + 1] if len(row) == len(rows[0])]
    least, most, follows_a_number = [], [], False
    for cells in zip(*sample, strict=True):
        word = max(map(_longest_word, cells))
        lengths = [_longest_line(cell) for cell in cells if cell.tag == "td"] or [0]
        # One long cell among short ones may wrap.
        usual = min(max(lengths), max(SHORT, 2 * sum(lengths) / len(lengths)), LONGEST)
        padding = PADDING + AFTER_A_NUMBER * follows_a_number
        follows_a_number = "number" in cells[0].classes
        least.append(word + padding)
        most.append(max(word, usual) + padding)
    return least, most


def _longest_word(cell: HtmlElement) -> float:
    letters = max(map(len, " ".join(cell.itertext()).split()), default=1)
    if not cell.find_class("hash"):
        letters = min(letters, LONGEST_WORD)
    # A status is bold, has its shape before it, and is never broken.
    statuses = [BOLD * len(each.text_content()) + 3 for each in cell.find_class("status")]
    return max([letters * (BOLD if cell.tag == "th" else DIGITS), *statuses])


def _longest_line(cell: HtmlElement) -> float:
    pieces = cell.itertext() if cell.find("br") is not None else [cell.text_content()]
    return DIGITS * max((len(" ".join(each.split())) for each in pieces), default=0)
