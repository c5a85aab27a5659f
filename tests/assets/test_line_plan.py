import re
from itertools import pairwise

import pytest
from django.urls import reverse

from assets.line_plan import Plan
from assets.models import Circuit, Link
from drawing.line_diagram import Stretch, line_diagram
from drawing.line_layout import GAP_FT, lay_out_line
from drawing.track_layout import Section
from tests.assets import make
from tests.maintenance import make as tests


def spans(placed):
    return {each.section.code: (each.start, each.end) for each in placed}


def test_circuits_that_are_not_linked_follow_one_another_on_their_track():
    placed = lay_out_line(
        [Section("A", 100, track="1"), Section("B", 200, track="1"), Section("C", 50, track="2")]
    )
    assert spans(placed) == {"A": (0, 100), "B": (100 + GAP_FT, 300 + GAP_FT), "C": (0, 50)}
    assert len({each.lane for each in placed}) == 2


def test_chain_markers_place_tracks_against_each_other():
    sections = [
        Section("A", 100, right=["B"], track="1"),
        Section("B", 200, track="1"),
        Section("C", 50, track="2"),
    ]
    assert spans(lay_out_line(sections, {"B": 10_100, "C": 10_400})) == {
        "A": (0, 100),
        "B": (100, 300),
        "C": (400, 450),
    }


def test_one_unsafe_circuit_in_3000_is_marked_on_the_whole_line():
    sections = [
        Section(f"T{n}", 600, right=[f"T{n + 1}"], track="1", tone="unsafe" if n == 1500 else "ok")
        for n in range(3000)
    ]
    svg = line_diagram("Line", lay_out_line(sections), [], Stretch(0, 1_800_000), width=1068)
    (x,) = re.findall(r'<text x="([0-9.]+)"[^>]*>✕</text>', svg)
    assert float(x) == pytest.approx(58 + 500, abs=1)
    assert len(svg) < 10_000


def test_a_view_names_its_trouble_and_draws_rooms_stations_and_crossovers(builtin):
    room, station = make.location("R1"), make.location("S", name="Elm <St>", kind="station")
    a, b = make.circuits("A", "B", length_ft=500, location=room)
    make.link(a, make.circuit("C", track="2", length_ft=500, location=station))
    tests.adjustment(b, "2025-01-09")
    tests.quarterly(b, "2025-04-01", shunt_mid="fail")
    view = Plan(make.line()).view()
    assert view.summary.startswith("3 circuits: 1 unsafe")
    assert view.troubled[0][0] == b
    assert ">R1<" in view.svg() and ">Elm &lt;St&gt;<" in view.svg() and "<a " not in view.svg()


def test_the_page_goes_to_a_circuit_and_refuses_nonsense(db, as_role):
    line = make.line()
    row = Circuit.objects.bulk_create(Circuit(line=line, code=f"T{n:03}", length_ft=500) for n in range(400))
    Link.objects.bulk_create(Link(circuit=a, side="right", neighbour=b) for a, b in pairwise(row))
    url, client = reverse("track-diagram", args=[line.pk]), as_role("auditor")
    page = client.get(url, {"at": "t250"}).text
    assert "5 circuits" in page and ">T250<" in page and ">T001<" not in page
    assert "no circuit, room or station" in client.get(url, {"at": "nowhere"}).text
    assert client.get(url, {"length": "nan"}).status_code == 400
    assert url in client.get(line.get_absolute_url()).text


def test_loose_circuits_of_one_room_stand_together():
    sections = [Section("A", 100, track="1"), Section("B", 100, track="1"), Section("C", 100, track="2")]
    placed = spans(lay_out_line(sections, rooms={"A": 0, "B": 1, "C": 1}))
    assert placed["B"] == placed["C"] == (100 + GAP_FT, 200 + GAP_FT)


def test_a_station_stands_at_the_circuit_that_it_is_beside(db):
    _, b = make.circuits("A", "B", length_ft=500)
    make.location("S", name="Elm", kind="station", beside=b)
    assert [(each.name, each.start, each.end) for each in Plan(make.line()).places] == [("Elm", 500, 1000)]
