"""Judges the findings that lost trains and failed circuits raise: what keeps one open, and what closes it."""

from dataclasses import dataclass, field
from datetime import datetime

from django.utils import timezone

from assets.models import Asset, Installation, Modification, Setting
from hazards.findings import Outcome
from hazards.models import Finding
from maintenance.models import PeriodicTest
from occupancy import faults, policies, repairs
from occupancy.faults import Tally
from occupancy.models import Event, Kind, Log, Policy
from occupancy.passages import count_up_to
from occupancy.repairs import ADJUSTMENT, Tests
from occupancy.territories import at_the_edge
from records import clock
from records.evidence.snapshots import Input, Result, all_of
from records.evidence.terms import Size, Term
from records.models import Record


def check(kind: str, ids: set[int]) -> list[Outcome]:
    with clock.as_of(None):
        tallies = faults.tallies(kind, ids)
        if not tallies:
            return []
        raised = set(Finding.objects.filter(rule=kind, asset__in=tallies).values_list("asset", flat=True))
        judged = [pk for pk, tally in tallies.items() if tally.failing or pk in raised]
        circuits = list(Asset.objects.filter(pk__in=judged).select_related("line"))
        if not circuits:
            return []
        tests = repairs.tests_of(circuits if kind != Kind.ARB else [])
        losses = faults.last_losses(judged) if kind != Kind.ARB else {}
        policy = {line: policies.in_force(line) for line in {each.line for each in circuits}}
        edges = at_the_edge(judged)
        cases = (
            Case(kind, e, policy[e.line], tallies[e.pk], tests[e.pk], losses.get(e.pk), e.pk in edges)
            for e in circuits
        )
        return [Outcome(case.circuit, case.result()) for case in cases]


@dataclass
class Case:
    """One circuit and one kind of fault. `last_loss` is its latest event of either unsafe kind."""

    kind: str
    circuit: Asset
    policy: Policy
    tally: Tally
    tests: Tests
    last_loss: datetime | None
    at_edge: bool
    inputs: list[Record | Input] = field(default_factory=list)

    def result(self) -> Result:
        circuit, tally = self.circuit, self.tally
        self.inputs += [all_of(Event, circuit=circuit), all_of(Policy, line=circuit.line)]
        if self.kind != Kind.ARB:
            self.inputs.append(all_of(PeriodicTest, self.tests.read, asset=circuit))
        if not tally.unexplained and not self.tests.standing_failure:
            summary = f"Later rows of the log explained each of its {self.kind.upper()} events another way."
            return Result(True, summary, self.inputs, withdrawn=True)
        if self.kind == Kind.ARB and tally.unended:
            return self._open(Term.CONTRADICTED_BY, "The circuit has not been seen to clear.")
        if self.kind == Kind.ARB:
            return self._by_passages(tally.latest, "the last event")
        return self._by_adjustment()

    def _by_adjustment(self) -> Result:
        circuit, tests = self.circuit, self.tests
        self.inputs.append(all_of(Installation, circuit=circuit))
        self.inputs += [all_of(model, asset=circuit) for model in (Setting, Modification)]
        last = max(self.tally.latest, self.last_loss or self.tally.latest)
        if tests.standing_failure:
            return self._open(Term.CONTRADICTED_BY, tests.standing_failure, tests.last_failed)
        adjustment = tests.adjustment_after(last)
        if not adjustment:
            failed = tests.last_failed
            after = f"the {failed.procedure} that failed on {failed.day}" if failed else ""
            after = after if failed and failed.performed > last else "the last event"
            return self._open(
                Term.COVERS, f"It needs a passing {ADJUSTMENT} after {after}, and then {self._needed}."
            )
        if tests.retest_cause:
            return self._open(Term.LASTS, tests.retest_cause, adjustment)
        after = f"the {ADJUSTMENT} that passed on {adjustment.day}"
        return self._by_passages(repairs.finished(adjustment), after, adjustment)

    def _by_passages(self, since: datetime, after: str, adjustment: PeriodicTest | None = None) -> Result:
        circuit, doubt = self.circuit, self.tally.last_to_review
        if doubt and doubt > self.tally.latest:
            waiting = f"An event of low confidence at {self._when(doubt)} waits for review."
            return self._open(Term.CONTRADICTED_BY, waiting)
        counted = count_up_to(self.policy.clean_passages, circuit, since)
        if counted.passages < self.policy.clean_passages:
            short = f"The logs show {counted.passages:,} of the {self._needed} needed since {after}."
            if self.at_edge:
                blind = (
                    "It is at the edge of the territory, where a loss cannot be seen, so no passage counts."
                )
                return self._open(Term.COVERS, f"{short} {blind}", adjustment)
            return self._open(Term.ENOUGH, short, adjustment)
        hashes = [sha256 for run in counted.runs for sha256 in run.files]
        logs = list(Log.everything.filter(line=circuit.line, parquet_sha256__in=hashes))
        in_use = {each.parquet_sha256 for each in logs if not each.retired}
        if withdrawn := {each.parquet_sha256 for each in logs} - in_use:
            gone = f"{len(withdrawn)} of the logs that showed its clean passages are withdrawn."
            return self._open(Term.ENOUGH, gone)
        changes = self.tests.adjusting.changes if self.tests.adjusting else []
        return Result(
            True,
            f"{self._story} The logs show {self._needed} since {after}, by {counted.runs[-1].day}.",
            [*self.inputs, *counted.runs, *logs],
            files={f"{each.name} ({each.sha256[:8]}), as Parquet": each.parquet_sha256 for each in logs},
            expires_at=min((each.at for each in changes if each.at > timezone.now()), default=None),
            source=adjustment or counted.runs[-1],
            since=counted.by,
        )

    def _open(self, lacking: Term, why: str, source: Record | None = None) -> Result:
        tally = self.tally
        events = tally.faults or len(tally.doubts)
        unseen = (
            " A train was lost here and not seen again." if self.kind == Kind.LOS and tally.unended else ""
        )
        return Result(
            False if tally.failing else None,
            f"{self._story}{unseen} {why}",
            self.inputs,
            source=source,
            lacking={lacking: why},
            size=Size(events, "event" if events == 1 else "events") if events else None,
            since=tally.since,
        )

    @property
    def _needed(self) -> str:
        return f"{self.policy.clean_passages:,} clean passages"

    @property
    def _story(self) -> str:
        tally, kind = self.tally, self.kind.upper()
        if tally.faults == 1 and tally.first:
            return f"1 {kind} event, at {self._when(tally.first)}."
        if tally.first and tally.last:
            return (
                f"{tally.faults:,} {kind} events, from {self._when(tally.first)} to {self._when(tally.last)}."
            )
        if tally.doubts:
            period = f"from {self._when(tally.doubts[0])} to {self._when(tally.doubts[-1])}"
            return f"{len(tally.doubts):,} {kind} events of low confidence, {period}: too many for chance."
        return f"Its {kind} events have all been dismissed, withdrawn or put in doubt."

    def _when(self, at: datetime) -> str:
        return f"{at.astimezone(self.circuit.zone):%Y-%m-%d %H:%M}"
