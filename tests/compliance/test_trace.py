import io
import re
from datetime import datetime, timedelta
from xml.etree import ElementTree

import pytest
import time_machine
from django.core.management import call_command
from django.utils import timezone
from python_calamine import CalamineWorkbook
from reqif.cli.cli_arg_parser import ValidateCommandConfig
from reqif.commands.validate.validate import ValidateCommand
from reqif.parser import ReqIFParser

from assets.models import Block, Manufacturer, Slot
from compliance import safety_case
from compliance.models import Recommendation, Requirement, System
from compliance.trace import graph_around
from drawing import Arrow, Box, diagram
from exchange.importing import import_file
from exchange.kinds import kind_named
from hazards.log.life_cycle import close, verify
from hazards.models import Hazard
from records.history.acts import acting
from tabular import Options
from tests.assets import make
from tests.compliance.make import long_blocks
from tests.hazards import make as findings
from tests.hazards.make import edit, signed


@pytest.fixture
def case(builtin, person):
    """A met claim, a closed hazard and a ready recommendation, all resting on one closed finding."""
    finding = findings.closed_finding(block := make.block("A"))
    hazard = Hazard.objects.create(line=block.line, code="H-1", title="Short", severity="3", probability="D")
    hazard.findings.add(finding)
    signed(person("engineer"), verify, hazard.controls.create(title="Lengthen", precedence=2))
    signed(person("manager"), close, hazard)
    system = System.objects.create(line=block.line, code="ATC")
    system.claims.create(requirement=long_blocks(), claim="met").findings.add(finding)
    Recommendation.objects.create(line=block.line, code="R-1", title="Fix it").hazards.add(hazard)
    return finding


def test_the_preview_lists_what_would_reopen_and_saves_nothing(case, as_role):
    page = edit(as_role("engineer"), case.about, "page", length_ft=300, preview="")
    assert [(re.sub(r" .*", "", name), before, after) for name, before, after in page.context["effects"]] == [
        ("Finding", "closed", "open"),
        ("Hazard", "closed", "reopened"),
        ("Claim", "met", "stale"),
        ("Recommendation", "ready_to_close", "open"),
    ]
    assert (Block.objects.get().length_ft, case.current_status()) == (700, "closed")


def test_the_api_previews_too_and_tells_of_a_risk_that_would_rise(case, as_role):
    body = {"severity": "1", "probability": "A", "version": 1, "why": "Worse than we thought"}
    answer = as_role("safety").patch(
        f"/api/v1/hazards/{case.hazards.get().pk}/?preview=true", body, "application/json"
    )
    assert answer.json()["effects"] == [
        {"name": "Hazard H-1 Short", "before": "closed", "after": "reopened"},
        {"name": "Risk of H-1 Short", "before": "Medium", "after": "High"},
    ]
    assert case.hazards.get().status == "closed"


def test_the_preview_of_a_bond_tells_of_the_finding_that_it_would_raise(as_role):
    circuit = make.circuit("C-1")
    for slot in Slot:
        make.installation(circuit, slot, "Acme")
    body = {"slot": "rx_bond", "manufacturer": Manufacturer.objects.create(name="Other").pk, "preview": ""}
    ((name, before, after),) = (
        as_role("maintainer").post(f"{circuit.get_absolute_url()}replace/", body).context["effects"]
    )
    assert (name.endswith("C-1"), before, after, circuit.findings.exists()) == (True, "", "open", False)


def test_the_graph_of_a_finding_reaches_both_ways(case, as_role):
    assert {type(node).__name__: status for node, status in graph_around(case).nodes(data="status")} == {
        "Claim": "met",
        "Recommendation": "ready_to_close",
        "Hazard": "closed",
        "Finding": "closed",
        "Evidence": "pass",
    }
    assert "Trace of F-" in as_role("auditor").get(case.get_absolute_url()).text


def test_the_trace_runs_from_a_requirement_to_an_asset_and_back(builtin, as_role):
    with acting(None):
        timer = make.asset("timer", "TM-1")
        timer.settings.create(name="delay_s", value="40")
        timer.specifications.create(name="delay_s", value=30)
    hazard = timer.line.hazards.create(code="H-1", title="Late")
    hazard.findings.set(timer.findings.all())
    hazard.controls.create(title="Seal it", precedence=3)
    requirement, client = Requirement.objects.first(), as_role("auditor")
    timer.line.systems.create(code="ATC").claims.create(requirement=requirement, claim="met").hazards.add(
        hazard
    )

    def kinds(url):
        edges = client.get(f"/api/v1/{url}/trace/").json()["edges"]
        return {f"{edge['from'].split('/')[0]} > {edge['to'].split('/')[0]}" for edge in edges}

    chain = {"claim > hazard", "hazard > finding", "finding > evidence", "evidence > asset"}
    assert kinds(f"requirements/{requirement.pk}") == {*chain, "requirement > claim", "hazard > control"}
    assert kinds(f"assets/{timer.pk}") == chain
    assert f'href="/assets/{timer.pk}/trace/"' in client.get(timer.get_absolute_url()).text
    assert "H-1 Late" in client.get(f"/assets/{timer.pk}/trace/").text


def test_a_crowded_trace_keeps_the_bad_news_and_counts_the_rest(case):
    hazard = case.hazards.get()
    hazard.findings.add(bad := findings.judge(make.block("B", length_ft=1)))
    hazard.findings.add(findings.closed_finding(make.block("C")))
    graph = graph_around(hazard, limit=1)
    assert (bad in graph, case in graph, graph.graph["left_out"]) == (True, False, {"findings": 2})


