"""Cells as text: how they are tidied when read, spelled when written, and kept from becoming formulas."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, time, timedelta
from typing import Self

SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)|Err:5\d\d")
_FORMULA = re.compile(rf"'*(\s*[=+\-@]|[\t\r]|({SPREADSHEET_ERROR.pattern})\Z)")
_NEGATIVE = re.compile(r"-[0-9]+(\.[0-9]+)?")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_LIST_SEPARATOR = re.compile(r"(?<!\\);")
_NOT_APPLICABLE = re.compile(r"n ?[/.]? ?[at]\.?|not (applicable|tested|used)|none|[-–—]+", re.IGNORECASE)
_NOT_KNOWN = re.compile(
    r"unk(nown|n)?\.?|not (known|available|recorded)|tb[ad]|illegible|\?+|\(unknown\)", re.IGNORECASE
)
DITTO_MARKS = frozenset(['"', "''", "“", "”", "„", "〃", "″", "ditto", "Ditto", "DITTO", "-do-"])
_EDGES = "\x00\ufeff\u200b \t\r\n"


class Shown(float):
    """A stored number with the text that its file shows for it, such as 007, 236.110 or 30%."""

    text: str

    def __new__(cls, value: float, text: str) -> Self:
        shown = super().__new__(cls, value)
        shown.text = text
        return shown


class Worded(Shown):
    """A number whose format adds words or marks, such as 10 mm, HZ-041 or 311+25."""


class Month(date):
    """A date whose cell shows no day, such as Jan-24."""


class Failed(str):
    """What a spreadsheet shows for a formula that has no result, such as #N/A."""


def tidy(text: str) -> str:
    """Without the differences that nobody can see: outer blanks, no-break spaces and split accents."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u202f", " ")
    return text.strip(_EDGES).strip()


def spelled(value: object) -> str:
    """A value as a cell of a text file holds it."""
    if isinstance(value, str):
        return str(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Shown):
        return value.text
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    if isinstance(value, list | tuple):
        return join_list(value)
    return str(value)


def join_list(items: Iterable[object]) -> str:
    texts = (spelled(item).replace(";", r"\;") for item in items)
    # The space keeps a closing backslash from escaping the separator.
    joined = ";".join(text + " " if text.endswith("\\") else text for text in texts)
    # A lone item such as UNK would be read back as a word for no value.
    return joined + ";" if is_placeholder(joined) else joined


def split_list(text: str) -> list[str]:
    items = (tidy(item.replace(r"\;", ";")) for item in _LIST_SEPARATOR.split(text))
    return [item for item in items if item]


def defused(text: str) -> str:
    """With an apostrophe before anything that a spreadsheet would run. `restored` undoes it."""
    return "'" + text if _FORMULA.match(text) and not _NEGATIVE.fullmatch(text) else text


def restored(text: str) -> str:
    if SPREADSHEET_ERROR.fullmatch(text):
        return Failed(text)
    return text[1:] if text.startswith("'") and _FORMULA.match(text, 1) else text


def printable(text: str) -> str:
    """On one line, with nothing that a terminal would obey."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def says_not_applicable(cell: object) -> bool:
    return isinstance(cell, str) and bool(_NOT_APPLICABLE.fullmatch(cell))


def says_unknown(cell: object) -> bool:
    return isinstance(cell, str) and bool(_NOT_KNOWN.fullmatch(cell))


def is_placeholder(cell: object) -> bool:
    """Whether it is a word such as N/A or Unknown, which stands where there is no value."""
    return says_not_applicable(cell) or says_unknown(cell)


def letter_of(position: int) -> str:
    """A column's name in a spreadsheet: A for 0, and AA for 26."""
    return (letter_of(position // 26 - 1) if position >= 26 else "") + chr(65 + position % 26)


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))
