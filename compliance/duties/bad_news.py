"""An overdue duty as bad news, and as a reason for its asset's condition."""

from collections.abc import Iterator, Sequence

from assets.conditions import Level, Reason, source_of_reasons
from assets.models import Asset
from compliance.duties.schedule import calendar, with_submissions
from compliance.models import RecurringDuty, Submission
from hazards.clearances.bad_news import BadNews, Standing, declare_bad_news
from hazards.clearances.of_reasons import follow_reasons, watch_edits
from hazards.occurrences.undoing import undo_rejected
from records import clock
from records.django_internals.subqueries import among
from records.history.acts import Act, Changed, before_commit
from records.remembering import may_name


def overdue_duties(ids: set[int]) -> Iterator[Standing]:
    for each in calendar(with_submissions().filter(pk__in=ids)):
        today = clock.today(each.duty.zone)
        # Recording it as late hides nothing. Dating it back to before a deadline that has passed does.
        plain = [done for done in each.duty.done if done.status == "late" or done.due_on >= today]
        yield Standing(each.duty, each.status, each.days_late, measured=plain)
        for done in each.duty.done:
            days_late = max((done.sent_on - done.due_on).days, 0)
            yield Standing(each.duty, done.status, days_late, f"{done.due_on}", str(done))


DUTY = declare_bad_news(
    BadNews("duty", "Overdue duty", overdue_duties, {RecurringDuty: "id", Submission: "duty_id"})
)
watch_edits(RecurringDuty, ["asset_id"], lambda duty: [duty["asset_id"]])


@before_commit
def reopen_what_was_rejected(act: Act, changed: Changed) -> None:
    undo_rejected(changed, DUTY.name, RecurringDuty)
    undo_rejected(changed, DUTY.name, Submission, "duty_id")


@follow_reasons
@source_of_reasons
def duties_overdue(assets: Sequence[Asset]) -> Iterator[Reason]:
    if not may_name(RecurringDuty, "asset", (asset.pk for asset in assets)):
        return
    for each in calendar(with_submissions().filter(asset__in=among(asset.pk for asset in assets))):
        if each.duty.asset_id and each.status == "overdue":
            text = f"“{each.what}” was due on {each.due}."
            yield Reason(each.duty.asset_id, Level.ATTENTION, text, each.duty.get_absolute_url())
