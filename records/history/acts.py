"""Every write happens inside an act: one transaction, with who does it and why."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache

from django.apps import apps
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import IntegrityError, connection, models, transaction
from django.utils import timezone

from records import clock
from records.discovery import discover
from records.django_internals.plans import Recurring
from records.django_internals.subqueries import any_row_of
from records.errors import Forbidden, Refused
from records.models import User
from records.roles import Role, in_words

# `id + 0` and `|| ''` keep the planner on the revision's index, whatever the values.
_VALUES_CHANGED = Recurring(
    """SELECT DISTINCT (side ->> %(column)s::text)::bigint
    FROM records_change, LATERAL (VALUES (data), (before)) AS sides (side)
    WHERE revision_id = (SELECT railcase_setting('revision'))
    AND id + 0 > %(after)s AND id + 0 <= %(last)s AND table_name || '' = %(table)s"""
)
_TABLES_CHANGED = Recurring(
    """SELECT table_name, max(id) FROM records_change
    WHERE revision_id = (SELECT railcase_setting('revision')) AND id + 0 > %(after)s GROUP BY 1"""
)
_CONTEXT = Recurring(
    """SELECT coalesce(current_setting(name, true), ''), set_config(name, value, true) FROM
    (VALUES ('railcase.user', %(user)s), ('railcase.why', %(why)s), ('railcase.revision', %(revision)s))
    AS v (name, value)"""
)
_LOCK = Recurring("SELECT pg_advisory_xact_lock(hashtext('railcase turn'), hashtext(%(name)s))")
_TRY_LOCK = Recurring("SELECT pg_try_advisory_xact_lock(hashtext('railcase turn'), hashtext(%(name)s))")


@dataclass
class Act:
    """`user` is None for a command or a worker. `signed` says that the user has just proved who they are."""

    user: User | None
    why: str
    signed: bool = False
    _hooked: int = 0
    # Set by an act that only brings in a new measurement, such as a signed test: it leaves no clearance.
    measurement: bool = False
    # The user says that it corrects the record, and that nothing changed on the railway.
    correction: bool = False
    # What its author should be told afterward, such as that it left a clearance.
    notes: list[str] = field(default_factory=list)

    def require(self, *roles: Role) -> None:
        """Refuse a user who holds none of the roles. Commands and workers pass: they cannot sign."""
        if self.user and not self.user.holds(*roles):
            raise Forbidden(f"This needs the role of {in_words(roles)}.")

    def run_hooks(self) -> None:
        """Run the `before_commit` hooks on the changes so far. The end of the act does this by itself."""
        self._run_hooks()

    def _run_hooks(self) -> "list[Changed]":
        discover("rules")
        rounds = []
        while changed := _changed_after(self._hooked):
            self._hooked = changed.last
            rounds.append(changed)
            for function in _hooks:
                function(self, changed)
        return rounds

    settle = run_hooks  # Its released name.

    def _finish(self) -> None:
        rounds = self._run_hooks()
        is_whole = len(rounds) == 1 and not rounds[0].after
        if self._hooked and (changed := rounds[0] if is_whole else _changed_after(0)):
            for function in _last_hooks:
                function(self, changed)
            self.run_hooks()


@dataclass(frozen=True)
class Changed:
    """Some of an act's changes. `Model in changed` says whether that table is among them."""

    tables: frozenset[str]
    after: int
    last: int
    _read: dict[tuple[str, str], frozenset[int]] = field(default_factory=dict, compare=False, repr=False)

    def __contains__(self, model: type[models.Model]) -> bool:
        return model._meta.db_table in self.tables

    def ids(self, model: type[models.Model], column: str = "id") -> set[int]:
        """The values of an id column in the changed rows of a table, from before and after the change."""
        if model not in self:
            return set()
        key = (model._meta.db_table, column)
        if key not in self._read:
            self._read[key] = self._values(*key)
        return set(self._read[key])

    def _values(self, table: str, column: str) -> frozenset[int]:
        found = _VALUES_CHANGED.rows(column=column, after=self.after, last=self.last, table=table)
        return frozenset(value for (value,) in found if value is not None)


