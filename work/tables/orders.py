"""The `work-orders` table, through which a maintenance system can own the orders."""

from collections.abc import Iterator, Mapping
from itertools import count

from django.utils import timezone

from assets.models import Asset
from assets.models.periods import moment
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, Tagged, register
from exchange.upserting import upsert
from records.errors import Refused
from records.roles import Role
from tabular import Choice, Column, Date, Row, Text
from tabular.columns import Code, Time
from work.models import Cause, Priority, Remedy, WorkOrder
from work.models.lists import Entry
from work.models.orders import orders_by_then
from work.orders import closing, opening
from work.week.crews import crews_of, staff

Status = WorkOrder.Status
ORDER_FIELDS = {
    "work_order": "code",
    "asset": "asset",
    "title": "title",
    "assignee": "assignee",
    "due": "due",
    "cause": "cause",
    "remedy": "remedy",
    "external_id": "external_id",
    "priority": "priority",
    "opened": "opened_at",
    "closed": "closed_at",
    "description": "description",
    "note": "closing_note",
}
STATUS_WORDS = {
    Status.OPEN.value: ["new", "in progress", "approved", "assigned", "waiting"],
    Status.DONE.value: ["closed", "complete", "completed"],
    Status.CANCELLED.value: ["canceled"],
}
ORDER_COLUMNS: list[Column] = [
    Code(
        "work_order",
        required=True,
        blank=True,
        aliases=["wo", "wonum", "order"],
        help="Blank takes a new number.",
    ),
    Code("asset"),
    Text("title", longest=300, aliases=["summary"]),
    Text(
        "assignee", longest=150, aliases=["assigned_to"], help="A username. Any other name is kept as text."
    ),
    Date("due"),
    Text("cause", help="From the list of causes. With a remedy, it closes the order."),
    Text("remedy", help="From the list of remedies."),
    Code("external_id", longest=100),
    Choice("status", STATUS_WORDS),
    Choice("priority", Priority.values),
    Time("opened"),
    Time("closed"),
    Text("description"),
    Text("note"),
]


def import_orders(batch: Batch) -> None:
    opening.lock_orders()
    own = WorkOrder.objects.filter(line=batch.line).select_related("line", "asset")
    stored = {order.code: order for order in own}
    assets = {asset.code: asset for asset in Asset.objects.filter(line=batch.line)}
    known = {order.asset.code: order.asset for order in stored.values() if order.asset}
    batch.resolve("asset", known | assets, "There is no such asset on this line.")
    _choose(batch, "cause", Cause)
    _choose(batch, "remedy", Remedy)
    _number(batch, stored)
    outsiders = _assignees(batch)
    for row in batch:
        _keep_what_is_blank(batch, row, stored.get(row["work_order"]))
    rows, crews = {row["work_order"]: row for row in batch}, crews_of(assets.values())

    def complete(order: WorkOrder, differences: Mapping[str, object] | None) -> None:
        row, before = rows.get(order.code), stored.get(order.code)
        if before and (reason := closing.why_not_changed(order, before)):
            raise Refused(reason)
        if row and not before:
            order.crew_id, order.opened_by = crews.get(order.asset_id or 0), batch.user
            if not row.get("opened"):
                due = order.due and moment(order.due, batch.zone)
                order.opened_at = min(filter(None, (order.opened_at, order.closed_at, due)))
        _settle(batch, order, before, row.get("status") if row else None)

    within = {"line": batch.line}
    written = upsert(
        batch, WorkOrder.objects, ORDER_FIELDS, key=["work_order"], within=within, check=complete, count=False
    )
    for row, order, differences in written:
        more = _beyond_the_fields(batch, row, order, outsiders.get(order.code, ""))
        if differences is None:
            batch.added(row, order.code)
        else:
            batch.compared(row, order.code, {**differences, **more})
    new = [order for _, order, differences in written if differences is None]
    opening.tell_owners(batch.act, [order for order in new if not order.closed_at])


def _beyond_the_fields(batch: Batch, row: Row, order: WorkOrder, outsider: str) -> dict[str, tuple[str, str]]:
    """The status and an assignee with no account are not plain fields, so a row may differ only in them."""
    differences = {}
    if batch.table.has("assignee") and order.outside_assignee != outsider:
        differences["assignee"] = (order.outside_assignee, outsider)
        order.outside_assignee = outsider
    if (status := row.get("status")) and status != order.status:
        differences["status"] = (order.status, status)
    if differences:
        with batch.trying(row, ORDER_FIELDS):
            _settle(batch, order, WorkOrder.objects.get(pk=order.pk), status)
            order.save()
    return differences


def _choose(batch: Batch, column: str, model: type[Cause | Remedy]) -> None:
    """An entry that has been retired still reads back."""
    entries: dict[str, Entry] = {}
    for entry in model.everything.order_by("-retired", "pk"):
        entries |= {entry.code.casefold(): entry, entry.name.casefold(): entry}
    names = ", ".join(entry.name for entry in model.objects.all())
    for row in batch if batch.table.has(column) else ():
        text = row[column].casefold()
        if text and text not in entries:
            batch.table.refuse(
                row, column, f"It is not in the agency's list. Add it there, or use one of: {names}."
            )
        else:
            row[column] = entries.get(text)


