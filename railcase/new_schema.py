"""Builds an empty database's tables in one step, as a set of migrations would leave them.

Django renders every related model again for each operation, so applying the migrations one by one takes half
a minute. Their SQL only moves rows, of which a new database has none. A test compares the two results.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

MigrationKey = tuple[str, str]


def build(
    executor: MigrationExecutor, ends: list[MigrationKey], meanwhile: Callable[[], object] = lambda: None
) -> None:
    """Make the tables that these migrations and their ancestors describe, and record them as applied.

    `meanwhile` runs while the server is at it, and must not use the database.
    """
    applied = [migration for migration, _ in executor.migration_plan(ends, clean_start=True)]
    state = executor.loader.project_state(ends)
    with connection.schema_editor(collect_sql=True) as editor:
        for model in state.apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
    with transaction.atomic():
        executor.recorder.ensure_schema()
        with ThreadPoolExecutor(1) as beside, connection.wrap_database_errors:
            making = beside.submit(connection.connection.execute, "\n".join(editor.collected_sql))
            meanwhile()
            making.result()
        rows = executor.recorder.migration_qs
        rows.bulk_create(rows.model(app=each.app_label, name=each.name) for each in applied)
