"""The due list as a calendar: a download, or a feed at a secret address that its owner can revoke."""

from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from maintenance.due.statuses import RANKS, Status
from maintenance.due.worklists import PLACES, URGENCY, Choice, summaries_at
from maintenance.models import Feed
from records import clock
from records.errors import Forbidden, Invalid, Refused
from records.history.acts import Act
from records.roles import EVERYONE, Role
from records.signed_in import SignedInRequest

MOST_EVENTS = 2000


def address(feed: Feed) -> str:
    return settings.SITE_URL + reverse("due-feed", args=[feed.pk, _secret(feed)])


def revoke(act: Act, feed: Feed) -> None:
    if act.user and act.user != feed.user and not act.user.holds(Role.ADMINISTRATOR):
        raise Forbidden("Only its owner or an administrator can revoke a feed.")
    if feed.revoked_at:
        raise Refused("It has already been revoked.")
    feed.revoked_at = timezone.now()
    feed.save(update_fields=["revoked_at"])


def download(request: SignedInRequest) -> HttpResponse:
    choice = Choice(request.GET, user=request.user)
    if not choice.is_valid():
        raise Invalid(choice)
    return _calendar("Tests due", choice)


@require_safe
@never_cache
def subscription(request: HttpRequest, pk: int, secret: str) -> HttpResponse:
    """Needs no login. A wrong, revoked or ownerless address is simply not found."""
    feed = Feed.objects.filter(pk=pk, revoked_at=None).select_related("user").first()
    if not (feed and constant_time_compare(secret, _secret(feed)) and feed.user.holds(*EVERYONE)):
        raise Http404
    choice = Choice({name: getattr(feed, f"{name}_id") for name in PLACES}, user=feed.user)
    if not choice.is_valid():
        raise Http404  # Its line, room or crew has been retired.
    return _calendar(feed.name, choice)


def _secret(feed: Feed) -> str:
    """Worked out from the installation's key, so that it is in neither the database nor its history."""
    return salted_hmac("calendar feed", f"{feed.pk} {feed.user_id}", algorithm="sha256").hexdigest()[:40]


def _installation() -> str:
    """Keeps the events of two installations apart, in a calendar program that reads both."""
    return salted_hmac("calendar events", "", algorithm="sha256").hexdigest()[:16]


def _calendar(name: str, choice: Choice) -> HttpResponse:
    """Work with no date, or past it, is shown today, where it will be seen."""
    from icalendar import Calendar, Timezone

    index = choice.index().exclude(rank=RANKS[Status.OUT_OF_SERVICE]).exclude(rank=RANKS[Status.OK], due=None)
    rows = list(index.order_by(*URGENCY)[: MOST_EVENTS + 1])
    calendar = Calendar({"prodid": "-//Railcase//Tests due//EN", "version": "2.0"})
    calendar.add("x-wr-calname", name)
    calendar.add("x-published-ttl", "PT1H")
    for number, row in enumerate(summaries_at(rows)):
        asset, status = row.asset, row.status.replace("_", " ")
        day = row.due if row.status in (Status.DUE_SOON, Status.OK) else clock.today(asset.zone)
        if number == MOST_EVENTS:
            told = f"Only the {MOST_EVENTS:,} most urgent tests are shown. Choose a crew or a room."
            calendar.add_component(_event("more", dtstart=day, summary=told))
            break
        event = _event(
            f"{asset.pk}-{row.procedure}",
            dtstart=day,
            summary=f"{row.next_test} of {asset} ({status})",
            description=row.reason,
            location=f"{asset.line} {asset.location or ''}".strip(),
        )
        calendar.add_component(event)
    if not calendar.subcomponents:
        # A calendar must hold a component, and a time zone is one that shows nothing.
        calendar.add_component(Timezone.from_tzid("UTC"))
    return HttpResponse(calendar.to_ical(), "text/calendar; charset=utf-8")


def _event(key: str, **properties: Any) -> Any:
    from icalendar import Event

    event = Event()
    for name, value in {
        "uid": f"{key}@{_installation()}.railcase",
        "dtstamp": timezone.now(),
        **properties,
    }.items():
        event.add(name, value)
    return event
