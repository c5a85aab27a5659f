"""What people decide about events and logs."""

from hazards.models import Finding
from occupancy.jobs import queue_days
from occupancy.models import Event, Log
from occupancy.storage import working
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.roles import Role

REVIEWERS = (Role.ENGINEER, Role.SAFETY)


def give_cause(act: Act, event: Event, cause: str, note: str = "") -> None:
    """A cause confirms an event of low confidence as a fault, and takes back a dismissal."""
    act.require(*REVIEWERS)
    if cause == Event.Cause.OTHER and not note.strip():
        raise Refused("Say what the cause was.", field="note")
    event.cause, event.note, event.dismissed = cause, note, False
    event.save()


def dismiss_event(act: Act, event: Event) -> None:
    """With its last event goes the finding, under the same signature."""
    act.require(Role.SAFETY)
    if event.dismissed:
        raise Refused("It is already dismissed.")
    sign(act, event, "Dismissed", authors=authors_of(event.circuit))
    event.dismissed = True
    event.save()
    if not Event.objects.filter(circuit=event.circuit, kind=event.kind, dismissed=False).exists():
        act.run_hooks()
        finding = Finding.objects.filter(rule=event.kind, asset=event.circuit).first()
        if finding and finding.current_status() == Finding.Status.OPEN:
            sign(act, finding, "Dismissed")
            finding.dismissed = True
            finding.save(update_fields=["dismissed"])


def withdraw_log(act: Act, log: Log) -> None:
    """For a file that was sent to the wrong line or misread. Its days are judged again without it."""
    act.require(Role.SAFETY)
    sign(act, log, "Withdrawn", authors=authors_of(log))
    log.retired = True
    log.save()
    analyse_again(act, log)


def analyse_again(act: Act, log: Log) -> None:
    act.require(*REVIEWERS)
    with working() as work:
        queue_days(work, log, act.user, again=True)
