"""How the installation is set up and how it is doing, for its administrator."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection
from django.utils import timezone

import railcase
from railcase import database, grants, health
from records.errors import Refused
from records.framework.display import plain
from records.jobs import heartbeat, notices
from records.models import Duty

BACKUP_DUE = timedelta(days=7)


class Part(NamedTuple):
    name: str
    well: bool
    note: str


def parts() -> Iterator[Part]:
    yield Part("Railcase", True, f"Version {railcase.__version__}, at {settings.SITE_URL}.")
    yield _database()
    yield _storage()
    queue = urlsplit(settings.CELERY_BROKER_URL).scheme.replace("pgmq", "the database")
    for name, fault in heartbeat.faults().items():
        yield Part(name.capitalize(), not fault, fault or f"Running. Its queue is in {queue}.")
    yield _backup()
    yield _mail()


def _mail() -> Part:
    relay = settings.EMAIL_HOST
    if not relay:
        return Part("E-mail", False, "Not set up: notices show on the site alone.")
    if notices.relay_refuses():
        return Part("E-mail", False, f"{relay} refuses the login or the sender. It is tried every half hour.")
    return Part("E-mail", True, f"Sent through {relay}.")


def _database() -> Part:
    kind = "Embedded PostgreSQL" if database.embedded() else "PostgreSQL"
    owner = grants.is_owner()
    rights = "could alter history: use a restricted one" if owner else "cannot alter history"
    version = connection.connection.info.server_version // 10000
    return Part("Database", not owner, f"{kind} {version}. The site's role {rights}.")


def _storage() -> Part:
    try:
        health.check_storage()
    except Refused as error:
        return Part("Stored files", False, str(error))
    bucket = getattr(default_storage, "bucket_name", None)
    return Part("Stored files", True, f"In the bucket {bucket}." if bucket else f"In {settings.MEDIA_ROOT}.")


def _backup() -> Part:
    last = Duty.objects.filter(name=heartbeat.BACKUP).first()
    if last is None:
        return Part("Backup", False, "None has been made. Schedule “railcase backup FILE”.")
    return Part("Backup", timezone.now() - last.ran_at < BACKUP_DUE, f"Last made {plain(last.ran_at)}.")
