"""Measures of occurrences, reports, actions and requirements."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from django.db.models import Model, Q, QuerySet

from compliance.coverage import coverage_by_catalogue
from compliance.indicators.counting import Row, Scope, Tally, earliest, first_entered, row_of
from compliance.indicators.periods import Period
from compliance.models import Claim, Step, System
from hazards.models import Control, Occurrence
from hazards.models.occurrences import FollowUp
from hazards.occurrences.deadlines import Deadline, duties, with_clocks
from records.framework.display import plain
from records.remembering import changes_at


def _occurrences(scope: Scope) -> QuerySet[Occurrence]:
    return Occurrence.objects.filter(Q(hazard__line__in=scope.lines) | Q(own_line__in=scope.lines))


def occurrences(scope: Scope) -> Iterator[tuple[Period, Tally]]:
    every = _occurrences(scope)
    listed = list(every.filter(occurred_at__range=scope.span).select_related("hazard__line", "own_line"))
    for period in scope.since(scope.entered, earliest(every, "occurred_at")):
        own = [each for each in listed if scope.holds(period, each.occurred_at)]
        yield period, Tally(len(own), partial(_occurrence_rows, own))


def _occurrence_rows(listed: Sequence[Occurrence]) -> Iterator[Row]:
    for each in listed:
        yield row_of(each, each.line, f"Occurred {plain(each.occurred_at, each.zone)}")


def reports_on_time(scope: Scope) -> Iterator[tuple[Period, Tally]]:
    """A report whose clock still runs is not counted yet."""
    owed = [duty for each in with_clocks(_occurrences(scope)) for duty in duties(each)]
    changes_at(*(each.due for each in owed if each.due))
    judged = [each for each in owed if each.has_lapsed or each.status in ("sent", "late", "partly_sent")]
    for period in scope.periods:
        own = [
            each
            for each in judged
            if each.due and period.first <= each.due.astimezone(scope.zone).date() <= period.last
        ]
        if own:
            yield (
                period,
                Tally(sum(_lateness(each) is None for each in own), partial(_report_rows, own), len(own)),
            )


def _lateness(duty: Deadline) -> str | None:
    if duty.status == "undecided":
        return "overdue if it is owed, which is undecided"
    if duty.status in ("overdue", "late"):
        return "overdue" if duty.status == "overdue" else "sent late"
    if duty.unconfirmed:
        return "on time by a change that nobody has confirmed"
    if duty.status == "partly_sent" and any(duty.due and each.sent_at > duty.due for each in duty.reports):
        return "sent late"
    return None


def _report_rows(owed: Sequence[Deadline]) -> Iterator[Row]:
    for duty in sorted(owed, key=lambda each: _lateness(each) is None):
        note = f"{duty.citation}: {_lateness(duty) or 'sent on time'}"
        yield row_of(duty.occurrence, duty.occurrence.line, note)


class Dated(NamedTuple):
    """An action with a date by which it is to be done."""

    model: type[Model]
    pk: int
    due: date
    done: date | None


def overdue_actions(scope: Scope) -> Iterator[tuple[Period, Tally]]:
    actions = list(_dated_actions(scope))
    for period in scope.periods:
        # A period that has ended is judged on the morning after.
        is_running = period.is_running(scope.zone)
        day = scope.last_day(period)
        fallen_due = [each for each in actions if each.due < day or (each.due == day and not is_running)]
        late = [each for each in fallen_due if each.done is None or each.done > day]
        if fallen_due or (actions and is_running):
            yield period, Tally(len(late), partial(_action_rows, late))


def _dated_actions(scope: Scope) -> Iterator[Dated]:
    controls = Control.objects.filter(hazard__line__in=scope.lines, hazard__retired=False, set_aside=False)
    for pk, due, verified in controls.values_list("pk", "due", "verified_at"):
        if due:
            yield Dated(Control, pk, due, verified.astimezone(scope.zone).date() if verified else None)
    steps = Step.objects.filter(recommendation__line__in=scope.lines)
    follow_ups = FollowUp.objects.filter(occurrence__in=_occurrences(scope))
    for rows in (steps, follow_ups):
        for pk, due, done in rows.values_list("pk", "due", "done_on"):
            if due:
                yield Dated(rows.model, pk, due, done)


def _action_rows(late: Sequence[Dated]) -> Iterator[Row]:
    joined = {
        Control: ["hazard__line"],
        Step: ["recommendation__line"],
        FollowUp: ["occurrence__hazard__line", "occurrence__own_line"],
    }
    for model, paths in joined.items():
        ids = [each.pk for each in late if each.model is model]
        for action in model._default_manager.filter(pk__in=ids).select_related(*paths).order_by("due"):
            noun = str(model._meta.verbose_name).capitalize()
            yield row_of(action, action.line, f"{noun}, due {action.due}")


def requirements_met(scope: Scope) -> Iterator[tuple[Period, Tally]]:
    """Of each catalog that a system has begun to answer. Its unanswered requirements count as not met."""
    systems = list(System.objects.filter(line__in=scope.lines))
    for period in scope.since(first_entered(Claim.objects.filter(system__in=systems))):
        with scope.at_end_of(period, whole_day=True):
            parts = coverage_by_catalogue(systems)
        counted = [
            (system, row)
            for system in systems
            for part in parts[system.pk]
            for row in (part.rows if part.begun else ())
            if row.status != "not_applicable"
        ]
        rows = [
            Row(
                f"{system}: {row.requirement}",
                (row.claim or system).get_absolute_url(),
                system.line.code,
                row.status.replace("_", " ").capitalize(),
            )
            for system, row in sorted(counted, key=lambda pair: pair[1].status == "met")
        ]
        if rows:
            yield period, Tally(sum(row.status == "met" for _, row in counted), rows.copy, len(rows))