Hook = Callable[[Act, Changed], None]
Due = Callable[[datetime], models.QuerySet[models.Model, object]]
_hooks: list[Hook] = []
_last_hooks: list[Hook] = []
_timekeepers: list[Callable[[], None]] = []
_due: dict[Callable[[], None], tuple[Due, ...]] = {}
_busy = ContextVar("busy", default=False)


def before_commit(function: Hook) -> Hook:
    """Run this at the end of every act that changed something, in its transaction. Declare it in `rules`."""
    _hooks.append(function)
    return function


def after_hooks(function: Hook) -> Hook:
    """Like `before_commit`, but once only, after those have run, and with all of the act's changes."""
    _last_hooks.append(function)
    return function


def open_revision() -> int:
    """The id of the revision of the act in hand, which has changed something."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT railcase_setting('revision')")
        return int(cursor.fetchone()[0])


def when_time_passes(function: Callable[[], None]) -> Callable[[], None]:
    """`function()` records what time alone has brought, in an act of its own. Declare it in `rules`.

    It runs before every act and every page, so it makes one cheap query when there is nothing to do.
    """
    _timekeepers.append(function)
    return function


def only_when(*due: Due) -> Callable[[Callable[[], None]], Callable[[], None]]:
    """Under `when_time_passes`: there is nothing to do unless one of these has a row by the given time.

    One query then asks for all such functions at once.
    """

    def note(function: Callable[[], None]) -> Callable[[], None]:
        _due[function] = due
        return function

    return note


def catch_up() -> None:
    """Record what time has brought, so that no status waits for a worker."""
    if _busy.get() or clock.is_past():
        return
    discover("rules")
    is_due = any_row_of([each for own in _due.values() for each in own], max(clock.now(), timezone.now()))
    with without_catching_up():
        for function in _timekeepers:
            if is_due or function not in _due:
                function()


@contextmanager
def without_catching_up() -> Iterator[None]:
    token = _busy.set(True)
    try:
        yield
    finally:
        _busy.reset(token)


@contextmanager
def acting(user: User | None, why: str = "", *, signed: bool = False) -> Iterator[Act]:
    """Do all of the block or none of it, and record it under this user and reason.

    A broken database constraint or model validation leaves the block as `Refused`.
    """
    act = Act(user, why, signed)
    # First, so that the act cannot undo bad news that was never recorded.
    catch_up()
    try:
        with transaction.atomic(), without_catching_up():
            outer = _exchange_context(str(user.pk) if user else "", why, "")
            yield act
            act._finish()
            _exchange_context(*outer)
    except IntegrityError as error:
        if message := explain(error):
            raise Refused(message) from error
        raise
    except ValidationError as error:
        name = next(iter(getattr(error, "error_dict", [NON_FIELD_ERRORS])))
        raise Refused(" ".join(error.messages), field=None if name == NON_FIELD_ERRORS else name) from error


@contextmanager
def as_dry_run() -> Iterator[None]:
    """Undo whatever the block writes, for dry runs and previews. Nothing queued for commit is sent."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def advisory_lock(name: str) -> None:
    """Wait until no other transaction holds this name, and hold it until this one ends."""
    _LOCK.rows(name=name)


def try_advisory_lock(name: str) -> bool:
    """As `advisory_lock`, but False at once where another transaction holds the name."""
    return bool(_TRY_LOCK.value(name=name))


def _exchange_context(user: str, why: str, revision: str) -> list[str]:
    """Set who, why and the open revision for the triggers, and return what they were."""
    return [earlier for earlier, _ in _CONTEXT.rows(user=user, why=why, revision=revision)]


def _changed_after(after: int) -> Changed | None:
    last = dict(_TABLES_CHANGED.rows(after=after))
    return Changed(frozenset(last), after, max(last.values())) if last else None


def explain(error: IntegrityError) -> str | None:
    diagnosis = getattr(error.__cause__, "diag", None)
    if diagnosis is None:
        return None
    if diagnosis.sqlstate == "23001":
        return str(diagnosis.message_primary)
    if message := _constraint_messages().get(diagnosis.constraint_name):
        return message
    return f"That is already on record. {diagnosis.message_detail}" if diagnosis.sqlstate == "23505" else None


@cache
def _constraint_messages() -> dict[str, str]:
    return {
        constraint.name: str(constraint.get_violation_error_message())
        for model in apps.get_models()
        for constraint in model._meta.constraints
    }
