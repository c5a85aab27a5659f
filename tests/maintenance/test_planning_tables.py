from datetime import date
from decimal import Decimal

import pytest

from exchange.exporting import export_file
from exchange.importing import import_file
from exchange.kinds import kind_named
from maintenance.due.statuses import due_list
from maintenance.judging.catalog import Catalog, approve
from maintenance.models import Crew, Instrument, Measurement, Procedure
from records.errors import Forbidden
from records.history.acts import acting
from tabular import TableError
from tests.assets import make
from tests.maintenance.make import adjustment, quarterly

PROCEDURE = "procedure,title,asset_kind,interval,retest_events\nCAB,Cab signal,circuit,6,bond\n"
MEASUREMENT = "procedure,name,title,unit,least\nCAB,cab_a,Cab signal current,A,0.1\n"


def load(kind, text, **options):
    return import_file(kind_named(kind), text.encode(), name=f"{kind}.csv", **options)


def test_an_imported_procedure_is_a_draft_that_its_importer_cannot_approve(builtin, person):
    author = person("engineer")
    load("procedures", PROCEDURE, user=author)
    load("measurements", MEASUREMENT, user=author)
    draft = Procedure.objects.get(code="CAB")
    assert "CAB" not in Catalog().current
    assert (draft.retest_events, draft.steps[0].least, draft.version) == (["bond"], Decimal("0.1"), 2)
    assert load("measurements", MEASUREMENT).unchanged == 1
    with pytest.raises(Forbidden), acting(author, "Mine", signed=True) as act:
        approve(act, draft)
    with acting(person("safety"), "Checked", signed=True) as act:
        approve(act, draft)
    assert Catalog().current["CAB"].period == "6 months"


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("procedures", "procedure,interval\nTC-QUARTERLY,12\n"),
        ("measurements", "procedure,name,drift_pct\nTC-QUARTERLY,receiver_v,50\n"),
        ("measurements", "procedure,name,title\nTC-QUARTERLY,extra,Extra\n"),
    ],
)
def test_an_import_cannot_change_an_approved_procedure(builtin, kind, text):
    count = Measurement.objects.count()
    with pytest.raises(TableError, match="Revise it to change it"):
        load(kind, text)
    assert Measurement.objects.count() == count


def test_instruments_are_recalibrated_by_import(db):
    for year in 2026, 2027:
        load("instruments", f"instrument,calibrated_until\n007,{year}-03-01\n")
    assert list(Instrument.objects.values_list("code", "calibrated_until")) == [("007", date(2027, 3, 1))]
    with pytest.raises(TableError, match="row 2, column calibrated_until"):
        load("instruments", "instrument,calibrated_until\n008,\n")


def test_a_room_that_two_lines_have_must_be_named_with_its_line(db):
    make.location("R1"), make.location("R2")
    make.location("R1", line=make.line("TWO"))
    with pytest.raises(TableError, match="LINE/ROOM"):
        load("crews", "crew,locations\nNights,R1\n")
    load("crews", "crew,locations\nNights,TWO/R1;R2\n")
    assert Crew.objects.get().locations.count() == 2
    assert "Nights,TWO/R1;EX/R2" in export_file(kind_named("crews")).decode()


def test_assignments_apply_procedures_of_the_right_kind(circuit):
    with pytest.raises(TableError, match="is for a timer"):
        load("assignments", "procedure,asset\n236.109,E1-010\n")
    for added in 2, 0:
        assert len(load("assignments", "procedure,asset\nTC-MODULE,\n236.56,E1-010\n").added) == added
    assert [row.procedure for row in due_list(circuit.line)] == ["236.56", "TC-MODULE", "TC-QUARTERLY"]


def test_the_rates_export(circuit):
    adjustment(circuit, "2025-01-10")
    quarterly(circuit, "2025-04-10")
    quarterly(circuit, "2025-07-11")
    content = export_file(kind_named("on-time"), line=circuit.line, as_of=date(2025, 8, 1)).decode()
    assert {"2025 Q3,,1,0,0", "2025 Q2,,1,1,100"} < set(content.splitlines())
