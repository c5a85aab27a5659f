"""Gives each unsafe or restrictive finding a work order, and each unsafe failure an alert.

It compares how the findings stand at the end of an act with the orders and alerts that they have. So a check
that is run again, or fails again for the same cause, adds nothing.
"""

from collections.abc import Iterable, Sequence
from datetime import datetime

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from assets.models import Asset, Block, Circuit, Line
from assets.wording import with_names_in_words
from hazards.finding_order import with_severity
from hazards.finding_spells import last_spells
from hazards.findings import rule_label
from hazards.models import Finding
from hazards.models.clearances import (
    FINDING,
    Clearance,
    Improvement,
    is_rejected,
    is_unconfirmed,
    unconfirmed,
)
from maintenance.models import PeriodicTest
from occupancy import faults, repairs
from occupancy.models import Kind
from records.django_internals.subqueries import among
from records.history.acts import Act
from work.alerts.raising import end, raise_alerts, standing
from work.models import AlertItem, Priority, WorkOrder
from work.models.alerts import Topic
from work.models.orders import URGENT
from work.orders.opening import lock_orders, open_all, tell_owners

TEST_FAILED = "test_failed"


def _needing_an_owner() -> QuerySet[Finding]:
    """By their last check, not by staleness, which passes as soon as the check has run again.

    The findings of published lines are other agencies' work.
    """
    not_passed = ~Q(evidence__passed=True) | Q(is_rejected(FINDING, OuterRef("pk")))
    findings = with_severity(Finding.objects.filter(not_passed, dismissed=False, line__retired=False))
    return findings.filter(Q(severity__in=URGENT)).exclude(line__origin=Line.Origin.PUBLISHED)


def adopt_findings(act: Act) -> None:
    """For those from before there were orders. They are old news, so their alerts go no further up."""
    unowned = _needing_an_owner().filter(~Exists(WorkOrder.everything.filter(finding=OuterRef("pk"))))
    if ids := list(unowned.exclude(asset__retired=True).values_list("pk", flat=True)):
        lock_orders()
        _give_owners(act, ids, escalating=False)


def follow_findings(act: Act, ids: set[int]) -> None:
    if ids:
        lock_orders()
        _wind_up(ids)
        _give_owners(act, ids)


def withdraw_alerts(findings: Sequence[Finding]) -> None:
    """What failed is no longer on record, or a safety officer has dismissed the finding."""
    for dismissed, how in (
        (True, "The finding was dismissed."),
        (False, "What failed is no longer on record."),
    ):
        own = [finding.pk for finding in findings if finding.dismissed == dismissed]
        if own:
            end(standing().filter(finding__in=among(own)).select_related("alert"), how, withdrawn=True)


def _give_owners(act: Act, ids: Iterable[int], *, escalating: bool = True) -> None:
    wanted = _needing_an_owner().filter(pk__in=among(ids)).exclude(asset__retired=True)
    loaded = wanted.select_related("evidence", "line", "asset").defer("evidence__details")
    if not (findings := list(loaded.order_by("pk"))):
        return
    orders = WorkOrder.objects.filter(finding__in=among(each.pk for each in findings), cancelled=False)
    latest = {order.finding_id: order for order in orders.select_related("line").order_by("pk")}
    unowned = [each for each in findings if each.pk not in latest or latest[each.pk].closed_at]
    opened = _new_orders(unowned, latest)
    open_all(act, opened)
    came_back = [order.finding_id for order in opened if order.finding_id in latest]
    end(standing().filter(finding__in=came_back), "It failed again after its work order was closed.")
    latest |= {order.finding_id: order for order in opened}
    failing = [each for each in findings if _has_failed(each) and not latest[each.pk].closed_at]
    _keep_up(failing, latest)
    unsafe = _lost_trains_first([each for each in failing if each.severity == Priority.UNSAFE])
    raise_alerts(act, Topic.UNSAFE, [_item(each, latest[each.pk]) for each in unsafe], escalating=escalating)
    alerted = {each.pk for each in unsafe}
    tell_owners(act, [order for order in opened if order.finding_id not in alerted])


def _lost_trains_first(findings: list[Finding]) -> list[Finding]:
    """An alert is titled by its first item, and nothing comes before a train that was not seen again."""
    losses = [each.about_id for each in findings if each.rule == Kind.LOS]
    if len(findings) < 2 or not losses:
        return findings
    unended = {pk for pk, tally in faults.tallies(Kind.LOS, losses).items() if tally.unended}
    return sorted(findings, key=lambda each: not (each.rule == Kind.LOS and each.about_id in unended))


def _has_failed(finding: Finding) -> bool:
    """Otherwise its check cannot tell. Here, one that passed has had its clearance rejected."""
    return finding.evidence.passed is not None


def _new_orders(findings: Sequence[Finding], latest: dict[int | None, WorkOrder]) -> list[WorkOrder]:
    """A finding may outlast its repair, while it waits for proof. It gets another order if it fails again."""
    if not findings:
        return []
    spells = {pk: spell.change for pk, spell in last_spells(each.pk for each in findings).items()}
    failed_at = _last_failures([each for each in findings if each.pk in latest and _has_failed(each)])
    circuits, orders = _circuits_of_blocks(findings), []
    for finding in findings:
        last = latest.get(finding.pk)
        if last and last.closed_at and last.spell == spells.get(finding.pk):
            failed_since = finding.pk in failed_at and failed_at[finding.pk] > last.closed_at
            if not failed_since:
                continue
        order = WorkOrder(
            line=finding.line,
            asset=finding.asset or circuits.get(finding.pk),
            finding=finding,
            spell=spells.get(finding.pk),
        )
        _describe(order, finding)
        orders.append(order)
    return orders


