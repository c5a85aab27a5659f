"""Lost trains in the occupancy logs, and the circuits that are on the failed-circuit board."""

from datetime import date
from typing import Any

from assets.models import Asset
from assets.models.periods import moment
from dossiers.content import entries
from dossiers.integrity.proof import Json
from dossiers.scope import Scope
from occupancy import board, charts, coverage, protection, rates
from occupancy.models import Event, Failure, LogDay
from records import clock
from records.framework.display import plain

MOST_DRAWN = 2
# The lane of a circuit's timeline that rests on passages, which have no history.
RATE_LANE = "Faults per 1,000"


def gather(scope: Scope) -> Json:
    line, own = scope.line, {"circuit": scope.asset} if scope.asset else {}
    since, until = scope.period(clock.today(line.zone))
    days = LogDay.objects.filter(line=line, day__range=(since or date.min, until))
    events = Event.objects.filter(
        line=line, start__lte=min(clock.now(), clock.end_of(until, line.zone)), **own
    )
    events = events.filter(start__gte=moment(since, line.zone)) if since else events
    failures = list(board.in_force(line=line, **own))
    board.prepare(failures)
    undeclared = board.undeclared().filter(line=line, **({"asset": scope.asset} if own else {}))
    lifted = protection.lifted(line=line, **({"asset": scope.asset} if own else {}))
    # Passages by circuit are worked out from the logs and have no history, so only the present has rates.
    rated = not scope.dated
    ranking = [
        {name: row[name] for name in ("circuit", "los", "nrb", "arb", "to_review")}
        | {name: row[name] if rated else None for name in ("passages", "faults_per_1000")}
        for row in rates.ranking(line, since, until)
        if not scope.asset or row["id"] == scope.asset.pk
    ]
    ranking.sort(key=lambda row: (-row["los"] - row["nrb"], -row["arb"], row["circuit"]))
    listed = events.select_related("circuit", "line").defer("trace") if own or scope.full else []
    logged = coverage.of_circuit(scope.asset, days) if scope.asset else coverage.of_line(days)
    found = {
        "days_logged": logged.days,
        "days": (until - (since or logged.first or until)).days + 1,
        "last_logged": plain(logged.last),
        "passages": logged.passages,
        "unjudged": logged.unjudged,
        "unlogged": [] if scope.asset else coverage.in_no_log(line, days),
        "overrides": [_override(each.failure) for each in lifted if each.failure.overridden_by],
        "rated": rated,
        "ranking": ranking,
        "failures": [_failure(each) for each in failures],
        "undeclared": [f"{each.rule.upper()} on {each.subject}" for each in undeclared],
        "events": [_event(each) for each in listed],
        "charts": [
            [str(each), str(chart)]
            for each in events.filter(dismissed=False, confidence="high").order_by("-start", "-pk")[
                :MOST_DRAWN
            ]
            if (chart := charts.time_distance(each))
        ],
        "periods": _periods(scope.asset) if scope.asset and rated else [],
    }
    on_board = Failure.objects.filter(pk__in=[each.pk for each in failures])
    return {"occupancy": found, "files": entries.attachments("occupancy", events, on_board)}


def _override(failure: Failure) -> str:
    signed = f"by an override that {failure.overridden_by} signed on {plain(failure.ended, failure.zone)}"
    return f"The restriction for the {failure} was lifted {signed}: {failure.override_reason}"


def _failure(failure: Any) -> Json:
    return {
        "circuit": failure.circuit.code,
        "kind": failure.kind,
        "declared": plain(failure.declared, failure.zone),
        "status": failure.state.status,
        "restriction": failure.state.restriction,
        "buffers": [each.code for each in failure.buffers],
    }


def _event(event: Event) -> Json:
    return {
        "circuit": event.circuit.code,
        "kind": event.kind,
        "start": plain(event.start, event.zone),
        "status": event.status,
        "reason": event.reason,
        "cause": event.get_cause_display(),
    }


def _periods(circuit: Asset) -> list[Json]:
    return [
        {"from": plain(each.start, circuit.zone), "to": plain(each.end, circuit.zone)}
        | {name: getattr(each, name) for name in ("configuration", "power_pct", "passages", "lost", "arb")}
        | {"faults_per_1000": each.faults_per_1000}
        for each in rates.periods(circuit)
        if each.passages or each.lost or each.arb
    ]
