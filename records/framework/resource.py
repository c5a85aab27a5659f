"""Describes a kind of record once. Its list, page, forms, history, search and API all follow from that.

Each app registers its resources in a `resources` module or package.
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal

from django.db import models
from django.urls import get_script_prefix
from django.utils.text import capfirst

from records.discovery import discover
from records.django_internals.querysets import with_retired
from records.django_internals.relations import prefetched_paths, with_related
from records.django_internals.subqueries import given_id, given_ids, prepared_list
from records.framework.addresses import address_of
from records.framework.spelling import american
from records.history.acts import Act
from records.models import Record, User, details_of
from records.roles import EVERYONE, Roles

Kind = Literal["text", "status", "integer", "number", "flag", "date", "moment", "record", "records", "json"]


@dataclass(frozen=True)
class Value:
    """Something derived, shown like a field. It is the attribute `name` unless `get` is given."""

    name: str
    label: str
    kind: Kind = "text"
    get: Callable[[Any], Any] | None = None
    order: str = ""

    def of(self, record: Record) -> Any:
        return self.get(record) if self.get else getattr(record, self.name)


@dataclass(frozen=True, kw_only=True)
class Action:
    """A button, and a POST in the API, that calls `run(act, record, **the form's values)`.

    With `on_list` there is no record: `run(act, **values)`. `run` may return a record or a job to go on to.
    """

    name: str
    label: str
    run: Callable[..., Any]
    roles: Roles
    form: Any = None
    help: str = ""
    # Asks for the password and a reason; `run` then calls `signing.sign`.
    signed: bool = False
    needs_reason: bool = False
    # The reason that is kept where none is typed. With one, a signed action does not insist on a reason.
    usual_reason: str = ""
    # Turn off for what only adds to a record, such as a comment, and so cannot overwrite anyone.
    needs_version: bool = True
    # Only hides the button: `run` is what refuses.
    offered: Callable[[Any], Any] | None = None
    # Says why this user may not do it to this record, before a password is asked. `run` still refuses.
    barred: Callable[[User, Any], str | None] | None = None
    on_list: bool = False
    # Can also be applied to the rows ticked in the list.
    bulk: bool = False


@dataclass(kw_only=True, eq=False)
class Resource:
    model: Any
    slug: str
    # Names of fields and values. The first links to the record; "label" is the record's own name.
    columns: Sequence[str]
    values: Sequence[Value] = ()
    # What the record's page lists. By default every field and value. The model's details are added.
    facts: Sequence[str] = ()
    # The status word that stands beside its name on its own page.
    badge: Callable[[Any], str] | None = None
    # Fields kept out of pages, history and the API.
    hidden: Sequence[str] = ()
    title: str = ""
    intro: str = ""
    empty: str = ""
    # The menu section, one of extensions.SECTIONS. Without one, the list is reached from other pages.
    section: str = ""

    readers: Roles = EVERYONE
    visible: Callable[[User], models.Q] | None = None
    # The queryset, with its annotations and order. Foreign keys that are shown are joined for you.
    rows: Callable[[], models.QuerySet[Any]] | None = None
    # Says that `rows` reads nothing, and uses only `clock.now()` itself, so that its query can be kept.
    rows_are_steady: bool = False
    # Where steady `rows` do read something, such as the risk matrices: gives a value that changes with it.
    rows_vary_with: Callable[[], Hashable] = tuple
    # Says that `prepare` and the values keep the terms of `remembered`, so that its first page is kept whole.
    cells_are_steady: bool = False
    # Adds attributes to the records about to be shown, in a fixed number of queries.
    prepare: Callable[[list[Any]], None] | None = None
    # Relations that several parts of a record's page read, so that each is read once.
    page_needs: Sequence[str] = ()
    # Field names, or a subclass of listing.Filters.
    filters: Any = ()
    search: Sequence[str] = ()
    # For a table too large to scan: finds the rows in which a word is in one of the `search` fields.
    matching: Callable[[str], models.Q] | None = None
    # Where several resources share a table, tells whose page a row belongs on.
    owns: Callable[[Any], bool] | None = None
    # Querysets of further records whose changes belong in this one's history.
    history: Callable[[Any], Iterable[models.QuerySet[Any]]] | None = None
    attachments: bool = False

    writers: Roles = ()
    form: Any = None
    # Who may add one, where that is not `writers`.
    adders: Roles | None = None
    # The rule that stores a valid form, as `save(act, form)`. By default `form.save()`.
    save: Callable[[Act, Any], Record] | None = None
    # Says why a record can no longer be edited or retired, or returns nothing.
    locked: Callable[[Any], str | None] | None = None
    retirable: bool = True
    # The foreign key whose page to return to after saving.
    parent: str = ""
    actions: Sequence[Action] = ()

    def __post_init__(self) -> None:
        self.title = self.title or capfirst(american(self.model._meta.verbose_name_plural))
        if self.facts:
            self.facts = list(dict.fromkeys([*self.facts, *details_of(self.model)]))
        if self.adders is None:
            self.adders = self.writers

    @property
    def noun(self) -> str:
        return american(self.model._meta.verbose_name)

    @cached_property
    def fields(self) -> dict[str, Any]:
        """The model's fields that people see."""
        left_out = {"id", "version", "retired", "about_table", "about_id", *self.hidden, *self.model.unlogged}
        left_out |= {value.name for value in self.values}
        meta = self.model._meta
        return {f.name: f for f in (*meta.concrete_fields, *meta.many_to_many) if f.name not in left_out}

    @cached_property
    def all_actions(self) -> list[Action]:
        discover("resources")
        return [*self.actions, *(action for source in _action_sources for action in source(self))]

    @property
    def is_steady(self) -> bool:
        """Whether the same kept query gives its rows to all who may read it."""
        return (self.rows is None or self.rows_are_steady) and not self.visible

    def seen_by(self, user: User, *, retired: bool = False) -> models.QuerySet[Any]:
        """The records that this user may open. Lists, totals, search and exports all start here."""
        rows = self._rows(retired)
        if not user.holds(*self.readers):
            return rows.none()
        return rows.filter(self.visible(user)) if self.visible else rows

    def having(
        self, user: User, path: str, ids: Collection[int], most: int, *, retired: bool = False
    ) -> Iterable[Record]:
        """The first rows of `seen_by` that have one of these ids in this field."""
        if self.is_steady and user.holds(*self.readers):
            form = (path, len(ids) == 1, most, retired, self.rows_vary_with())
            return with_related(prepared_list(Resource._first_having, ids, self, *form), *self._prefetched)
        return self.seen_by(user, retired=retired).filter(**{f"{path}__in": ids})[:most]

    def with_ids(self, ids: Sequence[int]) -> list[Record]:
        """These of its steady rows, in this order."""
        rows = prepared_list(Resource._with_given_ids, ids, self, self.rows_vary_with())
        found = {record.pk: record for record in with_related(rows, *self._prefetched)}
        return [found[pk] for pk in ids if pk in found]

    def in_use(self) -> models.QuerySet[Record]:
        """Whoever is looking."""
        return self._rows(False)

    @cached_property
    def _prefetched(self) -> Sequence[str]:
        return prefetched_paths(self.in_use())

    def _with_given_ids(self, state: Hashable) -> models.QuerySet[Record]:
        return self.in_use().filter(pk__in=given_ids()).order_by().prefetch_related(None)

    def _first_having(
        self, path: str, is_one: bool, most: int, retired: bool, state: Hashable
    ) -> models.QuerySet[Record]:
        wanted = {path: given_id()} if is_one else {f"{path}__in": given_ids()}
        return self._rows(retired).filter(**wanted).prefetch_related(None)[:most]

    def _rows(self, retired: bool) -> models.QuerySet[Record]:
        rows = self.rows() if self.rows else self.model.objects.all()
        return with_retired(rows) if retired else rows

    def url(self, page: str = "list", *args: int | str) -> str:
        if page == "detail" and isinstance(args[0], int):
            return f"{list_url(self.slug)}{args[0]}/"
        return address_of(f"{self.slug}-{page}", *args)


