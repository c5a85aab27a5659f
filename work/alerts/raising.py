"""Raises alerts, and ends them. One cause sends one alert, and a withdrawal sends a correction."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from assets.models import Line
from records.history.acts import Act, advisory_lock
from records.jobs.notices import ALERT, notify
from records.models import User
from work.alerts.telling import advance
from work.models import Alert, AlertItem, Telling
from work.models.alerts import Topic

# The length at which a cause's own words are cut short in a title.
LONGEST = 300


def standing() -> QuerySet[AlertItem]:
    return AlertItem.objects.filter(ended_at=None)


def raise_alerts(act: Act, topic: Topic, items: Sequence[AlertItem], *, escalating: bool = True) -> None:
    """One alert for each line and crew. Each item has an `order` or an `occurrence`, which gives these."""
    if not items:
        return
    advisory_lock("alerts")
    known = set(standing().filter(key__in=[item.key for item in items]).values_list("key", flat=True))
    groups: dict[tuple[Line, int | None], list[AlertItem]] = defaultdict(list)
    for item in items:
        if item.key in known:
            continue
        known.add(item.key)
        if item.order:
            groups[item.order.line, item.order.crew_id].append(item)
        elif item.occurrence:
            groups[item.occurrence.line, None].append(item)
    alerts, now = [], timezone.now()
    for (line, crew), own in groups.items():
        alert = Alert.objects.create(
            line=line, topic=topic, crew_id=crew, title=_title(own), raised_at=now, raised_by=act.user
        )
        for item in own:
            item.alert = alert
        AlertItem.objects.bulk_create(own, 2000)
        alerts.append(alert)
    advance(alerts, escalating=escalating)


def _title(items: Sequence[AlertItem]) -> str:
    first = " ".join(items[0].text.split())
    first = f"{first[:LONGEST]}…" if len(first) > LONGEST else f"{first.rstrip('.')}."
    return f"{first} And {len(items) - 1:,} more." if len(items) > 1 else first


def end(items: Iterable[AlertItem], how: str, *, withdrawn: bool = False, escalating: bool = False) -> None:
    """An alert goes no further up once all of its causes have ended, unless it is kept `escalating`."""
    if not (items := list(items)):
        return
    now = timezone.now()
    ended = AlertItem.objects.filter(pk__in=[item.pk for item in items])
    ended.update(ended_at=now, ending=how, withdrawn=withdrawn)
    alerts = Alert.objects.filter(pk__in={item.alert_id for item in items})
    of_alert = AlertItem.objects.filter(alert=OuterRef("pk"))
    if not escalating:
        alerts.filter(~Exists(of_alert.filter(ended_at=None)), next_at__isnull=False).update(next_at=None)
    if withdrawn:
        alerts.filter(~Exists(of_alert.filter(withdrawn=False))).update(withdrawn_at=now)
        _correct(items, how)


def _correct(items: Sequence[AlertItem], how: str) -> None:
    """Whoever was told gets one correction."""
    told: dict[User, set[int]] = defaultdict(set)
    for telling in Telling.objects.filter(alert__in={item.alert_id for item in items}).select_related("user"):
        told[telling.user].add(telling.alert_id)
    for user, alerts in told.items():
        own = [item for item in items if item.alert_id in alerts]
        alert = own[0].alert
        text = f"Correction to alert {alert.code}: {how} It said: {_title(own)}"
        notify([user], f"{ALERT}{alert.pk} corrected {own[0].pk}", text, alert.get_absolute_url())
