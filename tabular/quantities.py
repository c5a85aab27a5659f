"""Quantities written in several parts: 3 1/2, 2°30', 5' 6", 2 min 58 s and 2:58."""

import re
import unicodedata

from tabular import units

_VULGAR = re.compile("[¼-¾⅛-⅞]")
_FRACTION = re.compile(r"(?:(\d+)(?: +|-))?(\d+)/(2|4|8|16|32|64)(?![\d/])")
_CLOCK = re.compile(r"(?:(\d+):(?=\d\d:))?(\d+):([0-5]\d(?:\.\d+)?)")
_PART = r"(\d+(?:\.\d+)?) *([^\d\s,.-]+)\.?[ -]*"
_MARKS = str.maketrans({"′": "'", "’": "'", "″": '"', "”": '"', "º": "°", "˚": "°", "⁄": "/", "−": "-"})
# Beside a larger unit, these mean something else than they do alone.
_WITHIN = {"deg": {"'": 1 / 60, "min": 1 / 60, '"': 1 / 3600}, "s": {"m": 60.0}}


def parse_parts(text: str, unit: str) -> tuple[float, str] | None:
    """The number and its unit, or None if the text is in none of these forms."""
    text = _VULGAR.sub(lambda found: " " + unicodedata.normalize("NFKC", found[0]), text)
    text = text.translate(_MARKS).replace("''", '"').strip()
    sign = -1 if text.startswith("-") else 1
    text = text.removeprefix("-")
    found = _clock(text, unit) or _fraction(text, unit) or _sum(text, unit)
    return (sign * found[0], found[1]) if found else None


def _clock(text: str, unit: str) -> tuple[float, str] | None:
    found = _CLOCK.fullmatch(text)
    if not found or not units.factor(unit, "s"):
        return None
    if not found[1] and units.factor(unit, "s") != 1:
        raise ValueError(f"It could be hours and minutes, or minutes and seconds. Write it in {unit}.")
    return int(found[1] or 0) * 3600 + int(found[2]) * 60 + float(found[3]), "s"


def _fraction(text: str, unit: str) -> tuple[float, str] | None:
    found = _FRACTION.match(text)
    if not found or int(found[2]) >= int(found[3]):
        return None
    # Alone, 1/2 is a fraction only of a length: elsewhere it may be two values or a date.
    if not found[1] and not units.factor(unit, "in"):
        return None
    return int(found[1] or 0) + int(found[2]) / int(found[3]), text[found.end() :].strip()


def _sum(text: str, unit: str) -> tuple[float, str] | None:
    if not re.fullmatch(f"(?:{_PART}){{2,3}}", text):
        return None
    common = next((each for each in ("deg", "s", "ft") if units.factor(unit, each)), "")
    total, room = 0.0, float("inf")
    for number, written in re.findall(_PART, text):
        size = _WITHIN.get(common, {}).get(written.lower()) or units.factor(written, common)
        if not size or size >= room or float(number) * size >= room:
            return None
        total, room = total + float(number) * size, size
    return float(f"{total:.12g}"), common
