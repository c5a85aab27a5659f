"""Brings the database's tables, triggers and queues up to this version of Railcase."""

import sys
from importlib.util import find_spec
from pkgutil import iter_modules

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.core.management.sql import emit_post_migrate_signal
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from railcase import grants, new_schema
from railcase.backups import writing
from records.discovery import discover
from records.errors import Refused
from records.files import blobs
from records.history import triggers


def upgrade(*, backup: bool = True) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(hashtext('railcase migrate'), 0)")
        try:
            _upgrade(backup)
        finally:
            cursor.execute("SELECT pg_advisory_unlock(hashtext('railcase migrate'), 0)")


def migrate(executor: MigrationExecutor | None = None) -> None:
    """Make or change the tables, and install their triggers."""
    executor = executor or MigrationExecutor(connection)
    if executor.loader.applied_migrations:
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        return
    new_schema.build(executor, executor.loader.graph.leaf_nodes(), meanwhile=_import_apps)
    # All that `migrate` would have left to do, without its reading the migrations again.
    emit_post_migrate_signal(verbosity=0, interactive=False, db=connection.alias)


def has_history() -> bool:
    return _head() > 0


def _import_apps() -> None:
    """What the first records of a new database will need."""
    for name in ("rules", "builtin", "resources"):
        discover(name)


def _is_current() -> bool:
    """Nearly every command finds it so, and the names of the migrations tell that without importing them."""
    applied = MigrationRecorder(connection).applied_migrations()
    return applied.keys() == _migration_names() and triggers.are_current() and not _missing_queues()


def _migration_names() -> set[tuple[str, str]]:
    names = set()
    for app in apps.get_app_configs():
        if package := find_spec(f"{app.name}.migrations"):
            names |= {
                (app.label, each.name) for each in iter_modules(package.submodule_search_locations or [])
            }
    return names


def _upgrade(backup: bool) -> None:
    if _is_current():
        return
    executor = MigrationExecutor(connection)
    applied, graph = executor.loader.applied_migrations, executor.loader.graph
    if later := sorted(applied.keys() - graph.nodes.keys()):
        raise Refused(
            f"A later Railcase has upgraded this database (it has {'.'.join(later[0])}). Install that "
            f"version, or restore the backup that it left in {settings.BACKUPS}."
        )
    plan = executor.migration_plan(graph.leaf_nodes())
    tables = bool(plan) or not triggers.are_current()
    queues = _missing_queues()
    if not (tables or queues):
        return
    if not grants.is_owner():
        raise Refused(
            "The database needs an upgrade, which this role may not make. Run `railcase upgrade` with "
            "DATABASE_URL set to the role that owns the database."
        )
    if plan and backup and (head := _head()):
        _back_up(f"before-upgrade-{len(applied)}-{head}.zip")
    if tables:
        migrate(executor)
    if queues:
        _install_queues(queues)
    for role in grants.application_roles():
        grants.restrict(role)


def _back_up(name: str) -> None:
    """The name follows the schema and the ledger, so an upgrade that keeps failing makes one backup only."""
    path = settings.BACKUPS / name
    if path.exists():
        return
    print(f"Backing up to {path} before the upgrade…", file=sys.stderr)
    try:
        with blobs.reaching(f"{path.parent} could not be made"):
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        writing.write(path)
    except Refused as error:
        raise Refused(f"Nothing was upgraded. {error} RAILCASE_BACKUPS names another folder.") from error


def _head() -> int:
    with connection.cursor() as cursor:
        cursor.execute("SELECT to_regclass('records_seal')")
        if not cursor.fetchone()[0]:
            return 0
        cursor.execute("SELECT coalesce(max(position), 0) FROM records_seal")
        return int(cursor.fetchone()[0])


def _missing_queues() -> list[str]:
    """The default queue's tables live in the same database."""
    if settings.CELERY_BROKER_URL != "pgmq://":
        return []
    with connection.cursor() as cursor:
        cursor.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'pgmq'")
        present = {name for (name,) in cursor.fetchall()}
    return [name for name in settings.QUEUES if f"q_{name}" not in present]


def _install_queues(names: list[str]) -> None:
    from pgmq.install import install_pgmq_from_sql

    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT FROM pg_namespace WHERE nspname = 'pgmq'")
        if not cursor.rowcount:
            install_pgmq_from_sql(conn=connection.connection)
        for name in names:
            cursor.execute("SELECT pgmq.create(%s)", [name])
