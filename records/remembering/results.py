"""Keeps the results of functions that only read, each with what it rests on."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import partial, wraps
from typing import NamedTuple, ParamSpec, TypeVar, cast

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.utils import CursorWrapper
from django.utils import timezone
from django.utils.functional import cached_property

from records import clock
from records.framework import scope
from records.history.acts import catch_up, without_catching_up
from records.remembering import versions
from records.remembering.answers import Answer, Values, answer_of, each_of
from records.remembering.moments import next_moment

P = ParamSpec("P")
T = TypeVar("T")
MOST_RESULTS = 5000
_NEVER = datetime.max.replace(tzinfo=UTC)
# A query uses a moment before this as "always".
_LONG_AGO = datetime.fromtimestamp(0, UTC) + timedelta(1)


class Terms(NamedTuple):
    """`is_plain` says that equal values are alike in every way, which records are not, and that the work can
    be done again on any page. `narrowed` gives, for a table of which it reads one line, that line's name.
    """

    is_plain: bool = False
    narrowed: Mapping[str, str] = {}


USUAL = Terms()


def despite_new_rows(model: type[models.Model]) -> Terms:
    """For a result that is good enough whatever rows are added to this table."""
    table = model._meta.db_table
    return Terms(narrowed={table: versions.part_of(table, versions.EDITED)})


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
    # What it was worked out from: its own queries, and the values of other results by their keys.
    answers: list[Answer] = field(default_factory=list)
    parts: dict[Hashable, object] = field(default_factory=dict)
    # The tables of any query that cannot be asked again.
    asked_once: set[str] = field(default_factory=set)
    # How many times in a row a change has had it worked out again.
    upsets: int = 0
    narrowed: Mapping[str, str] = field(default_factory=dict)
    # For a plain value, what works it out again. If that gives the same, whatever rests on it stands.
    redo: Callable[[], object] | None = None

    def is_in_time(self) -> bool:
        return self.began <= timezone.now() < self.until

    def changed_tables(self, now: versions.Versions) -> set[str]:
        of = now.of
        return {table for table, version in self.tables.items() if of(table) != version}

    def is_worth_asking_again(self) -> bool:
        """One that every change upsets would run its queries twice, so it is tried ever less often."""
        return self.upsets.bit_count() <= 1

    def rest_on(self, key: Hashable, other: "_Result") -> None:
        self.parts[key] = other.value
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

    # Django finds the thread's connection anew at each use, which is slow.
    database: BaseDatabaseWrapper
    depth: int
    results: dict[Hashable, _Result] = field(default_factory=dict)
    in_hand: list[_Result] = field(default_factory=list)
    outdated: dict[Hashable, _Result] = field(default_factory=dict)

    @cached_property
    def versions(self) -> versions.Versions:
        global _latest
        _latest = now = versions.since(_latest)
        return now

    def result(self, key: Hashable, work: Callable[[], object], terms: Terms) -> _Result:
        self.results[key] = result = self._kept(key) or self._work_out(key, work, terms)
        return result

    def _part(self, key: Hashable) -> _Result | None:
        if kept := self._kept(key):
            return kept
        earlier = _lasting.get(key)
        if earlier and earlier.redo:
            return self.result(key, earlier.redo, Terms(True, earlier.narrowed))
        return None

    def _kept(self, key: Hashable) -> _Result | None:
        if key in self.results:
            return self.results[key]
        kept = None if self.depth or key in self.outdated else _lasting.get(key)
        if kept is None or not kept.is_in_time():
            return None
        if changed := kept.changed_tables(self.versions):
            with self._unwatched():
                renewed = self._renewed(kept, changed)
            if renewed is None:
                self.outdated[key] = kept
                return None
            kept = renewed
        self.results[key] = _lasting[key] = kept
        return kept

    def _renewed(self, kept: _Result, changed: set[str]) -> _Result | None:
        """The same value, if working it out now would start from the very same rows and parts."""
        doubted = [answer for answer in kept.answers if answer.tables & changed]
        if kept.asked_once & changed or (doubted and not kept.is_worth_asking_again()):
            return None
        tables = {table: self.versions.of(table) for table in kept.tables}
        result = replace(kept, began=clock.now(), tables=tables, parts={}, upsets=0)
        for key, value in kept.parts.items():
            part = self._part(key)
            if part is None or part.value is not value or not part.may_last:
                return None
            result.rest_on(key, part)
        if not all(answer.is_same_at(result.began) for answer in doubted):
            return None
        read_again = changed.union(*(answer.tables for answer in doubted))
        result.until = min(result.until, next_moment(read_again, self.versions, result.began))
        return result if result.is_in_time() else None

    def _work_out(self, key: Hashable, work: Callable[[], object], terms: Terms) -> _Result:
        # The versions are read first, so that a change made meanwhile counts against the result.
        now = None if self.depth else self.versions
        upsets = self.outdated[key].upsets + 1 if key in self.outdated else 0
        result = _Result(clock.now(), upsets=upsets, narrowed=terms.narrowed)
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
        if terms.is_plain and now:
            result.redo, earlier = work, _lasting.get(key)
            if earlier and earlier.value == result.value:
                result.value = earlier.value
        result.may_last = now is not None and result.can_be_checked()
        if now and result.may_last:
            with self._unwatched():
                result.until = min(result.until, next_moment(result.tables, now, result.began))
            _lasting[key] = result
        return result

    @contextmanager
    def _unwatched(self) -> Iterator[None]:
        outer, self.in_hand = self.in_hand, []
        try:
            yield
        finally:
            self.in_hand = outer

    def watch(
        self,
        execute: Callable[..., T],
        sql: str,
        values: Values | None,
        many: bool,
        context: dict[str, CursorWrapper],
    ) -> T:
        if not self.in_hand or self.depth:
            return execute(sql, values, many, context)
        result, tables = self.in_hand[-1], versions.tables_in(sql) or frozenset()
        tables = frozenset(result.narrowed.get(table, table) for table in tables)
        result.may_last &= bool(tables)
        result.tables |= {table: self.versions.of(table) for table in tables}
        result.asks_about_other_times |= _names_another_time(each_of(sql, values), result.began)
        answer = None
        try:
            done = execute(sql, values, many, context)
            answer = answer_of(context["cursor"], sql, values, tables, result.began)
        finally:
            if answer:
                result.answers.append(answer)
            else:
                result.asked_once |= tables
        return done


class _Lasting:
    """When it is full, the half that has gone unused the longest is dropped."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self.recent: dict[Hashable, _Result] = {}
        self.older: dict[Hashable, _Result] = {}

    def get(self, key: Hashable) -> _Result | None:
        return self.recent.get(key) or self.older.get(key)

    def __setitem__(self, key: Hashable, result: _Result) -> None:
        if len(self.recent) >= MOST_RESULTS // 2:
            self.recent, self.older = {}, self.recent
        self.recent[key] = result


