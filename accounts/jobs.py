"""Mails password links, and clears away what has expired."""

from datetime import timedelta

from axes.models import AccessAttempt, AccessLog
from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.utils import timezone

from accounts import passwords
from accounts.models import OneTimeLink
from records.api import idempotency
from records.jobs.periodic import every
from records.jobs.runner import job
from records.models import Job, User

SIGN_INS_KEPT = timedelta(days=400)


@job("reset-link")
def mail_link(job: Job, account: int) -> None:
    passwords.mail_link(User.everything.get(pk=account))


@every(hours=1)
def clear_expired() -> None:
    now = timezone.now()
    idempotency.clear_expired()
    SessionStore.clear_expired()
    OneTimeLink.objects.filter(expires_at__lt=now).delete()
    AccessAttempt.objects.filter(attempt_time__lt=now - settings.AXES_COOLOFF_TIME).delete()
    AccessLog.objects.filter(attempt_time__lt=now - SIGN_INS_KEPT).delete()
