"""The findings that work orders raise, and what open work says of an asset's condition."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta

from django.db.models import Q, QuerySet
from django.utils import timezone

from assets.conditions import Level, Reason
from assets.limits import Limit, declare_limit
from assets.models import Asset, Kind
from assets.models.periods import moment
from hazards.findings import Outcome
from occupancy.repairs import tests_of
from records import clock
from records.django_internals.subqueries import among, given_ids, prepared_list
from records.evidence.snapshots import Result, all_of
from records.evidence.terms import Size
from records.remembering import may_name
from work.models import Priority, TroubleReport, WorkOrder
from work.models.orders import URGENT, is_open, orders_by_then

URGENT_DAYS = declare_limit(
    Limit(
        name="urgent_order_days",
        label="Time for an unsafe or restrictive work order",
        default=3,
        unit="days",
        reason="It covers a weekend. At Fort Totten, the order had been open five days at the collision.",
        least=1,
        most=90,
    )
)
ROUTINE_DAYS = declare_limit(
    Limit(
        name="routine_order_days",
        label="Time for any other work order",
        default=30,
        unit="days",
        reason="A month leaves time to get parts and track access.",
        least=1,
        most=730,
    )
)
REPEATS = declare_limit(
    Limit(
        name="repeat_trouble_count",
        label="Trouble that counts as repeated",
        default=3,
        unit="times",
        reason="Twice may be one fault seen by two people. A third time suggests that it was not found.",
        least=2,
        most=50,
    )
)
REPEAT_DAYS = declare_limit(
    Limit(
        name="repeat_trouble_days",
        label="Period for repeat trouble",
        default=90,
        unit="days",
        reason="It is about one interval between a track circuit's routine tests.",
        least=1,
        most=730,
    )
)


def last_moments(orders: Sequence[WorkOrder]) -> dict[int, datetime]:
    """When each has been open too long, by id. A due date extends only work that is not urgent."""
    lines = {order.line_id for order in orders}
    urgent, routine = URGENT_DAYS.on_each(lines), ROUTINE_DAYS.on_each(lines)
    found = {}
    for order in orders:
        if order.priority in URGENT:
            found[order.pk] = order.opened_at + timedelta(urgent[order.line_id])
            continue
        found[order.pk] = order.opened_at + timedelta(routine[order.line_id])
        if order.due:
            found[order.pk] = max(
                found[order.pk], moment(min(order.due, date(9000, 1, 1)) + timedelta(1), order.zone)
            )
    return found


def open_too_long(ids: set[int]) -> Iterator[Outcome]:
    orders = list(WorkOrder.everything.filter(pk__in=among(ids)).select_related("line"))
    limits, now = last_moments(orders), timezone.now()
    for order in orders:
        limit = limits[order.pk]
        last_day = limit.astimezone(order.zone).date()
        if order.retired:
            result = Result(True, f"{order.code} is no longer on record.", [order], withdrawn=True)
        elif order.closed_at:
            day = order.closed_at.astimezone(order.zone).date()
            result = Result(True, f"{order.code} was closed on {day}.", [order], since=order.closed_at)
        elif now < limit:
            result = Result(True, f"{order.code} is in time until {last_day}.", [order], expires_at=limit)
        else:
            day = order.opened_at.astimezone(order.zone).date()
            summary = f"{order} has been open since {day}. Its time ran out on {last_day}."
            result = Result(False, summary, [order], source=order, since=limit)
        yield Outcome(order, result)


def set_checks(ids: Iterable[int]) -> None:
    """Note when each of these orders must be looked at again."""
    orders = list(WorkOrder.everything.filter(pk__in=among(ids)).select_related("line"))
    limits, now, moved = last_moments(orders), timezone.now(), []
    for order in orders:
        waits = not (order.closed_at or order.retired) and limits[order.pk] > now
        if (check_at := limits[order.pk] if waits else None) != order.check_at:
            order.check_at = check_at
            moved.append(order)
    WorkOrder.everything.bulk_update(moved, ["check_at"], 500)


def repeat_trouble(ids: set[int]) -> Iterator[Outcome]:
    assets = list(Asset.objects.filter(pk__in=among(ids)).select_related("line"))
    lines = {asset.line_id for asset in assets}
    counts, periods = REPEATS.on_each(lines), REPEAT_DAYS.on_each(lines)
    orders: dict[int | None, list[WorkOrder]] = defaultdict(list)
    for order in WorkOrder.objects.filter(asset__in=among(ids)).select_related("line", "cause", "finding"):
        orders[order.asset_id].append(order)
    reports = defaultdict(list)
    for report in TroubleReport.objects.filter(asset__in=among(ids), order__cancelled=False):
        reports[report.asset_id].append(report.seen_at)
    for asset in assets:
        times = sorted([*reports[asset.pk], *_other_trouble(orders[asset.pk])])
        yield Outcome(
            asset, _repeats(asset, times, orders[asset.pk], counts[asset.line_id], periods[asset.line_id])
        )


def _other_trouble(orders: Sequence[WorkOrder]) -> Iterator[datetime]:
    """Orders with no trouble report. All of an asset's own checks that fail on one day count once."""
    failures = {}
    for order in orders:
        if order.cancelled or order.priority == Priority.PLANNED:
            continue
        if order.origin == WorkOrder.Origin.ENTERED:
            yield order.opened_at
        elif order.origin == WorkOrder.Origin.FAILURE and order.finding and order.finding.asset_id:
            failures[order.opened_at.astimezone(order.zone).date()] = order.opened_at
    yield from failures.values()