def test_an_arrow_passes_beside_the_boxes_of_a_column_that_it_crosses():
    boxes = [Box("a", "a", 0), Box("b", "b", 1), Box("c", "c", 2)]
    svg = ElementTree.fromstring(diagram("", "", boxes, [Arrow("a", "c")]))
    middle = svg.findall(".//{*}rect")[1].attrib
    lane = float(re.search(r",([\d.]+) L", svg.find(".//{*}path").get("d"))[1])
    assert not float(middle["y"]) <= lane <= float(middle["y"]) + float(middle["height"])


def test_loose_ends_are_counted_and_each_count_is_its_list(case, as_role):
    line, client = case.line, as_role("safety")
    line.hazards.create(code="H-2", title="Bare", owner="Track")
    line.recommendations.create(code="R-2", title="Study", responsible="Track")
    line.systems.get().claims.create(requirement=Requirement.objects.first(), claim="met")
    case.hazards.get().controls.create(title="Watch", precedence=5)
    findings.judge(make.block("B", length_ft=1))
    make.line("OTHER").hazards.create(code="H-9", title="Elsewhere")
    page = client.get("/loose-ends/?line=EX")
    assert [end.total for end in page.context["ends"]] == [1] * 8
    for end in page.context["ends"]:
        listed = client.get(f"/api/v1/{end.slug}/?line=EX&{end.query}").json()["results"]
        assert [row["id"] for row in listed] == [each.pk for each in end.first], end.key


AWKWARD = 'Short <b>& "tight"\nsecond line é北'


def test_reqif_is_valid_and_reads_back_with_its_links(case, tmp_path):
    Recommendation.objects.update(title=AWKWARD, progress=AWKWARD + "\x0b")
    call_command("safetycase", "--line=EX", f"--out={tmp_path}/case.reqif", stderr=io.StringIO())
    text = (tmp_path / "case.reqif").read_text()
    with pytest.raises(SystemExit, match=r"^0$"):
        ValidateCommand.execute(ValidateCommandConfig(str(tmp_path / "case.reqif"), use_reqif_schema=True))
    bundle = ReqIFParser.parse_from_string(text)
    content = bundle.core_content.req_if_content
    names = {
        each.identifier: each.long_name
        for kind in content.spec_types
        for each in getattr(kind, "attribute_definitions", None) or ()
    }
    objects = {
        each.identifier: {names[value.definition_ref]: value.value for value in each.attributes}
        for each in content.spec_objects
    }
    by_code = {values["ReqIF.ForeignID"]: values for values in objects.values()}
    assert [by_code[code]["Status"] for code in ("ATC, OWN-1", "ATC, 236.110(b)", "H-1", "R-1")] == [
        "met",
        "not_assessed",
        "closed",
        "ready_to_close",
    ]
    assert by_code["H-1"]["Hazardous materials"] == case.hazards.get().hazardous_materials
    assert by_code["R-1"]["Progress"] == AWKWARD + "\ufffd"
    assert "&lt;b&gt;&amp; &quot;tight&quot;<xhtml:br/>second line" in by_code["R-1"]["ReqIF.Text"]
    control = f"H-1/C-{case.hazards.get().controls.get().pk}"
    assert {
        tuple(objects[end]["ReqIF.ForeignID"] for end in (r.source, r.target)) for r in content.spec_relations
    } == {
        ("ATC, OWN-1", case.code),
        ("R-1", "H-1"),
        ("H-1", case.code),
        ("H-1", control),
    }
    placed = [
        n.spec_object for each in content.specifications for n in bundle.iterate_specification_hierarchy(each)
    ]
    assert sorted(placed) == sorted(objects)
    again = ReqIFParser.parse_from_string(safety_case.export(case.line, "reqif").decode())
    assert {each.identifier for each in again.core_content.req_if_content.spec_objects} == set(objects)


def test_reqif_groups_its_links_and_dates_what_has_not_changed(case):
    later = timezone.now() + timedelta(days=3)
    with time_machine.travel(later):
        root = ElementTree.fromstring(safety_case.export(case.line, "reqif"))
    named = {each.get("IDENTIFIER"): each.get("LONG-NAME") for each in root.iter()}
    groups = {
        tuple(named[end.text] for end in group.findall(".//{*}SPECIFICATION-REF")): group.findall(
            ".//{*}SPEC-RELATION-REF"
        )
        for group in root.findall(".//{*}RELATION-GROUP")
    }
    assert set(groups) == {
        ("Requirements", "Findings"),
        ("Recommendations", "Hazards"),
        ("Hazards", "Findings"),
        ("Hazards", "Controls"),
    }
    grouped = sorted(member.text for members in groups.values() for member in members)
    assert grouped == sorted(each.get("IDENTIFIER") for each in root.findall(".//{*}SPEC-RELATION"))
    age = {
        each.get("LONG-NAME"): round(
            (later - datetime.fromisoformat(each.get("LAST-CHANGE"))) / timedelta(days=1)
        )
        for each in root.findall(".//{*}SPEC-OBJECT")
    }
    assert (age[f"H-1/C-{case.hazards.get().controls.get().pk}"], age["H-1"]) == (3, 0)


def test_the_workbook_holds_text_as_text_and_its_sheets_import(case, as_role):
    Recommendation.objects.update(title="=1+1")
    answer = as_role("auditor").get("/safety-case/?line=EX&kind=xlsx")
    content = b"".join(answer.streaming_content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    assert book.get_sheet_by_name("recommendations").to_python()[1][:2] == ["R-1", "=1+1"]
    assert [
        "Hazard",
        "H-1",
        "closed",
        "is shown by",
        "Finding",
        case.code,
        "closed",
    ] in book.get_sheet_by_name("trace").to_python()
    for name in ("hazards", "controls", "recommendations"):
        report = import_file(kind_named(name), content, line=case.line, options=Options(sheet=name))
        assert str(report) == "0 added, 0 changed, 1 unchanged"