_reading: ContextVar[_Reading | None] = ContextVar("reading", default=None)
_lasting = _Lasting()
_latest = versions.Versions()


@contextmanager
def reading() -> Iterator[None]:
    """Record what time has brought, and then let a block that writes no record use remembered results."""
    if is_reading():
        yield
        return
    catch_up()
    own = _Reading(connections[DEFAULT_DB_ALIAS], len(connection.atomic_blocks))
    token = _reading.set(own)
    try:
        with without_catching_up(), connection.execute_wrapper(own.watch):
            yield
    finally:
        _reading.reset(token)


def is_reading() -> bool:
    return _current() is not None


def is_at_top() -> bool:
    """Whether a page is reading outside any result, and can use what earlier pages have kept."""
    own = _current()
    return own is not None and not (own.in_hand or own.depth)


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """Inside `reading`, reuse the function's result for the same arguments while it must be the same.

    It may depend on its arguments, the database, the local date, and whether a stored moment has come. For
    any other use of the clock, such as a countdown, it calls `changes_at`. It sees no line in the switcher.
    Its result is shared between threads: give plain values, and never alter them. A record in it must come
    with whatever it will be asked for, since what it fetches later is never checked.
    """

    @wraps(function)
    def remembering(*args: P.args, **kwargs: P.kwargs) -> T:
        return recall((function, args, *kwargs.items()), lambda: function(*args, **kwargs))

    return remembering


def remembered_plain(function: Callable[P, T]) -> Callable[P, T]:
    """As `remembered`, for a value with no record in it. While it stays equal, what rests on it stands."""

    @wraps(function)
    def remembering(*args: P.args, **kwargs: P.kwargs) -> T:
        return recall((function, args, *kwargs.items()), partial(function, *args, **kwargs), Terms(True))

    return remembering


def recall(key: Hashable, work: Callable[[], T], terms: Terms = USUAL) -> T:
    """As `remembered`, for a `key` that stands for all that `work` is given."""
    own = _current()
    if own is None:
        with scope.narrowed_to(None):
            return work()
    result = own.result(key, work, terms)
    if own.in_hand:
        own.in_hand[-1].rest_on(key, result)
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
    if own is None or not clock.is_present() or len(own.database.atomic_blocks) != own.depth:
        return None
    return own


def _names_another_time(values: Iterable[object], began: datetime) -> bool:
    """A query about "30 days from now" changes its answer at no stored moment."""
    moments = [each for each in values if isinstance(each, datetime)]
    return any(each > _LONG_AGO and not began <= each <= clock.now() for each in moments)
