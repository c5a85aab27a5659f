"""The pages and API of a line's occupancy policy."""

from typing import Any

from occupancy import policies
from occupancy.models import Policy
from records import clock
from records.framework.forms import form_for
from records.framework.resource import Action, Resource, Value, register
from records.history.signing import why_not_its_author
from records.roles import Role

AUTHORS = (Role.ENGINEER, Role.SAFETY)
SETTINGS = [each.name for each in Policy._meta.concrete_fields if each.editable and not each.primary_key]


def _mark_current(rows: list[Any]) -> None:
    approved = Policy.objects.filter(line__in={each.line_id for each in rows}, approved_at__lte=clock.now())
    current = dict(approved.order_by("approved_at", "id").values_list("line", "pk"))
    for each in rows:
        each.status = (
            "current"
            if current.get(each.line_id) == each.pk
            else "superseded"
            if each.approved_at
            else "draft"
        )


register(
    Resource(
        model=Policy,
        slug="occupancy-policies",
        title="Policies",
        section="Lost trains",
        intro="The detector's thresholds, what closes a finding, and the rules over a failed circuit.",
        empty="None yet, so every line has the default thresholds and the most restrictive rules.",
        prepare=_mark_current,
        columns=["label", "status", "clean_passages", "arb_operation", "approved_at"],
        values=[Value("status", "Status", "status")],
        filters=["line"],
        writers=AUTHORS,
        form=form_for(Policy, *SETTINGS),
        locked=policies.locked,
        actions=[
            Action(
                name="approve",
                label="Approve",
                help="It takes over at once. Logs already analyzed keep their events until analyzed again.",
                run=policies.approve,
                roles=(Role.SAFETY,),
                signed=True,
                barred=why_not_its_author,
                offered=lambda policy: not policy.approved_at,
            ),
            Action(
                name="revise",
                label="Revise",
                run=policies.revise,
                roles=AUTHORS,
                needs_version=False,
                offered=lambda policy: policy.approved_at,
            ),
        ],
    )
)
