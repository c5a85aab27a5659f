"""Sends what is due in the outbox, and tries again later where that fails."""

import logging
import ssl
import time
from datetime import timedelta
from http.client import HTTPException
from typing import Any

from django.db import transaction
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
RUN_SECONDS = 30
KEPT = timedelta(days=30)

log = logging.getLogger(__name__)


def due() -> Any:
    return Delivery.objects.filter(
        state=Delivery.State.PENDING, next_at__lte=timezone.now(), webhook__retired=False
    )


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
    body, now = delivery.body.encode(), int(timezone.now().timestamp())
    try:
        headers = signatures.headers(
            crypto.decrypt(delivery.webhook.secret), str(delivery.message_id), now, body
        )
        headers |= {"Content-Type": "application/json", "User-Agent": "Railcase"}
        status = transport.post(delivery.webhook.address, body, headers)
    except Refused as error:
        return None, str(error)
    except ssl.SSLCertVerificationError as error:
        return None, f"Its certificate is not trusted: {error.verify_message}."
    except TimeoutError:
        return None, "No answer: too slow."
    except (OSError, HTTPException) as error:
        return None, f"No answer: {getattr(error, 'strerror', None) or 'cut off, or not HTTP'}."
    return status, f"Answered {status}." + (" Redirects are not followed." if 300 <= status < 400 else "")


def _note(delivery: Delivery, status: int | None, outcome: str) -> None:
    now = timezone.now()
    delivery.attempts.append({"at": now.isoformat(timespec="seconds"), "status": status, "outcome": outcome})
    if status and 200 <= status < 300:
        delivery.state, delivery.next_at, delivery.ended_at = Delivery.State.DELIVERED, None, now
    elif delivery.failures < len(WAITS):
        delivery.next_at = now + WAITS[delivery.failures]
        delivery.failures += 1
    else:
        delivery.state, delivery.next_at, delivery.ended_at = Delivery.State.FAILED, None, now
        webhook = delivery.webhook
        text = f"A message of the webhook {webhook} was given up. {outcome}"
        notify(
            holders(Role.ADMINISTRATOR), f"webhook {webhook.pk} {now:%F}", text, webhook.get_absolute_url()
        )
    delivery.save()
