"""Makes the database ready for a command: started, migrated, and holding what ships with Railcase."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

from django.conf import settings
from django.db import OperationalError, connection, connections

from railcase import corrections, folders, schema
from records.errors import Refused

OLDEST_SERVER = 15


def embedded() -> bool:
    return not os.environ.get("DATABASE_URL")


def exists() -> bool:
    return not embedded() or (settings.RAILCASE_HOME / "postgres").exists()


@contextmanager
def connected() -> Iterator[None]:
    """Reach the database, starting the embedded one, and change nothing in it."""
    with ExitStack() as stack:
        with folders.making(settings.RAILCASE_HOME):
            settings.RAILCASE_HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
            if embedded():
                # Imported only now: it needs Unix, and `verify FILE` must run on an auditor's Windows.
                from railcase import postgres

                stack.enter_context(postgres.running(settings.RAILCASE_HOME))
        stack.callback(connections.close_all)
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise Refused(f"The database cannot be reached: {error}") from error
        if (major := connection.connection.info.server_version // 10000) < OLDEST_SERVER:
            raise Refused(f"The server is PostgreSQL {major}. Railcase needs {OLDEST_SERVER} or later.")
        yield


@contextmanager
def ready() -> Iterator[None]:
    with connected():
        prepare()
        yield


def prepare(*, backup: bool = True, tell: Callable[[str], object] | None = None) -> None:
    """`tell` gets the list of statuses that corrected rules changed. By default it goes to standard error."""
    if not (settings.KEYS / "secret").exists() and schema.has_history():
        print(
            f"Warning: the database holds records, but their keys are not in {settings.KEYS}, so new ones "
            "are made. Every host needs the same RAILCASE_HOME.",
            file=sys.stderr,
        )
    with folders.making(settings.RAILCASE_HOME):
        folders.prepare(settings.RAILCASE_HOME)
        settings.SECRET_KEY = (settings.KEYS / "secret").read_text()
    schema.upgrade(backup=backup)
    if report := corrections.load_and_check_again():
        (tell or partial(print, file=sys.stderr))(report)
