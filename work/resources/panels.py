"""What work adds to the menu, Today, the board, and the pages of assets, findings, tests and crews."""

from collections.abc import Iterator, Sequence

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html

from assets.models import Asset, Kind
from hazards.models import Finding, Occurrence
from maintenance.models import Crew, PeriodicTest
from occupancy.pages import Board
from records import clock
from records.django_internals.relations import is_named_by, naming
from records.django_internals.subqueries import prepared_list
from records.framework import extensions
from records.framework.extensions import Link, Work, related
from records.framework.resource import Resource
from records.framework.viewers import recall_for
from records.models import Record
from records.remembering import remembered_plain
from records.roles import STAFF, Role
from records.signed_in import SignedInRequest
from work import protection
from work.alerts import telling
from work.models import Alert, AlertItem, Priority, Watch, WorkOrder
from work.models.alerts import alerts_by_then, is_unanswered
from work.models.orders import open_orders, orders_by_then
from work.orders.opening import REPORTERS
from work.week.my_work import my_work

SHOWN = 5
ORDER_COLUMNS = ["code", "title", "status", "priority", "assignee", "due"]
ALERT_COLUMNS = ["code", "status", "raised_at", "acknowledged_by"]
LISTS = {
    "work-orders": {
        "Trouble reports": "trouble-reports-list",
        "Protection": "protections-list",
        "Symptoms": "symptoms-list",
        "Causes": "causes-list",
        "Remedies": "remedies-list",
    },
    "alerts": {"Who is told": "alert-chain"},
}

extensions.menu("Tests", "My work", "my-work", roles=STAFF, order=5)
extensions.menu("Tests", "The crew's week", "week", order=25)


@remembered_plain
def _waiting_for(user: int) -> list[int]:
    return prepared_list(telling.waiting_for_given_users, [user])


@extensions.banner
def alerts_waiting(request: SignedInRequest) -> str | None:
    waiting = _waiting_for(request.user.pk)
    if not waiting or request.path.startswith(reverse("alerts-list")):
        return None
    if waiting[1:]:
        url = f"{reverse('alerts-list')}?waiting=true"
        return format_html('<a href="{}">Several alerts wait for your acknowledgment.</a>', url)
    alert = Alert(pk=waiting[0])
    return format_html('<a href="{}">{} waits for your acknowledgment.</a>', alert.get_absolute_url(), alert)


@extensions.card(*STAFF, Role.AUDITOR, order=1)
def alerts_card(request: SignedInRequest) -> Work | None:
    alerts = alerts_by_then().filter(is_unanswered())
    if not request.user.holds(*telling.SENIORS, Role.AUDITOR):
        if not _waiting_for(request.user.pk):
            return None
        alerts = telling.waiting_for(request.user)
    if not (count := alerts.count()):
        return None
    items = [Link(each.title[:120], each.get_absolute_url(), each.status) for each in alerts[:SHOWN]]
    return Work(
        "Alerts to acknowledge",
        count,
        f"{reverse('alerts-list')}?waiting=true",
        items,
        "bad",
        step="Acknowledge",
    )


@extensions.card(*STAFF, order=2)
def protection_card(request: SignedInRequest) -> Work | None:
    exposed = [each for each in protection.failed_circuits() if not (each.out_of_service or each.restricted)]
    if not exposed:
        return None
    items = [
        Link(f"{each.circuit} ({each.circuit.line})", each.circuit.get_absolute_url(), each.in_words)
        for each in exposed[:SHOWN]
    ]
    return Work("Failed a test, and not protected", len(exposed), reverse("failed-circuits"), items, "bad")


@extensions.card(Role.MAINTAINER, order=3)
def my_work_card(request: SignedInRequest) -> Work:
    tasks = my_work(request.user, with_conditions=False)
    items = [Link(task.title, task.url, task.heading) for task in tasks[:SHOWN]]
    tone = "bad" if any(task.is_unsafe for task in tasks) else "warn"
    return Work("My work", len(tasks), reverse("my-work"), items, tone)


@extensions.card(*telling.SENIORS, order=19)
def unsafe_orders_card(request: SignedInRequest) -> Work | None:
    orders = open_orders().filter(priority=Priority.UNSAFE).order_by("opened_at", "pk")
    if not (count := orders.count()):
        return None
    items = [extensions.Task(str(each), each.get_absolute_url(), due=each.due) for each in orders[:SHOWN]]
    url = f"{reverse('work-orders-list')}?status=open&priority=unsafe"
    return Work("Unsafe work orders", count, url, items, "bad")


