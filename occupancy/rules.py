"""The findings that lost trains and failed circuits raise, and what closes them."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, time, timedelta
from functools import partial
from typing import Any

from django.db.models import Count, Max, Min, Q
from django.db.models.functions import Coalesce
from django.utils import timezone

from assets.models import Asset, Installation, Modification, Setting
from assets.models.periods import moment
from hazards.findings import Outcome, Rule, declare
from hazards.models import Finding
from maintenance.due.statuses import Due, due_for
from maintenance.models import PeriodicTest
from occupancy import policies
from occupancy.models import Event, Kind, Log, LogDay, Policy, Traffic
from occupancy.models.events import FAULT, TO_REVIEW
from occupancy.passages import passages_on
from records import clock
from records.evidence.snapshots import Input, Result, all_of
from records.models import Record

ADJUSTMENT = "TC-ADJUST"
LABELS = {Kind.LOS: "Loss of shunt", Kind.NRB: "Never reporting block", Kind.ARB: "Always reporting block"}


def check(kind: str, ids: set[int]) -> list[Outcome]:
    last, standing = Coalesce("end", "start"), Q(retired=False)
    tallies = {
        row["circuit"]: row
        for row in Event.everything.filter(kind=kind, circuit__in=ids)
        .order_by()
        .values("circuit")
        .annotate(
            faults=Count("pk", filter=standing & FAULT),
            first=Min("start", filter=standing & FAULT),
            last=Max(last, filter=standing & FAULT),
            last_of_all=Max(last),
            last_to_review=Max("start", filter=standing & TO_REVIEW),
            unended=Count("pk", filter=standing & FAULT & Q(end=None)),
        )
    }
    if not tallies:
        return []
    raised = set(Finding.objects.filter(rule=kind, asset__in=tallies).values_list("asset", flat=True))
    judged = [pk for pk, tally in tallies.items() if tally["faults"] or pk in raised]
    circuits = list(Asset.objects.filter(pk__in=judged).select_related("line"))
    with clock.as_of(None):
        tests = {
            row.asset.pk: row
            for row in (due_for(circuits) if kind != Kind.ARB else [])
            if ADJUSTMENT in (row.rules.code, row.rules.adjustment)
        }
        policy = {line: policies.in_force(line) for line in {each.line for each in circuits}}
        return [
            Outcome(each, _judge(kind, each, policy[each.line], tallies[each.pk], tests.get(each.pk)))
            for each in circuits
        ]


def _judge(kind: str, circuit: Asset, policy: Policy, tally: Mapping[str, Any], tests: Due | None) -> Result:
    def when(at: datetime) -> str:
        return f"{at.astimezone(circuit.zone):%Y-%m-%d %H:%M}"

    inputs: list[Record | Input] = [all_of(Event, circuit=circuit), all_of(Policy, line=circuit.line)]
    last = tally["last"] or tally["last_of_all"]
    if tally["faults"] == 1:
        story = f"1 {kind.upper()} event, at {when(tally['first'])}."
    elif tally["faults"]:
        story = f"{tally['faults']:,} {kind.upper()} events, from {when(tally['first'])} to {when(last)}."
    else:
        story = f"Its {kind.upper()} events have all been dismissed or withdrawn."

    def waits(what: str, source: Record | None = None) -> Result:
        return Result(False if tally["faults"] else None, f"{story} {what}", inputs, source=source)

    needed = f"{policy.clean_passages:,} clean passages"
    since, adjustment, after = last, None, "the last event"
    if kind == Kind.ARB and tally["unended"]:
        return waits("The circuit has not been seen to clear.")
    if kind != Kind.ARB:
        owned = (all_of(model, asset=circuit) for model in (Setting, Modification))
        listed = tests.series.judged if tests else ()
        inputs += [all_of(PeriodicTest, listed, asset=circuit), all_of(Installation, circuit=circuit), *owned]
        adjustment = _adjustment_after(tests, last) if tests else None
        if not tests or not adjustment:
            return waits(f"It needs a passing {ADJUSTMENT} after the last event, and then {needed}.")
        if cause := tests.failure_cause or tests.retest_cause:
            return waits(cause, adjustment)
        since, after = _finished(adjustment), f"the {ADJUSTMENT} that passed on {adjustment.day}"
    if tally["last_to_review"] and tally["last_to_review"] > last:
        return waits(f"An event of low confidence at {when(tally['last_to_review'])} waits for review.")
    count, runs = _clean_passages(circuit, since, policy.clean_passages)
    if count < policy.clean_passages:
        return waits(f"The logs show {count:,} of the {needed} needed since {after}.", adjustment)
    hashes = [sha256 for run in runs for sha256 in run.files]
    logs = list(Log.everything.filter(line=circuit.line, parquet_sha256__in=hashes))
    if withdrawn := {each.parquet_sha256 for each in logs} - {
        e.parquet_sha256 for e in logs if not e.retired
    }:
        return waits(f"{len(withdrawn)} of the logs that showed its clean passages are withdrawn.")
    changes = tests.changes if tests else []
    return Result(
        True,
        f"{story} The logs show {needed} since {after}, by {runs[-1].day}.",
        [*inputs, *runs, *logs],
        files={f"{each.name} ({each.sha256[:8]}), as Parquet": each.parquet_sha256 for each in logs},
        expires_at=min((each.at for each in changes if each.at > timezone.now()), default=None),
        source=adjustment or runs[-1],
    )


def _adjustment_after(tests: Due, last_event: datetime) -> PeriodicTest | None:
    """The first one on today's equipment, so that a routine adjustment later does not restart the count."""
    passed = [
        test
        for test, judgement in tests.series.judged.items()
        if test.procedure == ADJUSTMENT and judgement.verdict == "pass" and test.performed > last_event
    ]
    changed = max((each.at for each in tests.changes if each.at <= tests.now), default=last_event)
    return next((test for test in passed if test.performed >= changed), passed[-1] if passed else None)


def _finished(test: PeriodicTest) -> datetime:
    """A test with only a date may have been made at any time of that day."""
    if test.performed.astimezone(test.zone).time() == time.min:
        return moment(test.day + timedelta(1), test.zone)
    return test.performed


def _clean_passages(circuit: Asset, since: datetime, needed: int) -> tuple[int, list[LogDay]]:
    """The count, as far as it is needed, and the runs that it comes from."""
    count, runs = 0, []
    rows = Traffic.objects.filter(circuit=circuit, day__gte=since.astimezone(circuit.zone).date())
    for row in rows.select_related("run").defer("run__unjudged").order_by("day")[: needed + 1]:
        if count < needed and (more := passages_on(row, circuit.zone, since, timezone.now())):
            count += more
            runs.append(row.run)
    return count, runs


def _on_lines_of(model: Any, kind: str, ids: set[int]) -> Iterable[int]:
    lines = model.everything.filter(pk__in=ids).values("line")
    return Finding.objects.filter(rule=kind, line__in=lines).values_list("about_id", flat=True)


def _rules() -> Iterator[Rule]:
    for kind, label in LABELS.items():
        watches: dict[Any, Any] = {Event: "circuit_id"}
        watches |= {model: partial(_on_lines_of, model, kind) for model in (Log, LogDay, Policy)}
        if kind != Kind.ARB:
            watches |= dict.fromkeys((PeriodicTest, Setting, Modification), "asset_id")
            watches[Installation] = "circuit_id"
        yield declare(Rule(kind.value, label, 1, partial(check, kind.value), watches))


RULES = list(_rules())
