"""Rejecting a retirement brings the record back, since no list shows the bad news of one that is retired."""

from collections.abc import Iterable

from django.db import IntegrityError, transaction

from hazards.models.clearances import Clearance, Improvement
from records.history.acts import Act, explain
from records.models import Change, Record


def restore_retired(act: Act, clearance: Clearance, improvements: Iterable[Improvement]) -> None:
    """Of the records that the clearance's acts retired, those whose own bad news went with them."""
    retirements = Change.objects.filter(revision__in=clearance.revisions, before__retired=False)
    retired = set(retirements.values_list("table_name", "row_id"))
    subjects = {(each.about_table, each.about_id): each for each in improvements}
    for key in sorted(subjects.keys() & retired):
        record = subjects[key].about
        if record.retired:
            act.notes.append(_try_restoring(record))
    act.run_hooks()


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
