"""Limits that nobody publishes. Each has a default and a reason, and an agency may sign for its own value."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils import timezone

from assets.models import LimitSetting, Line
from records import clock
from records.discovery import discover
from records.django_internals.subqueries import prepared_list
from records.errors import Refused
from records.evidence.snapshots import Input
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.roles import Role


@dataclass(frozen=True, kw_only=True)
class Limit:
    """An agency's value must lie from `least` to `most`."""

    name: str
    label: str
    default: float
    unit: str
    reason: str
    least: float = 0
    most: float = 1_000_000

    def on(self, line: Line | None) -> float:
        """The value in force on a line, as of the clock. It takes one query."""
        return self.on_each([line.pk if line else None]).popitem()[1]

    def on_each(self, lines: Iterable[int | None]) -> dict[int | None, float]:
        """The value on each of these lines, by id, in one query. A line's own outranks the agency's."""
        latest = dict(prepared_list(_approved_values, None, self.name))
        agency = latest.get(None, self.default)
        return {line: latest.get(line, agency) for line in lines}

    @property
    def pin(self) -> Input:
        """Among a result's inputs, this makes it stale when another value is approved."""
        key = zlib.crc32(self.name.encode())
        return Input(LimitSetting._meta.db_table, "pin_key", key, f"limit “{self.label}”", {})

    def in_words(self, value: float) -> str:
        return f"{value:,.10g} {self.unit}".strip()

    def refuse_if_out_of_range(self, value: float) -> None:
        if not self.least <= value <= self.most:
            raise Refused(
                f"“{self.label}” must be from {self.least:,.10g} to {self.in_words(self.most)}.",
                field="value",
            )


def _approved_values(name: str) -> QuerySet[LimitSetting, tuple[int | None, float]]:
    approved = LimitSetting.objects.filter(name=name, approved_at__isnull=False)
    if clock.is_past():
        approved = approved.filter(approved_at__lte=clock.now())
    return approved.order_by("approved_at", "pk").values_list("line", "value")


_limits: dict[str, Limit] = {}


def declare_limit(limit: Limit) -> Limit:
    """Declare it in the app's `rules`, or in a module that they import."""
    _limits[limit.name] = limit
    return limit


def limits() -> dict[str, Limit]:
    discover("rules")
    return _limits


def approve(act: Act, setting: LimitSetting) -> None:
    act.require(Role.SAFETY)
    if setting.approved_at:
        raise Refused("This value is already approved.")
    if setting.name not in limits():
        raise Refused(f"Railcase has no limit named “{setting.name}”.")
    limit = limits()[setting.name]
    limit.refuse_if_out_of_range(setting.value)
    sign(act, setting, "Approved", authors=authors_of(setting))
    setting.approved_at, setting.pin_key = timezone.now(), limit.pin.key
    setting.save()
