"""Work orders, trouble reports, protection, watches, and the lists that they choose from."""

from django.db.models import Case, Count, OuterRef, QuerySet, Subquery, When
from django.db.models.functions import Coalesce
from django_filters import ChoiceFilter

from assets.models import Circuit
from hazards.finding_order import worst_assets_first
from records import clock
from records.errors import Refused
from records.framework.display import declare_tone
from records.framework.forms import RecordForm, form_for
from records.framework.listing import Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.roles import STAFF, Role
from work import forms, protection, watching
from work.models import Cause, Priority, Protection, Remedy, Symptom, TroubleReport, Watch, WorkOrder
from work.models.orders import is_open, orders_by_then
from work.orders import closing, opening

LIST_KEEPERS = (Role.ENGINEER, Role.SAFETY)

declare_tone("good", "clean")
declare_tone("warn", "watching", "still_faulty")
declare_tone("bad", "worse", "unprotected", "left_in_service")
declare_tone("neutral", "routine", "planned")


class WatchFilters(Filters):
    circuit = RecordFilter(queryset=Circuit.objects.all(), label="Circuit")

    class Meta:
        model = Watch
        fields = ["circuit"]


class OrderFilters(Filters):
    status = ChoiceFilter(label="Status", choices=WorkOrder.Status.choices, method="by_status")

    class Meta:
        model = WorkOrder
        fields = ["line", "asset", "priority", "crew", "assignee", "cause", "finding", "external_id"]

    def by_status(self, orders: QuerySet[WorkOrder], name: str, value: str) -> QuerySet[WorkOrder]:
        if value == WorkOrder.Status.OPEN:
            return orders.filter(is_open())
        return orders.filter(~is_open(), cancelled=value == WorkOrder.Status.CANCELLED)


def most_pressing_first() -> QuerySet[WorkOrder]:
    ranks = (When(is_open(), priority=each, then=rank) for rank, each in enumerate(Priority.values))
    return orders_by_then().order_by(Case(*ranks, default=len(Priority)), *worst_assets_first(), "-id")


def save_order(act: Act, form: RecordForm) -> WorkOrder:
    if not form.instance.pk:
        return opening.open_by_hand(act, form.instance)
    if reason := closing.why_not_changed(form.instance, WorkOrder.objects.get(pk=form.instance.pk)):
        raise Refused(reason)
    return form.save()


def _is_open(order: WorkOrder) -> bool:
    return not order.closed_at


