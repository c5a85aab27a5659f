"""The kinds of bad news that need a clearance to go away. Findings are one; each app adds its own."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from django.db import models

from hazards.models.clearances import Improvement, unconfirmed
from records.discovery import discover
from records.history.acts import open_revision
from records.models import Change, Record
from records.remembering import may_name

Watches = Mapping[type[models.Model], str | Callable[[set[int]], Iterable[int]]]


@dataclass(frozen=True)
class Standing:
    """How one subject stands. A greater `weight` is worse news, and 0 is none.

    `part` tells apart several standings of one subject, such as its procedures. `name` is how people know it.
    With a record in `measured` that the act itself added, its improvement needs no clearance.
    """

    subject: Record
    status: str
    weight: float
    part: str = ""
    name: str = ""
    measured: Sequence[Record] = ()


@dataclass(frozen=True)
class BadNews:
    """`read(ids)` tells how the subjects with these ids stand now, from records alone, and writes nothing.

    An act that changes a watched table has it read twice: on the records as they were, and as they are.
    A weight that has fallen, or bad news that is no longer listed, is an improvement.
    `watches` gives each table's column of subject ids, or a function from the changed rows' ids to them.
    """

    name: str
    label: str
    read: Callable[[set[int]], Iterable[Standing]]
    watches: Watches


_kinds: dict[str, BadNews] = {}


def declare_bad_news(kind: BadNews) -> BadNews:
    """Declare it in the app's `rules`."""
    _kinds[kind.name] = kind
    return kind


def kinds() -> dict[str, BadNews]:
    discover("rules")
    return _kinds


def held(kind: str, ids: Iterable[int]) -> dict[tuple[int, str], Improvement]:
    """The earliest unconfirmed improvement of each subject and part, in one query. See its `before`."""
    if not may_name(Improvement, "about_id", ids := list(ids), kind=kind):
        return {}
    found = unconfirmed().filter(kind=kind, about_id__in=ids).select_related("clearance")
    return {(each.about_id, each.part): each for each in found.order_by("-pk")}


def earlier_ids(model: type[models.Model], column: str) -> set[int]:
    """What a column of ids held before the act edited it. A function in `watches` must name those too."""
    edits = Change.objects.filter(revision=open_revision(), table_name=model._meta.db_table)
    return set(filter(None, edits.filter(before__has_key=column).values_list(f"before__{column}", flat=True)))
