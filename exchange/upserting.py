"""Creates or updates a record for each row, found by its key, in a few statements."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, models, transaction

from exchange.batches import Batch
from records.errors import Refused
from records.models import Record
from tabular import Row
from tabular.cells import spelled, tidy
from tabular.codes import Spellings, code_key, natural_key
from tabular.errors import shortened

_ROWS_PER_STATEMENT = 2000


@dataclass
class _Write:
    row: Row
    record: Any
    new: bool
    differences: dict[str, tuple[Any, Any]] = field(default_factory=dict)


def upsert(
    batch: Batch,
    records: models.Manager[Any] | models.QuerySet[Any],
    fields: Mapping[str, str],
    *,
    key: Sequence[str],
    within: Mapping[str, Any] | None = None,
    check: Callable[[Any, dict[str, tuple[Any, Any]] | None], None] | None = None,
    before_saving: Callable[[list[Any]], None] | None = None,
    count: bool = True,
) -> list[tuple[Row, Any, dict[str, tuple[Any, Any]] | None]]:
    """Write the rows, and return each with its record and its differences (None for a new record).

    `fields` gives each column's model field; for a relation, `batch.resolve` the column first. `key` names
    the columns that identify a row, and `within` the values that all share. An absent column leaves the
    stored value alone. `check` sees each new or changed record, and may complete it or refuse it.
    `before_saving` gets those that passed, all together. Without `count` the caller reports the rows, through
    `batch.added` and `batch.compared`.
    """
    scoped = records.filter(**within or {})
    model = scoped.model
    present = {name: model._meta.get_field(path) for name, path in fields.items() if batch.table.has(name)}
    keys = {name: model._meta.get_field(fields[name]) for name in key}
    relations = [each.name for each in present.values() if each.is_relation]
    stored = {
        tuple(_comparable(getattr(record, each.attname)) for each in keys.values()): record
        for record in scoped.select_for_update(of=["self"], no_key=True).prefetch_related(*relations)
    }
    # The rows hold records that were just read, so looking each up again would prove nothing.
    unchecked = {each.name for each in model._meta.fields if each.is_relation or not each.editable}
    coded = next((name for name, each in keys.items() if each.name == "code"), "")
    spellings = Spellings(record.code for record in stored.values()) if coded else None
    writes, first = [], dict[tuple[Any, ...], Row]()
    for row in batch:
        identity = tuple(_comparable(_stored_form(each, row.get(name))) for name, each in keys.items())
        folded = tuple(
            code_key(part) if name == coded else part for name, part in zip(keys, identity, strict=True)
        )
        if (earlier := first.setdefault(identity if identity in stored else folded, row)) is not row:
            batch.table.refuse(row, key[0], f"{earlier.place} has the same {' and '.join(key)}.")
            continue
        if (
            spellings
            and identity not in stored
            and (alike := set(spellings.alike(row[coded])) - {row[coded]})
        ):
            batch.table.refuse(row, coded, f"It is on record as {min(alike)}. Write it that way.")
            continue
        write = _Write(row, stored.get(identity) or model(**within or {}), identity not in stored)
        try:
            _fill(write, present, unchecked)
            if check and (write.new or write.differences):
                check(write.record, None if write.new else write.differences)
            writes.append(write)
        except (Refused, ValidationError) as error:
            batch.blame(row, error, fields)
    if list(key) == [coded]:
        _note_absent(batch, list(stored.values()), writes)
        _warn_of_retired(batch, model, within, [write for write in writes if write.new])
    if before_saving:
        before_saving([write.record for write in writes if write.new or write.differences])
    writes = _save(batch, model, writes)
    for name, each in present.items():
        if each.many_to_many:
            _link(each, [(w.record, w.row[name]) for w in writes if w.new or name in w.differences])
    for write in writes if count else ():
        label = " ".join(filter(None, (spelled(write.row.get(name)) for name in key)))
        if write.new:
            batch.added(write.row, label)
        else:
            batch.compared(write.row, label, write.differences)
    return [(write.row, write.record, None if write.new else write.differences) for write in writes]


def _note_absent(batch: Batch, stored: list[Record], writes: list[_Write]) -> None:
    """A file that holds some of the records is taken for a newer list of them all."""
    listed = {write.record.pk for write in writes if not write.new}
    if listed and (
        absent := [str(record.serializable_value("code")) for record in stored if record.pk not in listed]
    ):
        things = str(stored[0]._meta.verbose_name_plural)
        batch.report.absent.setdefault(things, []).extend(sorted(absent, key=natural_key))


def _warn_of_retired(
    batch: Batch, model: type[Record], within: Mapping[str, object] | None, new: list[_Write]
) -> None:
    if not new:
        return
    retired = Spellings(model.everything.filter(retired=True, **within or {}).values_list("code", flat=True))  # type: ignore[misc]
    if again := [write.record.code for write in new if retired.alike(write.record.code)]:
        batch.table.warn(
            None,
            f"These were retired, and come in as new records without their history ({len(again):,}): "
            f"{shortened(', '.join(again), 300)}. Take them out of the file, or restore them first.",
        )


def _fill(write: _Write, present: Mapping[str, Any], unchecked: set[str]) -> None:
    record, before = write.record, {}
    for name, each in present.items():
        if write.row.lacks(name) and not write.row[name]:
            continue
        if each.many_to_many:
            linked = () if write.new else tuple(getattr(record, each.name).all())
            if set(linked) != set(write.row[name]):
                write.differences[name] = (linked, write.row[name])
            continue
        old, new = None if write.new else getattr(record, each.name), _stored_form(each, write.row[name])
        if write.new or _comparable(old) != _comparable(new):
            before[name] = old
            setattr(record, each.name, new)
    if write.new or before:
        _validate(record, unchecked)
    # Compared after validation, which may put a value into its usual form.
    for name, old in before.items():
        if (new := getattr(record, present[name].name)) != old:
            write.differences[name] = (old, new)


def _validate(record: Record, unchecked: set[str]) -> None:
    for each in record._meta.fields:
        if each.is_relation and each.editable and not each.null and getattr(record, each.attname) is None:
            raise ValidationError({each.name: "A value is required."})
    record.clean_fields(exclude=unchecked)
    record.clean()


def _stored_form(model_field: Any, value: Any) -> Any:
    """An empty cell means the default of a field that cannot be left empty."""
    if value in (None, "") and not model_field.null and not model_field.is_relation:
        return model_field.get_default()
    return list(value) if isinstance(value, tuple) else value


def _comparable(value: Any) -> Any:
    return tidy(value) if isinstance(value, str) else value.pk if isinstance(value, models.Model) else value


def _save(batch: Batch, model: type[Record], writes: list[_Write]) -> list[_Write]:
    """The writes that went through. Where the database refuses the lot, each is tried alone to say why."""
    pending = [write for write in writes if write.new or write.differences]
    for write in pending:
        # Counted here, because the database would not count a change of links alone.
        write.record.version += not write.new
    try:
        with transaction.atomic():
            _save_together(model, pending)
        return writes
    except IntegrityError:
        for write in pending:
            if write.new:
                write.record.pk = None
            with batch.trying(write.row):
                _save_together(model, [write])
    refused = batch.table.refused()
    return [write for write in writes if (batch.table.file_of(write.row), write.row.number) not in refused]


def _save_together(model: Any, writes: list[_Write]) -> None:
    columns = [each.name for each in model._meta.concrete_fields if not (each.primary_key or each.generated)]
    changed = [write.record for write in writes if not write.new]
    # An upsert on the id, because bulk_update builds a CASE for every value and takes ten times as long.
    model._base_manager.bulk_create(
        changed,
        _ROWS_PER_STATEMENT,
        update_conflicts=True,
        unique_fields=["pk"],
        update_fields=columns,
    )
    model._base_manager.bulk_create([write.record for write in writes if write.new], _ROWS_PER_STATEMENT)


def _link(relation: Any, wanted: list[tuple[Any, Sequence[Any]]]) -> None:
    through = relation.remote_field.through
    source, target = f"{relation.m2m_field_name()}_id", f"{relation.m2m_reverse_field_name()}_id"
    pairs = {(record.pk, other.pk) for record, others in wanted for other in others}
    # Links to retired records are in no export, so a file cannot mean to remove them.
    links = through.objects.filter(
        **{f"{source}__in": [record.pk for record, _ in wanted]},
        **{f"{relation.m2m_reverse_field_name()}__retired": False},
    )
    held = {(one, other): pk for pk, one, other in links.values_list("pk", source, target)}
    through.objects.filter(pk__in=[pk for pair, pk in held.items() if pair not in pairs]).delete()
    missing = sorted(pairs - held.keys())
    through.objects.bulk_create(through(**{source: one, target: other}) for one, other in missing)
