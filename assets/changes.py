"""What changed on an asset and when, and when it was out of service. Retests are derived from these.

`assets` is anything that `asset__in` takes: a queryset, records or ids. Each function costs a fixed number of
queries. Future dates are included: compare with `records.clock.now`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import cached_property
from typing import Literal, NamedTuple, cast

from django.db.models import Q, QuerySet

from assets.models import Asset, Installation, Modification, Setting, Slot
from assets.models.settings import IN_SERVICE, in_words

ChangeKind = Literal["bond", "module", "setting", "modification", "return"]
Period = tuple[datetime | None, datetime | None]
Assets = QuerySet[Asset] | Iterable[Asset] | Iterable[int]
# An asset's id, a slot or a setting's name, the unit or value, and the period's start and end.
_Span = tuple[int, str, int | str, datetime | None, datetime | None]


class AssetChange(NamedTuple):
    """`name` is the slot, the setting or the modification's title."""

    at: datetime
    kind: ChangeKind
    name: str

    def __str__(self) -> str:
        if self.kind == "modification":
            return f"Modified: {self.name}"
        if self.name in Slot.values:
            return f"{Slot(self.name).label} changed"
        return self.name if " " in self.name else f"{in_words(self.name)} changed"


class Held(NamedTuple):
    """A setting's value for a period."""

    value: str
    start: datetime | None
    end: datetime | None


class Histories:
    """The settings, changes and outages of some assets, by id. Each table is read once, on first use."""

    def __init__(self, assets: Assets) -> None:
        self._assets = assets

    @cached_property
    def settings(self) -> dict[int, dict[str, list[Held]]]:
        found: dict[int, dict[str, list[Held]]] = defaultdict(dict)
        rows = Setting.objects.filter(asset__in=self._assets).order_by("end")
        for asset, name, value, start, end in rows.values_list("asset", "name", "value", "start", "end"):
            found[asset].setdefault(name, []).append(Held(value, start, end))
        return found

    def outages(self, asset: int) -> list[Period]:
        return [
            (start, end) for value, start, end in self.settings[asset].get(IN_SERVICE, ()) if value == "no"
        ]

    @cached_property
    def changes(self) -> dict[int, list[AssetChange]]:
        found: dict[int, set[AssetChange]] = defaultdict(set)
        dated = Q(installed__isnull=False) | Q(removed__isnull=False)
        equipment = Installation.objects.filter(dated, circuit__in=self._assets).order_by()
        for asset, slot, at in _edges(
            equipment.values_list("circuit", "slot", "unit", "installed", "removed")
        ):
            found[asset].add(AssetChange(at, "bond" if slot.endswith("bond") else "module", slot))
        for asset, name, at in _edges(self._setting_spans()):
            found[asset].add(AssetChange(at, "setting", name))
        modifications = Modification.objects.filter(asset__in=self._assets).order_by()
        for asset, made_at, kind, title in modifications.values_list("asset", "made_at", "kind", "title"):
            if made_at:
                found[asset].add(AssetChange(made_at, cast(ChangeKind, kind or "modification"), title))
        return {asset: sorted(listed) for asset, listed in found.items()}

    def _setting_spans(self) -> Iterator[_Span]:
        for asset, settings in self.settings.items():
            for name, periods in settings.items():
                if name != IN_SERVICE:
                    yield from ((asset, name, *held) for held in periods)


def changes(assets: Assets, since: datetime | None = None) -> dict[int, list[AssetChange]]:
    """By asset id, oldest first. A shared bond's change is listed under both of its circuits."""
    return {
        asset: [change for change in listed if since is None or change.at >= since]
        for asset, listed in Histories(assets).changes.items()
    }


def out_of_service(assets: Assets) -> dict[int, list[Period]]:
    """By asset id, the half-open periods in which `in_service` was "no", oldest first."""
    periods: dict[int, list[Period]] = defaultdict(list)
    rows = Setting.objects.filter(asset__in=assets, name=IN_SERVICE, value="no").order_by("end")
    for asset, start, end in rows.values_list("asset", "start", "end"):
        periods[asset].append((start, end))
    return dict(periods)


def _edges(spans: Iterable[_Span]) -> Iterator[tuple[int, str, datetime]]:
    """Where a period starts or ends, other than where it runs on with the same unit or value."""
    balance: Counter[tuple[int, str, int | str, datetime | None]] = Counter()
    for asset, name, value, start, end in spans:
        balance[asset, name, value, start] += 1
        balance[asset, name, value, end] -= 1
    return ((asset, name, at) for (asset, name, _, at), count in balance.items() if count and at)
