"""The first page: what it tells, in what order, and that nothing dangerous is missing from it."""

import random
import re
from datetime import datetime, time, timedelta

import pytest
from django.utils import timezone

from assets.models import Observation, Specification
from assets.replacing import replace, unit_for
from dossiers.content import matters
from dossiers.content.assembly import assemble
from dossiers.content.occurrences import overdue_reports
from dossiers.content.points import unsafe_findings
from dossiers.pdf import rendering
from dossiers.writing import pdf_of
from hazards.finding_order import with_severity
from hazards.findings import open_findings, rule_label
from hazards.log.duplicates import agree, reject
from hazards.models import Control, Hazard, Occurrence
from hazards.occurrences.deadlines import duties
from records import clock
from records.history.acts import acting
from tests.assets import make
from tests.dossiers.reading import CONTROL, first_page_of, pages_of, points, text_of
from tests.hazards import make as casework
from tests.ledger.test_verification import seal
from tests.maintenance.make import adjustment, quarterly


def occurred(line, description, days_ago, **facts):
    at = timezone.now() - timedelta(days=days_ago)
    return Occurrence.objects.create(
        line=line, description=description, occurred_at=at, discovered_at=at, **facts
    )


def titles(data):
    return [each["title"] for each in data["summary"]["matters"]]


def test_accidents_come_first_and_the_most_harmful_of_them_first(line):
    occurred(line, "A bump in the yard", 2, accident=True, injured=0, killed=0)
    occurred(line, "A false proceed", 1, signal_failure=True)
    occurred(line, "A rear-end collision", 40, accident=True, injured=3, killed=0, investigator="J. Doe")
    data = assemble(line)
    kinds = [title.split(" on ")[0].split(":")[0] for title in titles(data)]
    assert kinds == [
        "Accident",
        "Accident",
        "Wrong-side failure",
        "Track circuit E1-016 has failed a test",
        "Hazard H-1",
    ]
    worst = data["summary"]["matters"][0]
    assert worst["wrong"] == "A rear-end collision. People harmed: 3 injured."
    assert "674.33 is overdue" in worst["doing"] and "investigated by J. Doe" in worst["doing"]
    assert data["summary"]["headline"].startswith(
        "The records show 2 accidents, 1 wrong-side failure, 1 open"
    )
    assert points(data, "bad")[0].startswith("2 accidents occurred")


def test_a_circuits_story_runs_from_the_change_to_the_present(builtin, person):
    circuit = make.circuit("E1-016", line=make.line(regime="FTA"))
    today = clock.today(circuit.zone)
    worked = datetime.combine(today - timedelta(days=9), time(1), circuit.zone)
    raised = worked + timedelta(hours=1)
    make.equip(circuit)
    make.setting(circuit, "power_pct", 30, end=raised)
    make.setting(circuit, "power_pct", 55, start=raised)
    with acting(person("maintainer"), "Renewed") as act:
        replace(act, circuit, "rx_bond", unit_for("rx_bond", make.manufacturer(), "", ""), worked)
    adjustment(circuit, worked + timedelta(hours=2), power_pct=55)
    quarterly(circuit, today - timedelta(days=2), power_pct=55, shunt_mid="fail")
    story = assemble(circuit.line)["summary"]["matters"][0]["wrong"]
    steps = [
        "receiver bond was replaced",
        "raised from 30% to 55%",
        "it passed the",
        "it failed the",
        "still unsafe",
    ]
    assert re.search(".*".join(steps), story), story
    assert story.startswith(f"On {worked:%B} {worked.day}, {worked.year}, its")


def test_it_says_who_is_doing_what_by_when_or_that_nobody_is(line):
    hazard = Hazard.objects.get()
    assert assemble(line)["summary"]["matters"][-1]["doing"] == "It has no owner. No control is on record."
    Control.objects.create(
        hazard=hazard, title="Renew the bond", precedence=2, owner="Signals", due="2020-01-02"
    )
    doing = assemble(line)["summary"]["matters"][-1]["doing"]
    assert (
        doing == "It has no owner. “Renew the bond” is assigned to Signals, and was due on January 2, 2020."
    )


def test_a_section_that_is_left_out_is_counted_and_not_told(line):
    occurred(line, "A rear-end collision", 3, accident=True, injured=1)
    data = assemble(line, sections=["mix"])
    told = first_page_of(data)
    assert "1 accident occurred" in told and "failed test (1 finding)" in told
    assert "collision" not in str(data)


def test_a_rejected_report_is_not_a_risk_of_its_own(line, person):
    Hazard.objects.create(line=line, code="H-2", title="Not so", severity="1", probability="A")
    assert any("H-2" in text for text in points(assemble(line), "bad"))
    for role, rule in ("safety", reject), ("manager", agree):
        casework.signed(person(role), rule, Hazard.objects.get(code="H-2"))
    assert not any("H-2" in text for text in points(assemble(line), "bad"))


