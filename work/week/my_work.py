"""One person's work: what is unsafe first, then night by night, each in walking order."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, When

from assets.conditions import Condition, conditions_of
from assets.models import Asset, Line, Location
from maintenance.models import Crew
from maintenance.pages import entry_url
from occupancy.repairs import tests_of
from records import clock
from records.django_internals.relations import (
    with_related,
)
from records.django_internals.subqueries import among, given, given_id, prepared_list
from records.models import User
from records.remembering import remembered
from work.models import Booking, Member, Priority, WorkOrder
from work.models.orders import is_open, open_orders
from work.week.crews import own_crews
from work.week.progress import MISSED, PLANNED, add_progress
from work.week.walking import walking_order

# A job that was missed longer ago than this is left to the due list and its supervisor.
LOOK_BACK = timedelta(days=28)
LOOK_AHEAD = timedelta(days=7)
# The most orders that are listed. The most pressing are kept.
MOST = 300


@dataclass
class Task:
    """A work order, a planned test, or the test that `clears` an unsafe failure whose order is closed."""

    line: Line
    asset: Asset | None
    order: WorkOrder | None = None
    procedure: str = ""
    night: date | None = None
    missed: bool = False
    condition: Condition | None = None
    clears: bool = False

    @property
    def title(self) -> str:
        return str(self.order) if self.order else f"{self.procedure} of {self.asset}"

    @property
    def url(self) -> str:
        if self.order:
            return self.order.get_absolute_url()
        return entry_url(self.asset, self.procedure) if self.asset else ""

    @property
    def is_unsafe(self) -> bool:
        return self.clears or bool(self.order and self.order.priority == Priority.UNSAFE)

    @property
    def heading(self) -> str:
        if self.is_unsafe:
            return "Unsafe: do these first"
        if self.missed:
            return "Missed"
        return f"Night of {self.night:%A}, {self.night}" if self.night else "Open, with no night planned"

    @property
    def turn(self) -> tuple[int, date]:
        if self.is_unsafe or self.missed:
            return (0 if self.is_unsafe else 1), date.min
        return 2, self.night or date.max


def orders_for(user: User) -> QuerySet[WorkOrder]:
    return open_orders().filter(_is_theirs(user))


def _is_theirs(user: User) -> Q:
    """Their own, and those that wait for their crews."""
    return (Q(assignee=user) | _waits_for(own_crews(user))) & Q(line__retired=False)


def _waits_for(crews: Iterable[Crew] | Iterable[int]) -> Q:
    """Those of these crews that nobody has taken. An order with no crew to do it is everybody's."""
    staffed = Member.objects.filter(user__retired=False, crew__retired=False)
    in_our_rooms = Q(asset__location__in=Location.objects.filter(crews__in=crews))
    in_a_staffed_room = Q(asset__location__in=Location.objects.filter(crews__in=staffed.values("crew")))
    has_no_crew = ~Q(crew__in=staffed.values("crew"))
    ours = Q(crew__in=crews) | (has_no_crew & (in_our_rooms | ~in_a_staffed_room))
    return (Q(assignee=None) | Q(assignee__retired=True)) & ours


def _still_failed(user: User) -> list[Task]:
    """Closing the order of a failed test does not end the job. A pass does."""
    if not (closed := prepared_list(_closed_while_failing)):
        return []
    theirs = WorkOrder.objects.filter(_is_theirs(user), pk__in=among(closed))
    loaded = theirs.select_related("asset__location", "asset__line")[:MOST]
    if not (assets := {order.asset for order in loaded if order.asset}):
        return []
    rows = [row for tests in tests_of(assets).values() for row in tests.rows if row.series.failures]
    needed = dict.fromkeys((row.asset, row.next_test) for row in rows)
    return [Task(asset.line, asset, procedure=procedure, clears=True) for asset, procedure in needed]


