"""The codes that name records: when two are the same, and in what order they come."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

_HYPHENS = str.maketrans(
    dict.fromkeys("‐‑‒–—―−﹘﹣⁃", "-") | dict.fromkeys("\xad\u200b\u200c\u200d\u2060\ufeff")
)
# A space between two digits stays, so that "1 11" is not "11 1".
_SPACE = re.compile(r"(?<!\d) | (?!\d)")
_JOINERS = re.compile(r"\s*(?:[,/&\n]| and )\s*")
_BLANKS = re.compile(r"[ \t\n]+")
_DIGITS = re.compile(r"([0-9]+)")


def plain_hyphens(text: str) -> str:
    return text if text.isascii() else text.translate(_HYPHENS)


def code_key(code: str) -> str:
    """The same for codes that differ only in case, spacing or the kind of hyphen."""
    if not code.isascii():
        code = plain_hyphens(unicodedata.normalize("NFKC", code))
    return _SPACE.sub("", _BLANKS.sub(" ", code.casefold()))


def natural_key(code: str) -> str:
    """Sorts H-2 before H-10."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(20), code.casefold())


class Spellings:
    """The codes on record, found however they are written."""

    def __init__(self, codes: Iterable[str]) -> None:
        self._codes = dict.fromkeys(codes)
        self._by_key: dict[str, list[str]] = defaultdict(list)

    def alike(self, written: str) -> list[str]:
        """The code itself if it is on record, and otherwise those that look like it."""
        if written in self._codes:
            return [written]
        return self._index().get(code_key(written), [])

    def stored(self, written: str) -> str:
        """As it is on record, or as written if it is new. A ValueError says that it could be several."""
        found = self.alike(written)
        if len(found) > 1:
            raise ValueError(f"It could be {' or '.join(found)}. Write one of those exactly.")
        return found[0] if found else written

    def listed(self, items: Iterable[str]) -> list[str]:
        """As they are on record. An item such as "A, B" is two, if both are known and the whole is not."""
        found = []
        for item in items:
            parts = [item] if self.alike(item) else _JOINERS.split(item)
            found += [self.stored(part) for part in (parts if all(map(self.alike, parts)) else [item])]
        return found

    def look_alikes(self) -> list[list[str]]:
        return [codes for codes in self._index().values() if len(codes) > 1]

    def _index(self) -> dict[str, list[str]]:
        if not self._by_key:
            for code in self._codes:
                self._by_key[code_key(code)].append(code)
        return self._by_key
