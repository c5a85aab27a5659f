"""Turns text into the words and the keys of codes that the index holds."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

PART = re.compile(r"[^\W_]+")
# Parts joined by any kind of hyphen, or as in a citation or a chain marker: B2-304, 236.56, 311+25.
COMPOUND = re.compile(r"[^\W_]+(?:[-‐‑‒–—−./+][^\W_]+)*")
MARKER = re.compile(r"\b(?:(?:cm|sta|station|chain marker)\.? ?)?(\d{1,6}) ?\+ ?(\d\d)\b", re.IGNORECASE)
MILEPOST = re.compile(r"\b(?:m\.? ?p\.?|mile ?post) ?([a-z]{0,4}) ?(\d{1,5}(?:\.\d{1,6})?)", re.IGNORECASE)
# Crews say “105” for the circuit 105T, and write “TC105T” for it too.
LETTERED = re.compile(r"\b(\d{2,})[A-Z]{1,2}\b")
PREFIX = re.compile(r"^(tc|ckt)(?=\d)")
PADDING = re.compile(r"(?<!\d)0+(?=\d)")
NEGATION = re.compile(r"\b(?:\w+n['’]t|cannot|no|never)\b", re.IGNORECASE)
# PostgreSQL drops these as stop words, but “relay stays up” and “relay stays down” are opposite faults.
PARTICLES = {word: f"{word}0" for word in ("up", "down", "off", "out", "over", "not")}
MOST_PARTS = 6
LONGEST_KEY = 60


def unfolded(text: str) -> str:
    """A PDF often holds “fi” as one letter, and a hyphen that shows only at the end of a line."""
    return unicodedata.normalize("NFKC", text).replace("\N{SOFT HYPHEN}", "")


def words_in(text: str) -> list[str]:
    """PostgreSQL would take “B1-245” for a word and a negative number, and “US&S/Ansaldo” for a path."""
    return [PARTICLES.get(word.lower(), word) for word in PART.findall(NEGATION.sub("not", unfolded(text)))]


def plain_words(text: str) -> str:
    return " ".join(words_in(text))


def key_of(code: str) -> str:
    """A code however it is typed: `B1-245`, `b1 245` and `B1245` have one key."""
    return "".join(PART.findall(code)).casefold()[:LONGEST_KEY]


def unpadded_key_of(code: str) -> str:
    """People say H-5 for H-005."""
    return key_of(PADDING.sub("", code))


def keys_in(text: str) -> Iterator[str]:
    """The key of each code in a text, and of each run of its parts: B06-B2-304 also has b2304."""
    for compound in COMPOUND.findall(text):
        parts = PART.findall(compound)[:MOST_PARTS]
        if any(map(str.isdigit, compound)):
            for start in range(len(parts)):
                yield from (key_of("".join(parts[start:end])) for end in range(start + 2, len(parts) + 1))
    yield from LETTERED.findall(text)
    yield from (f"station{int(hundreds)}" for hundreds, _ in MARKER.findall(text))


def keys_asked(question: str) -> list[str]:
    """A space may stand for a code's hyphen, so neighboring words are also tried as one."""
    compounds = COMPOUND.findall(MARKER.sub(r"\1+\2", question))
    joined = [*compounds, *map("".join, pairwise(compounds)), "".join(compounds)]
    keys = [key_of(each) for each in joined if any(map(str.isdigit, each))]
    return list(dict.fromkeys([*keys, *(PREFIX.sub("", key) for key in keys)]))
