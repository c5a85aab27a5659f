"""Follows foreign keys with queries that are built once. Django builds each anew, which costs the most."""

from collections.abc import Collection, Sequence
from typing import TypeVar

from django.db.models import ForeignKey, Model, QuerySet, prefetch_related_objects

from records.django_internals.subqueries import given_id, given_ids, prepared_list

M = TypeVar("M", bound=Model)


def is_named_by(model: type[Model], path: str, record: Model) -> bool:
    """As `model.objects.filter(path=record).exists()`."""
    return bool(prepared_list(_first_naming, [record.pk], model, path))


def _first_naming(model: type[M], path: str) -> QuerySet[M, int]:
    return model._default_manager.filter(**{path: given_id()}).order_by().values_list("pk", flat=True)[:1]


def with_related(rows: QuerySet[M], *paths: str) -> list[M]:
    """As `list(rows.prefetch_related(*paths))`."""
    own = vars(rows)["_prefetch_related_lookups"]
    if not all(isinstance(path, str) for path in own):
        return list(rows.prefetch_related(*paths))
    records = list(rows.prefetch_related(None))
    load_related(records, *own, *paths)
    return records


def load_related(records: Sequence[Model], *paths: str) -> None:
    """As `prefetch_related_objects`."""
    for path in paths if records else ():
        name, _, further = path.partition("__")
        key = getattr(getattr(type(records[0]), name), "field", None)
        if isinstance(key, ForeignKey) and key in records[0]._meta.concrete_fields:
            load_related(_follow(records, key), *filter(None, [further]))
        else:
            prefetch_related_objects(list(records), path)


def _follow(records: Sequence[Model], key: "ForeignKey[Model, Model]") -> list[Model]:
    waiting = [record for record in records if not key.is_cached(record)]
    if ids := {getattr(record, key.attname) for record in waiting} - {None}:
        found = by_id(key.remote_field.model, ids)
        for record in waiting:
            key.set_cached_value(record, found.get(getattr(record, key.attname)))
    return [target for record in records if (target := key.get_cached_value(record, None))]


def by_id(model: type[M], ids: Collection[int], *joined: str) -> dict[int, M]:
    """As `in_bulk`, retired records included, with `select_related(*joined)`."""
    return {record.pk: record for record in prepared_list(_having_ids, ids, model, *joined)}


def _having_ids(model: type[M], *joined: str) -> QuerySet[M]:
    rows = model._base_manager.filter(pk__in=given_ids()).order_by()
    return rows.select_related(*joined) if joined else rows
