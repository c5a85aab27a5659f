"""What someone must know of an asset before touching it. A phone keeps these for use with no connection."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Q

from assets.changes import AssetChange, changes
from assets.conditions import Condition, conditions_of
from assets.models import Asset
from records import clock
from records.django_internals.relations import with_related
from records.django_internals.subqueries import among
from work.models import Alert, AlertItem, WorkOrder
from work.models.orders import open_orders
from work.protection import Failed, failed_circuits


@dataclass(frozen=True)
class Briefing:
    """`alerts` are those whose cause here still stands. `failed` is a failure that no test has cleared."""

    asset: Asset
    condition: Condition
    orders: list[WorkOrder]
    alerts: list[Alert]
    failed: Failed | None
    last_change: AssetChange | None


def briefings(assets: Sequence[Asset]) -> dict[int, Briefing]:
    """By id, as of the clock, in a fixed number of queries."""
    ids, now = among(asset.pk for asset in assets), clock.now()
    orders: dict[int | None, list[WorkOrder]] = defaultdict(list)
    alerts: dict[int | None, list[Alert]] = defaultdict(list)
    for order in with_related(open_orders().filter(asset__in=ids).order_by("pk"), "line", "crew", "assignee"):
        orders[order.asset_id].append(order)
    standing = AlertItem.objects.filter(Q(ended_at=None) | Q(ended_at__gt=now), alert__raised_at__lte=now)
    for item in with_related(standing.filter(asset__in=ids), "alert__line", "alert__acknowledged_by"):
        if item.alert not in alerts[item.asset_id]:
            alerts[item.asset_id].append(item.alert)
    failed = {each.circuit.pk: each for each in failed_circuits([asset.pk for asset in assets])}
    conditions, changed = conditions_of(assets), changes([asset.pk for asset in assets])
    return {
        asset.pk: Briefing(
            asset,
            conditions[asset.pk],
            sorted(orders[asset.pk], key=lambda order: order.rank),
            alerts[asset.pk],
            failed.get(asset.pk),
            max((change for change in changed.get(asset.pk, ()) if change.at <= now), default=None),
        )
        for asset in assets
    }
