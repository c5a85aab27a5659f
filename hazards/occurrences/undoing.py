"""Takes back what a rejected clearance rested on, for records whose status is simply what they say."""

from contextlib import suppress

from django.db import IntegrityError, transaction

from hazards.models.clearances import Clearance, Improvement
from records.history.acts import Changed
from records.models import Change, Record


def undo_rejected(changed: Changed, kind: str, model: type[Record], subject: str = "id") -> None:
    """In the act that rejects it. `subject` is the model's column that names the subject of this kind."""
    if not (decided := changed.ids(Clearance)):
        return
    rejected = Improvement.objects.filter(
        kind=kind, clearance__in=decided, clearance__status=Clearance.Status.REJECTED
    )
    for revision, subject_id in set(rejected.values_list("clearance__revision", "about_id")):
        changes = Change.objects.filter(
            revision=revision, table_name=model._meta.db_table, **{f"data__{subject}": subject_id}
        )
        for change in changes.order_by("-pk"):
            # A retired record stays so if another has taken its name meanwhile.
            with suppress(IntegrityError), transaction.atomic():
                _undo(model, change)


def _undo(model: type[Record], change: Change) -> None:
    row = model.everything.filter(pk=change.row_id)
    if change.before is None:
        row.update(retired=True)
        return
    row.update(**{column: value for column, value in change.before.items() if column != "version"})
