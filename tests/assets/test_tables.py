import csv
import json
import os
from datetime import date, timedelta
from pathlib import Path

import networkx
import pytest
from django.conf import settings

from assets import network
from assets.models import Block, CabCode, Circuit, Installation, Line, Location, Setting, Unit
from exchange.exporting import export_file
from exchange.importing import import_file
from exchange.kinds import kind_named
from records.models import Change
from tabular import TableError
from tests.assets import make

CASES = settings.FIXTURES / "cases"
PUBLIC = Path(os.environ.get("RAILCASE_PUBLIC_FILES") or "no public files") / "wmata"
public = pytest.mark.skipif(not PUBLIC.exists(), reason="Washington Metro's public files are not here")


def exported(kind, line=None, **options):
    return json.loads(export_file(kind_named(kind), "json", line=line or make.line(), **options))


@pytest.fixture
def wmata(builtin, load):
    load("lines", CASES / "lines.csv")
    line = Line.objects.get(code="WMATA")
    for kind in ("circuits", "installations", "settings"):
        load(kind, CASES / "wmata" / f"{kind}.csv", line)
    return line


def test_the_mix_of_b1_245_on_both_sides_of_each_date(wmata):
    def mixed(day):
        return {row["circuit"]: row["mixed"] for row in exported("configurations", wmata, as_of=day)}

    for day, before, after in (
        (date(2007, 12, 18), False, True),
        (date(2008, 1, 12), True, False),
        (date(2008, 9, 9), False, False),
        (date(2009, 1, 10), False, True),
        (date(2009, 4, 20), True, True),
        (date(2009, 8, 15), True, False),
    ):
        assert (mixed(day - timedelta(days=1))["B1-245"], mixed(day)["B1-245"]) == (before, after), day
    assert mixed(None)["B1-250"] is None


def test_an_export_as_of_a_date_has_what_held_then(wmata):
    assert len(exported("installations", wmata)) == 11
    assert len(exported("installations", wmata, as_of=date(2008, 6, 1))) == 4
    assert [row["value"] for row in exported("settings", wmata, as_of=date(2007, 12, 18))] == ["60"]


def test_importing_the_cases_again_changes_nothing(wmata, load):
    before = Change.objects.count()
    for kind in ("circuits", "installations", "settings"):
        load(kind, CASES / "wmata" / f"{kind}.csv", wmata)
    assert Change.objects.count() == before


@pytest.mark.parametrize("format", ["csv", "xlsx", "json"])
def test_each_table_reads_back_unchanged_and_fills_another_line(demo, load, format):
    kinds = (
        "locations fleets cars circuits wayside modifications settings specifications blocks curves cab-codes"
    )
    for code in ("DEMO", "NHSL", "WES"):
        line = Line.objects.get(code=code)
        copy = make.line(f"{code}2", time_zone=line.time_zone)
        for kind in kinds.split():
            data = export_file(kind_named(kind), format, line=line)
            report = load(kind, data, line, name=f"table.{format}")
            assert (report.added, report.changed) == ([], []), kind
            load(kind, data, copy, name=f"table.{format}")
            assert exported(kind, copy) == exported(kind, line), kind
    before = Change.objects.count()
    for kind in ("lines", "manufacturers", "installations"):
        data = export_file(kind_named(kind), format, line=Line.objects.get(code="DEMO"))
        load(kind, data, Line.objects.get(code="DEMO"), name=f"table.{format}")
    assert Change.objects.count() == before


def test_unknown_locations_are_created_and_listed(load):
    report = load("circuits", CASES / "samples" / "circuits.csv")
    assert report.also == {"locations": ["North Room", "South Room"]}
    assert exported("circuits")[1]["right"] == "E1-021"


def test_a_changed_neighbour_moves_the_link_and_an_absent_column_keeps_it(load):
    load("circuits", "circuit,left,right\nA,,B\nB,A,\nC,,\n")
    report = load("circuits", "circuit,right\nA,C\n")
    assert report.changed[0].fields == {"right": ("B", "C")}
    assert set(network.graph(make.line()).edges) == {("A", "C"), ("B", "A")}
    assert "one way only (2): A to C, B to A" in report.warnings[-1]


@pytest.mark.parametrize("bad", ["B,Room,0,", "B,Room,5,B", "A,Room,5,"])
def test_one_bad_row_changes_nothing(load, bad):
    with pytest.raises(TableError, match="row 3"):
        load("circuits", f"circuit,location,length_ft,left\nA,Room,5,\n{bad}\n")
    assert not Circuit.everything.exists() and not Location.everything.exists()