register(
    Resource(
        model=WorkOrder,
        slug="work-orders",
        section="Tests",
        intro="An order closes only with a cause and a remedy. Closing it closes no finding.",
        empty="None yet. An unsafe or restrictive finding opens one, and so does a trouble report.",
        rows=most_pressing_first,
        rows_are_steady=True,
        columns=["code", "title", "status", "priority", "asset", "crew", "assignee", "due"],
        values=[
            Value("status", "Status", "status"),
            Value("priority", "Priority", "status", order="priority"),
        ],
        badge=lambda order: order.status,
        facts=[
            *("description", "priority", "asset", "line", "finding", "due", "crew", "assignee"),
            *("outside_assignee", "origin", "opened_at", "opened_by", "cause", "remedy", "closing_note"),
            *("closed_at", "closed_by", "external_id"),
        ],
        hidden=["spell"],
        filters=OrderFilters,
        search=["code", "title", "external_id"],
        attachments=True,
        writers=STAFF,
        form=forms.OrderForm,
        save=save_order,
        locked=closing.why_locked,
        retirable=False,
        actions=[
            Action(
                name="close",
                label="Close",
                help="This closes no finding: only the finding's own check does that.",
                run=closing.close,
                roles=closing.CLOSERS,
                form=forms.ClosingForm,
                offered=_is_open,
            ),
            Action(
                name="assign",
                label="Assign",
                run=closing.assign,
                roles=STAFF,
                form=forms.AssignmentForm,
                offered=_is_open,
                bulk=True,
            ),
            Action(
                name="cancel",
                label="Cancel the order",
                help="For an order that was opened in error.",
                run=closing.cancel,
                roles=STAFF,
                needs_reason=True,
                offered=_is_open,
                barred=lambda user, order: (
                    closing.why_not_canceled(order) or closing.why_not_theirs(user, order)
                ),
            ),
        ],
    )
)
register(
    Resource(
        model=TroubleReport,
        slug="trouble-reports",
        intro="Each report opens a work order, or joins the one that is open for the same trouble.",
        empty="None yet. Report trouble from the asset's page.",
        rows=lambda: TroubleReport.objects.filter(seen_at__lte=clock.now()).select_related("asset__line"),
        columns=["seen_at", "asset", "symptom", "order", "reported_by"],
        hidden=["key"],
        filters=["asset", "symptom", "order"],
        attachments=True,
        actions=[
            Action(
                name="report",
                label="Report trouble",
                run=opening.report_trouble,
                roles=opening.REPORTERS,
                form=forms.TroubleForm,
                on_list=True,
            )
        ],
    )
)
register(
    Resource(
        model=Protection,
        slug="protections",
        title="Protection after failed tests",
        empty="None yet. A circuit's failed test asks for one.",
        rows=lambda: Protection.objects.filter(at__lte=clock.now()).select_related(
            "asset__line", "test__asset__line"
        ),
        columns=["at", "asset", "measure", "reason", "by"],
        hidden=["key"],
        filters=["asset", "test"],
        actions=[
            Action(
                name="record",
                label="Record the protection",
                help="Railcase takes it out of service, or puts its restriction on the board, as you say.",
                run=protection.protect,
                roles=STAFF,
                form=forms.ProtectionForm,
                on_list=True,
            )
        ],
    )
)
register(
    Resource(
        model=Watch,
        slug="watches",
        section="Lost trains",
        intro="After a change, a circuit's passages and trouble are compared with the 30 days before.",
        empty="None. A watch starts when a circuit's equipment or settings change.",
        rows=lambda: Watch.objects.filter(changed_at__lte=clock.now()).select_related("circuit__line"),
        prepare=watching.add_comparisons,
        columns=["changed_at", "circuit", "change", "status", "comparison", "changed_by"],
        values=[Value("status", "Status", "status"), Value("comparison", "Comparison")],
        badge=lambda watch: watch.status,
        hidden=["told"],
        filters=WatchFilters,
    )
)


def _with_orders(model: type[Cause | Remedy], field: str) -> QuerySet[Cause | Remedy]:
    closed = orders_by_then().filter(~is_open(), **{field: OuterRef("pk")}).order_by().values(field)
    return model.objects.annotate(orders=Coalesce(Subquery(closed.annotate(n=Count("pk")).values("n")), 0))


_ORDERS = Value("orders", "Orders closed with it", "integer", order="orders")
register(
    Resource(
        model=Symptom,
        slug="symptoms",
        intro="What people choose from when they report trouble.",
        empty="None. Add one, so that trouble can be reported.",
        columns=["name", "code", "asset_kind", "unsafe"],
        writers=LIST_KEEPERS,
        form=form_for(Symptom, "name", "code", "asset_kind", "unsafe"),
    )
)
register(
    Resource(
        model=Cause,
        slug="causes",
        intro="A work order closes with one of these.",
        empty="None. Add one, so that work orders can be closed.",
        rows=lambda: _with_orders(Cause, "cause"),
        columns=["name", "code", "no_fault", "orders"],
        values=[_ORDERS],
        writers=LIST_KEEPERS,
        form=form_for(Cause, "name", "code", "no_fault"),
    )
)
register(
    Resource(
        model=Remedy,
        slug="remedies",
        intro="A work order closes with one of these.",
        empty="None. Add one, so that work orders can be closed.",
        rows=lambda: _with_orders(Remedy, "remedy"),
        columns=["name", "code", "orders"],
        values=[_ORDERS],
        writers=LIST_KEEPERS,
        form=form_for(Remedy, "name", "code"),
    )
)
