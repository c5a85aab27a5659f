"""A claim is met only where its evidence reaches all that its requirement must cover."""

from types import SimpleNamespace as Fake

import pytest

from analyses.models import ChangePoint
from assets.models import Block
from compliance import cover, coverage
from compliance.models import Requirement
from compliance.tested import Group
from tests.assets import make
from tests.wrong_passes.close_calls.stand_ins import aimed_at


@aimed_at("census")
@pytest.mark.django_db
def test_the_census_counts_what_is_in_use_of_the_kinds_and_lines_asked_for():
    line, timer = make.line().pk, make.asset("timer")
    make.circuit(), make.circuit(line=make.line("OTHER")), make.curve()
    ChangePoint.objects.create(block=make.block(), timer=timer)
    Block.objects.filter(pk=make.block().pk).update(retired=True)
    kinds = {"circuit", "block", "change_point"}
    assert cover.census({line}, kinds) == {(line, kind): 1 for kind in kinds}


@aimed_at("shortfalls")
def test_each_asset_in_service_needs_one_passing_test_or_analysis():
    def short(*groups, analyses=(), **in_use):
        return list(cover.shortfalls(Requirement(covers=list(in_use)), in_use, groups, analyses, ["A", "B"]))

    passed, late = Group("circuit", {"A": "ok", "B": "overdue"}, 2), Group("circuit", {"A": "overdue"}, 1)
    out, timers = Group("circuit", {"A": "out_of_service"}, 1), Group("timer", {"A": "ok"}, 5)
    assert short(passed, circuit=2) == short(passed, out, circuit=3) == short() == []
    assert short(passed, late, timers, circuit=3) == ["No passing test covers 1 of 3 track circuits."]
    assert short(block=1) == ["No passing analysis covers 1 of 1 block."]
    assert short(block=1, analyses=["braking"]) == []
    assert "none is on record as in service" in short(out, circuit=1)[0]


@aimed_at("assess_all")
@pytest.mark.parametrize(
    ("reading", "from_records", "read_then", "used"),
    [
        (True, False, {1}, "shared"),
        (True, False, {1, 2}, "shared"),
        (True, False, {2}, "own"),
        (True, True, {1}, "own"),
        (False, False, {1}, "own"),
    ],
)
def test_the_shared_assessment_serves_only_a_page_that_read_the_same(
    stub, reading, from_records, read_then, used
):
    stub(coverage, load_related=None, is_reading=reading, _as_read=frozenset({1}), _assessed={1: "own"})
    stub(coverage, _assessed_together=(frozenset(read_then), {1: "shared"}))
    assert coverage.assess_all([Fake(pk=1)], from_records) == {1: used}