def test_a_serial_number_in_two_neighbours_is_one_shared_bond(load):
    make.circuits("A", "B"), make.circuit("Far")
    header = "circuit,slot,serial,manufacturer\n"
    load("installations", header + "A,rx_bond,007,Acme\nB,tx_bond,007,ACME\n")
    assert Unit.objects.get().serial == "007"
    with pytest.raises(TableError, match=r"row 2.*bond 007 is in"):
        load("installations", header + "Far,tx_bond,007,Acme\n")


def test_an_overlap_is_refused_by_row(load):
    make.circuit("A")
    with pytest.raises(TableError, match=r"row 3.*already holds a unit"):
        load(
            "installations",
            "circuit,slot,manufacturer,installed\nA,tx_bond,Acme,\nA,tx_bond,Acme,2024-01-01\n",
        )
    assert not Installation.everything.exists() and not Unit.everything.exists()


def test_a_corrected_maker_leaves_no_stray_unit(load):
    make.circuit("A")
    for maker in ("Acme", "Other"):
        rows = f"circuit,slot,manufacturer\nA,tx_bond,{maker}\n".encode()
        import_file(kind_named("installations"), rows, line=make.line(), correction=True)
    assert str(Unit.objects.get()) == "Other bond"


def test_a_setting_is_a_number_only_where_its_name_has_a_unit(load):
    make.fleet("F")
    load("settings", "asset;setting;value\nF;delay_s;7,5\nF;software;rev B\nF;board;007\nF;power_pct;55 %\n")
    assert [row.value for row in Setting.objects.all()] == ["7.5", "rev B", "007", "55"]


def test_a_changed_value_revises_the_block(load):
    load("blocks", CASES / "nhsl" / "blocks.csv")
    assert str(load("blocks", "block,length_ft\n1T-3T,640\n")) == "0 added, 1 changed, 0 unchanged"
    assert Block.objects.values_list("length_ft", "authorized_mph").get(code="1T-3T") == (640, 15)


def test_a_new_block_needs_its_grade(load):
    with pytest.raises(TableError, match="grade_pct"):
        load("blocks", "block,authorized_mph,length_ft\nB,30,900\n")


def test_both_published_code_tables_load(load):
    load("cab-codes", CASES / "nhsl" / "codes.csv")
    assert CabCode.objects.get(code_ppm=270).passenger_mph == 55
    load("cab-codes", CASES / "wes" / "codes.csv", make.line("WES"))
    assert CabCode.objects.values_list("passenger_mph", "freight_mph").get(code_ppm=262.66) == (20, None)


@public
def test_washingtons_spreadsheet_keeps_its_neighbours_and_names_its_flaws(load):
    report = load("circuits", PUBLIC / "Track_Circuits.csv")
    rows = list(csv.DictReader((PUBLIC / "Track_Circuits.csv").read_text().splitlines()))
    names = {row["CircuitId"]: row["CircuitName"] for row in rows}
    sides = ("Left1", "Left2", "Right1", "Right2")
    graph = network.graph(make.line())
    assert len(graph) == 3315
    assert set(graph.edges) == {(r["CircuitName"], names[r[s]]) for r in rows for s in sides if r[s] in names}
    told = "\n".join(report.warnings)
    for flaw in ("merged (30)", "not linked (289)", "unknown (11)", "one way only (2)"):
        assert flaw in told
    before = Change.objects.count()
    assert load("circuits", PUBLIC / "Track_Circuits.csv").unchanged == 3315
    assert Change.objects.count() == before


@public
def test_washingtons_api_reply_is_one_network(load):
    load("circuits", PUBLIC / "TrackCircuits.json")
    graph = network.graph(make.line())
    assert len(graph) == 3486 and networkx.is_strongly_connected(graph)


def test_washingtons_two_formats_meet_by_id(load):
    reply = [{"Track": 1, "CircuitId": 7, "Neighbors": []}]
    load("circuits", json.dumps({"TrackCircuits": reply}), name="reply.json")
    load("circuits", "CircuitId,CircuitName,Left1,Right1,Left2,Right2\n7,X01-X1-010,,,,\n")
    load("circuits", json.dumps({"TrackCircuits": reply}), name="reply.json")
    assert Circuit.objects.values_list("code", "location__code").get() == ("X01-X1-010", "X01")
