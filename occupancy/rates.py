"""Faults for each thousand passages: by circuit, and on one circuit by configuration and power level."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from typing import Any

from django.db.models import Count, Max, Q, Sum

from assets import mix
from assets.models import Asset, Line, Setting
from assets.models.periods import holds, moment
from assets.models.settings import POWER
from occupancy.models import Event, Kind, LogDay, Traffic
from occupancy.models.events import FAULT, TO_REVIEW
from occupancy.passages import passages_in
from occupancy.reports import per_thousand
from records import clock

DAYS_RANKED = 30


def last_logged(line: Line) -> date | None:
    days = LogDay.objects.filter(line=line, day__lte=clock.today(line.zone))
    return days.aggregate(last=Max("day"))["last"]


def ranking(line: Line, first: date | None, last: date) -> list[dict[str, Any]]:
    """The circuits with an event from the first day through the last, worst first."""
    events = Event.objects.filter(line=line, start__lt=moment(last + timedelta(1), line.zone))
    events = events.filter(start__lte=clock.now(line.zone), dismissed=False)
    traffic = Traffic.objects.filter(day__lte=last)
    if first:
        events, traffic = events.filter(start__gte=moment(first, line.zone)), traffic.filter(day__gte=first)
    counts = {kind: Count("pk", filter=FAULT & Q(kind=kind)) for kind in Kind.values}
    tallies = list(
        events.order_by()
        .values("circuit", "circuit__code")
        .annotate(to_review=Count("pk", filter=TO_REVIEW), **counts)
    )
    traffic = traffic.filter(circuit__in=[each["circuit"] for each in tallies])
    passages = dict(traffic.values_list("circuit").annotate(Sum("passages")))
    rows = []
    for each in tallies:
        faults, clean = {kind: each[kind] for kind in Kind.values}, passages.get(each["circuit"], 0)
        rows.append(
            {"id": each["circuit"], "circuit": each["circuit__code"], "passages": clean, **faults}
            | {"to_review": each["to_review"], "faults_per_1000": per_thousand(sum(faults.values()), clean)}
        )
    return sorted(rows, key=lambda row: (-(row["faults_per_1000"] or 0), -row["to_review"], row["circuit"]))


@dataclass(frozen=True)
class Period:
    """A time in which a circuit kept its makers and its power level. `lost` counts LOS and NRB."""

    start: datetime | None
    end: datetime | None
    configuration: str
    power_pct: str | None
    passages: int
    lost: int
    arb: int

    @property
    def faults_per_1000(self) -> float | None:
        return per_thousand(self.lost + self.arb, self.passages)


def periods(circuit: Asset) -> list[Period]:
    """Oldest first. A period with no log has no rate, rather than a rate of zero."""
    now = clock.now(circuit.zone)
    eras, levels = (
        mix.eras(mix.installations_of(circuit)),
        list(Setting.objects.filter(asset=circuit, name=POWER)),
    )
    edges = sorted(
        {edge for each in (*eras, *levels) for edge in (each.start, each.end) if edge and edge <= now}
    )
    traffic = list(Traffic.objects.filter(circuit=circuit, day__lte=now.date()))
    faults = list(Event.objects.filter(FAULT, circuit=circuit, start__lte=now).values_list("start", "kind"))
    found: list[Period] = []
    for start, end in pairwise([None, *edges, None]):
        at = start or datetime.min.replace(tzinfo=UTC)
        configuration = next(str(each.configuration) for each in eras if holds(each.start, each.end, at))
        power = next((each.value for each in levels if holds(each.start, each.end, at)), None)
        if found and (found[-1].configuration, found[-1].power_pct) == (configuration, power):
            start = found.pop().start
        kinds = [kind for when, kind in faults if holds(start, end, when)]
        arb, clean = kinds.count(Kind.ARB), passages_in(traffic, circuit.zone, start, end or now)
        found.append(Period(start, end, configuration, power, clean, len(kinds) - arb, arb))
    return found
