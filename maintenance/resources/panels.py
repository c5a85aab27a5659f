"""What tests add to a circuit's page, its timeline, the strip map and the home page."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from assets.timeline import lanes
from django.template.loader import render_to_string

from assets.colourings import colouring
from assets.models import Asset, Line
from drawing import BAD, GOOD, WARN, Lane, Mark
from maintenance.due import Status, due_for
from maintenance.models import Procedure
from maintenance.recording import TESTERS
from maintenance.resources.due import DUE
from maintenance.resources.tests import TESTS
from maintenance.verdicts import series_of
from records import shell
from records.display import tone_of
from records.models import User
from records.resource import Resource
from records.roles import STAFF, Role

MARKS = {"pass": ("Test passed", GOOD), "fail": ("Test failed", BAD), "incomplete": ("Test incomplete", WARN)}
NEEDING_ADJUSTMENT = (Status.FAILED, Status.RETEST_REQUIRED, Status.NEVER_TESTED)
CARDS = {
    Status.FAILED: "Circuits that failed a test",
    Status.RETEST_REQUIRED: "Circuits to adjust after a change",
    Status.OVERDUE: "Tests overdue",
    Status.NEVER_TESTED: "Circuits never tested",
    Status.DUE_SOON: "Tests due within 14 days",
}


@shell.panel(Asset, "Tests", order=20)
def tests(request: Any, asset: Asset) -> str | None:
    if asset.kind != Asset.Kind.CIRCUIT:
        return None
    context = {"due": due_for([asset])[0], "tests": shell.related(request, "tests", asset=asset)}
    return render_to_string("maintenance/panel.html", context)


@shell.buttons
def record_button(request: Any, resource: Resource, record: Any) -> Iterator[shell.Link]:
    if not request.user.holds(*TESTERS):
        return
    if isinstance(record, Asset) and record.kind == Asset.Kind.CIRCUIT and not record.retired:
        adjust = due_for([record])[0].status in NEEDING_ADJUSTMENT
        procedure = Procedure.ADJUST if adjust else Procedure.QUARTERLY
        yield shell.Link("Record a test", f"{TESTS.url('record')}?asset=%23{record.pk}&procedure={procedure}")
    elif resource is DUE:
        yield shell.Link("Record a test", TESTS.url("record"))


@lanes(order=10)
def test_lane(circuit: Asset, user: User | None) -> Iterator[Lane]:
    marks = [
        Mark(
            test.performed.astimezone(circuit.zone),
            *MARKS[verdict],
            test.get_absolute_url(),
            f"{test}. {why}",
        )
        for test, (verdict, why) in series_of([circuit])[circuit.pk].judged.items()
    ]
    if marks:
        yield Lane("Tests", marks=marks)


@colouring("tests", "Test status", order=10)
def test_statuses(line: Line, circuits: Sequence[int], user: User) -> dict[int, str]:
    return {row.asset.pk: row.status for row in due_for(DUE.seen_by(user).filter(pk__in=circuits))}


def card(status: Status, request: Any) -> shell.Work:
    # The cards of one page share one list.
    if not hasattr(request, "due_list"):
        request.due_list = due_for(DUE.seen_by(request.user))
    rows = [row for row in request.due_list if row.status == status]
    items = [
        shell.Link(f"{row.asset} ({row.asset.line})", row.asset.get_absolute_url(), row.reason)
        for row in rows[:5]
    ]
    return shell.Work(CARDS[status], len(rows), f"{DUE.url()}?status={status}", items, tone_of(status))


for order, status in enumerate(CARDS, 20):
    roles = TESTERS if status == Status.DUE_SOON else (*STAFF, Role.AUDITOR)
    shell.card(*roles, order=order)(partial(card, status))
