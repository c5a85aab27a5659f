"""Work orders and alerts: what people have done about bad news."""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import Q, QuerySet

from assets.models import Asset
from assets.models.periods import moment
from dossiers.content import words
from dossiers.content.gathering.stories import Happening
from dossiers.document.casework import AlertEntry, OrderEntry
from dossiers.document.whole import Document
from dossiers.scope import Scope
from hazards.models import Finding
from records import clock
from records.framework.display import plain
from work.models import Alert, Priority, WorkOrder
from work.models.alerts import alerts_by_then, is_unanswered
from work.models.orders import is_open, orders_by_then
from work.protection import failed_circuits

# A story tells no more than this many of an asset's newest orders, and of its newest alerts.
MOST_TOLD = 2


def gather(data: Document, scope: Scope, findings: QuerySet[Finding]) -> None:
    """Those that are open, and those of the period that closed or had to be escalated."""
    orders, alerts = orders_by_then().filter(line=scope.line), alerts_by_then().filter(line=scope.line)
    if scope.hazard or scope.asset:
        assets = [scope.asset] if scope.asset else []
        orders = orders.filter(Q(finding__in=findings) | Q(asset__in=assets))
        alerts = alerts.filter(Q(items__finding__in=findings) | Q(items__asset__in=assets)).distinct()
    escalated = Q(escalated_at__lte=clock.now())
    if since := scope.period(clock.today(scope.line.zone))[0]:
        start = moment(since, scope.line.zone)
        orders, escalated = (
            orders.filter(is_open() | Q(closed_at__gte=start)),
            escalated & Q(raised_at__gte=start),
        )
    related = ("line", "asset", "crew", "assignee", "cause", "remedy")
    listed = sorted(orders.exclude(priority=Priority.PLANNED).prefetch_related(*related), key=_pressing)
    data["orders"] = [_order(each) for each in listed]
    unheard = alerts.filter(is_unanswered() | escalated).prefetch_related(
        "line", "acknowledged_by", "tellings__user"
    )
    data["alerts"] = [_alert(each) for each in unheard]


def happenings(asset: Asset) -> Iterator[Happening]:
    """For an asset's story."""
    for order in orders_by_then().filter(asset=asset).exclude(priority=Priority.PLANNED)[:MOST_TOLD]:
        because = f" on finding {Finding(pk=order.finding_id).code}" if order.finding_id else ""
        yield Happening(order.opened_at, f"work order {order.code} was opened{because}")
        if order.closed_at and order.status == WorkOrder.Status.DONE:
            outcome = f"cause: {str(order.cause).lower()}, remedy: {str(order.remedy).lower()}"
            yield Happening(order.closed_at, f"{order.code} was closed ({outcome})")
    for alert in alerts_by_then().filter(items__asset=asset).distinct()[:MOST_TOLD]:
        yield Happening(
            alert.raised_at, f"alert {alert.code} went to {_told(alert, at_once=True) or 'nobody'}"
        )
        if escalated := _by_now(alert.escalated_at):
            to = f" to {names}" if (names := _told(alert, at_once=False)) else ""
            yield Happening(escalated, f"nobody acknowledged {alert.code}, so it was escalated{to}")
        if acknowledged := _by_now(alert.acknowledged_at):
            yield Happening(acknowledged, f"{alert.acknowledged_by} acknowledged {alert.code}")


def protection(asset: Asset) -> list[str]:
    """What was done to protect a circuit that failed a test."""
    return [each.in_words for each in failed_circuits([asset.pk])]


def _pressing(order: WorkOrder) -> tuple[bool, int, int]:
    return order.status != WorkOrder.Status.OPEN, order.rank, order.pk


def _by_now(at: datetime | None) -> datetime | None:
    return at if at and at <= clock.now() else None


def _told(alert: Alert, *, at_once: bool) -> str:
    tellings = [each for each in alert.tellings.all() if (each.minutes == 0) == at_once and _by_now(each.at)]
    return words.some(list(dict.fromkeys(str(each.user) for each in tellings)), 2)


def _order(order: WorkOrder) -> OrderEntry:
    is_done = order.status == WorkOrder.Status.DONE
    is_late = order.status == WorkOrder.Status.OPEN and order.due and order.due < clock.today(order.zone)
    return OrderEntry(
        order=order.code,
        title=order.title,
        asset=order.asset.code if order.asset else "",
        finding=Finding(pk=order.finding_id).code if order.finding_id else "",
        priority=order.priority,
        status="overdue" if is_late else order.status,
        opened=plain(order.opened_at, order.zone),
        owner=str(order.assignee or order.outside_assignee or order.crew or ""),
        due=plain(order.due),
        closed=plain(_by_now(order.closed_at), order.zone),
        cause=plain(order.cause) if is_done else "",
        remedy=plain(order.remedy) if is_done else "",
    )


def _alert(alert: Alert) -> AlertEntry:
    acknowledged = _by_now(alert.acknowledged_at)
    return AlertEntry(
        alert=alert.code,
        title=alert.title,
        status=alert.status,
        raised=plain(alert.raised_at, alert.zone),
        told=_told(alert, at_once=True),
        escalated=plain(_by_now(alert.escalated_at), alert.zone),
        escalated_to=_told(alert, at_once=False),
        acknowledged=plain(acknowledged, alert.zone),
        acknowledged_by=plain(alert.acknowledged_by) if acknowledged else "",
    )
