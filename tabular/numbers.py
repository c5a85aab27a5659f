"""Numbers as people write them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

_NUMBER = re.compile(r"([+-]?) ?([0-9.,](?:[0-9.,]|[ '’](?=[0-9]{3}))*)([eE][+-]?[0-9]+)?(-?) *([^0-9]*2?)")
_WHOLE = r"(?:[0-9]*|[1-9][0-9]{0,2}([%s '’])[0-9]{3}(?:\1[0-9]{3})*)"
_FORMS = {
    "point": re.compile(_WHOLE % "," + r"(?:\.[0-9]*)?"),
    "comma": re.compile(_WHOLE % "." + r"(?:,[0-9]*)?"),
}
_BARE = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}
_PLAIN = re.compile(r"-?[0-9]+(\.[0-9]+)?")


def parse_number(text: str, mark: str) -> tuple[float, str]:
    """The number and the unit after it. `mark` is "point", "comma", or "" if nothing settles it."""
    if (plain := _PLAIN.fullmatch(text)) and (mark == "point" or not plain[1]):
        return float(text), ""
    readings, unit = _readings(text)
    if not readings:
        raise ValueError("It is not a number.")
    if mark and mark not in readings:
        other = next(iter(readings))
        raise ValueError(f"It fits only a decimal {other}, but this file is read with a decimal {mark}.")
    if not mark and len(set(readings.values())) > 1:
        raise ValueError(
            f"It could be {readings['point']:g} or {readings['comma']:g}. "
            "Give --decimal point or --decimal comma."
        )
    return readings[mark] if mark else next(iter(readings.values())), unit


def decimal_mark(texts: Iterable[str]) -> str:
    """The mark shown by most of the numbers that fit only one, or "" if none does."""
    votes: Counter[str] = Counter()
    marked = [text for text in texts if "," in text or "." in text]
    disputed = any("," in text for text in marked)
    for text in marked:
        readings, _ = _readings(text.strip())
        if len(readings) == 1:
            votes.update(readings.keys())
            if not disputed:
                break
    return max(_FORMS, key=votes.__getitem__) if votes else ""


def _readings(text: str) -> tuple[dict[str, float], str]:
    if not text.isascii():
        # Only full-width forms are folded: folding all would turn 10² into 102.
        text = "".join(unicodedata.normalize("NFKC", c) if c.isspace() or c > "\uff00" else c for c in text)
        text = text.replace("−", "-").replace("–", "-")
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    found = _NUMBER.fullmatch(text)
    if not found or not found[2].strip(".,") or (found[1] and found[4]):
        return {}, ""
    sign, digits, exponent, closing_sign, unit = found.groups("")
    readings = {
        mark: float(sign + closing_sign + digits.translate(_BARE[mark]) + exponent)
        for mark, form in _FORMS.items()
        if form.fullmatch(digits) and not (exponent and ("," if mark == "point" else ".") in digits)
    }
    return readings, unit
