"""Alerts, and the chain that they go up."""

from collections.abc import Sequence
from functools import cache

from django.db.models import Case, QuerySet, When
from django_filters import BooleanFilter

from assets.models import Asset
from records.django_internals.relations import load_related
from records.framework.display import declare_tone
from records.framework.listing import Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.roles import STAFF, Role
from work import forms
from work.alerts import telling
from work.models import Alert, AlertItem, ChainStep
from work.models.alerts import alerts_by_then, is_unanswered

declare_tone("bad", Alert.Status.WAITING, Alert.Status.ESCALATED)
declare_tone("good", Alert.Status.ACKNOWLEDGED)


class AlertFilters(Filters):
    waiting = BooleanFilter(label="Waits for acknowledgment", method="by_waiting")
    asset = RecordFilter(queryset=Asset.objects.all(), label="Asset", method="by_asset")

    class Meta:
        model = Alert
        fields = ["line", "topic", "crew"]

    def by_waiting(self, alerts: QuerySet[Alert], name: str, value: bool) -> QuerySet[Alert]:
        return alerts.filter(is_unanswered() if value else ~is_unanswered())

    def by_asset(self, alerts: QuerySet[Alert], name: str, value: Asset) -> QuerySet[Alert]:
        return alerts.filter(pk__in=AlertItem.objects.filter(asset=value).values("alert"))


def _group(alerts: Sequence[Alert]) -> None:
    """Only the API gives the causes, of which one alert can have thousands. They are read on first use."""
    load = cache(lambda: load_related(alerts, "items", "tellings__user"))
    for alert in alerts:
        vars(alert)["load_parts"] = load


def _loaded(alert: Alert) -> Alert:
    vars(alert)["load_parts"]()
    return alert


def _causes(alert: Alert) -> list[dict[str, object]]:
    return [
        {
            "text": item.text,
            "asset": item.asset_id,
            "finding": item.finding_id,
            "work_order": item.order_id,
            "occurrence": item.occurrence_id,
            "ending": item.ending,
            "withdrawn": item.withdrawn,
        }
        for item in _loaded(alert).items.all()
    ]


def _told(alert: Alert) -> list[dict[str, object]]:
    return [
        {"user": each.user_id, "name": str(each.user), "minutes": each.minutes, "at": each.at.isoformat()}
        for each in _loaded(alert).tellings.all()
    ]


register(
    Resource(
        model=Alert,
        slug="alerts",
        section="Hazards",
        intro="An alert goes up its chain until someone acknowledges it.",
        empty="None. An unsafe finding, an accident or a reporting clock sends one.",
        rows=lambda: alerts_by_then().order_by(Case(When(is_unanswered(), then=0), default=1), "-id"),
        rows_are_steady=True,
        prepare=_group,
        columns=["code", "status", "title", "line", "raised_at", "acknowledged_by"],
        values=[
            Value("code", "Alert"),
            Value("status", "Status", "status"),
            Value("causes", "Causes", "json", _causes),
            Value("told", "Told", "json", _told),
        ],
        badge=lambda alert: alert.status,
        facts=[
            *("line", "topic", "crew", "raised_at", "raised_by", "escalated_at", "next_at"),
            *("acknowledged_at", "acknowledged_by", "answer", "withdrawn_at"),
        ],
        hidden=["reached"],
        filters=AlertFilters,
        history=lambda alert: [alert.items.all(), alert.tellings.all()],
        actions=[
            Action(
                name="acknowledge",
                label="Acknowledge",
                help="This says that you have it in hand. It goes no further up, and nothing is closed.",
                run=telling.acknowledge,
                roles=STAFF,
                form=forms.AcknowledgmentForm,
                needs_version=False,
                offered=lambda alert: not (alert.acknowledged_at or alert.withdrawn_at),
                barred=telling.why_not_theirs,
                bulk=True,
            )
        ],
    )
)
register(
    Resource(
        model=ChainStep,
        slug="alert-steps",
        intro="Your steps replace the usual chain. The managers are told an hour after the last one.",
        empty="None, so the usual chain applies.",
        columns=["label", "line", "topic", "people", "role", "crew"],
        filters=["line"],
        writers=(Role.SAFETY, Role.MANAGER, Role.ADMINISTRATOR),
        form=forms.ChainStepForm,
    )
)
