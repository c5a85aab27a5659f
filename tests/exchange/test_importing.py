from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from exchange.exporting import export_file
from exchange.importing import import_file
from exchange.kinds import kind_named
from hazards.models import Hazard
from records.errors import Forbidden, Refused
from records.history.acts import acting
from records.models import Change, Revision
from tabular import TableError
from tests.assets import make

LOG = "hazard,title,severity,probability,assets\nH-1,Lost train,1,D,A;B\nH-2,False occupancy,4,B,\n"


@pytest.fixture(autouse=True)
def circuits(db):
    make.circuits("A", "B")


def load(text, **how):
    return import_file(kind_named("hazards"), text.encode(), name="h.csv", **how)


def test_repeating_an_import_changes_nothing():
    assert str(load(LOG)) == "2 added, 0 changed, 0 unchanged"
    changes = Change.objects.count()
    assert str(load(LOG)) == "0 added, 0 changed, 2 unchanged"
    assert Change.objects.count() == changes


def test_changes_are_told_field_by_field_and_absent_columns_are_left_alone():
    load(LOG)
    (entry,) = load("Hazard,SEVERITY,assets\nH-1,Critical,B\n").changed
    assert entry.fields == {"severity": ("1", "2"), "assets": ("A;B", "B")}
    hazard = Hazard.objects.get(code="H-1")
    assert (hazard.title, hazard.severity, hazard.version) == ("Lost train", "2", 2)
    assert [asset.code for asset in hazard.assets.all()] == ["B"]


def test_a_change_of_links_alone_makes_a_new_version():
    load(LOG)
    load("hazard,assets\nH-1,B\n")
    assert Hazard.objects.get(code="H-1").version == 2


def test_bad_rows_are_all_named_and_nothing_is_kept():
    changes = Change.objects.count()
    with pytest.raises(TableError) as raised:
        load(LOG + "H-3,Third,9,A,\nH-4,Fourth,1,A,Z\nH-5,,1,A,\nH-1,Again,1,A,\n")
    assert [(problem.row, problem.column) for problem in raised.value.problems] == [
        (4, "severity"),
        (5, "assets"),
        (6, "title"),
        (7, "hazard"),
    ]
    assert Change.objects.count() == changes


def test_a_dry_run_reports_and_keeps_nothing():
    assert len(load(LOG, dry_run=True).added) == 2
    assert not Hazard.everything.exists()


def test_the_history_names_the_user_and_the_file(person):
    load(LOG, user=person("safety"))
    assert Revision.objects.filter(user=person("safety"), why="Imported hazards from h.csv").exists()


def test_only_the_kinds_roles_may_import(person):
    with pytest.raises(Forbidden):
        load(LOG, user=person("auditor"))


def test_with_several_lines_the_file_or_the_caller_must_name_one():
    other = make.line("OTHER")
    with pytest.raises(Refused, match="--line"):
        load(LOG)
    load("line,hazard,title\nEX,H-1,Here\nOTHER,H-1,There\n")
    assert dict(Hazard.objects.values_list("line__code", "title")) == {"EX": "Here", "OTHER": "There"}
    with pytest.raises(TableError, match=r"row 2.*for line OTHER"):
        load(export_file(kind_named("hazards")).decode(), line=other)


def test_queries_do_not_grow_with_the_rows(django_assert_max_num_queries):
    for title in ("First", "Second"):
        with django_assert_max_num_queries(60):
            load("hazard,title,assets\n" + "".join(f"H-{n},{title},A\n" for n in range(300)))


def test_an_export_can_show_what_was_known_earlier():
    load(LOG)
    then = timezone.now()
    with acting(None, "Renamed"):
        Hazard.objects.update(title="Renamed")
    assert b"Lost train" in export_file(kind_named("hazards"), known_at=then)
    assert b"Lost train" not in export_file(kind_named("hazards"))


def test_the_commands_read_back_what_they_write(tmp_path):
    load(LOG)
    out, book = StringIO(), tmp_path / "hazards.xlsx"
    call_command("export", "hazards", "--line=EX", f"--out={book}")
    call_command("import", "hazards", str(book), "--line=EX", stdout=out)
    assert book.read_bytes().startswith(b"PK")
    assert out.getvalue() == "hazards: 0 added, 0 changed, 2 unchanged.\n"


def test_the_commands_refuse_with_the_cause(tmp_path):
    with pytest.raises(CommandError, match="cannot be read"):
        call_command("import", "hazards", str(tmp_path / "absent.csv"))
    with pytest.raises(CommandError, match='no line "NO"'):
        call_command("export", "hazards", "--line=NO")
    with pytest.raises(CommandError, match="cannot be written"):
        call_command("export", "hazards", f"--out={tmp_path}/absent/h.csv")


def test_a_row_of_units_may_be_a_single_dash():
    report = import_file(kind_named("settings"), b"asset,setting,value\n,,-\nA,mode,2\n", name="s.csv")
    assert len(report.added) == 1


def test_a_long_import_says_what_it_is_doing(tmp_path, monkeypatch):
    monkeypatch.setattr("records.jobs.long_commands.EVERY_S", 0.001)
    (tmp_path / "h.csv").write_text(LOG)
    call_command("import", "hazards", str(tmp_path / "h.csv"), stdout=StringIO(), stderr=(said := StringIO()))
    assert "Writing 2 rows..." in said.getvalue()
