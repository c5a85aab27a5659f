"""Tells a record's history in words: who did what, when and why."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from functools import cache
from typing import Any

from django.db import models
from django.db.models import Q
from django.utils.text import capfirst

from records.django_internals.relations import (
    by_id,
    load_related,
    with_related,
)
from records.framework.display import is_key, name_of, plain, worded
from records.framework.resource import may_open, resource_of, resources_for
from records.framework.spelling import american
from records.models import Attachment, Change, Lapse, Record, Signature, User, about, model_of

MAX_CHANGES = 1000


@dataclass
class Difference:
    field: str
    before: str
    after: str

    @property
    def is_data(self) -> bool:
        """Whether it is a structure that a program stored, which a page folds away."""
        return (self.after or self.before).startswith('{"')


class KeyDifference(Difference):
    """Of a field that people must type exactly."""

    is_key = True


@dataclass
class Step:
    what: str
    differences: list[Difference] = field(default_factory=list)


@dataclass
class Entry:
    """What one act did to the record. `who` is empty for a command, a worker or plain SQL."""

    revision: int
    at: datetime
    who: str
    why: str
    steps: list[Step] = field(default_factory=list)


# Gives each named part of a column as text, from the whole of the row.
Parts = Callable[[Mapping[str, Any]], Mapping[str, str]]
_parts: dict[tuple[type[Record], str], Parts] = {}


def declare_parts(model: type[Record], column: str, parts: Parts) -> None:
    """A column that holds several values, such as a test's readings, is told one value to a line."""
    _parts[model, column] = parts


def of(record: Record, user: User) -> list[Entry]:
    """The latest changes, newest first, with those of its links, signatures, files and parts."""
    resource = resource_of(record)
    related = [model.everything.filter(**about(record)) for model in (Signature, Attachment)]
    if resource and resource.history:
        related += resource.history(record)
    wanted = [_own(record), *_links(record)]
    wanted += [Q(table_name=rows.model._meta.db_table, row_id__in=rows.values("pk")) for rows in related]
    first, *rest = (Change.objects.filter(each).values_list("pk", flat=True) for each in wanted)
    ids = list(first.union(*rest).order_by("-pk")[:MAX_CHANGES])
    return _Teller(record, user).entries(Change.objects.filter(pk__in=ids))


def since(record: Record, version: int) -> list[Entry]:
    """The acts that took the record beyond this version."""
    revisions = Change.objects.filter(_own(record), data__version__gt=version).values_list("revision")
    changes = Change.objects.filter(revision__in=list(revisions.values_list("revision", flat=True)))
    mine = _own(record)
    for link in _links(record):
        mine |= link
    return _Teller(record, None).entries(changes.filter(mine))


def of_changes(changes: "models.QuerySet[Change]", beside: Record, user: User) -> list[Entry]:
    """These changes to any records, with the values of what was added, for the page of `beside`."""
    return _Teller(beside, user, in_full=True).entries(changes)


def _own(record: Record) -> Q:
    return Q(table_name=record._meta.db_table, row_id=record.pk)


def _links(record: Record) -> Iterator[Q]:
    for relation in record._meta.get_fields():
        through: Any = relation.many_to_many and getattr(relation, "through", None)
        through = through or (relation.many_to_many and relation.remote_field.through)  # type: ignore[union-attr]
        if not through or not through._meta.auto_created:
            continue
        for end in through._meta.concrete_fields:
            if end.is_relation and end.related_model._meta.db_table == record._meta.db_table:
                table = Q(table_name=through._meta.db_table)
                yield table & Q(row_id__in=through.objects.filter(**{end.attname: record.pk}).values("pk"))
                removed = Change.objects.filter(table, action="delete", **{f"data__{end.attname}": record.pk})
                yield table & Q(row_id__in=removed.values("row_id"))


def _differing_parts(parts: Parts, change: Change) -> Iterator[Difference]:
    before, after = parts(change.data | change.before) if change.before else {}, parts(change.data)
    for name in {**after, **before}:
        if before.get(name) != after.get(name):
            yield Difference(name, before.get(name, ""), after.get(name, ""))


