from uuid import uuid4

import pytest
from django.utils import timezone

from exchange.models import Import
from exchange.withdrawing import withdraw
from hazards.clearances.deciding import reject
from hazards.models import Occurrence
from hazards.models.clearances import Clearance
from hazards.occurrences.corrections import ask_to_retire, confirm_retirement
from records.history.acts import acting, catch_up
from records.jobs.notices import mail_waiting
from records.models import Notice, User
from records.tasks import tick
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards.make import act_on, confirm_all, judge, load, resize, signed
from tests.maintenance.make import GOOD
from tests.occupancy.conftest import analyze  # noqa: F401
from tests.occupancy.make import train
from tests.records.test_mail import Relay, relay  # noqa: F401
from tests.work.make import JSON, adjust, alerted, days_ago, fail, later, repair, wait
from work import jobs
from work.models import Alert, ChainStep, Telling, WorkOrder
from work.orders.closing import cancel


def counts():
    return {name: len(heard) for name, heard in alerted().items()}


def test_a_failure_entered_offline_alerts_as_soon_as_it_is_sent_and_once(team, circuit, as_role):
    body = GOOD | {
        "shunt_mid": "fail",
        "asset": circuit.pk,
        "procedure": "TC-QUARTERLY",
        "password": PASSWORD,
    }
    body |= {"performed": days_ago(0.5).isoformat(), "key": str(uuid4())}
    for _ in range(2):
        assert as_role("maintainer").post("/api/v1/tests/record/", body, JSON).status_code == 200
    assert counts() == {"boss": 1, "maintainer": 1, "safety": 1}
    assert "Unsafe: Failed test on D (EX)" in alerted()["safety"][0]
    assert "waits for your acknowledgment" in as_role("safety").get("/due/").text
    assert "waits for your acknowledgment" not in as_role("manager").get("/due/").text


def test_it_goes_up_the_chain_until_it_is_acknowledged(team, circuit, as_role):
    fail(team.maintainer, circuit)
    wait(minutes=29)
    assert "engineer" not in alerted()
    wait(minutes=31)
    assert counts() == {"boss": 1, "maintainer": 1, "safety": 2, "engineer": 1}
    assert alerted()["engineer"][0].startswith("Not acknowledged after 30 minutes.")
    alert = Alert.objects.get()
    assert alert.status == "escalated"
    assert act_on(as_role("maintainer"), alert, "acknowledge").status_code == 403
    assert act_on(as_role("maintainer", "stranger"), alert, "acknowledge").status_code == 403
    for client in (as_role("maintainer", "boss"), as_role("safety")):
        assert act_on(client, alert, "acknowledge").json()["acknowledged_by"] == team.boss.pk
    wait(days=1)
    assert "manager" not in alerted()


def test_an_agencys_chain_takes_the_usual_ones_place_and_ends_with_the_managers(team, circuit, as_role):
    client = as_role("safety")
    assert client.post("/api/v1/alert-steps/", {"minutes": 5}, JSON).status_code == 400
    for step in ({"people": [team.engineer.pk]}, {"minutes": 10, "crew": True}):
        assert client.post("/api/v1/alert-steps/", step, JSON).status_code == 201
    fail(team.maintainer, circuit)
    assert set(alerted()) == {"engineer"}
    wait(minutes=69)
    assert set(alerted()) == {"engineer", "boss", "maintainer"}
    wait(minutes=71)
    assert "manager" in alerted()
    assert "After 70 min" in client.get("/alerts/chain/").text


def test_a_chain_whose_people_have_left_still_reaches_somebody(builtin, person):
    gone, maintainer = person("safety"), person("maintainer")
    with acting(None):
        ChainStep.objects.create().people.add(gone)
        User.objects.filter(pk=gone.pk).update(retired=True)
        block = make.block(length_ft=100)
    judge(block)
    assert [each.user for each in Telling.objects.all()] == [maintainer]


def test_with_no_account_at_all_the_first_one_is_told(builtin, person):
    with acting(None):
        block = make.block(length_ft=100)
    judge(block)
    with later(days=1), acting(None):
        person("administrator")
    assert counts() == {"administrator": 1}


def test_a_recheck_or_stale_evidence_that_fails_again_sends_nothing_more(team):
    with acting(None):
        block = make.block(length_ft=100)
    for length in (100, 100, 200, 300):
        resize(block, length)
        judge(block)
    assert (WorkOrder.objects.count(), Alert.objects.count(), counts()) == (1, 1, {"safety": 1})


def test_an_import_that_raises_many_findings_sends_each_person_one_notice(team):
    codes = [f"X-{number}" for number in range(40)]
    with acting(None):
        make.circuits(*codes[:20])
        make.circuits(*codes[20:], location=team.crew.locations.get())
    table = "asset,procedure,performed,result\n" + "".join(
        f"{c},TC-QUARTERLY,2025-01-01,fail\n" for c in codes
    )
    load("tests", table, line=make.line())
    assert (WorkOrder.objects.count(), Alert.objects.count()) == (40, 2)
    assert counts() == {"boss": 1, "maintainer": 1, "safety": 1}
    with acting(None, "Wrong file") as act:
        withdraw(act, Import.objects.get())
    assert counts() == {"boss": 2, "maintainer": 2, "safety": 2}
    assert alerted()["safety"][1].startswith("Correction")
    assert {alert.status for alert in Alert.objects.all()} == {"withdrawn"}