def _closed_while_failing() -> QuerySet[WorkOrder, int]:
    failing = Q(finding__rule="test_failed", finding__evidence__passed=False, finding__dismissed=False)
    unsafe = WorkOrder.objects.filter(failing, priority=Priority.UNSAFE, asset__retired=False)
    closed = unsafe.filter(~is_open(), ~Exists(open_orders().filter(finding=OuterRef("finding"))))
    return closed.order_by().values_list("pk", flat=True)


def my_work(user: User, *, with_conditions: bool = True) -> list[Task]:
    today = clock.today()
    bookings = prepared_list(_planned, [user.pk], also=[today - LOOK_BACK, today + LOOK_AHEAD])
    add_progress(bookings)
    # Where a job was missed and planned again, the later night counts.
    waiting = {
        (each.order_id, None if each.order_id else each.asset_id, each.procedure): each
        for each in bookings
        if each.status in (PLANNED, MISSED)
    }
    tasks = [
        Task(each.line, each.asset, None, each.procedure, each.night, each.status == MISSED)
        for each in _not_handed_on([each for each in waiting.values() if each.procedure])
    ]
    for failed in _still_failed(user):
        same = [task for task in tasks if (task.asset, task.procedure) == (failed.asset, failed.procedure)]
        if same:
            same[0].clears = True
        else:
            tasks.append(failed)
    for order in _first_orders(user):
        booking = waiting.get((order.pk, None, ""))
        night, missed = (booking.night, booking.status == MISSED) if booking else (None, False)
        tasks.append(Task(order.line, order.asset, order, night=night, missed=missed))
    assets = list({task.asset.pk: task.asset for task in tasks if task.asset}.values())
    places, conditions = walking_order(assets), conditions_of(assets if with_conditions else ())
    for task in tasks:
        task.condition = conditions.get(task.asset.pk) if task.asset else None
    return sorted(tasks, key=lambda task: (task.turn, places[task.asset.pk] if task.asset else len(places)))


def _planned() -> QuerySet[Booking]:
    planned = Booking.objects.filter(person=given_id(), night__range=(given(1, "date"), given(2, "date")))
    return planned.select_related("asset__location", "asset__line").order_by("night", "pk")


def _first_orders(user: User) -> list[WorkOrder]:
    """Those that wait for their crews are the same for many people, and so are remembered apart."""
    crews = frozenset(prepared_list(_crews_of_user, [user.pk]))
    own = _loaded(prepared_list(_assigned, [user.pk]))
    return sorted({*own, *_waiting_for(crews)}, key=_urgency)[:MOST]


def _crews_of_user() -> QuerySet[Crew, int]:
    return own_crews(given_id()).values_list("pk", flat=True)


def _assigned() -> QuerySet[WorkOrder]:
    return _most_pressing(Q(assignee=given_id()))


@remembered
def _waiting_for(crews: frozenset[int]) -> list[WorkOrder]:
    return _loaded(_most_pressing(_waits_for(sorted(crews))))


def _most_pressing(which: Q) -> QuerySet[WorkOrder]:
    rank = Case(*(When(priority=each, then=rank) for rank, each in enumerate(Priority.values)))
    return open_orders().filter(which, line__retired=False).order_by(rank, "pk")[:MOST]


def _loaded(orders: Iterable[WorkOrder]) -> list[WorkOrder]:
    return with_related(orders, "line", "asset__location", "asset__line")


def _urgency(order: WorkOrder) -> tuple[int, int]:
    return order.rank, order.pk


def _not_handed_on(bookings: list[Booking]) -> list[Booking]:
    """A missed test that has been planned again is now whoever's it was planned for."""
    if not (missed := [each.asset_id for each in bookings if each.status == MISSED]):
        return bookings
    others = Booking.objects.filter(asset__in=missed).order_by("night")
    last = {(asset, code): night for asset, code, night in others.values_list("asset", "procedure", "night")}
    return [each for each in bookings if last.get((each.asset_id, each.procedure), each.night) <= each.night]
