"""What is remembered between requests ends when the clock changes it, and reaches the same assets."""

from dataclasses import replace
from datetime import timedelta

import pytest
import time_machine

from analyses.models import DesignRate
from analyses.rules import RULES
from assets.conditions import conditions_of
from hazards.occurrences import deadlines
from tests.assets import make
from tests.wrong_passes.close_calls.bench import at
from tests.wrong_passes.close_calls.stand_ins import aimed_at, finding
from tests.wrong_passes.close_calls.test_clocks import DUE, EARLY, duty


@aimed_at("next_tick")
@pytest.mark.parametrize(
    ("left", "holds"),
    [
        (timedelta(hours=30, minutes=20), timedelta(minutes=20)),
        (timedelta(hours=2, minutes=20, seconds=15), timedelta(seconds=15)),
    ],
)
def test_a_countdown_holds_until_its_next_hour_or_minute(left, holds):
    with time_machine.travel(at(DUE) - left, tick=False):
        assert duty(EARLY).next_tick == at(DUE) - left + holds
    assert replace(duty(EARLY), due=None).next_tick is None


@aimed_at("all_open_duties")
def test_the_open_duties_change_when_one_falls_due(stub):
    mocks = stub(deadlines, open_duties=[duty(EARLY), replace(duty(EARLY), due=None)], changes_at=None)
    deadlines.all_open_duties()
    mocks.changes_at.assert_called_once_with(at(DUE))


@aimed_at("most_urgent_first")
def test_the_most_urgent_are_of_the_occurrences_asked_about(stub):
    first, second = duty(EARLY), duty(EARLY)
    first.occurrence.pk, second.occurrence.pk = 1, 2
    stub(deadlines, all_open_duties=[first, second, first], open_duties=lambda _: [second])
    assert (deadlines.most_urgent_first(), deadlines.most_urgent_first([2])) == ([1, 2], [2])


@aimed_at("findings_of_fleets _records_of_fleets")
@pytest.mark.django_db
def test_a_failed_design_rate_reaches_its_own_fleet_and_cars():
    car, other = make.car(fleet=make.fleet()), make.car(fleet=make.fleet())
    for fleet in (other.fleet, car.fleet):
        rate = DesignRate.objects.create(fleet=fleet, rate_mphps=2.7)
    finding(rate, rule=RULES["brake-tests"].name)

    def unsafe(*assets):
        return [each.level == "unsafe" for each in conditions_of(assets).values()]

    assert unsafe(car.fleet, car, other.fleet, other) == [True, True, False, False]
    assert (unsafe(car), unsafe(car.fleet), unsafe(other)) == ([True], [True], [False])
