"""Undoes an import from the history of its act: retires what it added, and puts back what it changed."""

import json
from collections.abc import Callable, Iterator
from itertools import groupby
from operator import itemgetter

from django.db import connection, models
from django.utils import timezone

from exchange.kinds import kind_named
from exchange.models import Import
from records.errors import Forbidden, Refused
from records.history.acts import Act, advisory_lock
from records.models import About, Change, Record, User, model_of, tracked
from records.roles import in_words

Ids = models.QuerySet[Change, dict[str, int]]
Objection = Callable[[Import, type[Record], Ids], object | None]

# The rules write these, and write them again once the import is gone.
_WORKED_OUT = ("records_evidence", "records_pin", "records_lapse", "hazards_finding", "hazards_clearance")
_objections: dict[str, Objection] = {}


def rests_on(*kinds: type[Record]) -> Callable[[Objection], Objection]:
    """`function(import, model, ids)` gives later work that rests on rows without pointing at them."""

    def add(function: Objection) -> Objection:
        _objections.update({kind._meta.db_table: function for kind in kinds})
        return function

    return add


def why_barred(user: User | None, done: Import) -> str | None:
    kind = kind_named(done.kind)
    if kind.imported_by(user):
        return None
    return f"Withdrawing an import of {kind.name} needs the role of {in_words(kind.importers)}."


def withdraw(act: Act, done: Import) -> None:
    if reason := why_barred(act.user, done):
        raise Forbidden(reason)
    if done.withdrawn:
        raise Refused(f"{done} has already been withdrawn.")
    advisory_lock("import")
    tables = sorted(set(_changes(done).values_list("table_name", flat=True).distinct()))
    for table in tables:
        _lock(table, done)
    if work := next((work for table in tables for work in _later_work(table, done)), None):
        raise Refused(
            f"It cannot be withdrawn, because later work rests on it: {work}. Correct its rows instead."
        )
    act.correction = True
    changes = _changes(done).order_by("-id").values_list("table_name", "action", "row_id", "before")
    for (table, action), run in groupby(changes, itemgetter(0, 1)):
        _undo(done, model_of(table), action, [(row, before or {}) for _, _, row, before in run])
    done.withdrawn = timezone.now()
    done.save(update_fields=["withdrawn"])


def _changes(done: Import) -> models.QuerySet[Change]:
    own = Change.objects.filter(revision_id=done.revision, id__lte=done.last_change)
    return own.exclude(table_name__startswith="records_").exclude(table_name__in=_WORKED_OUT)


def _ids(done: Import, table: str, **which: str) -> Ids:
    return _changes(done).filter(table_name=table, **which).values("row_id")  # type: ignore[return-value]


def _lock(table: str, done: Import) -> None:
    """So that no work comes to rest on these rows between the check and the undoing."""
    rows = model_of(table)._base_manager.filter(pk__in=_ids(done, table)).order_by()
    list(rows.select_for_update().values_list("pk"))


def _later_work(table: str, done: Import) -> Iterator[str]:
    model = model_of(table)
    if changed := _changed_since(table, done):
        yield f"{model._base_manager.filter(pk=changed).first() or 'a link'} has been changed since"
    if not issubclass(model, Record):
        return
    added = _ids(done, table, action=Change.Action.INSERT)
    for other, pointing in _pointers(table, added):
        same_act = Change.objects.filter(revision_id=done.revision, table_name=other._meta.db_table)
        later = other._default_manager.filter(pointing).exclude(pk__in=same_act.values("row_id"))
        if found := later.order_by("pk").first():
            yield f"the {other._meta.verbose_name} {found}" if isinstance(found, Record) else _link(found)
    if table in _objections and (work := _objections[table](done, model, _ids(done, table))):
        yield str(work)


def _pointers(table: str, ids: Ids) -> Iterator[tuple[type[models.Model], models.Q]]:
    for name, other in tracked().items():
        if name.startswith(_WORKED_OUT):
            continue
        if issubclass(other, About):
            yield other, models.Q(about_table=table, about_id__in=ids)
        for field in other._meta.concrete_fields:
            if isinstance(field, models.ForeignKey) and field.related_model._meta.db_table == table:
                yield other, models.Q(**{f"{field.attname}__in": ids})


def _link(link: models.Model) -> str:
    ends = [str(getattr(link, field.name)) for field in link._meta.concrete_fields if field.is_relation]
    return f"the link between {' and '.join(ends)}"


def _changed_since(table: str, done: Import) -> int | None:
    """A row that is no longer as the import's act left it. One that was changed and changed back is."""
    with connection.cursor() as cursor:
        # `|| ''` keeps the planner on the act's index, and `OFFSET 0` on each row's own, not the table's.
        cursor.execute(
            """SELECT own.row_id
            FROM (SELECT DISTINCT ON (row_id) row_id, id, action, data FROM records_change
                  WHERE revision_id = %(revision)s AND table_name || '' = %(table)s
                  ORDER BY row_id, id DESC) own,
            LATERAL (SELECT id, action, data FROM (
                SELECT * FROM records_change WHERE table_name = %(table)s AND row_id = own.row_id OFFSET 0
            ) versions ORDER BY id DESC LIMIT 1) latest
            WHERE latest.id <> own.id AND latest.action <> 'delete' AND own.action <> 'delete' AND EXISTS (
                SELECT FROM jsonb_each(own.data - 'version') was WHERE latest.data -> was.key <> was.value)
            LIMIT 1""",
            {"revision": done.revision, "table": table},
        )
        return next((row for (row,) in cursor.fetchall()), None)


def _undo(
    done: Import, model: type[models.Model], action: str, rows: list[tuple[int, dict[str, object]]]
) -> None:
    """`rows` runs from the latest change, each with the values that it replaced."""
    ids = [row for row, _ in rows]
    if action == Change.Action.UPDATE:
        _put_back(model, rows)
    elif action == Change.Action.DELETE:
        links = _changes(done).filter(table_name=model._meta.db_table, action=action, row_id__in=ids)
        remade = [model(**link) for link in links.values_list("data", flat=True)]
        model._base_manager.bulk_create(remade, ignore_conflicts=True)
    elif issubclass(model, Record):
        # A retired row would otherwise keep anything else from taking its place, as a correction's original.
        freed = {each.name: None for each in model._meta.concrete_fields if each.one_to_one and each.null}
        model.everything.filter(pk__in=ids).update(retired=True, **freed)
    else:
        model._base_manager.filter(pk__in=ids).delete()


def _put_back(model: type[models.Model], rows: list[tuple[int, dict[str, object]]]) -> None:
    earliest: dict[int, dict[str, object]] = {}
    for row, before in rows:
        earliest.setdefault(row, {}).update(before)
    changed = {name for before in earliest.values() for name in before} - {"version"}
    quoted = connection.ops.quote_name
    names = [quoted(each.column) for each in model._meta.concrete_fields if each.column in changed]
    earlier = "".join(f", {name} = (jsonb_populate_record(target, was.value)).{name}" for name in names)
    with connection.cursor() as cursor:
        cursor.execute(
            f"""UPDATE {quoted(model._meta.db_table)} target SET version = version + 1{earlier}
            FROM jsonb_each(%s::jsonb) was WHERE target.id = was.key::bigint""",
            [json.dumps(earliest)],
        )
