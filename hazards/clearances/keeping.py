"""Stores improvements, so that each act has one clearance."""

from collections.abc import Iterable, Sequence

from django.db.models import F, QuerySet
from django.utils import timezone

from hazards.models.clearances import Clearance, Improvement
from records.history.acts import Act
from records.models import Revision


def leave(act: Act, revision: int, improvements: Sequence[Improvement], resting_on: Iterable[int]) -> None:
    """Add to the clearance of the act with this revision, which may be an earlier one than `act`."""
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
    made = Revision.objects.filter(pk__in=clearance.revisions, user__isnull=False)
    return set(made.values_list("user", flat=True))
