"""A query whose plan is kept answers as any other does."""

from datetime import UTC, datetime, timedelta

import pytest
from django.db import DataError, OperationalError, connection, transaction
from django.utils import timezone

from assets.models import Block, Line, Setting
from records.django_internals import plans
from records.django_internals.plans import Recurring, keeping_plans
from records.django_internals.relations import by_id
from records.django_internals.subqueries import given, given_ids, prepared_list
from records.history import past
from records.history.acts import acting, advisory_lock, open_revision
from tests.assets import make
from tests.hazards.make import resize

pytestmark = pytest.mark.django_db(transaction=True)


def times_used(statement):
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT generic_plans + custom_plans FROM pg_prepared_statements WHERE name = %s",
            [statement.name.decode()],
        )
        return sum(count for (count,) in cursor.fetchall())


def length_of(block):
    return by_id(Block, [block.pk])[block.pk].length_ft


def test_only_a_page_keeps_a_plan_and_only_for_a_few_ids(monkeypatch):
    total = Recurring("SELECT sum(n) FROM unnest(%(ids)s::bigint[]) AS n")
    assert (total.value(ids=[1, 2]), times_used(total)) == (3, 0)
    with keeping_plans():
        assert [total.value(ids=ids) for ids in ([1, 2], [2**40], [])] == [3, 2**40, None]
        assert total.value(ids=[1] * 201) == 201
        with transaction.atomic():
            transaction.set_rollback(True)
        assert (total.value(ids=[4]), times_used(total)) == (4, 4)
        monkeypatch.setattr(plans, "MOST_PLANS", 1)
        other = Recurring("SELECT 5")
        assert (other.value(), times_used(other), total.value(ids=[6]), times_used(total)) == (5, 0, 6, 5)


@pytest.mark.parametrize("text", ["it's 100% $1 %s %(x)s \\", '{"a", b}', "", "NULL", "é✓"])
def test_text_stays_text(text):
    echo = Recurring("SELECT %(one)s::text, %(many)s::text[], %(fixed)s || '%%'", {"fixed": text})
    with keeping_plans():
        assert echo.rows(one=text, many=[text, None]) == [(text, [text, None], f"{text}%")]
    assert times_used(echo) == 1


def _settings_since():
    rows = Setting.objects.filter(asset__in=given_ids(), start__gte=given(1, "timestamptz"))
    return rows.select_related("asset__line")


def test_it_gives_the_same_records_as_django():
    circuit = make.circuit()
    make.setting(circuit, "power_pct", "30", "2024-03-10 03:30")
    with keeping_plans():
        (ours,) = prepared_list(_settings_since, [circuit.pk], also=[datetime(2024, 1, 1, tzinfo=UTC)])
        assert not prepared_list(_settings_since, [circuit.pk], also=[datetime(2025, 1, 1, tzinfo=UTC)])
    theirs = Setting.objects.get()
    for one, other in ((ours, theirs), (ours.asset.line, theirs.asset.line)):
        built = type(other)(*(getattr(other, field.attname) for field in other._meta.concrete_fields))
        assert vars(one) | {"_state": None} == vars(built) | {"_state": None}
    assert (ours.start.tzinfo, ours._state.adding, hash(ours)) == (UTC, False, hash(theirs.pk))
    with pytest.raises(TypeError):
        hash(Line())


def test_a_view_of_the_past_hides_the_table_from_a_query_that_has_a_plan():
    block = make.block(length_ft=500)
    then = timezone.now() + timedelta(milliseconds=1)
    while timezone.now() <= then:
        pass
    resize(block, 600)
    with keeping_plans():
        for _ in range(2):  # The first makes the temporary schema, which by itself has every plan made anew.
            assert length_of(block) == 600
            with past.known_at(then):
                assert length_of(block) == 500
        with acting(None, "Lengthened"):
            Block.objects.update(length_ft=700)
            assert length_of(block) == 700
            with past.before(open_revision()):
                assert length_of(block) == 600


def test_the_first_statement_of_a_transaction_is_inside_it():
    with keeping_plans():
        advisory_lock("warm")
        with transaction.atomic(), connection.cursor() as cursor:
            advisory_lock("held")
            cursor.execute(
                "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()"
            )
            assert cursor.fetchone() == (1,)


def test_errors_are_djangos_and_a_new_connection_plans_anew():
    share = Recurring("SELECT 6 / %(by)s::int")
    with keeping_plans():
        with pytest.raises(DataError, match="division by zero"):
            share.value(by=0)
        assert share.value(by=2) == 3
        with pytest.raises(OperationalError):
            Recurring("SELECT pg_terminate_backend(pg_backend_pid())").value()
        connection.close()
        assert [share.value(by=3), share.value(by=6)] == [2, 1]
