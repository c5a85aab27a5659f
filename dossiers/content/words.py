"""The small change of sentences: counts, lists and dates."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from analyses.methods.words import noun
from assets.models.settings import IN_SERVICE, UNITS, in_words

_SETTING = re.compile(rf"(?<![\w./-])([a-z][a-z0-9_]*({'|'.join(UNITS)})|{IN_SERVICE}|brake_assurance)\b")
_DATE = re.compile(r"(\bat )?(?<![\w/-])(\d{4}-(?:0\d|1[0-2])-[0-3]\d(?: \d\d:\d\d)?)(?![\w/-])")


def count(number: int, one: str, many: str = "") -> str:
    many = many or one + ("es" if one.endswith(("s", "ch", "sh", "x")) else "s")
    return f"{number:,} {one if number == 1 else many}"


def tally(counts: Counter[str], words: Mapping[str, str]) -> str:
    """`3 failed, 1 overdue`, in the order of `words`."""
    return ", ".join(f"{counts[status]:,} {word}" for status, word in words.items() if counts[status])


def joined(parts: Sequence[str]) -> str:
    if len(parts) < 3:
        return " and ".join(parts)
    return f"{', '.join(parts[:-1])}, and {parts[-1]}"


def some(names: Sequence[str], most: int = 4) -> str:
    """The first few, and how many more there are."""
    if len(names) <= most + 1:
        return joined(names)
    return joined([*names[:most], f"{len(names) - most:,} more"])


def uncapitalized(words: str) -> str:
    """For the middle of a sentence. An abbreviation keeps its capitals."""
    return words[:1].lower() + words[1:] if words[1:2].islower() else words


def sentence(words: str) -> str:
    words = words.strip()
    if not words:
        return ""
    return words[0].upper() + words[1:] + ("" if words.endswith((".", "?", "!", ".”")) else ".")


def paragraph(sentences: Iterable[str]) -> str:
    """Each is said once."""
    return " ".join(dict.fromkeys(filter(None, map(sentence, sentences))))


def day(when: date | str) -> str:
    """`June 17, 2026`, from a date, or from text that starts with one."""
    found = date.fromisoformat(when[:10]) if isinstance(when, str) else when
    return f"{found:%B} {found.day}, {found.year}"


def moment(when: str) -> str:
    """The same, with its time where it has one."""
    return f"{day(when)} at {when[11:]}" if when[11:] else day(when)


def assignment(task: str, owner: str, due: str, status: str = "") -> str:
    """Who is to do what, and by when."""
    return f"“{task}” {assigned(owner, due, status)}"


def assigned(owner: str, due: str, status: str = "") -> str:
    if not owner and not due:
        return "has no owner or due date on record"
    who = f"is assigned to {owner}" if owner else "has no owner on record"
    if not due:
        return f"{who}, and has no due date"
    if status == "overdue":
        return f"{who}, and was due on {day(due)}"
    return f"{who}, and is due by {day(due)}"


def setting(name: str) -> str:
    """A setting's name for people: `power_pct` as "power level"."""
    return noun(name) if name.startswith("recognition") else in_words(name).lower()


def prose(text: str) -> str:
    """A check's sentence for the first page, which spells dates out."""

    def spelled(match: re.Match[str]) -> str:
        try:
            return ("on " if match[1] else "") + moment(match[2])
        except ValueError:
            return match[0]

    return _DATE.sub(spelled, readable(text))


def readable(text: str) -> str:
    """A check's sentence names settings as files and the API do. This is the same for a reader."""

    def spelled(match: re.Match[str]) -> str:
        opens = not text[: match.start()].strip() or text[: match.start()].rstrip().endswith(".")
        return f"The {setting(match[0])}" if opens else setting(match[0])

    return _SETTING.sub(spelled, text)
