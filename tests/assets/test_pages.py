from itertools import pairwise

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from assets import strip_map
from assets.models import Asset, Circuit, Installation, Line, Link, Location
from hazards.findings import open_findings
from records.framework.resource import resources
from records.history.acts import acting
from tests.assets import make


def test_each_resource_shows_a_demo_record(demo, as_role):
    client = as_role("engineer")
    for slug, resource in resources().items():
        if resource.model._meta.app_label == "assets":
            record = (resource.rows() if resource.rows else resource.model.objects).last()
            for name, args in (("list", []), ("detail", [record.pk]), ("history", [record.pk])):
                for route in (f"{slug}-{name}", f"api-{slug}-{name}"):
                    assert client.get(reverse(route, args=args)).status_code == 200, route


def test_the_demo_has_work_waiting(demo):
    found = open_findings(rule__in=["mixed", "timer_extension"]).values_list("line__code", "subject")
    assert sorted(found) == [
        ("DEMO", "D1-130"), ("DEMO", "D1-136"), ("DEMO", "D2-220"), ("DEMO", "TM-2"), ("NHSL", "N-5"),
    ]  # fmt: skip
    assert Line.objects.get(code="NHSL").blocks.count() == 23


def test_the_timeline_tells_the_story_of_b1_245(demo, as_role):
    page = as_role("auditor").get(Circuit.objects.get(code="B1-245").get_absolute_url()).text
    for words in (
        "Mixed: GRS/Alstom and US&amp;S/Ansaldo bonds with GRS/Alstom modules, from 2007-12-18 to 2008-01-12",
        "All GRS/Alstom, from 2008-01-12 to 2009-01-10",
        "55%, up from 30%, from 2008-01-12 to 2009-08-15",
        "Intermittent loss of shunt, from 2007-12-18 to 2009-08-15",
    ):
        assert words in page


def test_a_maintainer_replaces_a_bond_from_its_page(db, as_role):
    circuit = make.circuit()
    make.equip(circuit)
    form = {
        "slot": "tx_bond",
        "manufacturer": make.manufacturer("Other").pk,
        "serial": "007",
        "at": "2024-05-01",
    }
    url = reverse("circuits-replace", args=[circuit.pk])
    assert as_role("auditor").post(url, form).status_code == 403
    assert as_role("maintainer").post(url, form).status_code == 302
    assert Installation.objects.get(unit__serial="007").installed == make.at("2024-05-01")
    assert "Mixed" in as_role("auditor").get(circuit.get_absolute_url()).text


def test_an_asset_stays_on_its_line(db, as_role):
    circuit, other = make.circuit(), make.line("OTHER")
    body = {"line": other.pk, "version": 1, "why": "Moved"}
    answer = as_role("engineer").patch(
        reverse("api-circuits-detail", args=[circuit.pk]), body, "application/json"
    )
    assert answer.status_code == 400 and "cannot be changed" in answer.text


def test_search_finds_a_circuit_by_parts_of_its_name(db, as_role):
    make.circuits("B06-B2-304", "B06-B1-301")
    page = as_role("auditor").get(reverse("search"), {"q": "b2 304"}).text
    assert page.count(">B06-B2-304<") == 1 and "B06-B1-301" not in page


def test_the_map_follows_the_links_not_the_names(db):
    make.circuits("C", "A", "B")
    make.circuit("Loose")
    stops = strip_map.lay_out(make.line(), "1")
    assert [(stop.code, stop.joined) for stop in stops] == [
        ("C", False),
        ("A", True),
        ("B", True),
        ("Loose", False),
    ]


def test_a_long_map_opens_at_the_sheet_of_the_chosen_circuit(db, as_role):
    line = make.line()
    row = Circuit.objects.bulk_create(Circuit(line=line, code=f"T{n:03}", track="1") for n in range(300))
    Link.objects.bulk_create(Link(circuit=a, side="right", neighbour=b) for a, b in pairwise(row))
    url, client = reverse("strip-map", args=[line.pk]), as_role("auditor")
    page = client.get(url, {"at": row[250].pk, "colour": "mix"}).text
    assert "Sheet 3 of 3" in page and ">T250<" in page and ">T001<" not in page
    assert client.get(url, {"sheet": "4"}).status_code == 404
    assert client.get(url, {"colour": "nonsense"}).status_code == 400


def test_the_list_takes_no_more_queries_for_more_circuits(db, as_role):
    client, counts = as_role("auditor"), []
    for how_many in (1, 1, 10):
        with acting(None):
            for _ in range(how_many):
                make.equip(make.circuit(location=make.location()))
        with CaptureQueriesContext(connection) as queries:
            client.get(reverse("circuits-list"))
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_a_room_has_a_label_for_each_asset(demo, as_role):
    room = Location.objects.get(code="R1")
    page = as_role("maintainer").get(reverse("location-labels", args=[room.pk])).text
    assert page.count("</svg><p><b>") == Asset.objects.filter(location=room).count() > 16


def test_the_quality_page_names_the_empty_slot(demo, as_role):
    page = as_role("auditor").get(reverse("data-quality", args=[Line.objects.get(code="DEMO").pk])).text
    assert "Empty slots: 1" in page and "D2-268" in page and "One-way links: 0" in page
