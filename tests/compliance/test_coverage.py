import json
import re
from collections import Counter
from datetime import timedelta

import pytest
import time_machine
from django.conf import settings

from compliance import documents
from compliance.coverage import coverage_by_catalogue, coverage_of, exempt, judge
from compliance.models import Document, Requirement, System
from exchange.exporting import export_file
from exchange.kinds import kind_named
from records import builtin as supplied
from records import clock
from records.errors import Forbidden
from records.history.acts import acting
from tabular import TableError
from tests.analyses.make import approved_model, run
from tests.assets import make
from tests.compliance.make import long_blocks
from tests.hazards import make as findings
from tests.hazards.make import edit, load, signed
from tests.maintenance.make import adjustment


@pytest.fixture
def block(builtin):
    return make.block("A")


def claim_on(block, says, requirement=None):
    system = System.objects.create(line=block.line, code="ATC")
    return system.claims.create(requirement=requirement or Requirement.objects.first(), claim=says)


@pytest.mark.parametrize(
    ("says", "status"),
    [("met", "claimed"), ("partial", "partial"), ("not met", "gap"), ("not applicable", "not_assessed")],
)
def test_a_statement_alone(block, says, status):
    assert [row.status for row in coverage_of(claim_on(block, says).system)] == [status] + [
        "not_assessed"
    ] * 11


def test_met_lasts_only_while_its_evidence_does(block):
    claim = claim_on(block, "met", long_blocks())
    claim.findings.add(findings.closed_finding(block))
    assert judge(claim)[0] == "met"
    findings.resize(block, 300)
    assert judge(claim)[0] == "stale"
    findings.judge(block)
    assert judge(claim)[0] == "gap"


def test_an_unlinked_finding_of_the_same_check_counts_against_it(block):
    claim = claim_on(block, "met")
    claim.findings.add(findings.closed_finding(block))
    findings.judge(make.block("B", line=block.line, length_ft=100))
    assert judge(claim)[0] == "gap"


def test_not_applicable_needs_a_second_person_and_lapses_on_an_edit(block, person):
    with acting(person("safety")):
        claim = claim_on(block, "not applicable")
    with pytest.raises(Forbidden), acting(person("safety"), "No bridge", signed=True) as act:
        exempt(act, claim)
    with acting(person("manager"), "No bridge", signed=True) as act:
        exempt(act, claim)
    assert judge(claim)[0] == "not_applicable"
    claim.requirement = Requirement.objects.last()
    claim.save()
    assert judge(claim)[0] == "not_assessed"


def test_the_westside_express_as_trimet_stated_it(builtin, as_role):
    load("coverage", (settings.FIXTURES / "cases/wes/coverage.csv").read_text(), line=make.line("WES"))
    rows = json.loads(export_file(kind_named("coverage"), "json"))
    functions = [row for row in rows if row["catalogue"] == "236.1005(a)"]
    assert Counter((row["system"], row["status"]) for row in functions) == {
        ("ATC", "claimed"): 6,
        ("ATC", "gap"): 2,
        ("ATC", "not_assessed"): 4,
        ("E-ATC", "claimed"): 8,
        ("E-ATC", "not_assessed"): 4,
    }

    def paragraphs(status):
        return {row["requirement"].removeprefix("236.1005") for row in functions if row["status"] == status}

    assert paragraphs("gap") == {"(a)(1)(iii)", "(a)(4)(ii)"}
    assert paragraphs("not_assessed") == {"(a)(2)", "(a)(3)", "(a)(4)(iii)", "(a)(4)(iv)"}
    assert {row["status"] for row in rows if row not in functions} == {"not_assessed"}
    assert {"236.1005(f)", "236.110(e)", "673.25(c)", "673.27(b)", "674.37(c)"} < {
        r["requirement"] for r in rows
    }
    for url in ("/systems/", "/comparison/"):
        text = as_role("auditor").get(url).text
        assert "6 claimed, 2 gap, 4 not assessed" in text
        assert re.search(r">\s*8 claimed, 4 not assessed\s*<", text)
    assert text.count("<b>differs</b>") == 2


@pytest.mark.parametrize(("regime", "benchmarks"), [("FRA", "673 673 674"), ("FTA", "236 236 236")])
def test_a_rule_that_does_not_bind_the_line_is_a_benchmark(builtin, regime, benchmarks):
    system = System.objects.create(line=make.line(regime=regime), code="ATC")
    parts = coverage_by_catalogue([system])[system.pk]
    assert [part.catalogue.code[:3] for part in parts if part.benchmark] == benchmarks.split()