def _describe(order: WorkOrder, finding: Finding) -> None:
    name = f"{rule_label(finding)} on {finding.subject}"
    order.priority, order.description = finding.severity, with_names_in_words(finding.evidence.summary)
    if _has_failed(finding):
        order.origin, order.title = WorkOrder.Origin.FAILURE, name[:300]
    else:
        order.origin, order.title = WorkOrder.Origin.DOUBT, f"Prove again: {name}"[:300]


def _keep_up(failing: Sequence[Finding], orders: dict[int | None, WorkOrder]) -> None:
    """An open order follows its finding from doubt to failure, and from restrictive to unsafe."""
    for finding in failing:
        order = orders[finding.pk]
        worse = Priority.values.index(finding.severity) < order.rank
        if worse or order.origin == WorkOrder.Origin.DOUBT:
            _describe(order, finding)
            order.save(update_fields=["priority", "description", "origin", "title"])


def _last_failures(findings: Sequence[Finding]) -> dict[int, datetime]:
    """When each last failed. Logs and tests give the time on the railway, which may be before a repair."""
    found = {each.pk: each.evidence.at for each in findings}
    for kind in Kind.values:
        own = {each.about_id: each.pk for each in findings if each.rule == kind}
        for circuit, tally in faults.tallies(kind, own).items() if own else ():
            found[own[circuit]] = tally.latest
    sources = {each.evidence.source_id or 0: each.pk for each in findings if each.rule == TEST_FAILED}
    for test in PeriodicTest.everything.filter(pk__in=sources).select_related("asset__line"):
        found[sources[test.pk]] = min(test.entered, max(test.exact_time, repairs.finished(test)))
    rejected = unconfirmed().filter(
        kind=FINDING, about_id__in=found, clearance__status=Clearance.Status.REJECTED
    )
    return found | {pk: at for pk, at in rejected.values_list("about_id", "clearance__decided_at") if at}


def _circuits_of_blocks(findings: Sequence[Finding]) -> dict[int, Asset]:
    """The work on a block goes to the room of the circuit that its train is in."""
    of_blocks = {each.about_id: each.pk for each in findings if each.about_table == Block._meta.db_table}
    if not of_blocks:
        return {}
    blocks = list(Block.everything.filter(pk__in=among(of_blocks)).values_list("pk", "line", "train"))
    named = Circuit.objects.filter(line__in={row[1] for row in blocks}, code__in={row[2] for row in blocks})
    circuits = {(circuit.line_id, circuit.code): circuit for circuit in named}
    return {of_blocks[pk]: circuits[line, code] for pk, line, code in blocks if (line, code) in circuits}


def _item(finding: Finding, order: WorkOrder) -> AlertItem:
    rejected = "Its clearance was rejected. " if finding.evidence.passed else ""
    name = f"{rule_label(finding)} on {finding.subject} ({finding.line})"
    text = f"Unsafe: {name}. {rejected}{with_names_in_words(finding.evidence.summary)}"
    return AlertItem(key=f"finding {finding.pk}", text=text, asset=order.asset, finding=finding, order=order)


def _wind_up(ids: set[int]) -> None:
    """End the alerts, and the orders with no repair to record, of the findings that have gone."""
    items = standing().filter(finding__in=among(ids)).select_related("alert")
    orders = WorkOrder.objects.filter(finding__in=among(ids), closed_at=None)
    if not (items.exists() or orders.exists()):
        return
    passed = Q(finding__evidence__passed=True) & ~Q(is_unconfirmed(FINDING, "finding"))
    of_item = Improvement.objects.filter(kind=FINDING, about_id=OuterRef("finding"), overtaken_at=None)
    by_edit = Exists(of_item.filter(clearance__decided_at__gte=OuterRef("alert__raised_at")))
    confirmed = "The records were changed, the check passes, and a second person has confirmed that."
    end(items.filter(passed, by_edit), confirmed, withdrawn=True)
    end(items.filter(passed), "Its check passes.")
    undecided = items.filter(finding__evidence__passed=None)
    set_aside = "The logs no longer show it. The finding stays open until the circuit has proved itself."
    end(undecided.filter(finding__rule__in=Kind.values), set_aside, withdrawn=True)
    no_test = "The failed test is no longer on record. The finding stays open until a test passes."
    end(
        undecided.filter(finding__rule=TEST_FAILED, finding__evidence__source_id=None),
        no_test,
        withdrawn=True,
    )
    _cancel(orders.filter(finding__dismissed=True), "Its finding was dismissed.")
    _cancel(orders.filter(passed, origin=WorkOrder.Origin.DOUBT), "Its check passes again.")


def cancel_orders_of(findings: Sequence[Finding]) -> None:
    """Where a finding is withdrawn and its check passes, there was nothing to repair."""
    passing = [finding.pk for finding in findings if finding.evidence.passed]
    orders = WorkOrder.objects.filter(
        ~Q(is_unconfirmed(FINDING, "finding")), finding__in=passing, closed_at=None
    )
    _cancel(orders, "Its finding was withdrawn.")


def _cancel(orders: QuerySet[WorkOrder], why: str) -> None:
    orders.update(cancelled=True, closed_at=timezone.now(), closing_note=why)
