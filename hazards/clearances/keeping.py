"""Stores improvements, so that each act has one clearance."""

from collections.abc import Iterable, Sequence

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from hazards.clearances.first_load import is_first_load
from hazards.models.clearances import Clearance, Improvement
from records.django_internals.relations import by_id
from records.history.acts import Act, open_revision
from records.models import Record, Revision

VOUCHED = "You confirmed a command's change that this rests on, so someone else must sign."


def leave(act: Act, revision: int, improvements: Sequence[Improvement], resting_on: Iterable[int]) -> None:
    """Add to the clearance of the act with this revision, which may be an earlier one than `act`."""
    lines = {each.line_id for each in improvements}
    if revision == open_revision() and all(is_first_load(revision, line) for line in lines):
        return
    waiting = Clearance.objects.filter(status=Clearance.Status.WAITING)
    if clearance := waiting.select_for_update(no_key=True).filter(revision=revision).first():
        widen(clearance, resting_on)
    else:
        made = Revision.objects.get(pk=revision)
        clearance = Clearance.objects.create(
            by_id=made.user_id,
            at=min(made.at, timezone.now()),
            why=made.why,
            revision=revision,
            revisions=sorted({revision, *resting_on}),
        )
        act.notes.append(
            f"Bad news went away with no new measurement. Clearance {clearance} waits for a second person."
        )
    for improvement in improvements:
        improvement.clearance = clearance
    Improvement.objects.bulk_create(improvements, 2000)


def widen(clearance: Clearance, revisions: Iterable[int]) -> None:
    """It now rests on these acts too. Its new version keeps anyone from signing for what they did not see."""
    clearance.revisions = sorted({*clearance.revisions, *revisions})
    Clearance.objects.filter(pk=clearance.pk, status=Clearance.Status.WAITING).update(
        revisions=clearance.revisions, version=F("version") + 1
    )


def overtake(improvements: QuerySet[Improvement]) -> None:
    improvements.update(overtaken_at=timezone.now())


def authors(clearance: Clearance) -> set[int]:
    """Everyone whose change it rests on. An act by command adds nobody."""
    return {each.user_id for each in by_id(Revision, clearance.revisions).values() if each.user_id}


def rests_on_a_command(clearance: Clearance) -> bool:
    return any(each.user_id is None for each in by_id(Revision, clearance.revisions).values())


def vouchers(*subjects: QuerySet[Record]) -> set[int | None]:
    """Whoever confirmed a command's change that eased one of these.

    A command is nobody, so that person is the change's only signer, and cannot be its second as well.
    """
    about_them = Q(pk=None)
    for rows in subjects:
        about_them |= Q(about_table=rows.model._meta.db_table, about_id__in=rows.values("pk"))
    standing = Improvement.objects.filter(about_them, overtaken_at=None).values("clearance")
    confirmed = Clearance.objects.filter(pk__in=standing, status=Clearance.Status.CONFIRMED)
    return {each.decided_by_id for each in confirmed if rests_on_a_command(each)}
