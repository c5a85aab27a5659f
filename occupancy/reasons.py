"""What the failed-circuit board and the logs add to a circuit's condition. Their findings count already."""

from collections.abc import Iterator, Sequence

from django.db.models import Count, Exists, Max, OuterRef, QuerySet

from assets.conditions import Level, Reason
from assets.models import Asset
from assets.service import out_of_service
from hazards.clearances.bad_news import held
from hazards.findings import open_findings
from occupancy import board
from occupancy.faults import LOSSES
from occupancy.models import Event, Failure, Kind, Traffic
from occupancy.models.events import TO_REVIEW
from records import clock
from records.django_internals.subqueries import among, given_ids, prepared_list
from records.framework.resource import list_url
from records.remembering import may_name, recall

EVENTS = "occupancy_events"


def restrictions(assets: Sequence[Asset]) -> Iterator[Reason]:
    """Whole lines are read, since a restriction also reaches the buffer circuits beside its own."""
    lines = {each.line_id for each in assets if each.kind == Asset.Kind.CIRCUIT}
    if lines and may_name(Failure, "line", lines):
        yield from recall((restrictions, frozenset(lines)), lambda: list(_restrictions_on(lines)))


def _restrictions_on(lines: set[int]) -> Iterator[Reason]:
    failures = list(board.in_force(line__in=lines))
    board.prepare(failures)
    for failure in failures:
        can_miss_a_train = failure.kind != Kind.ARB and failure.state.failed
        text = f"It is on the failed-circuit board as {failure.kind.upper()}. {failure.state.restriction}"
        url = failure.get_absolute_url()
        yield Reason(failure.circuit_id, Level.UNSAFE if can_miss_a_train else Level.RESTRICTED, text, url)
        for buffer in failure.buffers:
            yield Reason(buffer.pk, Level.RESTRICTED, f"It is kept clear beside {failure.circuit}.", url)
    still_open = open_findings(rule__in=LOSSES, asset=OuterRef("circuit"))
    overridden = Failure.objects.filter(line__in=lines, overridden_by__isnull=False, ended__lte=clock.now())
    for failure in overridden.filter(Exists(still_open)).select_related("overridden_by"):
        text = f"{failure.overridden_by} lifted its restriction by override, with no passing adjustment."
        yield Reason(failure.circuit_id, Level.ATTENTION, text, failure.get_absolute_url())


def doubts(assets: Sequence[Asset]) -> Iterator[Reason]:
    circuits = {(each.line_id, each.code): each.pk for each in assets if each.kind == Asset.Kind.CIRCUIT}
    if not circuits:
        return
    if may_name(Event, "line", {line for line, _ in circuits}):
        yield from _doubts_from_events(circuits)
    for (pk, kind), improvement in held(EVENTS, circuits.values()).items():
        text = f"{kind.upper()} events were withdrawn from its logs, and nobody has confirmed that."
        yield Reason(pk, Level.ATTENTION, text, improvement.clearance.get_absolute_url())


def _doubts_from_events(circuits: dict[tuple[int, str], int]) -> Iterator[Reason]:
    for pk, count, last in prepared_list(_to_review, circuits.values()):
        waits = (
            "1 doubtful event in its logs waits"
            if count == 1
            else f"{count:,} doubtful events in its logs wait"
        )
        yield Reason(pk, Level.ATTENTION, f"{waits} for review.", _url(last))
    for pk, line, code, suspects in prepared_list(_never_seen_again, {line for line, _ in circuits}):
        for suspect in filter(None, (circuits.get((line, each)) for each in suspects)):
            text = f"A train that was lost in {code}, beside it, was not seen again."
            yield Reason(suspect, Level.ATTENTION, text, _url(pk))


def _to_review() -> QuerySet[Event, tuple[int, int, int]]:
    events = Event.objects.filter(TO_REVIEW, circuit__in=given_ids(), start__lte=clock.now()).order_by()
    return events.values_list("circuit").annotate(Count("pk"), Max("pk"))


def _never_seen_again() -> QuerySet[Event, tuple[int, int, str, list[str]]]:
    events = Event.objects.filter(line__in=given_ids(), start__lte=clock.now()).order_by()
    still_open = open_findings(rule=Kind.LOS, asset=OuterRef("circuit"))
    unseen = events.filter(Exists(still_open) | TO_REVIEW, kind=Kind.LOS, end=None, dismissed=False, cause="")
    return unseen.values_list("pk", "line", "circuit__code", "suspects")


def trains_in_an_outage(assets: Sequence[Asset]) -> Iterator[Reason]:
    """The day on which it was taken out does not count, since trains ran earlier on that day."""
    circuits = {each.pk: each for each in assets if each.kind == Asset.Kind.CIRCUIT}
    if not (outages := out_of_service(list(circuits.values()))):
        return
    passed = Traffic.objects.filter(circuit__in=among(outages), passages__gt=0, day__lte=clock.today())
    last_days = list(passed.order_by().values_list("circuit").annotate(Max("day")))
    lost = Event.objects.filter(
        circuit__in=among(outages), kind=Kind.LOS, dismissed=False, start__lte=clock.now()
    )
    for pk, start in lost.order_by().values_list("circuit").annotate(Max("start")):
        last_days.append((pk, start.astimezone(circuits[pk].zone).date()))
    for pk, day in dict(sorted(last_days)).items():
        began = outages[pk].start
        if began is None or began.astimezone(circuits[pk].zone).date() < day:
            text = f"The register has it out of service, but its log shows trains on {day}."
            yield Reason(pk, Level.ATTENTION, text, in_use=True)


def _url(event: int) -> str:
    return f"{list_url('occupancy-events')}{event}/"
