"""Each kind of bad news weighs less when it goes away, or else no clearance would be left."""

from datetime import date, timedelta
from types import SimpleNamespace as Fake

import pytest

from assets.models import Asset, Bulletin
from compliance.duties import bad_news as duties
from hazards.log import bad_news as log
from hazards.models import Control, Hazard
from hazards.rules import clearances
from records import clock
from tests.assets import make
from tests.wrong_passes.close_calls.bench import LINE
from tests.wrong_passes.close_calls.stand_ins import Rows, aimed_at, days, finding, improvement

pytestmark = pytest.mark.django_db


def weights(standings):
    return {each.subject: each.weight for each in standings}


@pytest.fixture
def hazard(builtin):
    return Hazard.objects.create(line=make.line(), code="H-1", title="A train is lost")


def control(hazard, **fields):
    return Control.objects.create(hazard=hazard, title="Renew the bond", precedence=2, **fields)


@aimed_at("in_use_with_findings")
def test_a_finding_weighs_less_on_an_asset_that_is_out_of_service_or_retired():
    used, clean, out, clean_out, retired = assets = [make.asset("switch") for _ in range(5)]
    for each in (used, out, retired):
        finding(each)
    for each in (out, clean_out):
        make.setting(each, "in_service", "no", "2024-01-01")
    Asset.objects.filter(pk=retired.pk).update(retired=True)
    found = weights(clearances.in_use_with_findings({each.pk for each in assets}))
    assert found == {used: 1, clean: 0, out: 0.5, clean_out: 0, retired: 0}


@aimed_at("work_outstanding _bulletins")
def test_a_bulletin_weighs_its_open_circuits_and_is_read_when_a_fitted_unit_is_edited():
    unit = make.installation(make.circuit()).unit
    make.installation(make.circuit(), maker=None)
    bulletin = Bulletin.objects.create(code="SB-1", title="Cracks", manufacturer=make.manufacturer())
    assert weights(clearances.work_outstanding({bulletin.pk})) == {bulletin: 1}
    assert list(clearances._bulletins({unit.pk})) == []
    unit.manufacturer = make.manufacturer("Other")
    unit.save()
    assert list(clearances._bulletins({unit.pk})) == [bulletin.pk]


@aimed_at("progress_and_risk")
@pytest.mark.parametrize("how", ["retired", "set_aside"])
def test_dropping_the_last_unverified_control_is_an_improvement(hazard, how):
    control(hazard, verified_at=days(-1))
    unverified = control(hazard)
    assert weights(log.progress_and_risk({hazard.pk})) == {hazard: 1}
    Control.objects.filter(pk=unverified.pk).update(**{how: True})
    assert weights(log.progress_and_risk({hazard.pk})) == {hazard: 0}


@aimed_at("late_controls")
def test_a_control_weighs_its_days_late_until_it_is_set_aside(hazard):
    due = clock.today(hazard.zone) - timedelta(4)
    late, aside, undated = control(hazard, due=due), control(hazard, due=due, set_aside=True), control(hazard)
    assert weights(log.late_controls({late.pk, aside.pk, undated.pk})) == {late: 4, aside: 0, undated: 0}


@aimed_at("waiting_clearances")
def test_a_hazard_waits_for_its_own_clearances_and_those_of_its_controls(hazard):
    second, third = (Hazard.objects.create(line=hazard.line, code=code, title=code) for code in "BC")
    own = improvement(hazard, kind=log.HAZARD.name)
    of_control = improvement(control(second), kind=log.LATE_CONTROL.name, part=str(second.pk))
    improvement(third, kind="another", part=str(third.pk))
    expected = {hazard.pk: own.clearance.code, second.pk: of_control.clearance.code}
    assert log.waiting_clearances([hazard.pk, second.pk, third.pk]) == expected
    assert log.waiting_clearances([third.pk]) == {}


@aimed_at("overdue_duties")
def test_a_submission_dated_back_before_a_passed_deadline_is_no_measurement(stub):
    today = clock.today(LINE.zone)

    def sent(status, due_in, after):
        due = today + timedelta(due_in)
        return Fake(status=status, due_on=due, sent_on=due + timedelta(after))

    late, on_the_day, dated_back = sent("late", -9, 3), sent("sent", 0, 0), sent("sent", -5, -1)
    duty = Fake(zone=LINE.zone, done=[late, on_the_day, dated_back])
    stub(duties, calendar=[Fake(duty=duty, status="overdue", days_late=2)], with_submissions=Rows())
    whole, *each = duties.overdue_duties({1})
    assert (whole.weight, whole.measured) == (2, [late, on_the_day])
    assert [standing.weight for standing in each] == [3, 0, 0]


@aimed_at("duties_overdue")
def test_only_an_overdue_duty_counts_against_its_asset(stub):
    def entry(asset, status):
        duty = Fake(asset_id=asset, get_absolute_url=str)
        return Fake(duty=duty, status=status, what="Inspect", due=date(2025, 3, 1))

    entries = [entry(1, "overdue"), entry(2, "pending"), entry(None, "overdue")]
    stub(duties, calendar=entries, with_submissions=Rows(), may_name=True)
    assert [reason.asset for reason in duties.duties_overdue([Asset(pk=1), Asset(pk=2)])] == [1]
