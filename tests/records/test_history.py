import pytest
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from assets.models import Line
from hazards.models import Hazard
from records.errors import Refused
from records.framework import history
from records.history import past, triggers
from records.history.acts import acting
from records.models import Change, tracked
from tests.assets import make

pytestmark = pytest.mark.django_db


def steps(record, user):
    return [step.what for entry in reversed(history.of(record, user)) for step in entry.steps]


def test_a_bulk_update_is_logged_with_who_and_why(person):
    line = make.line(name="Old")
    with acting(person("engineer"), "Renamed by the board"):
        Line.objects.update(name="New")
    entry = history.of(line, person("auditor"))[0]
    assert (entry.who, entry.why) == ("engineer", "Renamed by the board")
    assert entry.steps[0].differences == [history.Difference("Name", "Old", "New")]
    assert Line.objects.get().version == 2


def test_saving_the_same_values_makes_no_version():
    line = make.line()
    line.save()
    assert (line.version, Change.objects.filter(table_name="assets_line").count()) == (1, 1)


def test_links_have_history(person):
    circuit = make.circuit()
    hazard = Hazard.objects.create(line=circuit.line, code="H-1", title="Lost train")
    hazard.assets.add(circuit)
    hazard.assets.remove(circuit)
    assert steps(hazard, person("auditor"))[1:] == [
        f"Linked to asset {circuit}",
        f"Unlinked from asset {circuit}",
    ]


def test_every_record_table_has_the_history_triggers():
    with connection.cursor() as cursor:
        cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = 'railcase_log_update'")
        assert {table for (table,) in cursor.fetchall()} == tracked().keys() > {"hazards_hazard_assets"}


@pytest.mark.parametrize(
    "sql",
    [
        "DELETE FROM assets_line",
        "DELETE FROM records_change",
        "UPDATE records_revision SET why = ''",
        "TRUNCATE records_change",
    ],
)
def test_the_database_refuses_to_forget(sql):
    make.line()
    with pytest.raises(IntegrityError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(sql)


def test_password_hashes_stay_out_of_the_history(person):
    person("safety")
    assert "password" not in Change.objects.get(table_name="records_user").data


def test_a_broken_constraint_is_refused_in_words_and_undoes_the_act():
    line = make.line()
    with pytest.raises(Refused, match="has a hazard with this code"), acting(None):
        Hazard.objects.create(line=line, code="H-1", title="One")
        Hazard.objects.create(line=line, code="H-1", title="Two")
    assert not Hazard.objects.exists()


def test_queries_can_see_what_was_known_earlier():
    with acting(None):
        line = make.line(name="Old")
    then = timezone.now()
    with acting(None):
        Line.objects.update(name="New")
        Hazard.objects.create(line=line, code="H-1", title="Later")
    with past.known_at(then):
        assert (Line.objects.get().name, Hazard.objects.count()) == ("Old", 0)
    assert (Line.objects.get().name, Hazard.objects.count()) == ("New", 1)


def test_the_triggers_are_out_of_date_once_their_sql_is_edited(monkeypatch, tmp_path):
    assert triggers.are_current()
    (edited := tmp_path / "history.sql").write_text(f"{triggers.FUNCTIONS.read_text()}\nSELECT 1;")
    monkeypatch.setattr(triggers, "FUNCTIONS", edited)
    assert not triggers.are_current()
