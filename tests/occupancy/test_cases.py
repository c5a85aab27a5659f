"""Small logs of what happens on a railway. `must` is the event required, and `never` the kinds forbidden."""

import csv
import json
from datetime import datetime
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import call_command

from assets.models import Circuit
from occupancy.live.receiving import receive
from occupancy.models import Event, Logger, Note
from records.history.acts import acting
from tests.assets import make

CASES = Path(__file__).parent / "cases"
ANSWERS = {row["case"]: row for row in csv.DictReader((CASES / "answers.csv").read_text().splitlines())}
WORK = CASES / "test-shunts-work.csv"
STREAMED = sorted(ANSWERS.keys() - {"late-logger"})
QUICK = ("totten-train-ahead", "totten-not-seen-again", "power-blip")
NOTES = {"contact-bounce": "bounce", "test-shunts": "work", "power-blip": "power", "hirail": "vehicle"}


def command(*arguments):
    out = StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=StringIO())
    return out.getvalue()


def calc(case, *options, network=None):
    network = network or CASES / ANSWERS[case]["network"]
    work = ["--work", WORK] if case == "test-shunts" else []
    arguments = [CASES / f"{case}.csv", "--network", network, *work, *options, "--format=json"]
    return json.loads(command("calc", "occupancy", *arguments))


def check(case, events):
    answer = ANSWERS[case]
    wanted = [each.split(":") for each in answer["must"].split("|") if each]
    right = [
        e for e in events if any([e["kind"], e["circuit"], e["confidence"]][: len(w)] == w for w in wanted)
    ]
    assert len(right) == bool(wanted)
    assert [each for each in events if each["confidence"] == "high" and each not in right] == []
    assert [each for each in events if each["kind"] in answer["never"].split()] == []


@pytest.mark.parametrize("case", ANSWERS)
def test_each_case_is_right(case):
    check(case, calc(case))


@pytest.mark.parametrize("case", ANSWERS)
def test_each_case_is_right_with_left_and_right_swapped(case, tmp_path):
    header, rest = (CASES / ANSWERS[case]["network"]).read_text().split("\n", 1)
    (tmp_path / "n.csv").write_text(
        f"{header.replace('left,right', 'right,left')}\n{rest.replace('right', 'left')}"
    )
    check(case, calc(case, network=tmp_path / "n.csv"))


@pytest.mark.parametrize(("case", "kind"), [*NOTES.items(), ("late-logger", "silent")])
def test_one_cause_is_one_note(case, kind):
    assert [each["kind"] for each in calc(case, "--report=notes")] == [kind]
    assert calc(case) == []


def test_a_silent_room_is_named_and_its_passages_are_not_judged():
    assert calc("late-logger", "--report=notes")[0]["subject"] == "R2"
    assert any("Room R2" in each["reason"] for each in calc("late-logger", "--report=unjudged"))
    assert {each["circuit"]: each["passages"] for each in calc("late-logger", "--report=circuits")}["C"] == 1


@pytest.mark.parametrize(("case", "clean"), [("totten-train-ahead", 1), ("close-following", 0)])
def test_what_is_lost_or_ambiguous_is_no_clean_passage(case, clean):
    ranked = {each["circuit"]: each["clean_passages"] for each in calc(case, "--report=circuits")}
    assert (ranked["D"], ranked["A"]) == (clean, 0)


def stored(case):
    with acting(None, "Test"):
        line = make.line()
    command("import", "circuits", CASES / ANSWERS[case]["network"], "--line", line.code)
    if case == "test-shunts":
        command("import", "declared-work", WORK, "--line", line.code)
    assert Circuit.objects.count() >= 5
    return line


def as_rows(events):
    def local(moment):
        return moment and moment.astimezone(make.line().zone).replace(tzinfo=None).isoformat()

    return [
        [e.kind, e.circuit.code, local(e.start), local(e.end), e.confidence, e.reason]
        for e in events.order_by("start")
    ]


@pytest.mark.parametrize("case", ANSWERS)
def test_analyze_gives_what_calc_gives(builtin, case):
    command("analyze", "occupancy", "--line", stored(case).code, CASES / f"{case}.csv")
    assert as_rows(Event.objects) == [list(each.values())[:6] for each in calc(case)]
    assert sorted(Note.objects.values_list("kind", flat=True)) == [
        e["kind"] for e in calc(case, "--report=notes")
    ]


@pytest.mark.parametrize(
    "case", [each if each in QUICK else pytest.param(each, marks=pytest.mark.slow) for each in STREAMED]
)
def test_a_stream_of_single_rows_gives_what_calc_gives(builtin, case):
    line = stored(case)
    with acting(None, "Test"):
        logger = Logger.objects.create(line=line, code="all")
    rows = list(csv.DictReader((CASES / f"{case}.csv").read_text().splitlines()))
    for moment in sorted({row["time"] for row in rows}, key=datetime.fromisoformat):
        receive(None, logger, [row for row in rows if row["time"] == moment])
    assert as_rows(Event.objects) == [list(each.values())[:6] for each in calc(case)]
