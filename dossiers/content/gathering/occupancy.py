"""Lost trains in the occupancy logs, and the circuits that are on the failed-circuit board."""

from datetime import date, timedelta

from django.db.models import QuerySet

from assets.models import Asset
from assets.models.periods import moment
from dossiers.content.gathering import files
from dossiers.document.railway import EventEntry, FailureEntry, FaultPeriod, Occupancy, Ranked
from dossiers.document.whole import Document
from dossiers.scope import Scope
from occupancy import board, charts, coverage, protection, rates
from occupancy.models import Event, Failure, LogDay
from records import clock
from records.framework.display import plain

MOST_DRAWN = 2
# A dossier of all time says how much of at least this period its logs cover.
YEAR = timedelta(days=364)


def gather(data: Document, scope: Scope, assets: QuerySet[Asset]) -> None:
    line = scope.line
    circuits = assets.filter(kind=Asset.Kind.CIRCUIT)
    if scope.hazard and not circuits.exists():
        return
    since, until = scope.period(clock.today(line.zone))
    days = LogDay.objects.filter(line=line, day__range=(since or date.min, until))
    events = Event.objects.filter(
        line=line, circuit__in=circuits, start__lte=min(clock.now(), clock.end_of(until, line.zone))
    )
    if since:
        events = events.filter(start__gte=moment(since, line.zone))
    failures = list(board.in_force(line=line, circuit__in=circuits))
    board.prepare(failures)
    undeclared = board.undeclared().filter(line=line, asset__in=circuits)
    lifted = protection.lifted(line=line, asset__in=circuits)
    listed = events.select_related("circuit", "line").defer("trace") if scope.asset or scope.full else []
    logged = coverage.of_circuit(scope.asset, days) if scope.asset else coverage.of_line(days)
    first = since or min(logged.first or until, until - YEAR)
    codes = set(circuits.values_list("code", flat=True))
    data["occupancy"] = Occupancy(
        days_logged=logged.days,
        days=(until - first).days + 1,
        last_logged=plain(logged.last),
        passages=logged.passages,
        unjudged=logged.unjudged,
        unlogged=[] if scope.asset else [code for code in coverage.in_no_log(line, days) if code in codes],
        overrides=[_override(each.failure) for each in lifted if each.failure.overridden_by],
        # Passages by circuit are worked out from the logs and have no history, so only the present has rates.
        rated=not scope.dated,
        ranking=[row for row in _ranking(scope, since, until) if row["circuit"] in codes],
        failures=[_failure(each) for each in failures],
        undeclared=[f"{each.rule.upper()} on {each.subject}" for each in undeclared],
        events=[_event(each) for each in listed],
        charts=_charts(events),
        periods=_periods(scope.asset) if scope.asset and not scope.dated else [],
    )
    on_board = Failure.objects.filter(pk__in=[each.pk for each in failures])
    data["files"] += files.attached("occupancy", [events, on_board])


def _ranking(scope: Scope, since: date | None, until: date) -> list[Ranked]:
    ranking = [
        Ranked(
            circuit=row["circuit"],
            los=row["los"],
            nrb=row["nrb"],
            arb=row["arb"],
            to_review=row["to_review"],
            passages=None if scope.dated else row["passages"],
            faults_per_1000=None if scope.dated else row["faults_per_1000"],
        )
        for row in rates.ranking(scope.line, since, until)
    ]
    return sorted(ranking, key=lambda row: (-row["los"] - row["nrb"], -row["arb"], row["circuit"]))


def _charts(events: QuerySet[Event]) -> list[list[str]]:
    newest = events.filter(dismissed=False, confidence="high").order_by("-start", "-pk")[:MOST_DRAWN]
    return [[str(each), str(chart)] for each in newest if (chart := charts.time_distance(each))]


def _override(failure: Failure) -> str:
    signed = f"by an override that {failure.overridden_by} signed on {plain(failure.ended, failure.zone)}"
    return f"The restriction for the {failure} was lifted {signed}: {failure.override_reason}"


def _failure(failure: Failure) -> FailureEntry:
    # `board.prepare` sets these.
    state, buffers = vars(failure)["state"], vars(failure)["buffers"]
    return FailureEntry(
        circuit=failure.circuit.code,
        kind=failure.kind,
        declared=plain(failure.declared, failure.zone),
        status=state.status,
        restriction=state.restriction,
        buffers=[each.code for each in buffers],
    )


def _event(event: Event) -> EventEntry:
    return EventEntry(
        circuit=event.circuit.code,
        kind=event.kind,
        start=plain(event.start, event.zone),
        status=event.status,
        reason=event.reason,
        cause=event.get_cause_display(),
    )


def _periods(circuit: Asset) -> list[FaultPeriod]:
    return [
        {
            "from": plain(each.start, circuit.zone),
            "to": plain(each.end, circuit.zone),
            "configuration": each.configuration,
            "power_pct": each.power_pct,
            "passages": each.passages,
            "lost": each.lost,
            "arb": each.arb,
            "faults_per_1000": each.faults_per_1000,
        }
        for each in rates.periods(circuit)
        if each.passages or each.lost or each.arb
    ]
