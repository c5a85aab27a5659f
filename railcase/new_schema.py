"""Builds an empty database's tables in one step, as a set of migrations would leave them.

Django renders every related model again for each operation, so applying the migrations one by one takes half
a minute. Their SQL only moves rows, of which a new database has none. A test compares the two results.
"""

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

MigrationKey = tuple[str, str]


def build(executor: MigrationExecutor, ends: list[MigrationKey]) -> None:
    """Make the tables that these migrations and their ancestors describe, and record them as applied."""
    applied = [migration for migration, _ in executor.migration_plan(ends, clean_start=True)]
    state = executor.loader.project_state(ends)
    with transaction.atomic():
        executor.recorder.ensure_schema()
        with connection.schema_editor() as editor:
            for model in state.apps.get_models():
                if model._meta.can_migrate(connection):
                    editor.create_model(model)
        rows = executor.recorder.migration_qs
        rows.bulk_create(rows.model(app=each.app_label, name=each.name) for each in applied)
