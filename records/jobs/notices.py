"""Tells people what needs them: on the site at once, and by e-mail from a worker."""

import logging
from collections.abc import Iterable
from datetime import timedelta
from smtplib import (
    SMTPAuthenticationError,
    SMTPDataError,
    SMTPNotSupportedError,
    SMTPRecipientsRefused,
    SMTPSenderRefused,
)

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac

from records.django_internals.subqueries import prepared_list
from records.models import Duty, Notice, User
from records.roles import Role

# Marks when the relay last refused Railcase itself. Trying a wrong login often would get the account locked.
REFUSED = "mail refused"
REST = timedelta(minutes=30)
# The key of an alert's own notice starts with the first. Another notice that stands for one holds the second.
ALERT, ACKNOWLEDGE = "alert ", "Acknowledge alert"

log = logging.getLogger(__name__)


def holders(*roles: Role) -> list[User]:
    return [user for user in prepared_list(_holding, None, *roles) if user.is_active]


def _holding(*roles: Role) -> QuerySet[User]:
    return User.objects.filter(roles__overlap=list(roles))


def notify(users: Iterable[User | None], key: str, text: str, url: str = "") -> None:
    """`key` names the occasion: nobody is told of the same one twice."""
    notify_all(Notice(user=user, key=key, text=text, url=url) for user in users if user)


def notify_all(notices: Iterable[Notice]) -> None:
    """As `notify`, for many occasions at once."""
    Notice.objects.bulk_create(notices, 2000, ignore_conflicts=True)


def mail_waiting() -> None:
    """Send each user one message with their new notices. What may yet be sent waits for the next tick."""
    if Duty.objects.filter(name=REFUSED, ran_at__gt=timezone.now() - REST).exists():
        return
    waiting = Notice.objects.filter(mailed=False, read=False, user__retired=False).exclude(user__email="")
    for user in User.objects.filter(pk__in=waiting.values("user")):
        with transaction.atomic():
            notices = list(waiting.filter(user=user).select_for_update(of=["self"], skip_locked=True))
            if notices and user.is_active:
                try:
                    _mail(user, notices)
                    forget_refusal()
                except (SMTPRecipientsRefused, SMTPDataError) as error:
                    log.warning("The relay refused the notices of %s: %s", user.username, error)
                    if not _is_final(error):
                        continue
                except OSError as error:
                    # Trying the others would hold up the scheduler's duties for a timeout each.
                    log.warning("Notices could not be mailed: %s", error)
                    if _refuses_railcase(error):
                        _rest(error)
                    return
            Notice.objects.filter(pk__in=[notice.pk for notice in notices]).update(mailed=True)


def relay_refuses() -> bool:
    return Duty.objects.filter(name=REFUSED).exists()


def forget_refusal() -> None:
    Duty.objects.filter(name=REFUSED).delete()


def _refuses_railcase(error: OSError) -> bool:
    """Whether only a change of settings can mend it."""
    if isinstance(error, SMTPAuthenticationError | SMTPSenderRefused):
        return error.smtp_code >= 500
    return isinstance(error, SMTPNotSupportedError)


def _rest(error: OSError) -> None:
    now = timezone.now()
    Duty.objects.update_or_create(name=REFUSED, defaults={"ran_at": now})
    answer = getattr(error, "smtp_error", str(error))
    cause = answer.decode(errors="replace") if isinstance(answer, bytes) else answer
    text = f"No e-mail is going out, alerts included. The relay refuses Railcase's login or sender: {cause}"
    notify(holders(Role.ADMINISTRATOR), f"{REFUSED} {now:%F}", text, "/system/")


def _is_final(error: SMTPRecipientsRefused | SMTPDataError) -> bool:
    if isinstance(error, SMTPDataError):
        return error.smtp_code >= 500
    return all(code >= 500 for code, _ in error.recipients.values())


def _mail(user: User, notices: list[Notice]) -> None:
    """An alert leads the message, and gives it its subject."""
    first, *others = notices = sorted(notices, key=lambda notice: not _is_alert(notice))
    subject = " ".join(first.text.split())[:120]
    if others:
        subject = f"{subject} (and {len(others)} more)" if _is_alert(first) else f"{len(notices)} notices"
    body = "\n\n".join(f"{notice.text}\n{settings.SITE_URL}{notice.url}" for notice in notices)
    headers = {"Message-ID": _message_id(notices)}
    EmailMessage(f"Railcase: {subject}", body, None, [user.email], headers=headers).send()


def _is_alert(notice: Notice) -> bool:
    return notice.key.startswith(ALERT) or ACKNOWLEDGE in notice.text


def _message_id(notices: list[Notice]) -> str:
    """A worker may die after the relay took a message. It is then sent again, as the same message."""
    named = sorted((notice.pk, notice.at.isoformat()) for notice in notices)
    return f"<{salted_hmac('notices', str(named), algorithm='sha256').hexdigest()[:32]}@railcase>"
