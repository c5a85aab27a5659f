"""Declares the checks of work orders, and what follows from findings, clocks and changes in each act."""

from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from assets.conditions import source_of_reasons
from assets.models import Installation, LimitSetting, Line, Modification, Setting
from hazards.finding_news import News, Turn, on_finding_news
from hazards.findings import Rule, declare, recheck
from hazards.models import Finding, Hazard, Occurrence, SentReport
from hazards.models.clearances import FINDING, Clearance, Improvement
from hazards.models.occurrences import Waiver
from occupancy.models import Event, LogDay
from records.django_internals.relations import ids_naming
from records.django_internals.subqueries import among, any_row
from records.evidence.terms import Severity, Terms
from records.history.acts import Act, Changed, acting, after_hooks, before_commit, only_when, when_time_passes
from records.models import User
from work import following, protection, watching
from work.alerts import telling
from work.alerts.clocks import follow_clocks
from work.alerts.raising import end, standing
from work.models import TroubleReport, Watch, WorkOrder
from work.orders import checks
from work.orders.opening import lock_orders

OPEN_TOO_LONG = declare(
    Rule(
        "order_overdue",
        "Work order open too long",
        1,
        checks.open_too_long,
        {WorkOrder: "id"},
        terms=Terms(
            covers="Every work order, from when it was opened.",
            enough="It is closed with a cause and a remedy, or is still within its time.",
            lasts="Until its time runs out. A later due date extends only an order that is not urgent.",
            contradicted_by="A higher priority, an earlier due date, or a shorter limit.",
        ),
        severity=Severity.COMPLIANCE,
        limits=[checks.URGENT_DAYS, checks.ROUTINE_DAYS],
        subjects=lambda: WorkOrder.objects.filter(closed_at=None).values_list("pk", flat=True),
    )
)
REPEAT_TROUBLE = declare(
    Rule(
        "repeat_trouble",
        "Repeat trouble",
        1,
        checks.repeat_trouble,
        {WorkOrder: "asset_id", TroubleReport: "asset_id"},
        terms=Terms(
            covers="The asset's trouble reports, its other unplanned work orders, and each day on which "
            "one of its checks failed. Orders closed with no fault found count, and canceled ones do not.",
            enough="Less trouble within the period than the limit.",
            lasts="Until there is more trouble.",
            contradicted_by="A report or an order that is dated within the period.",
        ),
        severity=Severity.COMPLIANCE,
        limits=[checks.REPEATS, checks.REPEAT_DAYS],
        subjects=lambda: WorkOrder.objects.exclude(asset=None).values_list("asset", flat=True),
    )
)
source_of_reasons(checks.open_work)
source_of_reasons(protection.questions)


@after_hooks
def give_findings_an_owner(act: Act, changed: Changed) -> None:
    """Once, at the end, so that an import or a run sends one alert for all that it leaves open."""
    ids = changed.ids(Finding)
    if decided := changed.ids(Clearance):
        improvements = Improvement.objects.filter(kind=FINDING, clearance__in=decided)
        ids |= set(improvements.values_list("about_id", flat=True))
    if undone := changed.ids(WorkOrder):
        withdrawn = WorkOrder.everything.filter(pk__in=among(undone), retired=True).exclude(finding=None)
        ids |= set(withdrawn.values_list("finding", flat=True))
    following.follow_findings(act, ids)


@on_finding_news
def correct_what_was_withdrawn(act: Act, news: News) -> None:
    if withdrawn := [finding for finding, turn in news if turn == Turn.WITHDRAWN]:
        following.withdraw_alerts(withdrawn)
        following.cancel_orders_of(withdrawn)


@after_hooks
def alert_on_clocks(act: Act, changed: Changed) -> None:
    ids = (
        changed.ids(Occurrence)
        | changed.ids(Waiver, "occurrence_id")
        | changed.ids(SentReport, "occurrence_id")
    )
    ids.update(ids_naming(Occurrence, "hazard", changed.ids(Hazard)))
    for path in ("hazard__line", "own_line"):
        ids.update(ids_naming(Occurrence, path, changed.ids(Line)))
    if ids:
        follow_clocks(act, ids)


@before_commit
def follow_orders(act: Act, changed: Changed) -> None:
    ids = changed.ids(WorkOrder)
    if ids:
        closed = standing().filter(order__in=among(ids), finding=None, order__closed_at__isnull=False)
        for item in closed.select_related("order__cause"):
            if item.order and item.order.cause and item.order.cause.no_fault:
                end([item], "Its work order was closed with no fault found.", escalating=True)
            else:
                end([item], "Its work order was closed.")
    if LimitSetting in changed:
        ids |= set(WorkOrder.objects.filter(closed_at=None).values_list("pk", flat=True))
    if ids:
        checks.set_checks(ids)


@before_commit
def tell_the_first_accounts(act: Act, changed: Changed) -> None:
    if User in changed and (alerts := list(telling.untold().select_for_update(no_key=True))):
        telling.advance(alerts, escalating=False)


@before_commit
def watch_what_changed(act: Act, changed: Changed) -> None:
    ids = changed.ids(Installation, "circuit_id") | changed.ids(Setting, "asset_id")
    watching.follow_changes(act, ids | changed.ids(Modification, "asset_id"))


@after_hooks
def tell_what_watches_show(act: Act, changed: Changed) -> None:
    circuits = changed.ids(Event, "circuit_id") | changed.ids(TroubleReport, "asset_id")
    circuits |= changed.ids(Watch, "circuit_id")
    lines = changed.ids(LogDay, "line_id")
    if circuits or lines:
        watching.tell(watching.with_news(Q(circuit__in=among(circuits)) | Q(circuit__line__in=lines)))


def _late(now: datetime) -> QuerySet[WorkOrder]:
    return WorkOrder.objects.filter(check_at__lte=now)


@when_time_passes
@only_when(telling.due, _late)
def keep_time() -> None:
    """Take alerts up their chain, and raise a finding for each order whose time has run out."""
    if any_row(telling.due, timezone.now()):
        with acting(None, "An alert was not acknowledged in time"):
            telling.escalate()
    if any_row(_late, timezone.now()):
        with acting(None, "A date was reached") as act:
            lock_orders()
            ids = set(_late(timezone.now()).values_list("pk", flat=True))
            recheck(act, OPEN_TOO_LONG, ids)
            checks.set_checks(ids)
