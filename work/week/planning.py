"""Plans a crew's tests and work orders for a person and a night, and lays out its week."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.db.models import Q
from django.utils import timezone

from assets.conditions import Condition, conditions_of
from assets.models import Asset
from maintenance.due.index import Summary
from maintenance.due.statuses import RANKS, Status
from maintenance.due.worklists import URGENCY, summaries_at
from maintenance.judging.catalog import Catalog
from maintenance.models import Crew, DueIndex
from maintenance.models.qualifications import has_lapsed
from records import clock
from records.django_internals.relations import with_related
from records.errors import Forbidden, Refused
from records.framework.resource import list_url
from records.history.acts import Act, advisory_lock
from records.jobs.notices import notify
from records.models import User
from records.roles import STAFF
from work.models import Booking, WorkOrder
from work.models.orders import open_orders
from work.week.crews import people_by_crew, supervises
from work.week.progress import CANCELLED, DONE, LATE, MISSED, PLANNED, add_progress, end_of_night
from work.week.walking import walking_order

# The most tests, and the most orders, that the week's page offers at once.
OFFERED = 200
FURTHEST = timedelta(days=366)
Test = tuple[Asset, str]


def why_not_planner(user: User | None, crew: Crew) -> str | None:
    if supervises(user, crew):
        return None
    return f"The week of {crew} is planned by its supervisor, an engineer or a manager."


def plan(
    act: Act,
    crew: Crew,
    person: User,
    night: date,
    tests: Sequence[Test] = (),
    orders: Sequence[WorkOrder] = (),
) -> list[Booking]:
    """A job that is already planned moves. One that was missed stays on record as missed."""
    act.require(*STAFF)
    if reason := why_not_planner(act.user, crew):
        raise Forbidden(reason)
    if person not in people_by_crew()[crew.pk]:
        raise Refused(f"{person} is not in {crew}.", field="person")
    if not (tests or orders):
        raise Refused("Choose the tests or work orders to plan.")
    if night > clock.today() + FURTHEST:
        raise Refused("Work is planned at most a year ahead.", field="night")
    advisory_lock("planning")
    new = [*_of_tests(tests), *map(_of_order, orders)]
    if any(end_of_night(night, each.zone) < timezone.now() for each in new):
        raise Refused("That night is over. Choose tonight or a later one.", field="night")
    _drop_earlier_plans(act, new)
    for each in new:
        each.crew, each.person, each.night = crew, person, night
    Booking.objects.bulk_create(new)
    WorkOrder.objects.filter(pk__in=[order.pk for order in orders]).update(
        assignee=person, crew=crew, outside_assignee=""
    )
    for procedure in sorted({procedure for _, procedure in tests}):
        if has_lapsed(person, procedure, night):
            act.notes.append(f"The qualification of {person} for {procedure} will have lapsed by then.")
    if person != act.user:
        text = f"Planned for you on the night of {night}: {new[0]}"
        more = f", and {len(new) - 1:,} more." if new[1:] else "."
        notify([person], f"planned {new[0].pk}", f"{text}{more}", list_url("my-work"))
    return new


def _of_tests(tests: Sequence[Test]) -> list[Booking]:
    current = Catalog().current
    for asset, procedure in tests:
        if procedure not in current or asset.kind not in current[procedure].kinds:
            raise Refused(f"{procedure} is not a procedure for {asset}.", field="procedure")
    return [Booking(line=asset.line, asset=asset, procedure=code) for asset, code in dict.fromkeys(tests)]


def _of_order(order: WorkOrder) -> Booking:
    if order.closed_at:
        raise Refused(f"{order.code} is closed.", field="order")
    return Booking(line=order.line, asset=order.asset, order=order)


def _job(booking: Booking) -> tuple[int | None, str]:
    return (booking.order_id, "") if booking.order_id else (booking.asset_id, booking.procedure)


def _drop_earlier_plans(act: Act, new: Sequence[Booking]) -> None:
    jobs = set(map(_job, new))
    same = Q(asset__in=[each.asset_id for each in new]) | Q(order__in=[each.order_id for each in new])
    ahead = Booking.objects.filter(same, night__gte=clock.today() - timedelta(2)).select_related("crew")
    earlier = [each for each in ahead if _job(each) in jobs]
    add_progress(earlier)
    moved = [each for each in earlier if each.status == PLANNED]
    for each in moved:
        if not supervises(act.user, each.crew):
            raise Forbidden(f"{each} is already planned for {each.crew}, on the night of {each.night}.")
    Booking.objects.filter(pk__in=[each.pk for each in moved]).update(retired=True)


def unplan(act: Act, booking: Booking) -> None:
    act.require(*STAFF)
    if reason := why_not_planner(act.user, booking.crew):
        raise Forbidden(reason)
    add_progress([booking])
    if booking.status != PLANNED:
        raise Refused("A job that is done, or whose night is over, stays in the plan as a record.")
    booking.retired = True
    booking.save()
    if booking.order_id:
        WorkOrder.objects.filter(pk=booking.order_id, assignee=booking.person).update(assignee=None)


@dataclass
class Week:
    """A crew's seven nights from a Monday."""

    crew: Crew
    monday: date

    @classmethod
    def of(cls, crew: Crew, day: date) -> "Week":
        return cls(crew, day - timedelta(day.weekday()))

    @property
    def nights(self) -> list[date]:
        return [self.monday + timedelta(days) for days in range(7)]

    @cached_property
    def bookings(self) -> list[Booking]:
        """In walking order."""
        own = Booking.objects.filter(crew=self.crew, night__in=self.nights)
        bookings = list(own.select_related("person", "asset__location", "asset__line"))
        add_progress(bookings)
        places = walking_order(each.asset for each in bookings if each.asset)
        return sorted(bookings, key=lambda each: (each.night, places.get(each.asset_id or 0, len(places))))

    @property
    def totals(self) -> dict[str, int]:
        counts = Counter(each.status for each in self.bookings)
        return {
            "planned": len(self.bookings) - counts[CANCELLED],
            "done": counts[DONE] + counts[LATE],
            "done_late": counts[LATE],
            "missed": counts[MISSED],
            "to_do": counts[PLANNED],
        }

    @cached_property
    def _spoken_for(self) -> set[tuple[int | None, str]]:
        ahead = list(Booking.objects.filter(night__gte=clock.today() - timedelta(2)))
        add_progress(ahead)
        return {_job(each) for each in ahead if each.status == PLANNED}

    @cached_property
    def unplanned_orders(self) -> list[WorkOrder]:
        in_our_rooms = Asset.everything.filter(location__in=list(self.crew.locations.all()))
        ours = Q(crew=self.crew) | Q(crew=None, asset__in=in_our_rooms)
        orders = with_related(open_orders().filter(ours), "line", "asset")
        waiting = [order for order in orders if (order.pk, "") not in self._spoken_for]
        return sorted(waiting, key=lambda order: (order.rank, order.pk))

    @cached_property
    def unplanned_tests(self) -> list[Summary]:
        """Those that are failed, late or due by the end of the following week, most urgent first."""
        pressing = Q(rank__lt=RANKS[Status.DUE_SOON]) | Q(due__lte=self.nights[-1] + timedelta(7))
        rows = DueIndex.objects.filter(pressing, asset__location__in=self.crew.locations.all())
        rows = rows.exclude(rank=RANKS[Status.OUT_OF_SERVICE]).order_by(*URGENCY)
        due = summaries_at(list(rows[: OFFERED + len(self._spoken_for)]))
        return [
            row
            for row in due
            if self._spoken_for.isdisjoint({(row.asset.pk, row.procedure), (row.asset.pk, row.next_test)})
        ][:OFFERED]

    def conditions(self) -> dict[int, Condition]:
        named = [each.asset for each in self.bookings] + [
            order.asset for order in self.unplanned_orders[:OFFERED]
        ]
        assets = {
            asset.pk: asset for asset in (*named, *(row.asset for row in self.unplanned_tests)) if asset
        }
        return conditions_of(assets.values())
