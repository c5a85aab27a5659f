import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from railcase import schema
from tests.database import make_database, use_database


@pytest.mark.django_db
def test_the_migrations_match_the_models(capsys):
    call_command("makemigrations", dry_run=True)
    assert capsys.readouterr().out == "No changes detected\n"


SHAPE = """
    SELECT table_name || '.' || column_name,
        concat_ws(' ', udt_name, character_maximum_length, numeric_precision,
        numeric_scale, is_nullable, column_default, is_identity, generation_expression, collation_name)
    FROM information_schema.columns WHERE table_schema = 'public'
    UNION ALL SELECT relname, relkind::text FROM pg_class WHERE relnamespace = 'public'::regnamespace
    UNION ALL SELECT indexname, indexdef FROM pg_indexes WHERE schemaname = 'public'
    UNION ALL SELECT conrelid::regclass || ' ' || conname, pg_get_constraintdef(oid) FROM pg_constraint
        WHERE connamespace = 'public'::regnamespace AND contype <> 'n'
    UNION ALL SELECT tgname, pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal
    UNION ALL SELECT proname, prosrc FROM pg_proc WHERE pronamespace = 'public'::regnamespace
    UNION ALL SELECT extname, '' FROM pg_extension
    UNION ALL SELECT app, name FROM django_migrations"""


def shape_of(database):
    use_database(database)
    with connection.cursor() as cursor:
        cursor.execute(SHAPE)
        shape = set(cursor.fetchall())
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT count(*) FROM {table}")
            shape.add((table, cursor.fetchone()[0]))
    return shape


def test_a_new_database_is_what_the_migrations_would_make_one_by_one(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        make_database("stepwise", "template0", lambda: call_command("migrate", verbosity=0, skip_checks=True))
        stepwise, at_once = shape_of("stepwise"), shape_of("test")
    assert ("hazards_hazard", "r") in stepwise
    assert at_once == stepwise


@pytest.mark.django_db
def test_a_command_sees_a_missing_or_unknown_migration_without_loading_them(settings):
    settings.CELERY_BROKER_URL = "memory://"
    recorder = MigrationRecorder(connection)
    assert schema._is_current()
    recorder.record_applied("hazards", "9999_later")
    assert not schema._is_current()
    recorder.record_unapplied("hazards", "9999_later")
    recorder.record_unapplied("hazards", "0001_initial")
    assert not schema._is_current()
