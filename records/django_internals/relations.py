"""Follows foreign keys with queries that are built once. Django builds each anew, which costs the most."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import TypeVar, cast

from django.db.models import F, ForeignKey, ManyToOneRel, Model, QuerySet, prefetch_related_objects

from records.django_internals.subqueries import given_id, given_ids, prepared_list

M = TypeVar("M", bound=Model)


def is_named_by(model: type[Model], path: str, record: Model) -> bool:
    """As `model.objects.filter(path=record).exists()`."""
    return bool(prepared_list(_first_naming, [record.pk], model, path))


def _first_naming(model: type[M], path: str) -> QuerySet[M, int]:
    return model._default_manager.filter(**{path: given_id()}).order_by().values_list("pk", flat=True)[:1]


def ids_naming(model: type[Model], path: str, ids: Iterable[int]) -> list[int]:
    """As `model.objects.filter(path__in=ids).values_list("pk", flat=True)`, in any order."""
    return prepared_list(_ids_naming, ids, model, path)


def _ids_naming(model: type[M], path: str) -> QuerySet[M, int]:
    rows = model._default_manager.filter(**{f"{path}__in": given_ids()})
    return rows.order_by().values_list("pk", flat=True)


def naming(model: type[M], path: str, record: Model, *joined: str) -> list[M]:
    """As `model.objects.filter(path=record)`, with `select_related(*joined)`."""
    return prepared_list(_naming, [record.pk], model, path, *joined)


def _naming(model: type[M], path: str, *joined: str) -> QuerySet[M]:
    return _joined(model._default_manager.filter(**{path: given_id()}), joined)


def pointing_at(model: type[M], record: Model, *joined: str) -> list[M]:
    """As `naming`, for a model that is an `About`."""
    return prepared_list(_pointing_at, [record.pk], model, record._meta.db_table, *joined)


def _pointing_at(model: type[M], table: str, *joined: str) -> QuerySet[M]:
    return _joined(model._default_manager.filter(about_table=table, about_id=given_id()), joined)


def with_related(rows: Iterable[M], *paths: str) -> list[M]:
    """As `list(rows.prefetch_related(*paths))`."""
    if isinstance(rows, QuerySet):
        own = prefetched_paths(rows)
        if all(isinstance(path, str) for path in own):
            rows, paths = rows.prefetch_related(None), (*own, *paths)
    records = list(rows)
    load_related(records, *paths)
    return records


def prefetched_paths(rows: QuerySet[M]) -> Sequence[str]:
    return cast(Sequence[str], vars(rows)["_prefetch_related_lookups"])


def load_related(records: Sequence[Model], *paths: str) -> None:
    """As `prefetch_related_objects`."""
    for path in paths if records else ():
        name, _, further = path.partition("__")
        field = records[0]._meta.get_field(name)
        if isinstance(field, ForeignKey):
            load_related(_follow(records, field), *filter(None, [further]))
        elif field.many_to_many or field.one_to_many:
            load_related(_gather(records, name), *filter(None, [further]))
        else:
            prefetch_related_objects(list(records), path)


def _gather(records: Sequence[Model], name: str) -> list[Model]:
    """Each record's manager of that name then answers `all()` with no query."""
    model, field = type(records[0]), records[0]._meta.get_field(name)
    caches = [(record, vars(record).setdefault("_prefetched_objects_cache", {})) for record in records]
    waiting = [(record, cache) for record, cache in caches if name not in cache]
    members = defaultdict(list)
    for member in prepared_list(_members, {record.pk for record, _ in waiting}, model, name):
        members[vars(member).pop("member_of")].append(member)
    for record, cache in waiting:
        cache[name] = rows = getattr(record, name).get_queryset()
        vars(rows).update(_result_cache=members[record.pk], _prefetch_done=True)
        for member in members[record.pk] if isinstance(field, ManyToOneRel) else ():
            setattr(member, vars(field)["field"].name, record)
    return [member for _, cache in caches for member in cache[name]]


def _members(model: type[Model], name: str) -> QuerySet[Model]:
    field = model._meta.get_field(name)
    assert field.remote_field
    back, other = field.remote_field.name, cast(type[Model], field.related_model)
    return other._default_manager.filter(**{f"{back}__in": given_ids()}).annotate(member_of=F(back))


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
    return _joined(model._base_manager.filter(pk__in=given_ids()).order_by(), joined)


def _joined(rows: QuerySet[M], joined: Sequence[str]) -> QuerySet[M]:
    return rows.select_related(*joined) if joined else rows
