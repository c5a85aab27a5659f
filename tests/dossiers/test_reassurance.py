"""A dossier says nothing more reassuring than its records support."""

import json
from copy import deepcopy
from pathlib import Path

import pytest

from analyses.models import DesignRate
from analyses.rules import RULES
from assets.conditions import condition_of
from compliance.models import Catalogue, Claim, Requirement, System
from dossiers.content import responses, words
from dossiers.content.assembly import assemble
from dossiers.integrity import proof
from hazards.findings import Outcome, report
from hazards.models import Control, Hazard
from records.evidence.snapshots import Result, Snapshot
from records.history.acts import acting
from tests.assets import make
from tests.dossiers.reading import first_page_of, text_of
from tests.dossiers.test_first_page import occurred


@pytest.fixture(scope="module")
def stored():
    return json.loads(proof.embedded((Path(__file__).parent / "format-3.pdf").read_bytes())["dossier.json"])


@pytest.fixture
def norristown(stored):
    """The data of a dossier with 23 short blocks. It needs no database."""
    return deepcopy(stored)


def test_a_count_of_none_is_not_good_news_while_some_are_unknown(builtin):
    line = make.circuit("X1").line
    Hazard.objects.create(line=line, code="H-1", title="Unrated")
    data = assemble(line)
    assert [(each["value"], each["label"], each["tone"]) for each in data["summary"]["figures"][:2]] == [
        ("0", "assets unsafe, and 1 not known", "unknown"),
        ("0", "hazards at the highest risks, and 1 not rated", "unknown"),
    ]
    assert "Because X1 Unknown" in text_of(data)


def test_a_design_rate_that_fails_counts_against_its_fleet_and_cars(builtin):
    car, other = make.car("007", fleet=make.fleet("N")), make.fleet("M")
    with acting(None, "Tested") as act:
        rate, rule = DesignRate.objects.create(fleet=car.fleet, rate_mphps=2.7), RULES["brake-tests"]
        report(act, rule, Snapshot(rule.name), [Outcome(rate, Result(False, "A stop was lower.", [rate]))])
    assert [condition_of(each).level == "unsafe" for each in (car.fleet, car, other)] == [True, True, False]


def test_bad_news_whose_matter_does_not_fit_is_still_on_the_first_page(line):
    Control.objects.create(hazard=Hazard.objects.get(), title="Renew", precedence=2, due="2020-01-02")
    assert "1 hazard is at high risk" not in first_page_of(assemble(line))
    for days in range(1, 12):
        occurred(line, "A long account of a collision. " * 6, days, accident=True)
    page = first_page_of(assemble(line))
    assert "Hazard H-1" not in page and "1 hazard is at high risk: H-1" in page
    assert "1 control is overdue" in page
    assert "whether anyone was hurt in 11 of them is not on record" in page


def test_an_unmet_requirement_is_named_on_the_first_page(builtin):
    line, requirement = make.line(regime="FRA"), Requirement.objects.get(code="236.1005(a)(1)(iii)")
    system = System.objects.create(line=line, code="ATC")
    Claim.objects.create(system=system, requirement=requirement, claim=Claim.Says.NOT_MET)
    page = first_page_of(assemble(line))
    assert "The records show 1 requirement not met." in page and "keep trains out of work zones" in page


def test_an_agencys_own_rules_do_not_bind_a_published_line(builtin):
    own = Catalogue.objects.create(code="Ours")
    assert not own.is_benchmark_on(make.line())
    assert own.is_benchmark_on(make.line("PUB", origin="published"))


def test_an_owner_is_named_in_full_and_controls_that_nobody_has_taken_on_are_counted(line, person):
    owner = person("engineer")
    owner.name = "Pat Example"
    owner.save()
    Hazard.objects.update(owner=owner.username)
    for title in "ABC":
        Control.objects.create(hazard=Hazard.objects.get(), title=title, precedence=2)
    doing = assemble(line)["summary"]["matters"][-1]["doing"]
    assert doing == "Its owner is Pat Example. 3 proposed controls have no owner or due date."


def test_the_order_that_is_told_is_that_of_the_worst_finding_and_says_so(norristown):
    findings = norristown["findings"][:3]
    norristown["orders"] = [
        {
            "order": code,
            "finding": each["finding"],
            "owner": "Nights",
            "due": "",
            "status": "open",
            "closed": "",
        }
        for code, each in (("W-1", findings[2]), ("W-2", findings[1]))
    ]
    assert responses.to_findings(norristown, findings) == [
        "Work order W-2, for 703T-3T, is assigned to Nights, and has no due date",
        "1 more order is open",
        "1 finding has no open order",
    ]


def test_a_sheet_does_not_pass_a_block_on_stale_or_doubted_inputs(norristown):
    (run,) = norristown["runs"] = [each for each in norristown["runs"] if each["service"] == "braking"]
    row = run["results"]["rows"][0]
    row["verdict"] = "pass"
    assert f"{row['block']} Pass" in text_of(norristown) and "is in doubt" not in text_of(norristown)
    run["current"] = False
    norristown["findings"][0] |= {"rule": "block_circuits", "subject": row["block"]}
    told = text_of(norristown)
    assert f"{row['block']} Stale pass" in told and f"is in doubt: {row['block']} (F-14)." in told


def test_a_sheet_gives_its_working_and_one_figure_for_each_distance(norristown):
    """By hand: 57 mph for 2.65 s, 3.5 s at 2.045 mph/s, 1.3 s at 0.215 mph/s, then braking at 1.405 mph/s."""
    told = text_of(norristown)
    assert "57 222 311 123 2,167" in told
    assert "2,823" in told and "2,822" not in told
    assert told.count("Cars with brakes cut out 0") == 1 and "and are printed there: N-5 model" in told


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1 event, at 2026-12-18 21:44.", "1 event, on December 18, 2026 at 21:44."),
        ("It holds through 2026-02-09.", "It holds through February 9, 2026."),
        ("Drawing CL-2026-12-18, of 2026-02-31.", "Drawing CL-2026-12-18, of 2026-02-31."),
    ],
)
def test_the_first_page_spells_out_dates_and_nothing_else(text, said):
    assert words.prose(text) == said


def test_plurals():
    assert [words.count(2, noun) for noun in ("switch", "relay")] == ["2 switches", "2 relays"]
