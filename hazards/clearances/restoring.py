"""Rejecting a retirement brings the record back, since no list shows the bad news of one that is retired."""

from collections.abc import Iterable, Iterator

from django.db import IntegrityError, transaction
from django.db.models import ForeignKey

from hazards.models.clearances import Clearance, Improvement
from records.history.acts import Act, explain
from records.models import About, Change, Record, model_of


def restore_retired(act: Act, clearance: Clearance, improvements: Iterable[Improvement]) -> None:
    """Of the records that the clearance's acts retired, those that the bad news was of, or belonged to."""
    retirements = Change.objects.filter(revision__in=clearance.revisions, before__retired=False)
    retired = set(retirements.values_list("table_name", "row_id"))
    bearers = {key for each in improvements for key in _with_owners(each.about)} if retired else set()
    for table, pk in sorted(bearers & retired):
        record = model_of(table)._base_manager.get(pk=pk)
        if isinstance(record, Record) and record.retired:
            act.notes.append(_try_restoring(record))
    act.run_hooks()


def _with_owners(subject: Record) -> Iterator[tuple[str, int]]:
    """Tables and ids. A claim leaves the lists with its system, as a control does with its hazard."""
    yield subject._meta.db_table, subject.pk
    if isinstance(subject, About):
        yield subject.about_table, subject.about_id
    for field in subject._meta.concrete_fields:
        if isinstance(field, ForeignKey):
            yield field.related_model._meta.db_table, getattr(subject, field.attname)


def _try_restoring(record: Record) -> str:
    try:
        with transaction.atomic():
            _restore(record)
    except IntegrityError as error:
        if not (cause := explain(error)):
            raise
        return f"{record} stays retired, and its bad news is held as it was. {cause}"
    return f"{record} is restored, since its retirement was rejected."


def _restore(record: Record) -> None:
    """With whatever it cannot be listed without, such as its room."""
    for name in record.needs:
        needed = getattr(record, name)
        if needed and needed.retired:
            _restore(needed)
    record.retired = False
    record.save(update_fields=["retired"])
