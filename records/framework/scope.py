"""The line switcher: one line, kept in the session, that narrows pages and pickers. The API ignores it.

The floors above say what must be told of the lines that are left out.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING, NamedTuple, TypeVar, cast

from django.apps import apps
from django.db import models
from django.http import HttpRequest

from records.django_internals.subqueries import prepared_list
from records.models import Record
from records.signed_in import once_per_request

if TYPE_CHECKING:

    class Line(Record):
        """What this floor knows of a line, whose model is on a floor above."""

        time_zone: str

        class Meta:
            abstract = True


M = TypeVar("M", bound=models.Model)
SESSION_KEY = "line"
FARTHEST = 3


class Alarm(NamedTuple):
    words: str
    url: str


Alarms = Callable[[Record], Iterable[Alarm]]
_alarms: list[Alarms] = []
_paths: dict[type[models.Model], tuple[str, ...]] = {}
_narrowed_to: ContextVar[Record | None] = ContextVar("narrowed_to", default=None)


def alarm(function: Alarms) -> Alarms:
    """`function(line)` tells what is unsafe or overdue on the other lines. Declare it in `resources`.

    It is remembered, on the terms of `records.remembering.remembered`.
    """
    _alarms.append(function)
    return function


def alarms_beyond(line: Record) -> list[Alarm]:
    return [each for function in _alarms for each in function(line)]


def declare_paths(model: type[models.Model], *paths: str) -> None:
    """For a record that reaches its line in more ways than one."""
    _paths[model] = paths
    paths_to_line.cache_clear()


def line_model() -> "type[Line]":
    return cast("type[Line]", apps.get_model("assets", "Line"))


@once_per_request
def lines_for(request: HttpRequest) -> "list[Line]":
    return lines_in_use()


def lines_in_use() -> "list[Line]":
    return prepared_list(_lines_in_use)


def _lines_in_use() -> "models.QuerySet[Line]":
    return line_model().objects.all()


def chosen(request: HttpRequest) -> "Line | None":
    """The line in the switcher. One that has been retired is no longer chosen."""
    wanted = getattr(request, "session", {}).get(SESSION_KEY)
    return next((line for line in lines_for(request) if line.pk == wanted), None) if wanted else None


def names_its_own(request: HttpRequest) -> bool:
    """An address that names a line, or a record by its id, means just that."""
    return "line" in request.GET or any("#" in value for value in request.GET.values())


@contextmanager
def narrowed_to(line: Record | None) -> Iterator[None]:
    token = _narrowed_to.set(line)
    try:
        yield
    finally:
        _narrowed_to.reset(token)


def current() -> Record | None:
    """The line that the page being made is narrowed to."""
    return _narrowed_to.get()


def follow(record: Record) -> None:
    """The pickers of a record's pages offer its own line, whichever is in the switcher."""
    if current():
        _narrowed_to.set(record if isinstance(record, line_model()) else getattr(record, "line", None))


def narrow(rows: models.QuerySet[M]) -> models.QuerySet[M]:
    """The rows of the current line, and those that belong to no one line."""
    line = current()
    return rows if line is None else on_line(rows, line.pk)


def on_line(rows: models.QuerySet[M], line: object) -> models.QuerySet[M]:
    """As `narrow`, for the line that has this id."""
    if not (paths := paths_to_line(rows.model)):
        return rows
    on_it = models.Q(*((path, line) for path in paths), _connector="OR")
    on_none = models.Q(*((f"{path}__isnull", True) for path in paths))
    return rows.filter(on_it | on_none if _may_have_none(rows.model, paths) else on_it)


@cache
def paths_to_line(model: type[models.Model]) -> tuple[str, ...]:
    """Its own foreign key to a line, or the shortest way there by foreign keys that are never blank."""
    waiting = deque([(model._meta.concrete_model or model, "")])
    while waiting:
        here, way = waiting.popleft()
        if here in _paths:
            return tuple(way + path for path in _paths[here])
        keys = [field for field in here._meta.concrete_fields if isinstance(field, models.ForeignKey)]
        if own := next((key for key in keys if key.related_model is line_model()), None):
            return (way + own.name,)
        if way.count("__") < FARTHEST:
            waiting += ((key.remote_field.model, f"{way}{key.name}__") for key in keys if not key.null)
    return ()


def _may_have_none(model: type[models.Model], paths: tuple[str, ...]) -> bool:
    for name in paths[0].split("__"):
        key = model._meta.get_field(name)
        assert isinstance(key, models.ForeignKey)
        if key.null:
            return True
        model = key.remote_field.model
    return False
