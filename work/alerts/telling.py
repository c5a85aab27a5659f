"""Takes alerts up their chain. A step and its notices are stored together, so neither is lost or doubled."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from django.db.models import F, QuerySet, TextField, Value
from django.db.models.functions import Concat
from django.utils import timezone

from hazards.occurrences.events import tell_of_clocks
from hazards.occurrences.loading import with_clocks
from occupancy.faults import LOSSES
from records.django_internals.subqueries import given_ids
from records.errors import Forbidden, Refused
from records.framework.resource import list_url
from records.history.acts import Act
from records.jobs.notices import ACKNOWLEDGE, ALERT, notify
from records.models import Notice, User
from records.roles import STAFF, Role
from work.alerts.chain import Chains
from work.models import Alert, AlertItem, Telling
from work.models.alerts import is_unanswered

SENIORS = (Role.ENGINEER, Role.SAFETY, Role.MANAGER)
# A notice of a lost train that is no older than this came from the same reading of the log.
JUST_NOW = timedelta(minutes=10)


def due(now: datetime) -> QuerySet[Alert]:
    return Alert.objects.filter(next_at__lte=now)


def untold() -> QuerySet[Alert]:
    """Those that were raised while there was no account to tell."""
    return Alert.objects.filter(is_unanswered(), reached=None)


def advance(alerts: Sequence[Alert], *, escalating: bool = True) -> None:
    """Tell everyone whose turn has come. Each gets one notice, however many alerts there are."""
    chains, now = Chains(), timezone.now()
    tellings: list[Telling] = []
    for alert in alerts:
        chain = chains.of(alert)
        ahead = [minutes for minutes in sorted(chain) if alert.reached is None or minutes > alert.reached]
        alert.next_at = None
        for minutes in ahead:
            turn = alert.raised_at + timedelta(minutes=minutes)
            if turn > now:
                alert.next_at = turn if escalating else None
                break
            tellings += [Telling(alert=alert, user=user, minutes=minutes, at=now) for user in chain[minutes]]
            alert.reached = minutes
            alert.escalated_at = alert.escalated_at or (now if minutes else None)
    Alert.objects.bulk_update(alerts, ["reached", "next_at", "escalated_at"], 500)
    Telling.objects.bulk_create(tellings, 2000)
    theirs: dict[User, dict[Alert, None]] = defaultdict(dict)
    for telling in tellings:
        theirs[telling.user][telling.alert] = None
    heard = {alert: _already_hearing(alert) for alert in alerts if alert.reached == 0}
    for user, own in theirs.items():
        if news := [alert for alert in own if user.pk not in heard.get(alert, ())]:
            _notify(user, news)


def _notify(user: User, alerts: Sequence[Alert]) -> None:
    first, *others = alerts
    text, url = f"{first.title} {ACKNOWLEDGE} {first.code}.", first.get_absolute_url()
    if others:
        text = f"{len(alerts):,} alerts need acknowledging. The first: {first.title}"
        url = f"{list_url('alerts')}?waiting=true"
    if first.reached:
        text = f"Not acknowledged after {first.reached:,} minutes. {text}"
    notify([user], f"{ALERT}{first.pk} {first.reached}", text, url)


def _already_hearing(alert: Alert) -> set[int]:
    """Those whom the clocks or the logs have told of each of its causes. They get no second notice."""
    items = list(alert.items.select_related("finding"))
    if occurrences := {item.occurrence_id for item in items if item.occurrence_id}:
        tell_of_clocks(with_clocks().filter(pk__in=occurrences))
    people: set[int] | None = None
    last: dict[int, int] = {}
    for last in _last_notices(items):
        people = set(last) if people is None else people & set(last)
        if not people:
            return set()
    asking = Concat(F("text"), Value(f" {ACKNOWLEDGE} {alert.code}."), output_field=TextField())
    told = alert.tellings.filter(user__in=people or ()).values_list("user", flat=True)
    Notice.objects.filter(pk__in=[last[user] for user in told]).update(text=asking)
    return people or set()


def _last_notices(items: Sequence[AlertItem]) -> Iterator[dict[int, int]]:
    """For each item, by user, the id of the notice that has just told them of it."""
    recent = Notice.objects.filter(at__gte=timezone.now() - JUST_NOW).order_by("pk")
    of_clocks: dict[str, dict[int, int]] = defaultdict(dict)
    if keys := [item.key for item in items if item.occurrence_id]:
        for key, user, pk in recent.filter(key__in=keys).values_list("key", "user", "pk"):
            of_clocks[key][user] = pk
    for item in items:
        if item.occurrence_id:
            yield of_clocks[item.key]
        elif item.finding and item.finding.rule in LOSSES:
            about = rf"^occupancy {item.finding.rule} \w+ {item.asset_id} "
            yield dict(recent.filter(key__regex=about).values_list("user", "pk"))
        else:
            yield {}


def why_not_theirs(user: User | None, alert: Alert) -> str | None:
    if user is None:
        return "An alert is acknowledged by a person."
    if user.holds(*SENIORS):
        return None
    told = set(alert.tellings.values_list("user", flat=True))
    if user.pk not in told:
        return "This alert is for those who were told of it, or an engineer, a safety officer or a manager."
    if user.pk == alert.raised_by_id and len(told) > 1:
        return "You raised this alert. Someone else must acknowledge it, to show that the news has arrived."
    return None


def acknowledge(act: Act, alert: Alert, answer: str = "") -> None:
    """It stops the alert going further up. It closes nothing."""
    act.require(*STAFF)
    if alert.acknowledged_at:
        act.notes.append(f"{alert.acknowledged_by} had already acknowledged {alert.code}.")
        return
    if alert.withdrawn_at:
        raise Refused(f"{alert.code} has been withdrawn.")
    if reason := why_not_theirs(act.user, alert):
        raise Forbidden(reason)
    alert.acknowledged_at, alert.acknowledged_by = timezone.now(), act.user
    alert.answer, alert.next_at = answer, None
    alert.save()


def escalate() -> None:
    """Inside an act. An alert that someone is acknowledging, or another process has, is left to them."""
    if alerts := list(due(timezone.now()).select_for_update(skip_locked=True, no_key=True).order_by("pk")):
        advance(alerts)


def waiting_for_given_users() -> QuerySet[Alert, int]:
    """Two of them at most, for `prepared_list`: every page asks."""
    told = Telling.objects.filter(user__in=given_ids()).values("alert")
    return Alert.objects.filter(is_unanswered(), pk__in=told).order_by().values_list("pk", flat=True)[:2]


def waiting_for(user: User) -> QuerySet[Alert]:
    """The alerts of which this person was told, and which nobody has acknowledged."""
    return Alert.objects.filter(is_unanswered(), pk__in=Telling.objects.filter(user=user).values("alert"))
