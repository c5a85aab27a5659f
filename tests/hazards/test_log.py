import json
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.hazards import add_findings, seed, seed_compliance
from dossiers.content.assembly import assemble
from exchange.exporting import export_file
from exchange.kinds import kind_named
from hazards.log.bow_tie import layout
from hazards.models import Hazard
from hazards.risk import risk_level
from records import clock
from records.models import Change, Revision
from tests.assets import make
from tests.hazards import make as findings
from tests.hazards.make import load

# MIL-STD-882E, Table III.
TABLE_III = {
    "High": "1A 1B 1C 2A 2B",
    "Serious": "1D 2C 3A 3B",
    "Medium": "1E 2D 2E 3C 3D 3E 4A 4B",
    "Low": "4C 4D 4E",
    "Eliminated": "1F 2F 3F 4F",
}


@pytest.mark.parametrize(("level", "cells"), TABLE_III.items())
def test_each_cell_of_the_matrix(level, cells):
    assert {risk_level(*cell) for cell in cells.split()} == {level}


@pytest.mark.django_db
def test_each_cell_through_import_export_the_matrix_and_its_links(as_role):
    make.line()
    expected = {cell: level for level, cells in TABLE_III.items() for cell in cells.split()}
    assert len(expected) == 24
    load(
        "hazards", "hazard,title,severity,probability\n" + "".join(f"{c},T,{c[0]},{c[1]}\n" for c in expected)
    )
    assert {
        r["hazard"]: r["risk"] for r in json.loads(export_file(kind_named("hazards"), "json"))
    } == expected
    client = as_role("auditor")
    cells = client.get("/api/v1/risk-matrix/").json()["cells"]
    assert {c["severity"] + c["probability"]: c["risk"] for c in cells if c["hazards"] == 1} == expected
    assert 'href="/hazards/?rating=3E"' in client.get("/risk-matrix/").text
    assert codes(client, "rating=3E") == ["3E"]
    assert codes(client, "risk=Serious") == TABLE_III["Serious"].split()


def codes(client, query):
    return [hazard.code for hazard, _ in client.get(f"/hazards/?{query}").context["table"].rows]


def test_half_a_rating_is_no_risk_level():
    assert risk_level("1", "") is None


@pytest.mark.django_db
def test_a_report_is_logged_unrated_and_the_safety_officer_is_told(as_role, person):
    officer = person("safety")
    as_role("maintainer").post("/hazards/report/", {"line": make.line().code, "title": "Loose bond"})
    hazard = Hazard.objects.get()
    assert (hazard.code, hazard.status) == ("H-001", "reported")
    assert "Loose bond" in officer.notices.get().text


@pytest.mark.parametrize("prefix", ["", "/api/v1"])
def test_a_confidential_reporter_is_recorded_nowhere(builtin, as_role, person, prefix):
    reporter, officer, line = person("maintainer", "whistle"), person("safety"), make.line()
    body = {"line": line.code, "title": "Tests are faked", "why": "whistle saw it"}
    as_role("maintainer", "whistle").post(f"{prefix}/hazards/report/", body | {"confidential": "true"})
    hazard = Hazard.objects.get()
    assert "Tests are faked" in officer.notices.get().text
    assert not Revision.objects.filter(user=reporter).exists()
    stored = [*Change.objects.exclude(table_name="records_user").values("data", "revision__why")]
    urls = [f"{p}/hazards/{hazard.pk}/{tab}" for p in ("", "/api/v1") for tab in ("", "history/")]
    client = as_role("safety")

    def everything_shown():
        pages = [client.get(url).text for url in (*urls, "/search/?q=faked", "/notices/")]
        return [*pages, export_file(kind_named("hazards")).decode(), str(assemble(line, full=True))]

    for text in (str(stored), *everything_shown()):
        assert "Tests are faked" in text
        assert "whistle" not in text
    # The same places do name someone who reports openly.
    as_role("maintainer", "whistle").post(f"{prefix}/hazards/report/", body)
    assert "whistle" in client.get(f"/hazards/{Hazard.objects.latest('pk').pk}/history/").text


