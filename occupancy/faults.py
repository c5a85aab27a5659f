"""What the logs hold against each circuit, by kind of fault."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from django.db.models import Count, Max, Min, Q, QuerySet
from django.db.models.functions import Coalesce

from assets.models import Asset
from occupancy.limits import DOUBT_DAYS, DOUBTS
from occupancy.models import Event, Kind
from occupancy.models.events import FAULT, TO_REVIEW
from records.django_internals.subqueries import given_ids, prepared_list

LOSSES = (Kind.LOS, Kind.NRB)


@dataclass
class Tally:
    """One circuit's events of one kind. `doubts` are the doubtful ones that add up to a finding."""

    faults: int
    first: datetime | None
    last: datetime | None
    # Of the faults that were withdrawn by a change of network, policy or logs, and so never disproved.
    last_set_aside: datetime | None
    last_of_all: datetime
    last_to_review: datetime | None
    unended: int
    # Those that stand, whether dismissed or not, or that later rows did not explain.
    unexplained: int
    doubts: list[datetime] = field(default_factory=list)

    @property
    def failing(self) -> bool:
        return bool(self.faults or self.doubts)

    @property
    def since(self) -> datetime | None:
        return min(filter(None, [self.first, *self.doubts[:1]]), default=None)

    @property
    def latest(self) -> datetime:
        """The moment after which the circuit must prove itself."""
        moments = [self.last, self.last_set_aside, *self.doubts[-1:]]
        return max(filter(None, moments), default=self.last_of_all)


def tallies(kind: str, circuits: Collection[int]) -> dict[int, Tally]:
    """For those of the circuits that have ever had an event of this kind."""
    if (kind,) not in prepared_list(_kinds_seen, circuits):
        return {}
    last, standing = Coalesce("end", "start"), Q(retired=False)
    events = Event.everything.filter(kind=kind, circuit__in=circuits).order_by()
    rows = events.values_list("circuit").annotate(
        faults=Count("pk", filter=standing & FAULT),
        first=Min("start", filter=standing & FAULT),
        last=Max(last, filter=standing & FAULT),
        last_set_aside=Max(last, filter=Q(retired=True, explained=False) & FAULT),
        last_of_all=Max(last),
        last_to_review=Max("start", filter=standing & TO_REVIEW),
        unended=Count("pk", filter=standing & FAULT & Q(end=None)),
        unexplained=Count("pk", filter=Q(explained=False)),
    )
    found = {pk: Tally(*counts) for pk, *counts in rows}
    if doubted := [pk for pk, tally in found.items() if tally.last_to_review]:
        for pk, doubts in _doubts(kind, doubted).items():
            found[pk].doubts = doubts
    return found


def _kinds_seen() -> QuerySet[Event, tuple[str]]:
    return Event.everything.filter(circuit__in=given_ids()).order_by().values_list("kind").distinct()


def last_losses(circuits: Collection[int]) -> dict[int, datetime]:
    """When each circuit last lost or missed a train, of those with a finding's worth of events."""
    found: dict[int, datetime] = {}
    for kind in LOSSES:
        for pk, tally in tallies(kind, circuits).items():
            if tally.failing or tally.last_set_aside:
                found[pk] = max(tally.latest, found.get(pk, tally.latest))
    return found


def _doubts(kind: str, circuits: list[int]) -> dict[int, list[datetime]]:
    """The unreviewed events that lie in a period which holds enough of them."""
    lines = dict(Asset.everything.filter(pk__in=circuits).values_list("pk", "line"))
    enough, days = DOUBTS.on_each(set(lines.values())), DOUBT_DAYS.on_each(set(lines.values()))
    starts = defaultdict(list)
    waiting = Event.objects.filter(TO_REVIEW, kind=kind, circuit__in=circuits).order_by("start")
    for pk, start in waiting.values_list("circuit", "start"):
        starts[pk].append(start)
    found = {}
    for pk, moments in starts.items():
        count, period = round(enough[lines[pk]]), timedelta(days[lines[pk]])
        adding_up: set[datetime] = set()
        for at in range(len(moments) - count + 1):
            if moments[at + count - 1] - moments[at] <= period:
                adding_up.update(moments[at : at + count])
        found[pk] = sorted(adding_up)
    return found
