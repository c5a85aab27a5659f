"""Today is one ranked list, from which nothing unsafe or overdue falls."""

import random
from datetime import timedelta

import pytest

from hazards.models import Finding, Occurrence
from hazards.occurrences.deadlines import open_duties
from railcase.today import ranked
from records import clock
from records.framework import scope
from records.framework.extensions import Band, Link, Work
from tests.assets import make
from tests.hazards.make import judge
from tests.maintenance import make as tests

pytestmark = pytest.mark.usefixtures("builtin")
FALSE_PROCEED = {
    "signal_failure": True,
    "accident": False,
    "activation_failure": False,
    "impact": False,
    "processor_based": False,
}


def unreported(line, days_ago=40):
    at = clock.now() - timedelta(days_ago)
    return Occurrence.objects.create(
        own_line=line, description="False proceed", occurred_at=at, discovered_at=at, **FALSE_PROCEED
    )


def rows_of(client, part="bands"):
    return [row for _, rows in client.get("/").context[part] for row in rows]


def choose(client, line):
    return client.post("/line/", {"scope": line.pk if line else ""})


def test_danger_comes_first_and_then_the_deadline(as_role):
    line = make.line(regime="FRA")
    today = clock.today(line.zone)
    hazard = line.hazards.create(code="H-1", title="Worn", severity="4", probability="E")
    for title, days in (("Late", -3), ("Later", -30), ("Soon", 5), ("Sooner", 2)):
        hazard.controls.create(title=title, precedence=4, owner="safety", due=today + timedelta(days))
    unreported(line)
    judge(make.block("B-1", length_ft=500))
    rows = rows_of(as_role("safety"))
    assert [row.task.band for row in rows] == sorted(row.task.band for row in rows)
    assert (rows[0].task.label, rows[0].task.line, rows[0].when) == ("Too short: B-1", "EX", "Now")
    assert rows[1].task.label.startswith("233.7") and rows[1].task.step.label == "Record it as sent"
    controls = [(row.task.label, row.countdown) for row in rows if "/controls/" in row.task.url]
    assert controls == [
        ("Later", "30 days late"),
        ("Late", "3 days late"),
        ("Sooner", "2 days left"),
        ("Soon", "5 days left"),
    ]


def test_one_unsafe_circuit_is_one_row_that_says_where_it_is(as_role):
    circuit = make.circuit("A", location=make.location("R1"))
    tests.adjustment(circuit, "2025-01-09")
    tests.quarterly(circuit, "2025-04-01", shunt_mid="fail")
    for role in ("maintainer", "safety"):
        (row,) = [each for each in rows_of(as_role(role)) if each.task.band == Band.UNSAFE]
        assert (row.task.asset, row.task.line, row.task.place) == (circuit.pk, "EX", "R1")


@pytest.mark.parametrize("seed", [1, 2])
def test_each_unsafe_finding_and_overdue_report_is_named_or_counted_whatever_line_is_chosen(as_role, seed):
    chance = random.Random(seed)
    lines = [make.line(code, regime="FRA") for code in ("A", "B", "C")]
    for line in lines:
        for _ in range(chance.randint(1, 6)):
            judge(make.block(line=line, length_ft=chance.randint(100, 599)))
        for _ in range(chance.randint(1, 9)):
            unreported(line, chance.randint(20, 90))
    overdue = sum(each.has_lapsed for each in open_duties())
    client = as_role("manager")
    for line in (None, lines[0]):
        choose(client, line)
        rows = [*rows_of(client), *rows_of(client, "elsewhere")]
        for band, expected in ((Band.UNSAFE, Finding.objects.count()), (Band.UNREPORTED, overdue)):
            own = [row.task for row in rows if row.task.band == band]
            assert sum(task.count or 1 for task in own if task.line) == expected
    assert {row.task.line for row in rows_of(client)} <= {"A", ""}


def test_a_count_of_the_rest_leads_to_a_list_that_holds_them(as_role):
    for _ in range(6):
        judge(make.block(length_ft=500))
    client = as_role("safety")
    (rest,) = [row.task for row in rows_of(client) if row.task.count and "finding" in row.task.label]
    assert rest.label == "4 more unsafe findings: Too short"
    assert len(client.get(rest.url).context["table"].rows) == 6


def test_a_count_of_every_line_says_so_under_one_line(db):
    cards, line = [Work("Failed tests", 9, "/due/", [])], make.line()
    assert [row.task.label for row in ranked(cards, [line])] == ["Failed tests: 9"]
    with scope.narrowed_to(line):
        assert [row.task.label for row in ranked(cards, [line])] == ["Failed tests: 9, counting every line"]


def test_a_line_with_findings_and_no_hazards_is_in_the_managers_table(as_role):
    judge(make.block(length_ft=500))
    assert [row[:2] for row in as_role("manager").get("/").context["risks"]["rows"]] == [(make.line(), 1)]


def test_a_cards_title_decides_nothing(db):
    def row(title, **given):
        (found,) = ranked([Work(title, 1, "/list/", [Link("It", "/it/", "2020-01-01")], **given)], [])
        return found.task.band, found.task.step.label, found.task.due

    assert row("Things overdue to approve") == (Band.COMING, "Open", None)
    assert row("Things", band=Band.OVERDUE, step="Approve") == (Band.OVERDUE, "Approve", None)
