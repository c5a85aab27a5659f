"""The pages and API of webhooks and their targets."""

from typing import Any

from django.db.models import Case, Exists, OuterRef, QuerySet, When
from django.db.models import Value as Word
from django.template.loader import render_to_string

from records.django_internals.subqueries import prepared_list
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.forms import form_for
from records.framework.resource import Action, Resource, Value, register
from records.roles import Role
from records.signed_in import SignedInRequest
from webhooks import actions
from webhooks.models import Delivery, Target, Webhook

KEEPERS = (Role.ADMINISTRATOR, Role.ENGINEER)
READERS = (*KEEPERS, Role.AUDITOR)
LATEST = 10

declare_tone("warn", "retrying")
declare_tone("bad", "stopped")


def _with_status() -> QuerySet[Any]:
    own = Delivery.objects.filter(webhook=OuterRef("pk"))
    return Webhook.objects.annotate(
        status=Case(
            When(gone=True, then=Word("stopped")),
            When(Exists(own.filter(state=Delivery.State.FAILED)), Word("failed")),
            When(Exists(own.filter(state=Delivery.State.PENDING, failures__gt=0)), Word("retrying")),
            default=Word("ok"),
        )
    )


WEBHOOKS = register(
    Resource(
        model=Webhook,
        slug="webhooks",
        section="Settings",
        intro="A webhook tells another system, such as one for work orders, that records have changed.",
        empty="None yet. An administrator first allows the receiving server, under Webhook targets.",
        rows=_with_status,
        columns=["name", "address", "kinds", "status"],
        values=[Value("status", "Deliveries", "status")],
        readers=READERS,
        writers=KEEPERS,
        form=actions.WebhookForm,
        save=actions.save_webhook,
        actions=[
            Action(
                name="test",
                label="Send a test",
                help="A worker sends it within a few seconds. The outcome appears under Deliveries.",
                run=actions.send_test,
                roles=KEEPERS,
                needs_version=False,
            ),
            Action(
                name="retry",
                label="Try again now",
                help="For every message that has not been delivered.",
                run=actions.send_again,
                roles=KEEPERS,
                needs_version=False,
                offered=lambda webhook: webhook.status != "ok",
            ),
        ],
    )
)

register(
    Resource(
        model=Target,
        slug="webhook-targets",
        section="Settings",
        intro="Webhooks go only to these servers. Retiring one stops every webhook that points at it.",
        columns=["origin", "network", "note"],
        readers=READERS,
        writers=(Role.ADMINISTRATOR,),
        form=form_for(Target, "origin", "network", "note"),
        save=actions.save_target,
    )
)


@extensions.panel(Webhook, "Deliveries")
def deliveries(request: SignedInRequest, webhook: Webhook) -> str:
    context = {"webhook": webhook, "deliveries": webhook.deliveries.order_by("-pk")[:LATEST]}
    return render_to_string("webhooks/panel.html", context)


@extensions.card(Role.ADMINISTRATOR)
def failing(request: SignedInRequest) -> extensions.Work:
    found = prepared_list(_failing)
    items = [extensions.Link(str(each), each.get_absolute_url(), each.status) for each in found[:5]]
    return extensions.Work("Webhooks not getting through", len(found), WEBHOOKS.url(), items)


def _failing() -> QuerySet[Any]:
    return _with_status().exclude(status="ok")
