"""The calendar of recurring duties, and what was sent, as tables."""

from collections.abc import Iterator, Mapping

from assets.models import Asset
from compliance.duties.federal import check_against_the_law
from compliance.duties.schedule import calendar, with_submissions
from compliance.models import RecurringDuty, Submission
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from hazards.risk import DECIDERS
from tabular import Choice, Date, Integer, Text

COLUMNS = [
    Text("duty", required=True, aliases=["title"]),
    Text("asset"),
    Text("citation"),
    Text("owner", required=True),
    Text("recipient"),
    Integer("months", required=True, least=1, most=600),
    Choice("counting", RecurringDuty.Counting.values, help="Blank means fixed."),
    Date("first_due"),
    Text("content"),
]
FIELDS = {column.name: column.name for column in COLUMNS} | {"duty": "title"}


def import_duties(batch: Batch) -> None:
    def check(duty: RecurringDuty, differences: Mapping[str, object] | None) -> None:
        check_against_the_law(duty)

    assets = (
        {each.code: each for each in Asset.objects.filter(line=batch.line)}
        if batch.table.has("asset")
        else {}
    )
    batch.resolve("asset", assets, f"Line {batch.line} has no such asset.")
    upsert(
        batch, RecurringDuty.objects, FIELDS, key=["duty", "asset"], within={"line": batch.line}, check=check
    )


def duty_rows(scope: Scope) -> Iterator[dict[str, object]]:
    for each in calendar(with_submissions().filter(line=scope.line)):
        row = {name: getattr(each.duty, field) for name, field in FIELDS.items()}
        yield row | {
            "asset": str(each.duty.asset or ""),
            "next": each.what,
            "due": each.due,
            "status": each.status,
        }


def submission_rows(scope: Scope) -> Iterator[dict[str, object]]:
    for each in Submission.objects.filter(duty__line=scope.line).select_related("duty__asset"):
        yield {
            "duty": each.duty.title,
            "asset": str(each.duty.asset or ""),
            "due": each.due_on,
            "sent": each.sent_on,
            "status": each.status,
            "recipient": each.recipient,
            "content": each.content,
        }


register(
    Kind(
        "duties",
        "Recurring duties",
        columns=COLUMNS,
        derived=["next", "due", "status"],
        rows=duty_rows,
        apply=import_duties,
        importers=DECIDERS,
        resource="duties",
    )
)
register(
    Kind(
        "submissions",
        "What was sent for recurring duties",
        derived=["duty", "asset", "due", "sent", "status", "recipient", "content"],
        rows=submission_rows,
        resource="submissions",
    )
)