def _number(batch: Batch, stored: Mapping[str, WorkOrder]) -> None:
    """A row with no number is the order with its external id, or else a new one."""
    by_external_id = {order.external_id: code for code, order in stored.items() if order.external_id}
    taken = {row["work_order"] for row in batch}
    numbers = (code for n in count(opening.next_number()) if (code := f"{opening.PREFIX}{n}") not in taken)
    for row in batch:
        if row["work_order"]:
            continue
        if external_id := row.get("external_id"):
            row["work_order"] = by_external_id.get(external_id) or next(numbers)
        else:
            batch.table.refuse(row, "work_order", "Give the order's number or its external id.")


def _assignees(batch: Batch) -> dict[str, str]:
    """Replace each name with its account. Returns the names that have none, by order."""
    if not batch.table.has("assignee"):
        return {}
    people = list(staff())
    names = [user.name.casefold() for user in people]
    accounts = {
        user.name.casefold(): user for user in people if user.name and names.count(user.name.casefold()) == 1
    }
    accounts |= {user.username.casefold(): user for user in people}
    outsiders = {}
    for row in batch:
        name = row["assignee"]
        row["assignee"] = accounts.get(name.casefold())
        if name and not row["assignee"]:
            outsiders[row["work_order"]] = name
    if unknown := sorted(set(outsiders.values())):
        listed = ", ".join(unknown[:20])
        batch.table.warn(
            None, f"These assignees have no account, so their orders stay with the crew: {listed}."
        )
    return outsiders


def _keep_what_is_blank(batch: Batch, row: Row, stored: WorkOrder | None) -> None:
    """A maintenance system that has not yet heard of a change must not undo it with an empty cell."""
    for column in ("asset", "title", "cause", "remedy", "priority", "opened", "closed", "external_id"):
        if stored and batch.table.has(column) and not row[column]:
            row[column] = getattr(stored, ORDER_FIELDS[column])
    for column in ("opened", "closed"):
        # A workbook keeps a time only to the second.
        given, kept = row.get(column), stored and getattr(stored, ORDER_FIELDS[column])
        if given and kept and abs((given - kept).total_seconds()) <= 1:
            row[column] = kept


def _settle(batch: Batch, order: WorkOrder, before: WorkOrder | None, status: str | None) -> None:
    """Close or cancel the order as its row says, by the rules that hold on the site."""
    now = timezone.now()
    if before and before.closed_at:
        if status and status != before.status:
            raise Refused(
                f"{order.code} is already {Status(before.status).label.lower()}, and stays so.",
                field="status",
            )
    elif status == Status.CANCELLED:
        if before and (reason := closing.why_not_canceled(before)):
            raise Refused(reason, field="status")
        order.cancelled, order.closed_at, order.closed_by = True, order.closed_at or now, batch.user
    elif order.cause and order.remedy and status != Status.OPEN:
        order.closed_at, order.closed_by = order.closed_at or now, batch.user
    elif status == Status.DONE or order.closed_at:
        field = "status" if order.cause and order.remedy else "remedy" if order.cause else "cause"
        raise Refused(
            "A work order closes only with a cause and a remedy, and is then no longer open.", field=field
        )
    if max(order.opened_at, order.closed_at or now) > now:
        raise Refused("It cannot be opened or closed in the future.")
    if order.closed_at and order.closed_at < order.opened_at:
        raise Refused("It cannot be closed before it was opened.", field="closed_at")


def order_rows(scope: Scope) -> Iterator[Tagged]:
    orders = orders_by_then().filter(line=scope.line).order_by("pk")
    for order in orders.select_related("line", "asset", "assignee", "cause", "remedy"):
        # As of a date, an order that was closed later has no cause yet.
        closed_later = order.closed_at and order.status == Status.OPEN
        ending: dict[str, object] = {
            "cause": order.cause.name if order.cause else None,
            "remedy": order.remedy.name if order.remedy else None,
            "closed": order.closed_at,
            "note": order.closing_note,
        }
        cells: dict[str, object] = {
            "work_order": order.code,
            "asset": order.asset.code if order.asset else None,
            "title": order.title,
            "assignee": order.assignee.username if order.assignee else order.outside_assignee,
            "due": order.due,
            "external_id": order.external_id,
            "status": order.status,
            "priority": order.priority,
            "opened": order.opened_at,
            "description": order.description,
            "finding": f"F-{order.finding_id}" if order.finding_id else None,
        }
        yield Tagged(WorkOrder, order.pk, cells | (dict.fromkeys(ending) if closed_later else ending))


register(
    Kind(
        "work-orders",
        "Work orders",
        columns=ORDER_COLUMNS,
        derived=["finding"],
        rows=order_rows,
        apply=import_orders,
        importers=(Role.ENGINEER,),
        resource="work-orders",
    )
)
