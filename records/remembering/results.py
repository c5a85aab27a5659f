"""Keeps the results of functions that only read, each with what it rests on."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from functools import cached_property, wraps
from typing import ParamSpec, TypeVar, cast

from django.db import connection

from records import clock
from records.framework import scope
from records.history.acts import catch_up, without_catching_up
from records.remembering import versions
from records.remembering.moments import next_moment

P = ParamSpec("P")
T = TypeVar("T")
MOST_RESULTS = 5000
_NEVER = datetime.max.replace(tzinfo=UTC)
# A query uses a moment before this as "always".
_LONG_AGO = datetime.fromtimestamp(0, UTC) + timedelta(1)


@dataclass
class _Result:
    began: datetime
    value: object = None
    until: datetime = _NEVER
    # The version of each table that it read.
    tables: dict[str, str | None] = field(default_factory=dict)
    may_last: bool = True
    asks_about_other_times: bool = False
    tells_when_it_changes: bool = False

    def holds(self, now: versions.Versions) -> bool:
        if not self.began <= clock.now() < self.until:
            return False
        return all(now.of(table) == version for table, version in self.tables.items())

    def rest_on(self, other: "_Result") -> None:
        self.tables |= other.tables
        self.until = min(self.until, other.until)
        self.may_last &= other.may_last

    def can_be_checked(self) -> bool:
        if not self.tables or None in self.tables.values():
            return False
        if self.asks_about_other_times and not self.tells_when_it_changes:
            return False
        return self.may_last


@dataclass
class _Reading:
    """Inside a transaction, which may hold unsealed changes, results last only for this reading."""

    depth: int
    results: dict[Hashable, _Result] = field(default_factory=dict)
    in_hand: list[_Result] = field(default_factory=list)

    @cached_property
    def versions(self) -> versions.Versions:
        global _latest
        _latest = now = versions.since(_latest)
        return now

    def result(self, key: Hashable, work: Callable[[], object]) -> _Result:
        if key not in self.results:
            kept = None if self.depth else _lasting.get(key)
            self.results[key] = kept if kept and kept.holds(self.versions) else self._work_out(key, work)
        return self.results[key]

    def _work_out(self, key: Hashable, work: Callable[[], object]) -> _Result:
        # The versions are read first, so that a change made meanwhile counts against the result.
        now = None if self.depth else self.versions
        result = _Result(clock.now())
        self.in_hand.append(result)
        try:
            with scope.narrowed_to(None):
                result.value = work()
        except Exception:
            # A caller may catch it, and give an answer that rests on reads which were never checked.
            for caller in self.in_hand:
                caller.may_last = False
            raise
        finally:
            self.in_hand.pop()
        result.may_last = now is not None and result.can_be_checked()
        if now and result.may_last:
            with self._unwatched():
                result.until = min(result.until, next_moment(result.tables, now, result.began))
            if len(_lasting) >= MOST_RESULTS:
                forget()
            _lasting[key] = result
        return result

    @contextmanager
    def _unwatched(self) -> Iterator[None]:
        outer, self.in_hand = self.in_hand, []
        try:
            yield
        finally:
            self.in_hand = outer

    def watch(self, execute: Callable[..., T], sql: str, values: object, *rest: object) -> T:
        if self.in_hand and not self.depth:
            result, tables = self.in_hand[-1], versions.tables_in(sql)
            result.may_last &= tables is not None
            result.tables |= {table: self.versions.of(table) for table in tables or ()}
            result.asks_about_other_times |= _names_another_time(values, result.began)
        return execute(sql, values, *rest)


_reading: ContextVar[_Reading | None] = ContextVar("reading", default=None)
_lasting: dict[Hashable, _Result] = {}
_latest = versions.Versions()


@contextmanager
def reading() -> Iterator[None]:
    """Record what time has brought, and then let a block that writes no record use remembered results."""
    if is_reading():
        yield
        return
    catch_up()
    own = _Reading(len(connection.atomic_blocks))
    token = _reading.set(own)
    try:
        with without_catching_up(), connection.execute_wrapper(own.watch):
            yield
    finally:
        _reading.reset(token)


def is_reading() -> bool:
    return _current() is not None


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """Inside `reading`, reuse the function's result for the same arguments while it must be the same.

    It may depend on its arguments, the database, the local date, and whether a stored moment has come. For
    any other use of the clock, such as a countdown, it calls `changes_at`. It sees no line in the switcher.
    Its result is shared between threads: give plain values, and never alter them.
    """

    @wraps(function)
    def remembering(*args: P.args, **kwargs: P.kwargs) -> T:
        return recall((function, args, *kwargs.items()), lambda: function(*args, **kwargs))

    return remembering


def recall(key: Hashable, work: Callable[[], T]) -> T:
    """As `remembered`, for a `key` that stands for all that `work` is given."""
    own = _current()
    if own is None:
        with scope.narrowed_to(None):
            return work()
    result = own.result(key, work)
    if own.in_hand:
        own.in_hand[-1].rest_on(result)
    return cast(T, result.value)


def changes_at(*moments: datetime) -> None:
    """Say when the result in hand will change with the clock, other than by a stored moment coming."""
    if (own := _reading.get()) and own.in_hand:
        result = own.in_hand[-1]
        result.until = min([result.until, *(each for each in moments if each >= result.began)])
        result.tells_when_it_changes = True


def forget() -> None:
    _lasting.clear()


def _current() -> _Reading | None:
    """There is none for another time, or within a transaction that was begun since, as for a preview."""
    own = _reading.get()
    if own is None or not clock.is_present() or len(connection.atomic_blocks) != own.depth:
        return None
    return own


def _names_another_time(values: object, began: datetime) -> bool:
    """A query about "30 days from now" changes its answer at no stored moment."""
    given = values.values() if isinstance(values, Mapping) else values
    moments = [each for each in cast(tuple[object], given or ()) if isinstance(each, datetime)]
    return any(each > _LONG_AGO and not began <= each <= clock.now() for each in moments)
