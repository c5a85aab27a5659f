"""How values look on a page."""

import json
from collections.abc import Callable
from datetime import date, datetime, time, tzinfo
from decimal import Decimal
from functools import lru_cache
from html import escape

from django.db import models
from django.utils.html import format_html
from django.utils.safestring import SafeString

from records.framework.badges import Badges

# Each tone has its own shape as well as its colour. A word that is not listed is drawn as unknown.
TONES = {
    "good": "ok pass passed closed met done approved verified current issued low eliminated single "
    "in_service complete completed ready ready_to_close clean valid sent delivered reviewed on_time",
    "warn": "due_soon claimed partial stale retest_required incomplete draft serious medium mitigating "
    "reported assessed mixed pending proposed late accepted deferred in_progress blocked "
    "attention restricted restrictive waiting",
    "bad": "fail failed open overdue gap high never_tested reopened expired rejected refused los nrb unsafe",
    "neutral": "dismissed retired out_of_service not_applicable superseded queued running what_if withdrawn "
    "revoked cancelled arb compliance",
}
# Warnings that rank above the rest, and have a color and a shape of their own.
GRAVE = ("serious", "restricted", "restrictive", "undesirable")
_tones = {word: tone for tone, words in TONES.items() for word in words.split()}


def declare_tone(tone: str, *words: str) -> None:
    """Give status words of your own a tone: good, warn, bad or neutral."""
    _tones.update(dict.fromkeys(words, tone))


_wordings: dict[tuple[type[models.Model], str], Callable[[str], str]] = {}


def declare_wording(model: type[models.Model], field: str, words: Callable[[str], str]) -> None:
    """For a field that stores an internal name. Pages show `words(name)`; files and the API keep it.

    The field "label" is the record's own name.
    """
    _wordings[model, field] = words


def worded(model: type[models.Model], field: str, value: object) -> object:
    words = _wordings.get((model, field))
    return words(str(value)) if words else value


_keys: set[tuple[type[models.Model], str]] = set()


def declare_keys(model: type[models.Model], *fields: str) -> None:
    """For fields that people must type exactly, such as a file's header. Pages set them apart as code."""
    _keys.update((model, field) for field in fields)


def is_key(model: type[models.Model], field: str) -> bool:
    return (model, field) in _keys


def name_of(record: models.Model) -> str:
    return str(worded(type(record), "label", record))


def tone_of(word: str) -> str:
    return _tones.get(word.lower().replace(" ", "_"), "unknown")


def status(word: object, tone: str = "") -> SafeString:
    word = str(word or "unknown")
    return _status(word, tone or tone_of(word))


@lru_cache(1000)
def _status(word: str, tone: str) -> SafeString:
    text = "OK" if word == "ok" else word.replace("_", " ")
    grade = " grave" if tone == "warn" and word.lower() in GRAVE else ""
    return format_html('<span class="status {}{}">{}</span>', tone, grade, text[0].upper() + text[1:])


def plain(value: object, zone: tzinfo | None = None) -> str:
    """A value as text. A moment at local midnight is a date."""
    match value:
        case str():
            return str(value)
        case None:
            return ""
        case bool():
            return "Yes" if value else "No"
        case datetime():
            local = value.astimezone(zone) if zone else value
            return f"{local:%Y-%m-%d}" if local.time() == time.min else f"{local:%Y-%m-%d %H:%M %Z}"
        case date():
            return value.isoformat()
        case float() | Decimal():
            return (
                f"{value:,.4f}".rstrip("0").rstrip(".")
                if abs(float(value)) >= 0.01
                else f"{float(value):.3g}"
            )
        case dict():
            return json.dumps(value, ensure_ascii=False) if value else ""
        case list() | tuple():
            return ", ".join(plain(item, zone) for item in value)
    return str(value)


def escaped(value: object) -> str:
    """As Django's `conditional_escape`, in a third of the time. A table has hundreds of cells."""
    return value.__html__() if hasattr(value, "__html__") else escape(str(value))


def anchor(url: str, text: object) -> SafeString:
    return SafeString(f'<a href="{escaped(url)}">{escaped(text)}</a>')


def link(record: object, text: object = None) -> str:
    url = record.get_absolute_url() if hasattr(record, "get_absolute_url") else ""
    text = text or str(record)
    return anchor(url, text) if url else SafeString(escaped(text))


def with_badge(name: str, value: object, badges: Badges | None) -> str:
    if badges and isinstance(value, models.Model) and (word := badges.get((value._meta.db_table, value.pk))):
        return SafeString(f"{escaped(name)} {status(word)}")
    return name


def show(value: object, zone: tzinfo | None = None, badges: Badges | None = None) -> str:
    """A value as HTML: records become links, and everything else is escaped."""
    if isinstance(value, models.Model):
        return with_badge(link(value), value, badges)
    if isinstance(value, list | tuple):
        return SafeString(", ".join([show(item, zone, badges) for item in value]))
    return value if isinstance(value, SafeString) else SafeString(escaped(plain(value, zone)))
