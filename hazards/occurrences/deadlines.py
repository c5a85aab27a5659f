"""The reports that an occurrence owes, and how each stands."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from django.db.models import Q
from django.utils.timesince import timesince, timeuntil

from hazards.models import Occurrence, SentReport
from hazards.models.clearances import Clearance
from hazards.models.occurrences import Waiver
from hazards.occurrences.counting import AT_ONCE
from hazards.occurrences.loading import (
    Review,
    last_rejected,
    loaded,
    reports_of,
    reviews_of,
    waivers_of,
    with_clocks,
)
from hazards.occurrences.rulebook import Clock, named
from hazards.occurrences.scoping import Ruling, rulings
from hazards.occurrences.thresholds import exceeds
from hazards.risk import DECIDERS
from records import clock
from records.django_internals.subqueries import among
from records.errors import Refused
from records.history.acts import Act
from records.remembering import changes_at, remembered

__all__ = ["Deadline", "any_unsent", "deadlines", "duties", "over_threshold", "record_sent", "with_clocks"]

OPEN = ("overdue", "undecided", "pending", "partly_sent", "to_follow")
_NEVER = datetime.max.replace(tzinfo=UTC)


@dataclass(frozen=True)
class Deadline:
    """One report. A final report has no `due`. `sent` is the report that reached its last recipient."""

    citation: str
    duty: str
    due: datetime | None
    sent: SentReport | None
    status: str
    ruling: Ruling
    reports: Sequence[SentReport] = ()
    untold: Sequence[str] = ()
    waiver: Waiver | None = None
    # One person stopped or met it, and a second has yet to confirm that.
    unconfirmed: bool = False

    def __iter__(self) -> Iterator[object]:
        """Programs unpack and index it as these four."""
        return iter((self.citation, self.duty, self.due, self.sent))

    def __getitem__(self, place: int) -> object:
        return tuple(self)[place]

    @property
    def rule(self) -> Clock:
        return self.ruling.rule

    @property
    def occurrence(self) -> Occurrence:
        return self.ruling.occurrence

    @property
    def is_open(self) -> bool:
        return self.status in OPEN

    @property
    def has_lapsed(self) -> bool:
        """Overdue; or undecided, and overdue if it proves to be owed."""
        if self.status == "undecided" and self.due:
            return clock.now(self.occurrence.zone) > self.due
        return self.status == "overdue"

    @property
    def still_to_tell(self) -> str:
        return named(self.untold)

    @property
    def time_left(self) -> str:
        """Empty unless its clock runs, or may."""
        if self.due is None or self.status not in ("overdue", "undecided", "pending"):
            return ""
        if self.rule.counting == AT_ONCE:
            return "overdue, call now" if self.status == "overdue" else "due at once if owed"
        # In UTC, because Django counts on the wall clock, which is an hour out across a change of time.
        now, due = clock.now(self.occurrence.zone).astimezone(UTC), self.due.astimezone(UTC)
        told = f"overdue by {timesince(due, now)}" if self.has_lapsed else f"{timeuntil(due, now)} left"
        return f"{told} if owed" if self.status == "undecided" else told

    @property
    def countdown(self) -> str:
        if self.status == "undecided":
            return f"undecided, {self.time_left}"
        return self.time_left or self.status.replace("_", " ")

    @property
    def next_tick(self) -> datetime | None:
        """Its status and countdown hold until then. More than a day from its time, no minutes are told."""
        if self.due is None:
            return None
        now, due = clock.now().astimezone(UTC), self.due.astimezone(UTC)
        tick = timedelta(hours=1) if abs(due - now) > timedelta(hours=25) else timedelta(minutes=1)
        return now + (due - now) % tick

    @property
    def urgency(self) -> tuple[int, datetime]:
        """For sorting: overdue, what may be overdue, what runs (soonest first), and what is done."""
        if self.has_lapsed:
            return (0 if self.status == "overdue" else 1), self.due or _NEVER
        if self.status in ("pending", "undecided"):
            return 2, self.due or _NEVER
        return (3 if self.is_open else 4), self.due or _NEVER


def duties(occurrence: Occurrence) -> list[Deadline]:
    """Every report that is, was or may be owed, as of the clock. Overdue comes first."""
    occurrence = loaded(occurrence)
    now = clock.now(occurrence.zone)
    if occurrence.retired or (clock.is_past() and occurrence.discovered_at > now):
        return []
    found = []
    for ruling in rulings(occurrence):
        if first := _first_report(ruling, now):
            found.append(first)
            if first.sent and ruling.rule.final:
                found.append(_final_report(ruling, now, **ruling.rule.final))
    return sorted(found, key=lambda each: each.urgency)


def deadlines(occurrence: Occurrence) -> list[Deadline]:
    """The clocks that it has started. `duties` also has the undecided, the not owed and final reports."""
    return [each for each in duties(occurrence) if has_started(each)]


def has_started(duty: Deadline) -> bool:
    if duty.due is None or duty.status == "not_owed":
        return False
    return duty.status != "undecided" or duty.rule.listed_while_undecided


def open_duties(occurrences: Iterable[Occurrence] | None = None) -> list[Deadline]:
    """What waits, on these occurrences from `with_clocks` or on all. Overdue comes first."""
    rows = with_clocks() if occurrences is None else occurrences
    waiting = [duty for each in rows for duty in duties(each) if duty.is_open]
    return sorted(waiting, key=lambda each: each.urgency)


def most_urgent_first(occurrences: Iterable[Occurrence] | None = None) -> list[int]:
    """The ids of the occurrences that have a report to send or to decide on."""
    waiting = all_open_duties() if occurrences is None else open_duties(occurrences)
    return list(dict.fromkeys(each.occurrence.pk for each in waiting))


@remembered
def all_open_duties() -> list[Deadline]:
    waiting = open_duties()
    changes_at(*(each.due for each in waiting if each.due))
    return waiting


def any_unsent() -> Q:
    return Q(pk__in=among(most_urgent_first()))


def over_threshold(occurrence: Occurrence) -> bool:
    return not occurrence.retired and bool(exceeds(loaded(occurrence)))


def duty_under(occurrence: Occurrence, citation: str) -> Deadline:
    for each in duties(occurrence):
        if each.citation == citation:
            return each
    raise Refused(f"This occurrence calls for no report under {citation}.", field="citation")


def record_sent(
    act: Act,
    occurrence: Occurrence,
    citation: str,
    sent_at: datetime,
    recipient: str,
    content: str = "",
    told: Sequence[str] = (),
) -> None:
    """`told` has the keys of the recipients whom it reached. Without it, `recipient` must name them."""
    act.require(*DECIDERS)
    rule = duty_under(occurrence, citation).rule
    if not occurrence.discovered_at <= sent_at <= clock.now():
        raise Refused("This must lie between the discovery and now.", field="sent_at")
    if set(told) & set(rule.reached_as):
        told = rule.to
    if not set(told) <= set(rule.to):
        raise Refused(f"A report under {citation} goes to {rule.recipients}.", field="told")
    if not told and rule.is_taken_for_granted(recipient):
        raise Refused(
            f"A report under {citation} goes to {rule.recipients}. If “{recipient}” took it for them, name "
            "them as well, or check their box.",
            field="recipient",
        )
    occurrence.reports.create(
        citation=citation, sent_at=sent_at, recipient=recipient, content=content, told=list(told)
    )


def _first_report(ruling: Ruling, now: datetime) -> Deadline | None:
    rule = ruling.rule
    reports = _reports(ruling.occurrence, rule.citation, now)
    reviews = reviews_of(ruling.occurrence, rule.citation)
    rejected = last_rejected(reviews)
    waiver = _waiver(ruling, rule.citation, now, rejected)
    unconfirmed = bool(reviews) and reviews[-1].status == Clearance.Status.WAITING
    if ruling.applies is False and not (reports or rejected or waiver or unconfirmed):
        return None
    reached = _reached(rule, reports)
    untold = [key for key in rule.to if key not in reached]
    timed = [key for key in rule.to if key not in rule.untimed]
    due = ruling.due
    if not untold:
        in_time = rule.counting == AT_ONCE or all(reached[key].sent_at <= due for key in timed)
        disputed = rejected is not None and rejected is reviews[-1] and rejected.became == "sent"
        status = "sent" if in_time and not disputed else "late"
    elif waiver or (ruling.applies is False and not rejected):
        status = "not_owed"
    elif not ruling.applies and not reached:
        status = "undecided"
    elif all(key in reached for key in timed):
        status = "partly_sent"
    elif now > due or rule.counting == AT_ONCE:
        status = "overdue"
    else:
        status = "pending"
    sent = None if untold else max(reached.values(), key=lambda report: report.sent_at)
    return Deadline(rule.citation, rule.duty, due, sent, status, ruling, reports, untold, waiver, unconfirmed)


def _final_report(ruling: Ruling, now: datetime, citation: str, duty: str) -> Deadline:
    """It is owed when the problem is resolved, and the rules set no date for that."""
    reports = _reports(ruling.occurrence, citation, now)
    sent = next(iter(_reached(ruling.rule, reports).values()), None)
    waiver = _waiver(ruling, citation, now, last_rejected(reviews_of(ruling.occurrence, citation)))
    status = "sent" if sent else "not_owed" if waiver else "to_follow"
    return Deadline(
        citation, duty, None, sent, status, ruling, reports, () if sent else ruling.rule.to, waiver
    )


def _reports(occurrence: Occurrence, citation: str, now: datetime) -> list[SentReport]:
    sent = [each for each in reports_of(occurrence) if each.citation == citation and each.sent_at <= now]
    return sorted(sent, key=lambda report: report.sent_at)


def _reached(rule: Clock, reports: Sequence[SentReport]) -> dict[str, SentReport]:
    """The first report to each recipient."""
    first: dict[str, SentReport] = {}
    for report in reports:
        for key in report.told or rule.told_by(report.recipient):
            first.setdefault(key, report)
    return first


def _waiver(ruling: Ruling, citation: str, now: datetime, rejected: Review | None) -> Waiver | None:
    """“Not owed” holds until it is rejected, or a fact that its signer lacked comes out."""
    for waiver in waivers_of(ruling.occurrence):
        if waiver.citation != citation or waiver.signed_at > now:
            continue
        if rejected and rejected.decided_at and waiver.signed_at <= rejected.decided_at:
            continue
        if ruling.grounds <= set(waiver.facts):
            return waiver
    return None
