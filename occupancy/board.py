"""The failed-circuit board. It records and advises; it commands nothing."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime
from functools import reduce
from typing import Any

from django.db.models import Exists, OuterRef, Q, Subquery

from assets.models import Asset, Link
from assets.replacing import past_moment
from calculations.checks import BadInput
from calculations.occupancy.restrictions import Rules, State, Step
from hazards.findings import open_findings
from occupancy import policies, protection
from occupancy.models import Event, Failure, FailureStep, Kind
from occupancy.models.events import FAULT
from records import clock
from records.django_internals.relations import load_related
from records.errors import Refused
from records.history.acts import Act, advisory_lock
from records.history.signing import authors_of, sign
from records.roles import STAFF, Role

OVERRIDERS = (Role.SAFETY, Role.MANAGER)


def in_force(**filters: Any) -> Any:
    """The failures on the board as of the clock. Pass them to `prepare` for their restrictions."""
    now = clock.now()
    return Failure.objects.filter(Q(ended=None) | Q(ended__gt=now), declared__lte=now, **filters)


def prepare(failures: Iterable[Any]) -> None:
    """Give each failure its `taken` steps, its `state` and its `buffers`, in a fixed number of queries."""
    if not (failures := list(failures)):
        return
    load_related(failures, "line", "circuit", "policy", "overridden_by", "steps__user")
    for failure in failures:
        failure.taken = [step for step in failure.steps.all() if step.at <= clock.now(failure.zone)]
        failure.state = _state(failure, failure.taken)
        if failure.overridden_by_id and failure.ended <= clock.now(failure.zone):
            failure.state = replace(failure.state, failed=False, latched=False)
    unswept = [each.circuit_id for each in failures if each.state.unswept]
    links = Link.objects.filter(Q(circuit__in=unswept) | Q(neighbour__in=unswept))
    pairs = [(each.circuit, each.neighbour) for each in links.select_related("circuit", "neighbour")]
    for failure in failures:
        beside = {two for pair in pairs for one, two in (pair, pair[::-1]) if one.pk == failure.circuit_id}
        failure.buffers = sorted((e for e in beside if failure.state.unswept and not e.retired), key=str)


def _state(failure: Failure, steps: Iterable[FailureStep]) -> State:
    first = State(failure.kind, failure.policy.rules if failure.policy else Rules())
    return reduce(State.after, (Step(each.step) for each in steps), first)


def _moment(when: date | None, circuit: Asset) -> datetime:
    return past_moment(when, circuit) if when else clock.now(circuit.zone)


def declare(
    act: Act, circuit: Asset, kind: str, at: date | None = None, note: str = "", event: Event | None = None
) -> Failure:
    act.require(*STAFF)
    policy = policies.in_force(circuit.line)
    return Failure.objects.create(
        line=circuit.line,
        circuit=circuit,
        kind=kind,
        declared=_moment(at, circuit),
        event=event,
        policy=policy if policy.pk else None,
        note=note,
    )


def declare_from(act: Act, event: Event) -> Failure:
    if event.dismissed:
        raise Refused("The event has been dismissed.")
    return declare(act, event.circuit, event.kind, event=event)


def take_step(act: Act, failure: Failure, step: str, at: date | None = None, note: str = "") -> None:
    act.require(*STAFF)
    advisory_lock(f"failure {failure.pk}")
    if Failure.objects.filter(pk=failure.pk, overridden_by__isnull=False).exists():
        raise Refused("This failure was ended by an override. If the circuit fails again, declare a new one.")
    earlier = list(FailureStep.objects.filter(failure=failure))
    when = _moment(at, failure.circuit)
    if when < max([failure.declared, *(each.at for each in earlier)]):
        raise Refused("Steps are recorded in order: this time is before the last one.", field="at")
    try:
        state = _state(failure, earlier).after(Step(step))
    except BadInput as error:
        raise Refused(str(error), field="step") from None
    others = in_force(circuit=failure.circuit).exclude(kind=Kind.ARB)
    if step == Step.GRANT and others.exists():
        raise Refused("The circuit is also on the board as one that can miss a train.", field="step")
    if step == Step.GRANT and protection.loses_trains(failure.circuit):
        raise Refused("The circuit has an open LOS or NRB finding, so it can miss a train.", field="step")
    if state.over and (why_not := protection.why_not_lifted(failure, when)):
        raise Refused(why_not, field="step")
    FailureStep.objects.create(failure=failure, step=step, at=when, user=act.user, note=note)
    failure.ended = when if state.over else None
    failure.save()


def override(act: Act, failure: Failure) -> None:
    """Lift the restriction on a circuit that can miss a train, with no adjustment. It stays on show."""
    act.require(*OVERRIDERS)
    advisory_lock(f"failure {failure.pk}")
    if failure.kind == Kind.ARB:
        raise Refused("An ARB needs no override: it ends when the circuit reports vacant and is reset.")
    if not in_force(pk=failure.pk).exists():
        raise Refused("This failure is over.")
    if _state(failure, FailureStep.objects.filter(failure=failure)).unswept:
        raise Refused("An unequipped train has passed. An equipped one must sweep the circuit first.")
    sign(act, failure, "Restriction lifted by override", authors=authors_of(failure, fields=["declared"]))
    failure.ended, failure.overridden_by, failure.override_reason = clock.now(), act.user, act.why
    failure.save()


def withdraw(act: Act, failure: Failure) -> None:
    """For an entry made in error. It lifts a restriction, so someone else signs it."""
    act.require(Role.SAFETY)
    sign(act, failure, "Withdrawn", authors=authors_of(failure, fields=["declared"]))
    failure.retired = True
    failure.save()


def undeclared() -> Any:
    """Open findings whose last fault no entry on the board covers, each with that event as `event_id`.

    A circuit that may lose trains stays here even when its events have been withdrawn or put in doubt.
    """
    losses = ~Q(kind=Kind.ARB) & Q(explained=False)
    faults = Event.everything.filter(
        losses | (FAULT & Q(end=None, retired=False)),
        circuit=OuterRef("asset"),
        kind=OuterRef("rule"),
        start__lte=clock.now(),
    ).order_by("dismissed", "-start", "-id")
    covering = Failure.objects.filter(
        Q(ended=None) | Q(ended__gte=OuterRef("event_at")),
        circuit=OuterRef("asset"),
        kind=OuterRef("rule"),
        declared__lte=clock.now(),
    )
    return (
        open_findings(rule__in=Kind.values)
        .annotate(event_id=Subquery(faults.values("pk")[:1]), event_at=Subquery(faults.values("start")[:1]))
        .filter(~Exists(covering), event_id__isnull=False)
        .select_related("asset", "line")
        .order_by("-event_at")
    )