def test_a_document_counts_from_its_approval_through_its_last_local_day(block, person):
    claim = claim_on(block, "met", Requirement.objects.get(code="236.110(a)"))
    last = clock.today(block.zone) + timedelta(days=10)
    document = Document.objects.create(
        line=block.line, code="D", title="T", reference="Vault", expires_on=last
    )
    claim.documents.add(document)
    assert judge(claim)[0] == "claimed"
    signed(person("manager"), documents.approve, document)
    end = clock.end_of(last, block.zone)
    for moment, status in ((end, "met"), (end + timedelta(seconds=1), "stale")):
        with time_machine.travel(moment, tick=False):
            assert judge(claim)[0] == status
    signed(person("manager"), documents.withdraw, document)
    assert judge(claim)[0] == "claimed"


def test_a_test_supports_a_claim_only_while_every_asset_is_in_date(block, as_role):
    claim = claim_on(block, "met", Requirement.objects.get(code="236.1005(a)(5)"))
    today = clock.today(block.zone)
    assert edit(as_role("safety"), claim, procedures=["TC-QUARTERLY"]).json()["status"] == "claimed"
    claim.refresh_from_db()
    adjustment(make.circuit("C1"), today - timedelta(days=10))
    assert judge(claim) == ("met", "Test TC-QUARTERLY: 1 ok.")
    with acting(None):
        second = make.circuit("C2")
    assert judge(claim)[0] == "claimed"
    adjustment(second, today - timedelta(days=5))
    with clock.as_of(today - timedelta(days=7)):
        assert judge(claim)[0] == "claimed"
    assert judge(claim)[0] == "met"
    with time_machine.travel(clock.now() + timedelta(days=100)):
        assert judge(claim)[0] == "stale"
    assert edit(as_role("safety"), claim, "page", procedures=[]).status_code == 302
    claim.refresh_from_db()
    assert claim.procedures == []


def test_an_analysis_supports_a_claim_only_while_its_run_passes_and_is_current(block):
    claim = claim_on(block, "met")
    load("coverage", f"system,requirement,claim,analyses\nATC,{claim.requirement},met,Safe braking\n")
    claim.refresh_from_db()
    assert judge(claim) == (
        "claimed",
        "A statement, without passing evidence. Analysis “Safe braking”: never run on this line.",
    )
    approved_model()

    def analysed(length_ft):
        findings.resize(block, length_ft)
        run("braking")
        return judge(claim)[0]

    assert [analysed(50), analysed(9000)] == ["gap", "partial"]
    findings.confirm_all()
    assert judge(claim)[0] == "met"
    # The closed finding alone would miss a block that has never been analysed.
    claim.analyses = []
    claim.findings.set(block.line.findings.all())
    assert judge(claim)[0] == "met"
    make.block("B", length_ft=10)
    assert judge(claim)[0] == "stale"


def test_evidence_that_is_partly_missing_is_not_met(block):
    claim = claim_on(block, "met", long_blocks())
    claim.findings.add(findings.closed_finding(block))
    claim.analyses = ["curves"]
    assert judge(claim)[0] == "partial"


def test_an_agency_imports_its_own_catalogue_and_cannot_alter_a_supplied_one(block, person):
    table = "catalogue,requirement,text\nCriteria,4.10,Seal each timer\nCriteria,4.1,Size each block\n"
    assert load("requirements", table).also == {"catalogues": ["Criteria"]}
    load("coverage", "system,requirement,claim\nATC,4.10,not applicable\n")
    system = System.objects.get()
    signed(person("manager"), exempt, system.claims.get())

    def statuses():
        return [(row.requirement.code, row.status) for row in coverage_of(system, "Criteria")]

    assert statuses() == [("4.10", "not_applicable"), ("4.1", "not_assessed")]
    load("requirements", table.replace("timer", "relay"))
    assert statuses()[0] == ("4.10", "not_assessed")
    for row in ("236.110,236.110(b),Keep nothing", "Criteria,236.110(b),Moved", "236.110,NEW,Added"):
        with pytest.raises(TableError, match="supplied with Railcase"):
            load("requirements", f"catalogue,requirement,text\n{row}\n")


def test_requirements_from_before_catalogues_join_theirs(db):
    old = Requirement.objects.create(code="236.1005(a)(5)", text="As it was")
    system = System.objects.create(line=make.line(), code="ATC")
    assert [row.requirement for row in coverage_of(system)] == [old]
    supplied.load()
    old.refresh_from_db()
    assert (old.catalogue.code, old.catalogue.requirements.count()) == ("236.1005(a)", 12)


def test_a_system_in_other_capitals_is_refused_rather_than_created(block):
    with pytest.raises(TableError, match="differs from ATC only"):
        load("coverage", "system,requirement,claim\nATC,236.110(b),met\natc,236.110(d),met\n")