class _Teller:
    def __init__(self, record: Record, user: User | None, *, in_full: bool = False) -> None:
        self.in_full = in_full
        self.record = record
        self.user = user
        self.zone: tzinfo = record.zone
        self.name = cache(self._name)
        self.unread: dict[type[models.Model], set[int]] = defaultdict(set)
        self.rows: dict[tuple[type[models.Model], int], models.Model] = {}

    def entries(self, changes: "models.QuerySet[Change]") -> list[Entry]:
        entries: dict[int, Entry] = {}
        found = with_related(changes.order_by("id"), "revision__user")
        for change in found:
            self._expect(change)
        for change in found:
            act = change.revision
            if step := self._step(change):
                entry = entries.setdefault(act.pk, Entry(act.pk, act.at, str(act.user or ""), act.why))
                entry.steps.append(step)
        return list(reversed(entries.values()))

    def _expect(self, change: Change) -> None:
        """Note the records that it may name, so that each kind is read in one query."""
        model = model_of(change.table_name)
        self.unread[model].add(change.row_id)
        for key in model._meta.concrete_fields:
            if isinstance(key, models.ForeignKey):
                ids = (row.get(key.attname) for row in (change.data, change.before or {}))
                self.unread[key.remote_field.model].update(filter(None, ids))

    def _row(self, model: type[models.Model], pk: int) -> models.Model | None:
        if rows := list(by_id(model, self.unread.pop(model, ())).values()):
            # Whatever the first one needs for its name, the others will too.
            name_of(rows[0])
            keys = [key for key in model._meta.concrete_fields if isinstance(key, models.ForeignKey)]
            load_related(rows, *(key.name for key in keys if key.is_cached(rows[0])))
            self.rows |= {(model, row.pk): row for row in rows}
        return self.rows.get((model, pk))

    def _step(self, change: Change) -> Step | None:
        model = model_of(change.table_name)
        if not issubclass(model, Record):
            return self._link_step(model, change)
        own = change.table_name == self.record._meta.db_table and change.row_id == self.record.pk
        subject = "" if own else f" {model._meta.verbose_name} {self.name(model, change.row_id)}"
        if change.before is None and not own and not self.in_full:
            speaks_for_itself = model in (Lapse, Signature) or model._meta.model_name == "evidence"
            return Step(self.name(model, change.row_id) if speaks_for_itself else f"Added{subject}")
        differences = list(self._differences(model, change))
        if change.before is None:
            return Step(f"Added{subject}", differences)
        if "retired" in change.before:
            return Step(("Retired" if change.data["retired"] else "Restored") + subject, differences)
        return Step(f"Changed{subject}", differences) if differences else None

    def _link_step(self, model: Any, change: Change) -> Step:
        ends = [
            (f.related_model, change.data[f.column]) for f in model._meta.concrete_fields if f.is_relation
        ]
        here = (self.record._meta.db_table, self.record.pk)
        if self.in_full:
            both = " and ".join(f"{end._meta.verbose_name} {self.name(end, pk)}" for end, pk in ends)
            return Step(f"{'Linked' if change.action == Change.Action.INSERT else 'Unlinked'} {both}")
        other, pk = next((end for end in ends if (end[0]._meta.db_table, end[1]) != here), ends[0])
        verb = "Linked to" if change.action == Change.Action.INSERT else "Unlinked from"
        return Step(f"{verb} {other._meta.verbose_name} {self.name(other, pk)}")

    def _differences(self, model: type[Record], change: Change) -> Iterable[Difference]:
        hidden = {"id", "version", "retired", "about_table", "about_id"}
        hidden.update(*(resource.hidden for resource in resources_for(model)))
        for column in model._meta.concrete_fields:
            if column.name in hidden or (change.before is not None and column.column not in change.before):
                continue
            if parts := _parts.get((model, column.name)):
                yield from _differing_parts(parts, change)
                continue
            before = self._value(column, (change.before or {}).get(column.column))
            after = self._value(column, change.data.get(column.column))
            if before or after:
                kind = KeyDifference if is_key(model, column.name) else Difference
                yield kind(capfirst(american(column.verbose_name)), before, after)

    def _value(self, column: Any, value: Any) -> str:
        if value is None:
            return ""
        if column.is_relation:
            return self.name(column.related_model, value)
        if isinstance(column, models.DateField):
            value = column.to_python(value)
        elif column.choices:
            value = dict(column.flatchoices).get(value, value)
        return plain(worded(column.model, column.name, value), self.zone)

    def _name(self, model: Any, pk: int) -> str:
        row = self._row(model, pk)
        if row is None or not (isinstance(row, User) or self.user is None or may_open(self.user, row)):
            return f"#{pk}"
        return name_of(row)
