"""What tests add to the menu, an asset's page, its timeline, the strip map and the home page."""

from collections.abc import Iterator, Sequence
from functools import partial

from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.urls import reverse

from assets.colorings import coloring
from assets.models import Asset, Line, Location
from assets.timeline import lanes
from drawing import BAD, GOOD, WARN, Lane, Mark
from maintenance.due import trends
from maintenance.due.statuses import RANKS, STATUSES, Due, Status, due_for, due_in_batches
from maintenance.due.worklists import URGENCY, counts, own_work
from maintenance.entry.recording import TESTERS
from maintenance.exemptions import status_of
from maintenance.judging.catalog import Catalog
from maintenance.judging.verdicts import limits_in_words
from maintenance.models import DueIndex, Exemption, PeriodicTest
from maintenance.pages import entry_url
from maintenance.rules import catch_up
from records import clock
from records.django_internals.relations import naming
from records.django_internals.subqueries import prepared_list
from records.framework import extensions
from records.framework.display import tone_of
from records.framework.resource import Resource
from records.models import Record, User
from records.roles import STAFF, Role
from records.signed_in import SignedInRequest

LATEST = 10
MARKS = {"pass": ("Test passed", GOOD), "fail": ("Test failed", BAD), "incomplete": ("Test incomplete", WARN)}
CARDS = {
    Status.FAILED: "Failed tests",
    Status.RETEST_REQUIRED: "Retests after a change",
    Status.OVERDUE: "Tests overdue",
    Status.NEVER_TESTED: "No test on record",
    Status.DUE_SOON: "Tests due within 14 days",
}

extensions.menu("Tests", "Tests due", "due-list", order=10)
extensions.menu("Tests", "Trackside", "due-offline", roles=TESTERS, order=20)
extensions.menu("Tests", "On-time report", "punctuality")


def _due(asset: Asset, catalogue: Catalog | None = None) -> list[Due]:
    """The panel, the button and the timeline of one page share one reading of its tests."""
    shown = vars(asset).setdefault("due_as_shown", {})
    moment = clock.now(asset.zone) if clock.is_past() else None
    if moment not in shown:
        shown[moment] = due_for([asset], catalogue)
    return list(shown[moment])


@extensions.panel(Asset, "Tests", order=20)
def tests(request: SignedInRequest, asset: Asset) -> str | None:
    catalogue = Catalog()
    possible = [procedure for procedure in catalogue.current.values() if asset.kind in procedure.kinds]
    if not possible:
        return None
    rows = _due(asset, catalogue)
    judged = [pair for row in rows for pair in row.series.judged.items()]
    context = {
        "asset": asset,
        "rows": [(row, trends.warnings(row), list(trends.charts(row))) for row in rows],
        "entries": [(p, entry_url(asset, p.code)) for p in possible if request.user.holds(*TESTERS)],
        "tests": sorted(judged, key=lambda pair: (pair[0].performed, pair[0].pk), reverse=True)[:LATEST],
    }
    codes, covered = {procedure.code for procedure in possible}, (None, asset.pk, asset.fleet_id)
    context["exemptions"] = [
        each
        for each in naming(Exemption, "line", asset.line, "line", "asset")
        if each.procedure in codes and each.asset_id in covered and status_of(each) == "approved"
    ]
    return render_to_string("maintenance/panel.html", context)


@extensions.panel(PeriodicTest, "Readings", order=10)
def readings(request: SignedInRequest, test: PeriodicTest) -> str:
    taken = [
        (step.caption, test.readings.get(step.name), limits_in_words(step)) for step in test.judged_by.steps
    ]
    return render_to_string("maintenance/readings.html", {"taken": taken})


@extensions.buttons
def work_buttons(
    request: SignedInRequest, resource: Resource, record: Record | None
) -> Iterator[extensions.Link]:
    if isinstance(record, Asset) and request.user.holds(*TESTERS) and not record.retired:
        for row in _due(record)[:1]:
            yield extensions.Link("Record a test", entry_url(record, row.next_test))
    room = record.asset.location if isinstance(record, PeriodicTest) else record
    if isinstance(room, Location):
        yield extensions.Link("Due in this room", f"{reverse('due-list')}?location=%23{room.pk}")


@lanes(order=10)
def test_lane(circuit: Asset, user: User | None) -> Iterator[Lane]:
    marks = [
        Mark(
            test.performed.astimezone(circuit.zone),
            *MARKS[verdict],
            test.get_absolute_url(),
            f"{test}. {why}",
        )
        for row in _due(circuit)
        for test, (verdict, why) in row.series.judged.items()
    ]
    if marks:
        yield Lane("Tests", marks=marks)


@coloring("tests", "Test status", order=10)
def test_statuses(line: Line, circuits: Sequence[int], user: User) -> dict[int, str]:
    """Each circuit's most urgent status."""
    if clock.is_past():
        rows = due_in_batches(Asset.objects.filter(pk__in=circuits))
        ranks = [(row.asset.pk, row.rank) for row in rows]
    else:
        catch_up()
        ranks = list(DueIndex.objects.filter(asset__in=circuits).values_list("asset", "rank"))
    return {pk: STATUSES[rank] for pk, rank in sorted(ranks, reverse=True)}


def _task(row: DueIndex, status: Status, user: User) -> extensions.Task:
    """After a failure or a change, the test to take may be another, which the asset's page names."""
    is_routine = status in (Status.OVERDUE, Status.DUE_SOON, Status.NEVER_TESTED)
    record = extensions.Link("Record a test", entry_url(row.asset, row.procedure))
    return extensions.Task(
        f"{row.asset} ({row.asset.line})",
        row.asset.get_absolute_url(),
        row.procedure,
        due=row.due if is_routine else None,
        step=record if is_routine and user.holds(*TESTERS) else None,
    )


def _most_urgent(status: Status) -> QuerySet[DueIndex]:
    ranked = own_work().filter(rank=RANKS[status]).order_by(*URGENCY)
    return ranked.select_related("asset__line").defer("summary")[:5]


def card(status: Status, request: SignedInRequest) -> extensions.Work:
    count = counts()[status]
    first = prepared_list(_most_urgent, None, status) if count else []
    items = [_task(each, status, request.user) for each in first]
    url = f"{reverse('due-list')}?status={status}&own=true"
    band = extensions.Band.OVERDUE if status == Status.OVERDUE else None
    return extensions.Work(CARDS[status], count, url, items, tone_of(status), band=band)


for order, status in enumerate(CARDS, 20):
    roles = TESTERS if status == Status.DUE_SOON else (*STAFF, Role.AUDITOR)
    extensions.card(*roles, order=order)(partial(card, status))
