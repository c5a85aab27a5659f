"""Lets a long reading of one snapshot, such as a dossier's, work each thing out once."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Generic, TypeVar, cast

from django.db import connection

from records import clock

K = TypeVar("K")
V = TypeVar("V")
_still: ContextVar[tuple[int, defaultdict[Hashable, object]] | None] = ContextVar("still", default=None)


@contextmanager
def standing_still() -> Iterator[None]:
    """For a block inside `past.known_at` that writes nothing. What it works out is dropped at its end."""
    token = _still.set((len(connection.atomic_blocks), defaultdict(dict)))
    try:
        yield
    finally:
        _still.reset(token)


class WorkedOut(Generic[K, V]):
    """Results of one kind."""

    def so_far(self) -> dict[K, V]:
        """Those for the present view and clock. Add to it. Outside `standing_still` it is always empty."""
        if (still := _still.get()) is None:
            return {}
        depth, results = still
        # Another view of the records, or a write, opens a transaction of its own.
        if len(connection.atomic_blocks) != depth:
            return {}
        return cast(dict[K, V], results[self, clock.now(), clock.has_hindsight()])
