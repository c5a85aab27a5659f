"""Makes the database ready for a command: started, migrated, and holding what ships with Railcase."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor

from railcase import folders, postgres
from records import builtin
from records.acts import take_turns
from records.errors import Refused


@contextmanager
def ready() -> Iterator[None]:
    folders.prepare(settings.RAILCASE_HOME)
    settings.SECRET_KEY = (settings.KEYS / "secret").read_text()
    with ExitStack() as stack:
        if not os.environ.get("DATABASE_URL"):
            stack.enter_context(postgres.running(settings.RAILCASE_HOME))
        stack.callback(connections.close_all)
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise Refused(f"The database cannot be reached: {error}") from error
        _migrate()
        _install_queue()
        builtin.load()
        yield


def _migrate() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(hashtext('railcase migrate'), 0)")
        executor = MigrationExecutor(connection)
        # The triggers come after the last migration, so a first start that was cut off may lack them.
        cursor.execute("SELECT EXISTS (SELECT FROM pg_trigger WHERE tgname = 'railcase_frozen')")
        if not cursor.fetchone()[0] or executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        cursor.execute("SELECT pg_advisory_unlock(hashtext('railcase migrate'), 0)")


def _install_queue() -> None:
    """Create the default queue's tables, which live in the same database."""
    if settings.CELERY_BROKER_URL != "pgmq://":
        return
    with transaction.atomic(), connection.cursor() as cursor:
        take_turns("queue")
        cursor.execute("SELECT FROM pg_namespace WHERE nspname = 'pgmq'")
        if not cursor.rowcount:
            from pgmq.install import install_pgmq_from_sql

            install_pgmq_from_sql(conn=connection.connection)
