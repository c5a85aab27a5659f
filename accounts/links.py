"""Links that work once. The code is in the query string, which Railcase never logs."""

import secrets
from datetime import timedelta

from django.conf import settings
from django.urls import reverse
from django.utils import timezone

from accounts.models import OneTimeLink
from records import crypto
from records.errors import Forbidden
from records.models import User


def make(route: str, user: User | None, lasts: timedelta, site: str = "") -> str:
    code = secrets.token_urlsafe(32)
    OneTimeLink.objects.create(digest=crypto.digest(code), user=user, expires_at=timezone.now() + lasts)
    return f"{(site or settings.SITE_URL).rstrip('/')}{reverse(route)}?code={code}"


def find(code: str) -> OneTimeLink | None:
    return OneTimeLink.objects.filter(digest=crypto.digest(code), expires_at__gt=timezone.now()).first()


def spend(link: OneTimeLink) -> None:
    """Of two requests that race with one link, only one gets past this."""
    if not OneTimeLink.objects.filter(pk=link.pk).delete()[0]:
        raise Forbidden("This link has been used.")