def test_what_a_survey_saw_is_counted(line):
    for circuit in make.circuits("X1", "X2"):
        Observation.objects.create(asset=circuit, title="Parasitic oscillation")
        Observation.objects.create(asset=circuit, title="Parasitic oscillation: type 4")
    Observation.objects.create(asset=line.assets.get(code="E1-016"), title="Parasitic oscillation at rest")
    Observation.objects.create(asset=circuit, title="Loss of shunt")
    data = assemble(line)
    told = "Reports and log books note: parasitic oscillation (3 assets); loss of shunt (X2)."
    assert told in points(data, "warn") and told in first_page_of(data)
    assert "Parasitic oscillation 2 X1, X2" in text_of(data)


def test_empty_sections_fold_into_a_line_each_and_the_rest_are_numbered_in_turn(line):
    context = rendering.context_of(assemble(line), CONTROL)
    assert {"changes", "occurrences", "sheets", "occupancy"} <= set(context["folded"])
    headings = re.findall(r"<h2 [^>]*>(\d+)\.", rendering.body_of(context))
    assert headings == [str(n + 1) for n in range(len(context["sections"]) - len(context["folded"]))]


def test_a_hazards_dossier_says_how_little_its_logs_cover(line):
    Hazard.objects.get().assets.add(line.assets.get())
    data = assemble(line, kind="hazard", hazard=Hazard.objects.get())
    assert "No occupancy log was analyzed" in first_page_of(data)


def an_agency(chance):
    """Circuits that fail, blocks that are short, timers that are long, and things that happened."""
    line = make.line(regime=chance.choice(["FRA", "FTA"]))
    today, hazard = clock.today(line.zone), Hazard.objects.create(line=line, code="H-1", title="Lost trains")
    with acting(None, "Invented"):
        for number in range(chance.randint(3, 14)):
            circuit = make.circuit(f"C-{number}")
            adjustment(circuit, today - timedelta(days=chance.randint(40, 120)))
            if chance.random() < 0.8:
                quarterly(circuit, today - timedelta(days=chance.randint(1, 30)), shunt_mid="fail")
        for number in range(chance.randint(0, 4)):
            fleet = make.fleet(f"N-{number}")
            Specification.objects.create(asset=fleet, name="recognition_15_s", value="3.2")
            make.setting(fleet, "recognition_15_s", chance.choice([3.2, 7.5]), "2020-03-01")
        occurred(line, "A derailment.", chance.randint(1, 900), accident=True, injured=chance.randint(1, 3))
        for number in range(chance.randint(2, 30)):
            facts = {name: chance.random() < 0.4 for name in ("accident", "signal_failure")}
            facts |= {"injured": chance.randint(0, 3)} if facts["accident"] else {}
            occurred(
                line,
                f"Event {number}.",
                chance.randint(0, 900),
                hazard=chance.choice([hazard, None]),
                **facts,
            )
    for number in range(chance.randint(0, 5)):
        casework.judge(make.block(f"B-{number}", length_ft=chance.choice([400, 700])))
    seal()
    return line


@pytest.mark.parametrize("seed", [1, 2, *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 13))])
def test_every_unsafe_finding_accident_and_overdue_report_is_on_the_first_page(builtin, seed):
    line = an_agency(chance := random.Random(seed))
    sections = chance.choice([(), (), ("mix",)])
    data = assemble(line, sections=sections)
    page, second, *_ = pages_of(pdf_of(data))
    assert "Contents" in second[:150], "The first page ran over."
    assert missing_from(page, line) == []
    assert not re.findall(r"\b[a-z]+_[a-z0-9_]+\b", text_of(data))

    # The same search notices a page that is one short of each.
    whole = assemble(line)
    next(each for each in whole["occurrences"] if each["kind"] == "accident" and each["injured"])["kind"] = (
        "other"
    )
    overdue_reports(whole)[0]["status"] = "pending"
    unsafe_findings(whole)[0]["status"] = "closed"
    missed = set(missing_from(matters.opening(whole), line))
    assert missed == {"unsafe finding", "accident", "injury", "overdue report"}


def missing_from(page, line):
    """What the records hold that the page neither names nor counts."""
    missing = []
    unsafe = list(with_severity(open_findings(line=line)).filter(severity="unsafe"))
    for finding in unsafe:
        same = sum(each.rule == finding.rule for each in unsafe)
        found = re.search(rf"{rule_label(finding)} \(([^)]*)\)", page, re.IGNORECASE)
        listed = found[1] if found else ""
        if finding.subject not in listed.split(" and ") and not re.fullmatch(f"{same} findings?", listed):
            missing.append("unsafe finding")
    occurrences = list(Occurrence.objects.all())
    accidents = [each for each in occurrences if each.accident]
    overdue = [duty for each in occurrences for duty in duties(each) if duty.status == "overdue"]
    for noun, pattern, number in (
        ("accident", r"(\d+) accidents? occurred", len(accidents)),
        ("injury", r"with (\d+) injured", sum(each.injured for each in accidents)),
        ("overdue report", r"(\d+) reports? to the regulator \w+ overdue", len(overdue)),
    ):
        if sum(map(int, re.findall(pattern, page))) != number:
            missing.append(noun)
    return missing
