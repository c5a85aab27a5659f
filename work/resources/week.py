"""Crew members, and the jobs that are planned for them."""

from datetime import date

from assets.models import Asset
from maintenance.models import Crew
from records.errors import Refused
from records.framework.display import declare_tone
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.models import User
from records.roles import STAFF
from work import forms
from work.models import Booking, Member, WorkOrder
from work.week import planning, progress
from work.week.crews import PLANNERS

declare_tone("warn", progress.LATE)
declare_tone("bad", progress.MISSED)


def plan_one(
    act: Act,
    crew: Crew,
    person: User,
    night: date,
    order: WorkOrder | None,
    asset: Asset | None,
    procedure: str,
) -> Booking:
    if order and not (asset or procedure):
        return planning.plan(act, crew, person, night, orders=[order])[0]
    if asset and procedure and not order:
        return planning.plan(act, crew, person, night, tests=[(asset, procedure)])[0]
    raise Refused("Give either a work order, or an asset and its procedure.")


register(
    Resource(
        model=Member,
        slug="crew-members",
        intro="Members hear of their rooms' alerts and work orders. A supervisor also plans the crew's week.",
        empty="None yet. An engineer or a manager adds them.",
        rows=lambda: Member.objects.select_related("crew", "user"),
        rows_are_steady=True,
        columns=["user", "crew", "supervisor"],
        filters=["crew"],
        writers=PLANNERS,
        form=forms.MemberForm,
        parent="crew",
    )
)
register(
    Resource(
        model=Booking,
        slug="planned-jobs",
        intro="A job is done once its test is recorded or its work order is closed.",
        empty="None yet. A supervisor plans them on the crew's week.",
        rows=lambda: Booking.objects.select_related("asset", "order"),
        rows_are_steady=True,
        prepare=progress.add_progress,
        columns=["label", "night", "person", "crew", "status"],
        values=[Value("status", "Status", "status"), Value("done_by", "Done by", "record")],
        badge=lambda booking: booking.status,
        filters=["crew", "person", "night", "asset"],
        actions=[
            Action(
                name="plan",
                label="Plan a job",
                run=plan_one,
                roles=STAFF,
                form=forms.BookingForm,
                on_list=True,
            ),
            Action(
                name="unplan",
                label="Take out of the plan",
                run=planning.unplan,
                roles=STAFF,
                offered=lambda booking: booking.status == progress.PLANNED,
                barred=lambda user, booking: planning.why_not_planner(user, booking.crew),
            ),
        ],
    )
)
