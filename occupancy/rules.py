"""Declares the checks of the occupancy logs, the bad news that they hold, and what they say of a circuit."""

from collections.abc import Iterable, Iterator
from functools import partial

from django.db.models import Count, Q

from assets.conditions import source_of_reasons
from assets.models import Asset, Installation, Link, Modification, Setting
from hazards.clearances.bad_news import BadNews, Standing, declare_bad_news
from hazards.findings import Rule, declare
from hazards.models import Finding
from maintenance.models import PeriodicTest
from occupancy import closing, reasons, work
from occupancy.limits import DOUBT_DAYS, DOUBTS, SILENT_AFTER
from occupancy.live import silence
from occupancy.models import Event, Kind, Log, LogDay, Logger, Policy, Silence
from occupancy.models.events import FAULT, TO_REVIEW
from records.evidence.terms import Severity, Terms
from records.history.acts import before_commit, when_time_passes

LABELS = {Kind.LOS: "Loss of shunt", Kind.NRB: "Never reporting block", Kind.ARB: "Always reporting block"}
COVERS = (
    "Passages over this circuit in which a loss could have been seen: with a logged circuit or a buffer stop "
    "on each side, the train accounted for, and no outage or declared work."
)
LOSS_TERMS = Terms(
    covers=f"{COVERS} They must follow a passing TC-ADJUST made after the last event or failed test.",
    enough="The number of clean passages in the line's policy, which is 100 by default.",
    lasts="Until the circuit's equipment or settings change, or a log that showed the passages is withdrawn.",
    contradicted_by="A later LOS or NRB event, even of low confidence, or any failed test of the circuit.",
)
ARB_TERMS = Terms(
    covers=f"{COVERS} They must follow the end of the last event.",
    enough=LOSS_TERMS.enough,
    lasts="Until a log that showed the passages is withdrawn.",
    contradicted_by="A later ARB event, even of low confidence, or one that has not been seen to end.",
)
# One fault outweighs any number of doubts, so that making it doubtful is an improvement.
FAULT_WEIGHT = 1_000_000


def _on_lines_of(model: type[Log | LogDay | Policy], kind: str, ids: set[int]) -> Iterable[int]:
    lines = model.everything.filter(pk__in=ids).values("line")
    return Finding.objects.filter(rule=kind, line__in=lines).values_list("about_id", flat=True)


def _with_events(kind: str) -> Iterable[int]:
    return Event.everything.filter(kind=kind).order_by().values_list("circuit", flat=True).distinct()


def _rule(kind: Kind) -> Rule:
    tested = () if kind == Kind.ARB else (PeriodicTest, Setting, Modification)
    return Rule(
        kind.value,
        LABELS[kind],
        2,
        partial(closing.check, kind.value),
        {
            **dict.fromkeys((Event, Link, *([Installation] if tested else [])), "circuit_id"),
            **dict.fromkeys(tested, "asset_id"),
            **{model: partial(_on_lines_of, model, kind) for model in (Log, LogDay, Policy)},
        },
        terms=ARB_TERMS if kind == Kind.ARB else LOSS_TERMS,
        severity=Severity.RESTRICTIVE if kind == Kind.ARB else Severity.UNSAFE,
        category=kind.label,
        limits=[DOUBTS, DOUBT_DAYS],
        subjects=partial(_with_events, kind.value),
    )


def _events(ids: set[int]) -> Iterator[Standing]:
    circuits, standing = Asset.everything.in_bulk(ids), Q(retired=False)
    tallies = (
        Event.everything.filter(circuit__in=ids)
        .order_by()
        .values_list("circuit", "kind")
        .annotate(
            faults=Count("pk", filter=standing & FAULT), doubts=Count("pk", filter=standing & TO_REVIEW)
        )
    )
    for pk, kind, faults, doubts in tallies:
        status = f"{faults:,} of high confidence, {doubts:,} to review" if faults or doubts else "none"
        name = f"{kind.upper()} events on {circuits[pk]}"
        yield Standing(circuits[pk], status, faults * FAULT_WEIGHT + doubts, kind, name)


RULES = [declare(_rule(kind)) for kind in Kind]
SILENT_LOGGER = declare(
    Rule(
        "logger_silent",
        "Silent logger",
        1,
        silence.check,
        {Silence: "logger_id", Logger: "id"},
        terms=Terms(
            covers="Each logger that has ever streamed, until it is retired.",
            enough="A batch that reports further than the one before, even with no row in it.",
            lasts="For the limit on a logger's silence.",
            contradicted_by="No such batch within that limit.",
        ),
        severity=Severity.COMPLIANCE,
        category="LOS",
        limits=[SILENT_AFTER],
        subjects=silence.streaming,
    )
)
when_time_passes(silence.record_silences)
before_commit(work.judge_its_days_again)
source_of_reasons(silence.reasons)
declare_bad_news(BadNews(reasons.EVENTS, "Occupancy events", _events, {Event: "circuit_id"}))
source_of_reasons(reasons.restrictions)
source_of_reasons(reasons.doubts)
source_of_reasons(reasons.trains_in_an_outage)
