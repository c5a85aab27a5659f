"""Findings from the register alone: mixed equipment, and timers set longer than specified."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from django.db.models import Prefetch, Q, QuerySet
from django.utils import timezone

from assets import compatibility, mix, timers
from assets.amendments import note_overwrites
from assets.models import Assessment, Asset, Installation, Line, Setting, Specification, Unit
from assets.models.settings import Arrival
from hazards.findings import Outcome, Rule, declare, recheck
from hazards.models import Finding
from records import clock
from records.django_internals.subqueries import any_row
from records.evidence.snapshots import Input, Result, all_of
from records.evidence.terms import Severity, Size, Term, Terms
from records.history.acts import (
    Act,
    Changed,
    acting,
    advisory_lock,
    before_commit,
    only_when,
    when_time_passes,
)
from records.models import Record

# The tables of periods, each with its columns for the asset, the start and the end.
PERIODS: list[tuple[type[Record], str, str, str]] = [
    (Setting, "asset", "start", "end"),
    (Installation, "circuit", "installed", "removed"),
]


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
    inputs: list[Record | Input] = [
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
        passed,
        summary,
        inputs,
        {"manufacturers": held.manufacturers},
        expires_at=_next(edges, now),
        lacking={Term.COVERS: summary} if passed is None else {},
        since=_last(edges, now) if passed is False else None,
    )


def check_timers(ids: set[int]) -> Iterator[Outcome]:
    has_timer = Q(pk__in=Specification.objects.filter(name__endswith="_s").values("asset"))
    has_timer |= Q(pk__in=Setting.objects.filter(name__endswith="_s").values("asset")) | Q(
        fleet__isnull=False
    )
    has_timer |= Q(pk__in=Finding.objects.filter(rule=TIMER_EXTENSION.name).values("about_id"))
    found = Asset.everything.filter(has_timer, pk__in=ids).select_related("line")
    assets = list(found.prefetch_related("settings", "specifications", "fleet__specifications"))
    if not assets:
        return
    timings, tolerances = (
        timers.timings_of(assets),
        timers.TOLERANCE.on_each({each.line_id for each in assets}),
    )
    for asset in assets:
        yield Outcome(asset, _judge_timers(asset, timings[asset.pk], tolerances[asset.line_id]))


def _judge_timers(asset: Asset, timings: timers.Timings, tolerance_pct: float) -> Result:
    settings, specifications = list(asset.settings.all()), list(asset.specifications.all())
    inputs = [all_of(Setting, settings, asset=asset), all_of(Specification, specifications, asset=asset)]
    if asset.fleet:
        shared = list(asset.fleet.specifications.all())
        inputs.append(all_of(Specification, shared, asset=asset.fleet))
        specifications += shared
    compared = timers.compare(asset, settings, specifications, timings, tolerance_pct)
    judged = [timer for timer in compared if timer.is_timer and (timer.specified or timer.measured)]
    extended = [timer for timer in judged if timer.status == "extended"]
    unknown = [timer for timer in judged if timer.status == "unknown" and not timer.measured]
    edges = [edge for row in settings for edge in (row.start, row.end)]
    result = Result(
        True,
        "; ".join(map(str, extended or unknown or judged)) + "."
        if judged
        else "No timer is specified or measured.",
        [*inputs, *timings.inputs],
        {"extended": [timer.name for timer in extended]},
        expires_at=_next(edges, clock.now()),
    )
    if extended:
        return replace(
            result,
            passed=False,
            size=Size(max(each.excess for each in extended), "s too long"),
            since=_since(extended),
        )
    if unknown or not judged:
        return replace(result, passed=None, lacking={Term.COVERS: result.summary})
    measured = [each.measured.test for each in judged if each.measured and each.measured.firsthand]
    return replace(result, measured=measured)


def _since(extended: Sequence[timers.Comparison]) -> datetime | None:
    moments = []
    for timer in extended:
        if timer.measured and timer.measured_long:
            moments.append(timer.measured.at)
        elif timer.setting and timer.setting.start:
            moments.append(timer.setting.start)
    return min(moments, default=None)


def _next(edges: Iterable[datetime | None], now: datetime) -> datetime | None:
    """A change that is dated ahead ends the evidence when it arrives."""
    return min((edge for edge in edges if edge and edge > now), default=None)


def _last(edges: Iterable[datetime | None], now: datetime) -> datetime | None:
    return max((edge for edge in edges if edge and edge <= now), default=None)


def _holding(units: set[int]) -> Iterable[int]:
    return Installation.objects.filter(unit__in=units).values_list("circuit", flat=True)


def _assessed(assessments: set[int]) -> Iterable[int]:
    lines = Assessment.everything.filter(pk__in=assessments).values("line")
    return Finding.objects.filter(rule=MIXED.name, line__in=lines).values_list("about_id", flat=True)


def _specified(specifications: set[int]) -> Iterable[int]:
    owners = Specification.everything.filter(pk__in=specifications).values("asset")
    return Asset.objects.filter(Q(pk__in=owners) | Q(fleet__in=owners)).values_list("pk", flat=True)


def _with_timers() -> Iterable[int]:
    return Setting.objects.filter(name__endswith="_s").values_list("asset", flat=True)


MIXED = declare(
    Rule(
        "mixed",
        "Mixed equipment",
        2,
        check_mix,
        {Installation: "circuit_id", Unit: _holding, Assessment: _assessed},
        terms=Terms(
            covers="Both bonds and both modules of the circuit.",
            enough="A known maker in all four slots: one maker, or those that an approved assessment names.",
            lasts="Until a unit is changed, or the assessment expires or is withdrawn.",
            contradicted_by="A unit of another maker in any slot, or a slot whose maker is not known.",
        ),
        severity=Severity.COMPLIANCE,
        category="mixed equipment",
    )
)
TIMER_EXTENSION = declare(
    Rule(
        "timer_extension",
        "Timer extension",
        2,
        check_timers,
        {Setting: "asset_id", Specification: _specified, Asset: "id"},
        terms=Terms(
            covers="Each timer that is specified for the asset or its fleet, or that was measured.",
            enough="A setting on record, or a measurement, that is no longer than the specified value.",
            lasts="Until the setting, the specified value or the latest measurement changes.",
            contradicted_by="A test that measured it longer. Only a later passing test takes that back.",
        ),
        category="timer extension",
        limits=[timers.TOLERANCE],
        subjects=_with_timers,
    )
)
before_commit(note_overwrites)


@before_commit
def await_changes_dated_ahead(act: Act, changed: Changed) -> None:
    """Such a change takes effect with no write, so its moment is noted now."""
    now, edges = timezone.now(), set[tuple[int, datetime | None]]()
    for model, asset, start, end in PERIODS:
        if model in changed:
            ahead = Q(**{f"{start}__gt": now}) | Q(**{f"{end}__gt": now})
            for pk, *moments in model.objects.filter(ahead, pk__in=changed.ids(model)).values_list(
                asset, start, end
            ):
                edges.update((pk, moment) for moment in moments)
    Arrival.objects.bulk_create(Arrival(asset_id=pk, at=at) for pk, at in edges if at and at > now)


def _arrived(now: datetime) -> QuerySet[Arrival]:
    return Arrival.objects.filter(at__lte=now)


@when_time_passes
@only_when(_arrived)
def follow_arrivals() -> None:
    if any_row(_arrived, timezone.now()):
        with acting(None, "A change that was dated ahead has taken effect") as act:
            recheck_arrived(act)


def recheck_arrived(act: Act) -> None:
    """Plain SQL notes no arrival, so whatever began in the last week is looked at too."""
    advisory_lock("findings")
    now = timezone.now()
    arrived = dict(_arrived(now).values_list("pk", "asset"))
    lately = (now - timedelta(days=7), now)
    equipped = Installation.objects.filter(installed__range=lately).values_list("circuit", flat=True)
    reset = Setting.objects.filter(start__range=lately).values_list("asset", flat=True)
    with clock.as_of(None):
        recheck(act, MIXED, {*arrived.values(), *equipped})
        recheck(act, TIMER_EXTENSION, {*arrived.values(), *reset})
    Arrival.objects.filter(pk__in=arrived).delete()
