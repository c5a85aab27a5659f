"""Findings from the register alone: mixed equipment, and timers set longer than specified."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Prefetch

from assets import compatibility, mix, timers
from assets.models import Assessment, Asset, Installation, Line, Setting, Specification, Unit
from hazards.findings import Outcome, Rule, declare, recheck
from hazards.models import Finding
from records import clock
from records.evidence.snapshots import Result, all_of
from records.history.acts import Act


def check_mix(ids: set[int]) -> Iterator[Outcome]:
    """Only a circuit that is mixed, or has this finding already, is read in full."""
    for line in Line.objects.filter(pk__in=Asset.everything.filter(pk__in=ids).values("line")):
        wanted = {pk for pk, held in mix.configurations(line, ids).items() if held.mixed}
        wanted.update(
            Finding.objects.filter(rule=MIXED.name, asset__in=ids).values_list("about_id", flat=True)
        )
        assessments = compatibility.assessments_of(line)
        equipment = Prefetch("installations", Installation.objects.select_related("unit__manufacturer"))
        for circuit in Asset.everything.filter(pk__in=wanted, line=line).prefetch_related(equipment):
            circuit.line = line
            yield Outcome(circuit, _judge_mix(circuit, list(circuit.installations.all()), assessments))


def _judge_mix(
    circuit: Asset, installations: Sequence[Installation], assessments: Sequence[Assessment]
) -> Result:
    now = clock.now(circuit.zone)
    held = mix.configuration_at(installations, now)
    inputs: list[Any] = [
        all_of(Installation, installations, circuit=circuit),
        *{row.unit for row in installations},
    ]
    edges = [edge for row in installations for edge in (row.installed, row.removed)]
    passed, summary = (None if held.mixed is None else not held.mixed), f"{held}."
    if held.mixed:
        inputs.append(all_of(Assessment, assessments, line=circuit.line))
        if cover := compatibility.covering_assessment(held, assessments, now):
            passed, summary = True, f"{summary} The approved assessment “{cover}” covers this combination."
            edges.append(cover.expires_at)
        else:
            summary += " No approved compatibility assessment covers this combination."
    return Result(
        passed, summary, inputs, {"manufacturers": held.manufacturers}, expires_at=_next(edges, now)
    )


def check_timers(ids: set[int]) -> Iterator[Outcome]:
    specified = Specification.objects.filter(asset__in=ids, name__endswith="_s").values("asset")
    assets = Asset.everything.filter(pk__in=specified).select_related("line")
    for asset in assets.prefetch_related("settings", "specifications"):
        settings, specifications = list(asset.settings.all()), list(asset.specifications.all())
        by_status = defaultdict(list)
        for timer in timers.compare(asset, settings, specifications):
            if timer.is_timer and timer.specified:
                by_status[timer.status if timer.status in ("extended", "unknown") else "within"].append(timer)
        passed = False if by_status["extended"] else None if by_status["unknown"] else True
        told = by_status["extended"] or by_status["unknown"] or by_status["within"]
        inputs = [all_of(Setting, settings, asset=asset), all_of(Specification, specifications, asset=asset)]
        edges = [edge for row in settings for edge in (row.start, row.end)]
        details = {"extended": [timer.name for timer in by_status["extended"]]}
        summary = "; ".join(map(str, told)) + "."
        yield Outcome(asset, Result(passed, summary, inputs, details, expires_at=_next(edges, clock.now())))


def _next(edges: Iterable[datetime | None], now: datetime) -> datetime | None:
    """A change that is dated ahead ends the evidence when it arrives."""
    return min((edge for edge in edges if edge and edge > now), default=None)


def _holding(units: set[int]) -> Iterable[int]:
    return Installation.objects.filter(unit__in=units).values_list("circuit", flat=True)


def _assessed(assessments: set[int]) -> Iterable[int]:
    lines = Assessment.everything.filter(pk__in=assessments).values("line")
    return Finding.objects.filter(rule=MIXED.name, line__in=lines).values_list("about_id", flat=True)


MIXED = declare(
    Rule(
        "mixed",
        "Mixed equipment",
        1,
        check_mix,
        {Installation: "circuit_id", Unit: _holding, Assessment: _assessed},
    )
)
TIMER_EXTENSION = declare(
    Rule(
        "timer_extension",
        "Timer extension",
        1,
        check_timers,
        {Setting: "asset_id", Specification: "asset_id"},
    )
)


def recheck_arrived(act: Act) -> None:
    """A change that was dated ahead takes effect with no write, so those of the last week are looked at."""
    lately = (clock.now() - timedelta(days=7), clock.now())
    recheck(
        act, MIXED, Installation.objects.filter(installed__range=lately).values_list("circuit", flat=True)
    )
    recheck(act, TIMER_EXTENSION, Setting.objects.filter(start__range=lately).values_list("asset", flat=True))