def test_a_pass_by_edit_keeps_escalating_until_confirmed_and_then_sends_a_correction(team):
    with acting(None):
        block = make.block(length_ft=100)
    judge(block)
    resize(block, 700, team.engineer)
    judge(block)
    wait(minutes=31)
    assert "engineer" in alerted()
    confirm_all()
    assert alerted()["engineer"][-1].startswith("Correction")
    signed(team.engineer, cancel, WorkOrder.objects.get())
    assert WorkOrder.objects.get().status == "cancelled"


def test_a_rejected_clearance_reopens_work_that_was_closed(team):
    with acting(None):
        block = make.block(length_ft=100)
    judge(block)
    resize(block, 700, team.engineer)
    judge(block)
    repair(team.engineer, WorkOrder.objects.get(), "design", "redesigned")
    signed(team.safety, reject, Clearance.objects.get())
    assert [each.status for each in WorkOrder.objects.all()] == ["open", "done"]
    assert "Its clearance was rejected" in alerted()["safety"][-1]


def test_a_repair_stops_the_escalation_but_is_no_acknowledgment(team, circuit):
    fail(team.maintainer, circuit)
    with later(minutes=5):
        adjust(team.maintainer, circuit)
    wait(hours=2)
    assert (Alert.objects.get().status, counts()["safety"]) == ("unacknowledged", 1)


def test_a_lost_train_gives_each_person_one_notice_which_asks_for_acknowledgment(team, analyze):  # noqa: F811
    analyze(train(D=[(60, 70), (74, 86)]))
    alert = Alert.objects.get()
    assert team.safety.notices.get().text.endswith(f"Acknowledge alert {alert.code}.")
    wait(minutes=61)
    assert "Loss of shunt on D" in alerted()["manager"][0]


def test_an_accident_and_each_stage_of_its_clock_alert_and_a_correction_follows(team, as_role):
    with acting(None):
        line = make.line("FTA", regime="FTA")
    now = timezone.now().isoformat()
    body = {"line": line.code, "description": "Derailed", "accident": True, "injured": 0, "killed": 0}
    body |= {"occurred_at": now, "discovered_at": now}
    assert as_role("maintainer").post("/api/v1/occurrences/", body, JSON).status_code == 201
    first = Alert.objects.get()
    assert first.title.startswith("Accident or injury on FTA")
    assert {each.user for each in first.tellings.all()} == {team.safety, team.manager}
    act_on(as_role("safety"), first, "acknowledge")
    for minutes, title in ((61, "Due soon"), (62, "Due soon"), (121, "Overdue since")):
        with later(minutes=minutes):
            jobs.alert_on_clocks()
        assert Alert.objects.first().title.startswith(title)
    assert Alert.objects.count() == 3
    assert Notice.objects.filter(user=team.manager, text__contains="Overdue since").count() == 1
    with later(minutes=122):
        signed(team.safety, ask_to_retire, Occurrence.objects.get())
        signed(team.manager, confirm_retirement, Occurrence.objects.get())
    assert "The occurrence was withdrawn" in alerted()["manager"][-1]


class Killed(BaseException):
    """Nothing catches it, as nothing catches the end of a process."""


def die(*arguments, **options):
    raise Killed


@pytest.fixture
def mailed(team, relay):  # noqa: F811
    User.objects.filter(username__in=["safety", "manager"]).update(email="someone@example.org")
    return relay


def test_while_the_relay_is_down_the_alert_waits_and_then_goes_once(team, circuit, mailed, settings):
    fail(team.maintainer, circuit)
    mailed.server.stop()
    mail_waiting()
    mailed.server = Relay(settings.EMAIL_PORT).server
    mailed.server.start()
    for _ in range(2):
        mail_waiting()
    (message,) = mailed.server.handler.messages
    assert "Unsafe: Failed test on D" in message["Subject"]


def test_a_worker_that_dies_in_mid_escalation_neither_loses_nor_doubles_it(team, circuit, monkeypatch):
    fail(team.maintainer, circuit)
    with later(minutes=61):
        with monkeypatch.context() as dying, pytest.raises(Killed):
            dying.setattr("work.alerts.telling.notify", die)
            jobs.escalate_alerts()
        assert not Telling.objects.filter(minutes__gt=0).exists()
        for run in (jobs.escalate_alerts, catch_up, tick):
            run()
    assert counts() == {"boss": 1, "maintainer": 1, "safety": 2, "engineer": 1, "manager": 1}


def test_a_worker_that_dies_as_the_relay_accepts_sends_the_same_message_again(
    team, circuit, mailed, monkeypatch
):
    fail(team.maintainer, circuit)
    with monkeypatch.context() as dying, pytest.raises(Killed):
        dying.setattr("records.jobs.notices.forget_refusal", die)
        mail_waiting()
    mail_waiting()
    assert len({message["Message-ID"] for message in mailed.messages}) == 1