@pytest.mark.django_db
def test_ageing_counts_at_each_edge_and_links_to_its_hazards(as_role):
    for days in (0, 30, 31, 365, 366):
        since = clock.today() - timedelta(days)
        make.line().hazards.create(
            code=f"D{days}", title="T", severity="1", probability="A", reported_on=since
        )
    make.line().hazards.create(code="NEW", title="Dated by its history")
    client = as_role("manager")
    ages = client.get("/api/v1/ageing/").json()
    assert {risk: list(counts.values()) for risk, counts in ages.items()} == {
        "unrated": [1, 0, 0, 0, 0],
        "High": [2, 1, 0, 1, 1],
    }
    assert "risk=High&amp;age=over-365" in client.get("/ageing/").text
    assert codes(client, "risk=High&age=over-365") == ["D366"]


@pytest.mark.django_db
def test_a_saved_filter_is_its_makers_until_shared_and_must_work(as_role):
    mine, other = as_role("safety"), as_role("engineer")
    assert "Save this filter" in mine.get("/hazards/?status=reopened").text
    body = {"name": "Back", "listing": "hazards", "query": "status=reopened"}
    for bad, cause in (("status=lost", "valid choice"), ("colour=red", "no filter")):
        assert cause in mine.post("/api/v1/filters/", body | {"query": bad}).json()["detail"]
    pk = mine.post("/api/v1/filters/", body).json()["id"]
    offer = 'href="/hazards/?status=reopened">Show: Back'
    assert [offer in client.get("/hazards/").text for client in (mine, other)] == [True, False]
    change = {"shared": True, "version": 1, "why": "Useful"}
    assert other.patch(f"/api/v1/filters/{pk}/", change, "application/json").status_code == 404
    mine.patch(f"/api/v1/filters/{pk}/", change, "application/json")
    assert offer in other.get("/hazards/").text


@pytest.mark.django_db
def test_findings_are_triaged_in_bulk(as_role):
    first, second, third = (findings.judge(make.block(code, length_ft=100)) for code in "ABC")
    client, hazard = as_role("safety"), make.line().hazards.create(code="H-1", title="Short")
    client.post(f"/findings/bulk/link/?row={first.pk}:1&row={second.pk}:1", {"hazard": "H-1"})
    assert set(hazard.findings.all()) == {first, second}
    assert [row["id"] for row in client.get("/api/v1/findings/?triaged=false").json()["results"]] == [
        third.pk
    ]
    client.post(f"/findings/bulk/raise/?row={third.pk}:1")
    assert (third.hazards.get().title, third.hazards.get().status) == ("Too short: C", "reported")


@pytest.mark.django_db
def test_the_bow_tie_puts_each_control_on_its_own_path():
    hazard = make.line().hazards.create(code="H", title="Lost", causes="Rust\nDrift", effects="Proceed code")
    hazard.controls.create(title="Grind", precedence=5, against="rust", verified_at=clock.now())
    hazard.controls.create(title="Alarm", precedence=4, against="Proceed code")
    hazard.controls.create(title="Rejected", precedence=1, set_aside=True)
    boxes, arrows = layout(hazard)
    names = {box.key: box.label for box in boxes}
    assert {(names[a.source], names[a.target], a.dashed) for a in arrows} == {
        ("Rust", "Grind", False),
        ("Grind", "Lost", False),
        ("Drift", "Lost", True),
        ("Lost", "Alarm", True),
        ("Alarm", "Proceed code", True),
    }


def test_no_list_or_overview_has_a_query_for_each_row(builtin, as_role):
    client, line = as_role("safety"), make.line()
    lists = ["hazards", "controls", "occurrences", "findings", "claims", "systems", "recommendations"]
    urls = ["/", "/risk-matrix/", "/ageing/", "/loose-ends/", "/comparison/"]
    urls += [f"{prefix}/{slug}/" for slug in lists for prefix in ("", "/api/v1")]

    def queries(count):
        add_findings(line, count)
        seed(line, count)
        seed_compliance(line, count // 3)
        counted = {}
        for url in urls:
            with CaptureQueriesContext(connection) as made:
                assert client.get(url).status_code == 200
            counted[url] = len(made)
        return counted

    few, many = queries(15), queries(90)
    # Some queries are skipped while there is nothing to look up, or to count.
    assert {url: many[url] - few[url] for url in urls if many[url] > few[url] + 4} == {}
