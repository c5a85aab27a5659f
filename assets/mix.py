"""Whose equipment a circuit holds. A mix calls for an assessment; it is never taken as a fault's cause."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import pairwise

from django.db.models import QuerySet

from assets.manufacturers import is_unknown
from assets.models import Asset, Installation, Line, Slot
from assets.models.periods import covering, holds
from records import clock
from records.django_internals.relations import naming
from records.django_internals.subqueries import given, given_ids, prepared_list

Makers = dict[str, str | None]


@dataclass(frozen=True)
class Configuration:
    """The maker in each filled slot; None where the unit's maker is not known."""

    makers: Makers

    @property
    def manufacturers(self) -> list[str]:
        return sorted({maker for maker in self.makers.values() if maker})

    @property
    def unknown_slots(self) -> list[Slot]:
        return [slot for slot in Slot if not self.makers.get(slot)]

    @property
    def mixed(self) -> bool | None:
        if len(self.manufacturers) > 1:
            return True
        return None if self.unknown_slots else False

    @property
    def status(self) -> str:
        return {True: "mixed", False: "single_make", None: "unknown"}[self.mixed]

    def of(self, kind: str) -> set[str]:
        """The makers of its bonds, or of its modules."""
        return {maker for slot, maker in self.makers.items() if maker and slot.endswith(kind)}

    def __str__(self) -> str:
        if self.mixed:
            kinds = [kind for kind in ("bond", "module") if self.of(kind)]
            return "Mixed: " + " with ".join(f"{' and '.join(sorted(self.of(k)))} {k}s" for k in kinds)
        if self.mixed is False:
            return f"All {self.manufacturers[0]}"
        if not self.makers:
            return "Unknown: no equipment is recorded"
        return "Unknown: no maker for the " + ", ".join(slot.label.lower() for slot in self.unknown_slots)


@dataclass(frozen=True)
class Era:
    """A half-open period in which no slot changed its maker."""

    start: datetime | None
    end: datetime | None
    configuration: Configuration


def configurations(line: Line, circuits: Collection[int] | None = None) -> dict[int, Configuration]:
    """By circuit id, as of the clock, in one query. A circuit with no equipment reads as unknown."""
    now = clock.now(line.zone)
    if circuits is None:
        rows = prepared_list(_makers, [line.pk], "circuit__line", also=[now])
    else:
        rows = prepared_list(_makers, circuits, "circuit", also=[now])
    found: dict[int, Configuration] = defaultdict(lambda: Configuration({}))
    for circuit, slot, maker in rows:
        found[circuit].makers[slot] = _known(maker)
    return found


def _makers(path: str) -> QuerySet[Installation, tuple[int, str, str | None]]:
    fitted = covering(given(1, "timestamptz"), "installed", "removed")
    rows = Installation.objects.filter(fitted, **{f"{path}__in": given_ids()})
    return rows.order_by().values_list("circuit", "slot", "unit__manufacturer__name")


def configuration(circuit: Asset) -> Configuration:
    return configurations(circuit.line, [circuit.pk])[circuit.pk]


def installations_of(circuit: Asset) -> list[Installation]:
    return naming(Installation, "circuit", circuit, "unit__manufacturer")


def configuration_at(installations: Iterable[Installation], at: datetime) -> Configuration:
    held = [row for row in installations if holds(row.installed, row.removed, at)]
    return Configuration({row.slot: _known(getattr(row.unit.manufacturer, "name", None)) for row in held})


def _known(maker: str | None) -> str | None:
    """A maker stored as "Unknown" or "N/A" is none."""
    return None if maker is None or is_unknown(maker) else maker


def eras(installations: Sequence[Installation]) -> list[Era]:
    """One circuit's configurations from first to last, with no gap between them."""
    edges = sorted({edge for row in installations for edge in (row.installed, row.removed) if edge})
    found: list[Era] = []
    for start, end in pairwise([None, *edges, None]):
        held = configuration_at(installations, start or datetime.min.replace(tzinfo=UTC))
        if found and found[-1].configuration == held:
            start = found.pop().start
        found.append(Era(start, end, held))
    return found
