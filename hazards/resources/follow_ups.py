"""The pages and API of the actions that follow an occurrence."""

from django import forms
from django.db.models import Q

from hazards.log.filters import yes_or_no
from hazards.log.owners import may_own, owned_by
from hazards.models import Occurrence
from hazards.models.occurrences import FollowUp
from hazards.occurrences.follow_up import mark_done
from hazards.resources.cards import link_to, work
from hazards.risk import DECIDERS
from records import clock
from records.framework import extensions
from records.framework.forms import Form, form_for
from records.framework.listing import Filters
from records.framework.resource import Action, Resource, Value, register
from records.roles import STAFF, Role
from records.signed_in import SignedInRequest


class DoneForm(Form):
    outcome = forms.CharField(label="What was done", widget=forms.Textarea({"rows": 3}))


class FollowUpFilters(Filters):
    done = yes_or_no("Done", lambda: Q(done_on__isnull=False))

    class Meta:
        model = FollowUp
        fields = ["occurrence"]


register(
    Resource(
        model=FollowUp,
        slug="follow-ups",
        empty="None. Add one from an occurrence's page.",
        columns=["title", "occurrence", "owner", "due", "status"],
        values=[Value("status", "Status", "status")],
        rows=lambda: FollowUp.objects.select_related("occurrence__hazard__line", "occurrence__own_line"),
        rows_are_steady=True,
        filters=FollowUpFilters,
        search=["title"],
        writers=(*DECIDERS, Role.ENGINEER),
        form=form_for(FollowUp, "occurrence", "title", "owner", "due"),
        locked=lambda each: "An action that is done does not change." if each.done_on else None,
        parent="occurrence",
        attachments=True,
        actions=[
            Action(
                name="done",
                label="Mark done",
                help="Its owner, a safety officer or a manager may do this.",
                run=mark_done,
                roles=STAFF,
                form=DoneForm,
                offered=lambda each: not each.done_on,
            )
        ],
    )
)


@extensions.panel(Occurrence, "Actions that follow", order=20)
def actions(request: SignedInRequest, occurrence: Occurrence) -> str:
    return extensions.related(request, "follow-ups", add=True, occurrence=occurrence)


@extensions.card(*STAFF, order=12)
def to_do(request: SignedInRequest) -> extensions.Work | None:
    """One's own, and for those who oversee them, anyone's that are overdue."""
    wanted = owned_by(request.user) if may_own(request.user, FollowUp) else Q()
    if request.user.holds(*DECIDERS):
        wanted |= Q(due__lt=clock.today())
    if not wanted:
        return None
    rows = FollowUp.objects.filter(wanted, done_on=None, occurrence__retired=False)
    url = link_to("follow-ups", "done=false")
    card = work("Actions after occurrences", rows, url)
    return card if card.count else None