def _repeats(
    asset: Asset, times: list[datetime], orders: Sequence[WorkOrder], count: float, days: float
) -> Result:
    inputs = [all_of(WorkOrder, asset=asset), all_of(TroubleReport, asset=asset)]
    period = timedelta(days)
    start = timezone.now() - period
    recent = [at for at in times if at > start]
    summary = f"Trouble on {asset} in the last {days:g} days: {len(recent):,}. The limit is {count:g}."
    if len(recent) < count:
        return Result(True, summary, inputs)
    closed = [order for order in orders if order.closed_at and order.closed_at > start]
    if unfound := sum(1 for order in closed if order.cause and order.cause.no_fault):
        summary += f" Orders closed with no fault found: {unfound:,}."
    size = Size(len(recent), "times")
    return Result(
        False, summary, inputs, size=size, since=recent[int(count) - 1], expires_at=recent[0] + period
    )


def open_work(assets: Sequence[Asset]) -> Iterator[Reason]:
    """An order that stands for a finding adds nothing to the finding's own level."""
    if not may_name(WorkOrder, "asset", (each.pk for each in assets)):
        return
    closed = []
    for order in prepared_list(_open_or_reported_unsafe, (each.pk for each in assets)):
        if order.status != WorkOrder.Status.OPEN:
            closed.append(order)
            continue
        level = Level.ATTENTION
        if not order.finding_id and order.priority in URGENT:
            level = Level.UNSAFE if order.priority == Priority.UNSAFE else Level.RESTRICTED
        since = min(order.opened_at.astimezone(order.zone).date(), clock.today(order.zone))
        text = f"Work order {order.code} has been open since {since}: {order.title.rstrip('.')}."
        yield Reason(order.asset_id or 0, level, text, order.get_absolute_url())
    if closed:
        yield from _untested_since(closed, assets)


def _open_or_reported_unsafe() -> QuerySet[WorkOrder]:
    reported_unsafe = Q(priority=Priority.UNSAFE, finding=None, cancelled=False, asset__kind=Kind.CIRCUIT)
    return orders_by_then().filter(is_open() | reported_unsafe, asset__in=given_ids()).select_related("line")


def _untested_since(closed: Sequence[WorkOrder], assets: Sequence[Asset]) -> Iterator[Reason]:
    """Closing an order is one person's word. Only a shunt test shows that the circuit detects trains."""
    circuits = {order.asset_id for order in closed}
    tests = tests_of([asset for asset in assets if asset.pk in circuits])
    reports = TroubleReport.objects.filter(order__in=among(order.pk for order in closed))
    last_seen = dict(reports.order_by("seen_at").values_list("order", "seen_at"))
    for order in closed:
        shunting = tests[order.asset_id or 0].adjusting
        passed = shunting.series.last_passed if shunting else None
        if passed and passed.performed >= last_seen.get(order.pk, order.opened_at):
            continue
        text = (
            f"Unsafe work order {order.code} is closed, but no shunt test has passed since the trouble: "
            f"{order.title.rstrip('.')}."
        )
        yield Reason(order.asset_id or 0, Level.ATTENTION, text, order.get_absolute_url())