@extensions.buttons
def work_buttons(request: SignedInRequest, resource: Resource, record: Record | None) -> Iterator[Link]:
    if isinstance(record, Asset) and not record.retired and request.user.holds(*REPORTERS):
        yield Link("Report trouble", reverse("report-trouble", args=[record.pk]))
    if isinstance(record, Crew):
        yield Link("Its week", f"{reverse('week')}?crew=%23{record.pk}")
    if record is None:
        for label, route in LISTS.get(resource.slug, {}).items():
            yield Link(label, reverse(route))


def _protection(
    request: SignedInRequest,
    failed: Sequence[protection.Failed],
    template: str = "work/protection_of_one.html",
) -> str | None:
    may = request.user.holds(*STAFF) and not clock.is_past()
    return render_to_string(template, {"failed": failed, "may": may}) if failed else None


def _whole_board(request: SignedInRequest) -> str | None:
    return _protection(request, protection.failed_circuits(), "work/protection.html")


@extensions.panel(Board, "Failed a test")
def on_the_board(request: SignedInRequest, board: Board) -> str | None:
    return recall_for(request, _whole_board, _whole_board)


@extensions.panel(Asset, "Protection", order=-95)
def protection_of_circuit(request: SignedInRequest, asset: Asset) -> str | None:
    return _protection(request, protection.failed_circuits([asset.pk]))


@extensions.panel(PeriodicTest, "Protection", order=-95)
def protection_after_test(request: SignedInRequest, test: PeriodicTest) -> str | None:
    failed = protection.failed_circuits([test.asset_id])
    return _protection(request, [each for each in failed if each.finding.evidence.source_id == test.pk])


@extensions.panel(WorkOrder, "Protection", order=-95)
def protection_under_order(request: SignedInRequest, order: WorkOrder) -> str | None:
    circuit = order.finding.asset_id if order.finding else None
    failed = protection.failed_circuits([circuit]) if circuit else []
    return _protection(request, [each for each in failed if each.finding.pk == order.finding_id])


def _has_orders(path: str, record: Record) -> bool:
    if clock.is_past():
        return orders_by_then().filter(**{path: record}).exists()
    return is_named_by(WorkOrder, path, record)


@extensions.panel(Asset, "Work orders", order=15)
def orders_of_asset(request: SignedInRequest, asset: Asset) -> str | None:
    if _has_orders("asset", asset):
        return related(request, "work-orders", show=[*ORDER_COLUMNS, "cause", "remedy"], asset=asset)
    return None


@extensions.panel(Asset, "After each change", order=16)
def watches_of_circuit(request: SignedInRequest, asset: Asset) -> str | None:
    if asset.kind == Kind.CIRCUIT and is_named_by(Watch, "circuit", asset):
        return related(request, "watches", circuit=asset)
    return None


@extensions.panel(Finding, "Work orders", order=5)
def orders_of_finding(request: SignedInRequest, finding: Finding) -> str | None:
    if _has_orders("finding", finding):
        return related(request, "work-orders", show=ORDER_COLUMNS, finding=finding)
    return None


def _alerts(request: SignedInRequest, path: str, cause: Record) -> str | None:
    ids = [item.alert_id for item in naming(AlertItem, path, cause)]
    return related(request, "alerts", show=ALERT_COLUMNS, pk__in=ids) if ids else None


@extensions.panel(Finding, "Alerts", order=6)
def alerts_of_finding(request: SignedInRequest, finding: Finding) -> str | None:
    return _alerts(request, "finding", finding)


@extensions.panel(Occurrence, "Alerts", order=30)
def alerts_of_occurrence(request: SignedInRequest, occurrence: Occurrence) -> str | None:
    return _alerts(request, "occurrence", occurrence)


@extensions.panel(WorkOrder, "Alerts", order=20)
def alerts_of_order(request: SignedInRequest, order: WorkOrder) -> str | None:
    return _alerts(request, "order", order)


@extensions.panel(WorkOrder, "Trouble reports", order=10)
def reports_of_order(request: SignedInRequest, order: WorkOrder) -> str | None:
    if order.origin == WorkOrder.Origin.TROUBLE:
        return related(
            request, "trouble-reports", show=["seen_at", "symptom", "note", "reported_by"], order=order
        )
    return None


@extensions.panel(Alert, "What happened", order=-10)
def causes(request: SignedInRequest, alert: Alert) -> str:
    items = alert.items.select_related("asset", "finding", "order", "occurrence")
    return render_to_string("work/causes.html", {"items": items})


@extensions.panel(Alert, "Who was told", order=10)
def told(request: SignedInRequest, alert: Alert) -> str:
    tellings = alert.tellings.filter(at__lte=clock.now()).select_related("user")
    return render_to_string("work/told.html", {"tellings": tellings, "zone": alert.zone})


@extensions.panel(Crew, "Members", order=10)
def members(request: SignedInRequest, crew: Crew) -> str:
    return related(request, "crew-members", add=True, crew=crew)
