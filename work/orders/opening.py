"""Opens work orders: by hand, and for trouble that someone reports."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from uuid import UUID

from django.db.models import BigIntegerField, Max
from django.db.models.functions import Cast, Substr
from django.urls import reverse
from django.utils import timezone

from assets.models import Asset
from records import clock
from records.errors import Refused
from records.history.acts import Act, advisory_lock
from records.jobs.notices import notify
from records.models import User
from records.roles import STAFF, Role
from work.alerts.raising import raise_alerts
from work.models import AlertItem, Priority, Symptom, TroubleReport, WorkOrder
from work.models.alerts import Topic
from work.models.orders import open_orders
from work.week.crews import crews_of, people_by_crew

REPORTERS = (*STAFF, Role.ADMINISTRATOR)
PREFIX = "W-"


def lock_orders() -> None:
    """Orders and findings change each other, so they share one lock."""
    advisory_lock("findings")


def next_number() -> int:
    lock_orders()
    numbered = WorkOrder.everything.filter(code__regex=rf"^{PREFIX}[0-9]{{1,15}}$")
    last = numbered.aggregate(last=Max(Cast(Substr("code", len(PREFIX) + 1), BigIntegerField())))["last"]
    return (last or 0) + 1


def open_all(act: Act, orders: Sequence[WorkOrder]) -> None:
    """Number them, give each to the crew of its room, and store them. Urgent work is due today."""
    if not orders:
        return
    crews = crews_of(order.asset for order in orders)
    for number, order in enumerate(orders, next_number()):
        order.code, order.title = f"{PREFIX}{number}", order.title[:300]
        order.crew_id = order.crew_id or crews.get(order.asset_id or 0)
        order.due = order.due or clock.today(order.zone)
        order.opened_by = act.user
    WorkOrder.objects.bulk_create(orders, 2000)


def tell_owners(act: Act, orders: Sequence[WorkOrder], occasion: str = "opened") -> None:
    """Each assignee, or else each member of the crew, gets one notice however many orders there are."""
    if not orders:
        return
    people = people_by_crew()
    theirs: dict[User, list[WorkOrder]] = defaultdict(list)
    for order in orders:
        for user in [order.assignee] if order.assignee else people[order.crew_id]:
            if user != act.user:
                theirs[user].append(order)
    for user, (first, *others) in theirs.items():
        key = f"work order {first.pk} {occasion}"
        if others:
            notify([user], key, f"You have {len(others) + 1:,} new work orders.", reverse("my-work"))
        else:
            notify([user], key, f"Work order {first} ({first.line}).", first.get_absolute_url())


def open_by_hand(act: Act, order: WorkOrder) -> WorkOrder:
    act.require(*STAFF)
    open_all(act, [order])
    tell_owners(act, [order])
    return order


def report_trouble(
    act: Act,
    asset: Asset,
    symptom: Symptom,
    note: str = "",
    seen_at: datetime | None = None,
    key: UUID | None = None,
) -> TroubleReport:
    """It joins the asset's open order for that symptom, or opens one. The same `key` is stored once."""
    act.require(*REPORTERS)
    lock_orders()
    if key and (sent := TroubleReport.objects.filter(key=key).first()):
        if (sent.asset_id, sent.symptom_id, sent.note) != (asset.pk, symptom.pk, note):
            raise Refused(f"It was already received, as “{sent}”, with other values.", field="key")
        return sent
    if seen_at and seen_at > timezone.now():
        raise Refused("Trouble cannot be dated in the future.", field="seen_at")
    order = open_orders().filter(asset=asset, reports__symptom=symptom).first()
    if order:
        act.notes.append(f"Work order {order.code} was already open for this, and has your report now.")
    else:
        order = _order_for(act, asset, symptom, note)
    return TroubleReport.objects.create(
        asset=asset,
        symptom=symptom,
        note=note,
        seen_at=seen_at or timezone.now(),
        reported_by=act.user,
        order=order,
        key=key,
    )


def _order_for(act: Act, asset: Asset, symptom: Symptom, note: str) -> WorkOrder:
    order = WorkOrder(
        line=asset.line,
        asset=asset,
        title=f"{symptom} on {asset}",
        description=note,
        origin=WorkOrder.Origin.TROUBLE,
        priority=Priority.UNSAFE if symptom.unsafe else Priority.ROUTINE,
    )
    open_all(act, [order])
    act.notes.append(f"Work order {order.code} is open.")
    if symptom.unsafe:
        text = f"Reported: {order.title} ({asset.line}). {note}".strip()
        item = AlertItem(key=f"work order {order.pk}", text=text, asset=asset, order=order)
        raise_alerts(act, Topic.UNSAFE, [item])
    else:
        tell_owners(act, [order])
    return order
