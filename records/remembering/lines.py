"""Remembers each line's share of a result apart, since a change seldom reaches more than one line."""

from collections.abc import Callable, Collection, Hashable, Iterable
from functools import partial
from typing import TypeVar

from django.db import models

from records.remembering.results import Terms, is_reading, recall
from records.remembering.versions import part_of

T = TypeVar("T")


def line_by_line(
    model: type[models.Model],
    lines: Collection[int],
    work: Callable[..., Iterable[T]],
    *fixed: Hashable,
) -> list[T]:
    """As `list(work(lines, *fixed))`, on the terms of `remembered_plain`.

    Its own queries may read only those rows of `model` that are on the lines which it is given. The model
    has `changes_by_line`.
    """
    if not is_reading():
        return list(work(lines, *fixed))
    table, found = model._meta.db_table, list[T]()
    for line in sorted(lines):
        share = partial(_listed, work, [line], *fixed)
        found += recall((work, line, fixed), share, Terms(True, {table: part_of(table, line)}))
    return found


def _listed(work: Callable[..., Iterable[T]], *given: object) -> list[T]:
    return list(work(*given))
