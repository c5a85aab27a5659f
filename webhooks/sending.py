"""Sends what is due in the outbox, and tries again later where that fails."""

import logging
import random
import ssl
import time
from datetime import timedelta
from email.utils import parsedate_to_datetime
from http.client import HTTPException

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from records import crypto
from records.errors import Refused
from records.jobs.notices import holders, notify
from records.roles import Role
from webhooks import messages, signatures, transport
from webhooks.models import Delivery, Webhook

# The waits between attempts. Together they outlast a long weekend.
WAITS = [timedelta(minutes=minutes) for minutes in (1, 5, 30, 120, 360, 720, 1440, 1440, 1440)]
REST = timedelta(minutes=1)
LONGEST_REST = timedelta(hours=6)
# A receiver that answers so is overloaded, and is sent nothing for a while.
BUSY = (429, 502, 504)
GONE = 410
SECRETS_OVERLAP = timedelta(days=1)
RUN_SECONDS = 30
KEPT = timedelta(days=30)

log = logging.getLogger(__name__)


def due() -> QuerySet[Delivery]:
    now = timezone.now()
    waiting = Delivery.objects.filter(state=Delivery.State.PENDING, next_at__lte=now)
    return waiting.filter(webhook__retired=False, webhook__gone=False).exclude(webhook__resting_until__gt=now)


def send_due() -> None:
    """The webhooks take turns, so that one with a backlog holds up no other."""
    end = time.monotonic() + RUN_SECONDS
    waiting = list(Webhook.objects.values_list("pk", flat=True))
    while waiting and time.monotonic() < end:
        waiting = [webhook for webhook in waiting if _send_next(webhook)]


def clear_old() -> None:
    Delivery.objects.filter(ended_at__lt=timezone.now() - KEPT).delete()


def _send_next(webhook: int) -> bool:
    """The row stays locked during the attempt. A worker that dies leaves it due, to be sent again."""
    with transaction.atomic():
        mine = due().filter(webhook=webhook).select_for_update(of=["self"], skip_locked=True)
        delivery = mine.order_by("next_at", "pk").first()
        if delivery is None:
            return False
        try:
            with transaction.atomic():
                delivery.body = delivery.body or messages.body_of(delivery)
        except Exception:  # One message must not stop the outbox.
            log.exception("Message %s could not be written", delivery.pk)
            _note(delivery, None, "The message could not be written. The worker's log has the details.")
            return True
        if not delivery.body:
            delivery.delete()
            return True
        status, outcome = _attempt(delivery)
        _note(delivery, status, outcome)
        if status is None:  # Each of its other messages would keep a worker waiting just as long.
            Delivery.objects.filter(pk__in=mine.values("pk")).update(next_at=timezone.now() + REST)
    return True


def _attempt(delivery: Delivery) -> tuple[int | None, str]:
    webhook, body, now = delivery.webhook, delivery.body.encode(), timezone.now()
    try:
        overlapping = webhook.former_secret and now < webhook.secret_set_at + SECRETS_OVERLAP
        former = crypto.decrypt(webhook.former_secret) if overlapping else ""
        headers = signatures.headers(
            crypto.decrypt(webhook.secret), str(delivery.message_id), int(now.timestamp()), body, former
        )
        headers |= {"Content-Type": "application/json", "User-Agent": "Railcase"}
        status, retry_after = transport.send(webhook.address, body, headers)
    except Refused as error:
        return None, str(error)
    except ssl.SSLCertVerificationError as error:
        return None, f"Its certificate is not trusted: {error.verify_message}."
    except TimeoutError:
        return None, "No answer: too slow."
    except (OSError, HTTPException) as error:
        return None, f"No answer: {getattr(error, 'strerror', None) or 'cut off, or not HTTP'}."
    _heed(webhook, status, retry_after)
    return status, f"Answered {status}." + (" Redirects are not followed." if 300 <= status < 400 else "")


def _heed(webhook: Webhook, status: int, retry_after: str) -> None:
    """Stop or slow down, as the receiver asks. Its messages are kept."""
    own, now = Webhook.objects.filter(pk=webhook.pk), timezone.now()
    if status == GONE:
        own.update(gone=True)
        text = f"The receiver of the webhook {webhook} says that it is gone. Nothing more is sent to it."
        notify(
            holders(Role.ADMINISTRATOR),
            f"webhook {webhook.pk} gone {now:%F}",
            text,
            webhook.get_absolute_url(),
        )
    elif status in BUSY or (status >= 400 and retry_after):
        own.update(resting_until=now + _rest(retry_after.strip()))


def _rest(retry_after: str) -> timedelta:
    """The header is a number of seconds, or a date."""
    try:
        if retry_after.isdecimal():
            asked = timedelta(seconds=int(retry_after))
        else:
            asked = parsedate_to_datetime(retry_after) - timezone.now()
    except (ValueError, TypeError, OverflowError):
        return REST
    return min(max(asked, REST), LONGEST_REST)


def _note(delivery: Delivery, status: int | None, outcome: str) -> None:
    now = timezone.now()
    delivery.attempts.append({"at": now.isoformat(timespec="seconds"), "status": status, "outcome": outcome})
    if status and 200 <= status < 300:
        delivery.state, delivery.next_at, delivery.ended_at = Delivery.State.DELIVERED, None, now
    elif delivery.failures < len(WAITS):
        # Later waits vary, so that the messages of one outage do not all come back at once.
        delivery.next_at = now + WAITS[delivery.failures] * (
            random.uniform(0.8, 1) if delivery.failures else 1
        )
        delivery.failures += 1
    else:
        delivery.state, delivery.next_at, delivery.ended_at = Delivery.State.FAILED, None, now
        webhook = delivery.webhook
        text = f"A message of the webhook {webhook} was given up. {outcome}"
        notify(
            holders(Role.ADMINISTRATOR), f"webhook {webhook.pk} {now:%F}", text, webhook.get_absolute_url()
        )
    delivery.save()
