"""What the logs add to a circuit's page and timeline, to the strip map, and to a logger's page."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta, tzinfo
from typing import Any

from django.db.models import Count, Min
from django.db.models.functions import TruncDate
from django.template.loader import render_to_string
from django.urls import reverse

from assets.colorings import coloring
from assets.models import Asset, Line
from assets.models.periods import moment
from assets.timeline import lanes
from drawing import BAD, GOOD, WARN, Lane, Mark, Span
from hazards.findings import open_findings
from occupancy import board, rates
from occupancy.bobbing import bobbing_of
from occupancy.live.present import loggers_of
from occupancy.models import Event, Failure, Feed, Kind, Logger, Traffic
from occupancy.models.events import FAULT, TO_REVIEW
from records import clock
from records.django_internals.relations import is_named_by
from records.framework import extensions
from records.framework.display import declare_tone
from records.history.acts import catch_up
from records.models import User
from records.pages.access import SignedInRequest
from records.remembering import may_name

# A circuit shows as clean on the map only while its last clean passage is this recent.
FRESH = timedelta(days=7)
DAYS_MARKED = 400

BOBBING_SHOWN = timedelta(days=30)

declare_tone("good", "reporting")
declare_tone("bad", "silent")
extensions.menu("Lost trains", "Live state", "live-state", order=5)
extensions.menu("Lost trains", "Fault rates", "fault-rates", order=20)


@coloring("faults", "Lost trains", order=20)
def fault_statuses(line: Line, circuits: Sequence[int], user: User) -> dict[int, str]:
    """Later entries outrank earlier ones. An edge circuit, or one with no recent log, stays unknown."""
    now = clock.now(line.zone)
    passed = Traffic.objects.filter(circuit__in=circuits, day__range=((now - FRESH).date(), now.date()))
    statuses = dict.fromkeys(passed.values_list("circuit", flat=True).distinct(), "clean")
    doubted = Event.objects.filter(TO_REVIEW, circuit__in=circuits, start__lte=now)
    statuses |= dict.fromkeys(doubted.order_by().values_list("circuit", flat=True).distinct(), "to_review")
    failed = [
        *open_findings(rule__in=Kind.values, asset__in=circuits).values_list("rule", "asset"),
        *board.in_force(circuit__in=circuits).values_list("kind", "circuit"),
    ]
    return statuses | {circuit: kind for kind, circuit in sorted(failed)}


@lanes(order=20)
def fault_lanes(circuit: Asset, user: User | None) -> Iterator[Lane]:
    if not (may_name(Event, "line", [circuit.line_id]) or is_named_by(Traffic, "circuit", circuit)):
        return
    days = (
        Event.objects.filter(FAULT, circuit=circuit, start__lte=clock.now(circuit.zone))
        .values("kind", day=TruncDate("start", tzinfo=circuit.zone))
        .annotate(count=Count("pk"), first=Min("pk"))
        .order_by("-day")[:DAYS_MARKED]
    )
    marks = [
        Mark(
            moment(each["day"], circuit.zone),
            each["kind"].upper(),
            WARN if each["kind"] == Kind.ARB else BAD,
            reverse("occupancy-events-detail", args=[each["first"]]),
            f"{each['count']} {each['kind'].upper()} on {each['day']}",
        )
        for each in days
    ]
    if marks:
        yield Lane("Faults in the logs", marks=marks)
    logged = _days_logged(circuit)
    spans = [
        Span(
            *_as_far_as_logged(each, logged, circuit.zone),
            label=f"{each.faults_per_1000:.1f}",
            colour=BAD if each.lost else WARN if each.arb else GOOD,
            tooltip=f"Faults: {each.lost + each.arb:,}. Clean passages: {each.passages:,}.",
        )
        for each in (rates.periods(circuit) if logged else ())
        if each.faults_per_1000 is not None
    ]
    if spans:
        yield Lane("Faults per 1,000", spans)


def _days_logged(circuit: Asset) -> list[date]:
    passed = Traffic.objects.filter(circuit=circuit).values_list("day", flat=True)
    events = Event.objects.filter(circuit=circuit).annotate(on=TruncDate("start", tzinfo=circuit.zone))
    days = {*passed, *events.order_by().values_list("on", flat=True).distinct()}
    return sorted(day for day in days if day <= clock.today(circuit.zone))


def _as_far_as_logged(period: rates.Period, logged: list[date], zone: tzinfo) -> tuple[datetime, datetime]:
    """A rate is not drawn over the time before the period's first log, or after its last."""
    days = [(moment(day, zone), moment(day + timedelta(1), zone)) for day in logged]
    start, end = period.start or days[0][0], period.end or days[-1][1]
    own = [(first, last) for first, last in days if last > start and first < end] or [(start, end)]
    return max(start, own[0][0]).astimezone(zone), min(end, own[-1][1]).astimezone(zone)


def _is_logged(circuit: Asset) -> bool:
    return is_named_by(Traffic, "circuit", circuit) or is_named_by(Event, "circuit", circuit)


@extensions.panel(Logger, "Stream", order=0)
def stream_panel(request: SignedInRequest, logger: Logger) -> str | None:
    """A stream's progress has no history, so a view of the past leaves it out."""
    if logger.retired or clock.is_past():
        return None
    catch_up()
    state = next((each for each in loggers_of(logger.line) if each.id == logger.pk), None)
    return render_to_string("occupancy/logger.html", {"logger": logger, "state": state})


@extensions.panel(Line, "Live state", order=-40)
def line_panel(request: SignedInRequest, line: Line) -> str | None:
    if clock.is_past() or not Feed.objects.filter(logger__line=line, logger__retired=False).exists():
        return None
    address = f"{reverse('live-state')}?line=%23{line.pk}"
    return render_to_string("occupancy/line_live.html", {"address": address})


@extensions.panel(Asset, "Lost trains", order=16)
def circuit_panel(request: SignedInRequest, asset: Asset) -> str | None:
    if asset.kind != Asset.Kind.CIRCUIT:
        return None
    failures = list(board.in_force(circuit=asset)) if is_named_by(Failure, "circuit", asset) else []
    board.prepare(failures)
    context: dict[str, Any] = {"failures": failures, "zone": asset.zone}
    if _is_logged(asset):
        context["periods"] = rates.periods(asset)
        context["bobbing"] = bobbing_of(asset, clock.now() - BOBBING_SHOWN, clock.now())
        if is_named_by(Event, "circuit", asset):
            context["events"] = extensions.related(request, "occupancy-events", circuit=asset)
    return render_to_string("occupancy/circuit.html", context)
