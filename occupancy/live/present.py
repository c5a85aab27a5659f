"""What a line's circuits show now, as far as their loggers have reported."""

from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import Count, Q

from assets.models import Line
from calculations.occupancy.timeline import STILL
from hazards.findings import open_findings
from occupancy.faults import LOSSES
from occupancy.live import rows as stored
from occupancy.logs.times import to_moment
from occupancy.models import Event, Feed, Kind, Wiring
from occupancy.models.events import TO_REVIEW
from occupancy.territories import whole_line

OCCUPIED, VACANT, UNKNOWN = "occupied", "vacant", "unknown"


@dataclass(frozen=True)
class CircuitState:
    """The state is unknown where no logger streams the circuit, or its logger is silent."""

    id: int
    circuit: str
    state: str
    since: datetime | None
    # The kind of its open LOS or NRB finding, if it has one.
    finding: str
    # Whether a doubtful LOS or NRB event on it waits for review.
    in_doubt: bool = False


@dataclass(frozen=True)
class LoggerState:
    id: int
    logger: str
    status: str
    reported_to: datetime
    heard_at: datetime
    circuits: int


@dataclass(frozen=True)
class Present:
    """`lost` are the trains that have not been seen again, the latest first. `maybe_lost` are in doubt."""

    line: Line
    loggers: list[LoggerState]
    circuits: list[CircuitState]
    lost: list[Event]
    maybe_lost: list[Event] = field(default_factory=list)


def present(line: Line) -> Present:
    whole = whole_line(line)
    feeds = Feed.objects.filter(logger__line=line, logger__retired=False)
    heard = set(
        Wiring.objects.filter(feed__in=feeds.exclude(silent_at=None)).values_list("circuit", flat=True)
    )
    last = stored.last_before(whole, STILL)
    rows = dict(
        zip(last.circuit.tolist(), zip(last.time.tolist(), last.occupied.tolist(), strict=True), strict=True)
    )
    failing = dict(open_findings(rule__in=LOSSES, line=line).values_list("asset", "rule"))
    doubts = Event.objects.filter(TO_REVIEW, line=line, kind__in=LOSSES, circuit__retired=False)
    doubted = set(doubts.order_by().values_list("circuit", flat=True).distinct())
    circuits = []
    for number, (pk, code) in enumerate(zip(whole.ids, whole.network.codes, strict=True)):
        state, since = UNKNOWN, None
        if pk in heard and number in rows:
            time, occupied = rows[number]
            state, since = OCCUPIED if occupied else VACANT, to_moment(time, line.zone)
        circuits.append(CircuitState(pk, code, state, since, failing.get(pk, ""), pk in doubted))
    unseen = Event.objects.filter(~Q(kind=Kind.ARB), line=line, end=None, dismissed=False, cause="")
    lost = unseen.filter(confidence=Event.Confidence.HIGH, circuit__in=failing).select_related(
        "circuit", "line"
    )
    maybe_lost = doubts.filter(end=None).select_related("circuit", "line").defer("trace")
    return Present(line, loggers_of(line), circuits, list(lost), list(maybe_lost))


def loggers_of(line: Line) -> list[LoggerState]:
    """Those in use that have streamed."""
    feeds = Feed.objects.filter(logger__line=line, logger__retired=False).select_related("logger")
    counted = feeds.annotate(circuits=Count("wiring")).order_by("logger__code")
    return [_logger(each, each.circuits, line) for each in counted]


def _logger(feed: Feed, circuits: int, line: Line) -> LoggerState:
    status = "reporting" if feed.silent_at else "silent"
    times = to_moment(feed.reported_to, line.zone), feed.heard_at.astimezone(line.zone)
    return LoggerState(feed.logger_id, feed.logger.code, status, *times, circuits)
