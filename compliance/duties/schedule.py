"""When each recurring duty is next due, and the recording of what was sent."""

from collections.abc import Iterable
from datetime import date, timedelta
from itertools import count
from typing import NamedTuple

from dateutil.relativedelta import relativedelta
from django.db.models import Prefetch, QuerySet

from compliance.duties.federal import federal_duties
from compliance.models import RecurringDuty, Submission
from hazards.log.owners import owned_by, tell_owners
from hazards.risk import DECIDERS
from records import clock
from records.errors import Refused
from records.history.acts import Act
from records.jobs.notices import holders, notify

SOON_DAYS = 30
_WORST_FIRST = ("overdue", "unknown", "due_soon", "ok")


class NextDue(NamedTuple):
    """The earliest deadline of a duty that is not met. `is_report` marks the report that follows the duty."""

    duty: RecurringDuty
    due: date | None
    what: str
    is_report: bool = False

    @property
    def days_late(self) -> int:
        return max((clock.today(self.duty.zone) - self.due).days, 0) if self.due else 0

    @property
    def status(self) -> str:
        if self.due is None:
            return "unknown"
        if self.days_late:
            return "overdue"
        return "due_soon" if self.due <= clock.today(self.duty.zone) + timedelta(SOON_DAYS) else "ok"


def with_submissions() -> QuerySet[RecurringDuty]:
    rows = RecurringDuty.objects.select_related("line", "asset")
    return rows.prefetch_related(Prefetch("submissions", to_attr="done"))


def next_due(duty: RecurringDuty) -> NextDue:
    done = _done(duty)
    itself = NextDue(duty, _next_date(duty, [each for each in done if not each.is_report]), duty.title)
    report = _report_owed(duty, done)
    if report and report.due and (itself.due is None or report.due <= itself.due):
        return report
    return itself


def calendar(duties: Iterable[RecurringDuty] | None = None) -> list[NextDue]:
    """Overdue comes first."""
    found = map(next_due, with_submissions() if duties is None else duties)
    return sorted(found, key=lambda each: (_WORST_FIRST.index(each.status), each.due or date.max))


def record_done(act: Act, duty: RecurringDuty, sent_on: date, content: str, recipient: str = "") -> None:
    """It answers the earliest deadline that is not met, so that a missed period is never passed over."""
    is_its_owner = act.user and RecurringDuty.objects.filter(owned_by(act.user), pk=duty.pk).exists()
    if not is_its_owner:
        act.require(*DECIDERS)
    if not date(1900, 1, 1) <= sent_on <= clock.today(duty.zone):
        raise Refused("This must lie between 1900 and today.", field="sent_on")
    owed = next_due(duty)
    if owed.due is None:
        # The first that is known of it starts the count.
        duty.first_due = sent_on
        duty.save(update_fields=["first_due"])
    elif sent_on < (opens := _opens(duty, owed, owed.due)):
        raise Refused(f"The deadline of {owed.due} cannot be met before {opens}.", field="sent_on")
    duty.submissions.create(
        due_on=owed.due or sent_on,
        sent_on=sent_on,
        is_report=owed.is_report,
        recipient=recipient or duty.recipient,
        content=content,
    )


def withdraw(act: Act, submission: Submission) -> None:
    act.require(*DECIDERS)
    submission.retired = True
    submission.save(update_fields=["retired"])


def remind_of_duties() -> None:
    """Owners hear of what is due soon or overdue. Safety officers hear of what is overdue."""
    news, officers = [], holders(*DECIDERS)
    for each in calendar():
        if each.status in ("overdue", "due_soon"):
            key = f"duty {each.duty.pk} {each.status} {each.due}"
            what = f"{each.what}: {each.duty.asset}" if each.duty.asset else each.what
            text = f"“{what}” on {each.duty.line} {'was' if each.days_late else 'is'} due on {each.due}."
            news.append((each.duty.owner, key, text, each.duty))
            if each.days_late:
                notify(officers, key, text, each.duty.get_absolute_url())
    tell_owners(news)


def _done(duty: RecurringDuty) -> list[Submission]:
    today = clock.today(duty.zone)
    submissions = duty.done if hasattr(duty, "done") else duty.submissions.all()
    return [each for each in submissions if each.sent_on <= today]


def _next_date(duty: RecurringDuty, done: list[Submission]) -> date | None:
    if duty.first_due is None:
        return None
    if duty.counting == RecurringDuty.Counting.FROM_LAST:
        return (
            max(each.sent_on for each in done) + relativedelta(months=duty.months) if done else duty.first_due
        )
    met = {each.due_on for each in done}
    dates = (_shifted(duty.first_due, period * duty.months) for period in count())
    return next(day for day in dates if day not in met)


def _shifted(day: date, months: int) -> date:
    """A month's last day stays the last: April 30 leads to July 31."""
    is_month_end = day == day + relativedelta(day=31)
    return day + relativedelta(months=months, day=31 if is_month_end else None)


def _opens(duty: RecurringDuty, owed: NextDue, due: date) -> date:
    """The first day on which doing it can answer this deadline."""
    federal = federal_duties().get(duty.federal)
    if federal and owed.is_report:
        return due - timedelta(federal.report_within_days)
    if federal and federal.month_ends:
        return due.replace(day=1)  # It covers the quarter before, which must have ended.
    if duty.counting == RecurringDuty.Counting.FROM_LAST and not _done(duty):
        return date.min
    return _shifted(due, -duty.months) + timedelta(days=1)


def _report_owed(duty: RecurringDuty, done: list[Submission]) -> NextDue | None:
    federal = federal_duties().get(duty.federal)
    if not (federal and federal.report_within_days):
        return None
    owed = {each.sent_on + timedelta(federal.report_within_days) for each in done if not each.is_report}
    unmet = owed - {each.due_on for each in done if each.is_report}
    return NextDue(duty, min(unmet), federal.report_title, is_report=True) if unmet else None
