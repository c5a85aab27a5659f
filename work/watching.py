"""Watches a circuit after a change, compares it with before, and tells whoever made the change."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from assets.changes import AssetChange, changes
from assets.limits import Limit, declare_limit
from assets.models import Asset, Circuit, Line
from occupancy.models import Event, Kind, LogDay, Traffic
from occupancy.passages import passages_in
from records import clock
from records.django_internals.subqueries import among
from records.history.acts import Act
from records.jobs.notices import holders, notify
from records.models import User
from records.roles import STAFF, Role
from work.models import TroubleReport, Watch
from work.week.crews import crews_of, people_by_crew

WATCH_DAYS = declare_limit(
    Limit(
        name="watch_days",
        label="Watch after a change",
        default=7,
        unit="days",
        reason="A week takes in weekday and weekend traffic.",
        least=1,
        most=90,
    )
)
WATCH_PASSAGES = declare_limit(
    Limit(
        name="watch_passages",
        label="First passages after a change",
        default=100,
        unit="passages",
        reason="A circuit that loses 3% of trains has a 95% chance of losing one in 100 passages.",
        least=1,
    )
)
# The period that a watch is compared with. A change or a log that is entered later than this is history.
BEFORE = timedelta(days=30)
WATCHING, WORSE, STILL_FAULTY, CLEAN, UNPROVED = "watching", "worse", "still_faulty", "clean", "unproved"


@dataclass(frozen=True)
class Seen:
    """What the logs and people saw of a circuit in a period."""

    passages: int
    losses: int
    bobs: int
    reports: int

    @property
    def faults(self) -> int:
        return self.losses + self.bobs + self.reports

    def __str__(self) -> str:
        return (
            f"clean passages {self.passages:,}, trains lost or missed {self.losses:,}, "
            f"bobs and false occupancies {self.bobs:,}, trouble reports {self.reports:,}"
        )


def verdict(before: Seen, after: Seen, needed: float, over: bool) -> str:
    """With no log, nothing is known: only passages that were seen can show a circuit clean."""
    if after.faults:
        return WORSE if _is_worse(before, after) else STILL_FAULTY
    if after.passages >= needed:
        return CLEAN
    return UNPROVED if over else WATCHING


def _is_worse(before: Seen, after: Seen) -> bool:
    new_kind = (after.losses and not before.losses) or (after.bobs and not before.bobs)
    if new_kind or not before.faults:
        return True
    return after.faults * before.passages > before.faults * after.passages


def add_comparisons(watches: Sequence[Watch]) -> None:
    """Give each its `status` and `comparison` as of the clock, in a fixed number of queries."""
    if not watches:
        return
    now, circuits = clock.now(), among(each.circuit_id for each in watches)
    start = min(each.changed_at for each in watches) - BEFORE
    needed = WATCH_PASSAGES.on_each({each.circuit.line_id for each in watches})
    traffic, events, reports = defaultdict(list), defaultdict(list), defaultdict(list)
    for row in Traffic.objects.filter(circuit__in=circuits, day__gte=start.date() - timedelta(1)):
        traffic[row.circuit_id].append(row)
    for event in Event.objects.filter(circuit__in=circuits, start__gte=start, dismissed=False).defer("trace"):
        events[event.circuit_id].append(event)
    for report in TroubleReport.objects.filter(
        asset__in=circuits, seen_at__gte=start, order__cancelled=False
    ):
        reports[report.asset_id].append(report.seen_at)

    def seen(circuit: Asset, first: datetime, last: datetime) -> Seen:
        within = [event for event in events[circuit.pk] if first <= event.start < last]
        return Seen(
            passages_in(traffic[circuit.pk], circuit.zone, first, last),
            sum(event.kind != Kind.ARB for event in within),
            sum(max(event.bobs, 1) for event in within if event.kind == Kind.ARB),
            sum(first <= at < last for at in reports[circuit.pk]),
        )

    for watch in watches:
        before = seen(watch.circuit, watch.changed_at - BEFORE, watch.changed_at)
        after = seen(watch.circuit, watch.changed_at, min(watch.until, now + timedelta(microseconds=1)))
        watch.status = verdict(before, after, needed[watch.circuit.line_id], over=now >= watch.until)
        watch.comparison = f"Since the change: {after}. In the {BEFORE.days} days before: {before}."


def recent() -> QuerySet[Watch]:
    watches = Watch.objects.filter(until__gte=timezone.now() - BEFORE, circuit__retired=False)
    return watches.select_related("circuit__line", "changed_by")


def follow_changes(act: Act, ids: set[int]) -> None:
    """Keep one watch for each moment at which one of these circuits was changed lately."""
    if not ids:
        return
    own = Circuit.objects.filter(pk__in=among(ids)).exclude(line__origin=Line.Origin.PUBLISHED)
    if not (lines := dict(own.values_list("pk", "line"))):
        return
    since = timezone.now() - BEFORE
    made: dict[tuple[int, datetime], list[AssetChange]] = defaultdict(list)
    for pk, listed in changes(own, since).items():
        for change in listed:
            made[pk, change.at].append(change)
    kept = Watch.objects.filter(circuit__in=among(lines), changed_at__gte=since)
    watched = {(circuit, at): pk for pk, circuit, at in kept.values_list("pk", "circuit", "changed_at")}
    if undone := [pk for moment, pk in watched.items() if moment not in made]:
        Watch.objects.filter(pk__in=among(undone)).update(retired=True)
    if not (new := [moment for moment in made if moment not in watched]):
        return
    days = WATCH_DAYS.on_each(set(lines.values()))
    watches = [
        Watch(
            circuit_id=pk,
            change="; ".join(map(str, made[pk, at])),
            changed_at=at,
            until=at + timedelta(days[lines[pk]]),
            changed_by=act.user,
        )
        for pk, at in new
    ]
    Watch.objects.bulk_create(watches, 2000)


def with_news(which: Q) -> list[Watch]:
    """The recent watches that now show something other than what people were last told."""
    watches = list(recent().filter(which))
    add_comparisons(watches)
    return [watch for watch in watches if watch.status != watch.told]


def tell(watches: Sequence[Watch]) -> None:
    """Each person gets one notice, with the worst news first."""
    if not watches:
        return
    logged = set(LogDay.objects.order_by().values_list("line", flat=True).distinct())
    order, theirs = (WORSE, STILL_FAULTY, UNPROVED, CLEAN, WATCHING), defaultdict(list)
    crews, people = crews_of(watch.circuit for watch in watches), people_by_crew()
    engineers = holders(Role.ENGINEER)
    for watch in sorted(watches, key=lambda each: order.index(each.status)):
        no_logs_to_expect = watch.status == UNPROVED and watch.circuit.line_id not in logged
        if watch.status != WATCHING and not no_logs_to_expect:
            for user in _listeners(watch, people[crews.get(watch.circuit_id)] or engineers):
                theirs[user].append(watch)
    for status in order:
        Watch.objects.filter(pk__in=[each.pk for each in watches if each.status == status]).update(
            told=status
        )
    for user, (first, *others) in theirs.items():
        day = first.changed_at.astimezone(first.zone).date()
        text = (
            f"{first.circuit} {_NEWS[first.status]} the change of {day} ({first.change}). {first.comparison}"
        )
        url = reverse("watches-list") if others else first.get_absolute_url()
        more = f" Other watches with news: {len(others):,}." if others else ""
        notify([user], f"watch {first.pk} {first.status} {first.version}", f"{text}{more}", url)


_NEWS = {
    WORSE: "is worse since",
    STILL_FAULTY: "still has trouble after",
    CLEAN: "has run clean since",
    UNPROVED: "has too few logged passages to judge",
}


def _listeners(watch: Watch, stand_ins: Iterable[User]) -> Iterable[User]:
    """Where the change came from a command, or its author has left, only trouble is passed on."""
    if watch.changed_by and watch.changed_by.holds(*STAFF):
        return [watch.changed_by]
    return stand_ins if watch.status in (WORSE, STILL_FAULTY) else []
