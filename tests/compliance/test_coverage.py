import pytest

from compliance.coverage import coverage_of, exempt, judge
from compliance.models import Recommendation, Requirement, System
from compliance.recommendations import status_of
from hazards.models import Hazard
from records.acts import acting
from records.errors import Forbidden
from tests.assets import make
from tests.hazards import make as findings


@pytest.fixture
def block(builtin):
    return make.block("A")


def claim_on(block, says):
    system = System.objects.create(line=block.line, code="ATC")
    return system.claims.create(requirement=Requirement.objects.first(), claim=says)


@pytest.mark.parametrize(
    ("says", "status"),
    [("met", "claimed"), ("partial", "partial"), ("not met", "gap"), ("not applicable", "not_assessed")],
)
def test_a_statement_alone(block, says, status):
    assert [row.status for row in coverage_of(claim_on(block, says).system)] == [status] + [
        "not_assessed"
    ] * 11


def test_met_lasts_only_while_its_evidence_does(block):
    claim = claim_on(block, "met")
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


def test_a_recommendation_follows_the_findings_of_its_hazards(block):
    recommendation = Recommendation.objects.create(line=block.line, code="1", title="Lengthen")
    assert status_of(recommendation) == "not_tracked"
    hazard = recommendation.hazards.create(line=block.line, code="H-1", title="Short")
    Hazard.objects.get(pk=hazard.pk).findings.add(findings.closed_finding(block))
    assert status_of(recommendation) == "ready_to_close"
    findings.resize(block, 300)
    assert status_of(recommendation) == "open"
