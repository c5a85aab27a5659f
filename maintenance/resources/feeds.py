"""Calendar feeds. Anyone may see that one exists; only its owner sees its address."""

from django.template.loader import render_to_string

from maintenance.due import feeds
from maintenance.models import Feed
from records.errors import Refused
from records.framework import extensions
from records.framework.forms import RecordForm, form_for
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.roles import STAFF, Role
from records.signed_in import SignedInRequest


def save_feed(act: Act, form: RecordForm) -> Feed:
    line, room = form.cleaned_data["line"], form.cleaned_data["location"]
    if line and room and room.line != line:
        raise Refused(f"{room} belongs to another line.", field="location")
    form.instance.user = act.user
    return form.save()


register(
    Resource(
        model=Feed,
        slug="calendar-feeds",
        section="Tests",
        intro="Each is a secret address from which a calendar program keeps a work list up to date.",
        rows=lambda: Feed.objects.select_related("user", "line", "location", "crew"),
        columns=["name", "status", "user", "line", "location", "crew"],
        values=[
            Value("status", "Status", "status", lambda feed: "revoked" if feed.revoked_at else "current")
        ],
        adders=STAFF,
        form=form_for(Feed, "name", "line", "location", "crew"),
        save=save_feed,
        actions=[
            Action(
                name="revoke",
                label="Revoke",
                help="Its address stops working for good. Add another feed for a new one.",
                run=feeds.revoke,
                roles=(*STAFF, Role.ADMINISTRATOR),
                offered=lambda feed: not feed.revoked_at,
            )
        ],
    )
)


@extensions.panel(Feed, "Address", order=-10)
def address(request: SignedInRequest, feed: Feed) -> str | None:
    if feed.user != request.user or feed.revoked_at:
        return None
    return render_to_string("maintenance/feed.html", {"address": feeds.address(feed)})