def list_url(slug: str) -> str:
    """As `reverse` gives it. That is slow for hundreds of links, and makes a command build every route."""
    return f"{get_script_prefix()}{slug}/"


_resources: dict[str, Resource] = {}
_action_sources: list[Callable[[Resource], Iterable[Action]]] = []


def add_actions(source: Callable[[Resource], Iterable[Action]]) -> None:
    """`source(resource)` gives actions for resources that it does not own. Call this in `resources`."""
    _action_sources.append(source)


def register(resource: Resource) -> Resource:
    _resources[resource.slug] = resource
    _of_table.cache_clear()
    return resource


def resources() -> dict[str, Resource]:
    discover("resources")
    return _resources


def resources_for(model: type[models.Model]) -> list[Resource]:
    resources()
    return list(_of_table(model._meta.db_table))


@cache
def _of_table(table: str) -> tuple[Resource, ...]:
    return tuple(resource for resource in _resources.values() if resource.model._meta.db_table == table)


def resource_of(record: models.Model) -> Resource | None:
    candidates = resources_for(type(record))
    owners = [resource for resource in candidates if resource.owns and resource.owns(record)]
    return next(iter(owners or [resource for resource in candidates if not resource.owns]), None)


def url_of(record: models.Model) -> str:
    resource = resource_of(record)
    return resource.url("detail", record.pk) if resource else ""


def restriction(model: type[models.Model], user: User) -> models.Q:
    """What narrows a table to the rows that this user may know of."""
    narrowed = models.Q()
    for resource in resources_for(model):
        if resource.visible:
            narrowed &= resource.visible(user)
    return narrowed


def may_open(user: User, record: models.Model) -> bool:
    resource = resource_of(record)
    if resource is None:
        return True
    if not user.holds(*resource.readers):
        return False
    return (
        not resource.visible
        or resource.model.everything.filter(resource.visible(user), pk=record.pk).exists()
    )
