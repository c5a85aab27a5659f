"""What changed on an asset and when, and when it was out of service. Retests are derived from these.

`assets` is a queryset, records or ids. Each function costs a fixed number of queries. Future dates are
included: compare with `records.clock.now`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import cached_property
from typing import Literal, NamedTuple, cast

from django.db.models import Q, QuerySet

from assets.models import Asset, Installation, Modification, Setting, Slot
from assets.models.settings import IN_SERVICE, in_words
from records.django_internals.subqueries import given_ids, prepared_list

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
        self._ids = [each if isinstance(each, int) else each.pk for each in assets]

    @cached_property
    def settings(self) -> dict[int, dict[str, list[Held]]]:
        found: dict[int, dict[str, list[Held]]] = defaultdict(dict)
        for asset, name, value, start, end in prepared_list(_settings, self._ids):
            found[asset].setdefault(name, []).append(Held(value, start, end))
        return found

    def outages(self, asset: int) -> list[Period]:
        return [
            (start, end) for value, start, end in self.settings[asset].get(IN_SERVICE, ()) if value == "no"
        ]

    @cached_property
    def changes(self) -> dict[int, list[AssetChange]]:
        found: dict[int, set[AssetChange]] = defaultdict(set)
        for asset, slot, at in _edges(prepared_list(_dated_equipment, self._ids)):
            found[asset].add(AssetChange(at, "bond" if slot.endswith("bond") else "module", slot))
        for asset, name, at in _edges(self._setting_spans()):
            found[asset].add(AssetChange(at, "setting", name))
        for asset, made_at, kind, title in prepared_list(_modifications, self._ids):
            if made_at:
                found[asset].add(AssetChange(made_at, cast(ChangeKind, kind or "modification"), title))
        return {asset: sorted(listed) for asset, listed in found.items()}

    def _setting_spans(self) -> Iterator[_Span]:
        for asset, settings in self.settings.items():
            for name, periods in settings.items():
                if name != IN_SERVICE:
                    yield from ((asset, name, *held) for held in periods)


def _settings() -> QuerySet[Setting, tuple[int, str, str, datetime | None, datetime | None]]:
    rows = Setting.objects.filter(asset__in=given_ids()).order_by("end")
    return rows.values_list("asset", "name", "value", "start", "end")


def _dated_equipment() -> QuerySet[Installation, _Span]:
    dated = Q(installed__isnull=False) | Q(removed__isnull=False)
    rows = Installation.objects.filter(dated, circuit__in=given_ids()).order_by()
    return rows.values_list("circuit", "slot", "unit", "installed", "removed")


def _modifications() -> QuerySet[Modification, tuple[int, datetime | None, str, str]]:
    rows = Modification.objects.filter(asset__in=given_ids()).order_by()
    return rows.values_list("asset", "made_at", "kind", "title")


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
