"""What changed on an asset and when, and when it was out of service. Retests are derived from these.

`assets` is anything that `asset__in` takes: a queryset, records or ids. Each function costs a fixed number of
queries. Future dates are included: compare with `records.clock.now`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import Any, Literal, NamedTuple

from django.db.models import Q

from assets.models import Installation, Modification, Setting, Slot
from assets.models.settings import IN_SERVICE

ChangeKind = Literal["bond", "module", "setting", "modification"]
Period = tuple[datetime | None, datetime | None]


class AssetChange(NamedTuple):
    """`name` is the slot, the setting or the modification's title."""

    at: datetime
    kind: ChangeKind
    name: str

    def __str__(self) -> str:
        if self.kind == "modification":
            return f"Modified: {self.name}"
        return f"{self.name if self.kind == 'setting' else Slot(self.name).label} changed"


def changes(assets: Any, since: datetime | None = None) -> dict[int, list[AssetChange]]:
    """By asset id, oldest first. A shared bond's change is listed under both of its circuits."""
    found: dict[int, set[AssetChange]] = defaultdict(set)
    equipment = Installation.objects.filter(_touching("installed", "removed", since), circuit__in=assets)
    for asset, slot, at in _edges(equipment.values_list("circuit", "slot", "unit", "installed", "removed")):
        found[asset].add(AssetChange(at, "bond" if slot.endswith("bond") else "module", slot))
    settings = Setting.objects.filter(_touching("start", "end", since), asset__in=assets).exclude(
        name=IN_SERVICE
    )
    for asset, name, at in _edges(settings.values_list("asset", "name", "value", "start", "end")):
        found[asset].add(AssetChange(at, "setting", name))
    modifications = Modification.objects.filter(asset__in=assets, made_at__isnull=False)
    for asset, title, made_at in modifications.order_by().values_list("asset", "title", "made_at"):
        if made_at:
            found[asset].add(AssetChange(made_at, "modification", title))
    return {
        asset: sorted(change for change in listed if since is None or change.at >= since)
        for asset, listed in found.items()
    }


def out_of_service(assets: Any) -> dict[int, list[Period]]:
    """By asset id, the half-open periods in which `in_service` was "no", oldest first."""
    periods: dict[int, list[Period]] = defaultdict(list)
    rows = Setting.objects.filter(asset__in=assets, name=IN_SERVICE, value="no").order_by("end")
    for asset, start, end in rows.values_list("asset", "start", "end"):
        periods[asset].append((start, end))
    return dict(periods)


def _touching(start: str, end: str, since: datetime | None) -> Q:
    if since:
        return Q(**{f"{start}__gte": since}) | Q(**{f"{end}__gte": since})
    return Q(**{f"{start}__isnull": False}) | Q(**{f"{end}__isnull": False})


def _edges(rows: Any) -> Iterator[tuple[int, str, datetime]]:
    """Where a period starts or ends, other than where it runs on with the same unit or value."""
    balance: Counter[tuple[int, str, Any, datetime | None]] = Counter()
    for asset, name, value, start, end in rows.order_by():
        balance[asset, name, value, start] += 1
        balance[asset, name, value, end] -= 1
    return ((asset, name, at) for (asset, name, _, at), count in balance.items() if count and at)
