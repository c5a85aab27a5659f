"""An outage hides nothing on one person's word, and a history that is loaded whole needs no second person."""

import json
from datetime import timedelta
from io import StringIO

import pytest
import time_machine
from django.core.management import CommandError, call_command
from django.utils import timezone

from assets.conditions import condition_of
from assets.models import Asset, Setting
from exchange.exporting import export_file
from exchange.kinds import kind_named
from hazards.clearances.deciding import confirm, reject
from hazards.models import Occurrence
from hazards.models.clearances import Clearance
from occupancy.models import Event
from records import clock
from records.history.acts import acting
from tests.assets import make
from tests.hazards.make import confirm_all, judge, resize, signed
from tests.maintenance.make import adjustment, quarterly

pytestmark = pytest.mark.django_db


def days(count):
    return timezone.now() + timedelta(count)


def exported(kind, **how):
    return json.loads(export_file(kind_named(kind), "json", line=make.line(), **how))


@pytest.fixture
def sound(builtin):
    make.equip(circuit := make.circuit())
    adjustment(circuit, days(-40))
    return circuit


@pytest.fixture
def failed(sound):
    quarterly(sound, days(-10), shunt_mid="fail")
    return sound


def take_out(user, circuit, start, end=None):
    with acting(user, "Out"):
        return Setting.objects.create(asset=circuit, name="in_service", value="no", start=start, end=end)


@pytest.mark.parametrize("start", [-1, 1])
@pytest.mark.parametrize(("decide", "level"), [(confirm, "out_of_service"), (reject, "unsafe")])
def test_an_outage_of_a_failed_circuit_needs_a_second_person_whenever_it_begins(
    failed, person, start, decide, level
):
    take_out(person("engineer"), failed, days(start))
    clearance = Clearance.objects.get(by=person("engineer"))
    with time_machine.travel(days(2)):
        assert "Nobody has confirmed that it is out of service" in condition_of(failed).in_words
    signed(person("safety"), decide, clearance)
    with time_machine.travel(days(2)):
        assert condition_of(failed).level == level


def test_prolonging_an_outage_needs_one_too(failed, person):
    outage = take_out(person("engineer"), failed, days(-1), days(1))
    signed(person("safety"), confirm, Clearance.objects.get())
    with acting(person("engineer"), "Longer"):
        Setting.objects.filter(pk=outage.pk).update(end=None)
    assert [row["status"] for row in exported("clearances")] == ["confirmed", "waiting"]


def test_a_planned_outage_of_a_sound_circuit_needs_none(sound, person):
    take_out(person("engineer"), sound, days(200), days(300))
    assert not Clearance.objects.exists()


@pytest.mark.parametrize(("lost", "level"), [(-6, "out_of_service"), (-2, "unsafe")])
def test_trains_in_the_log_contradict_an_outage(sound, lost, level):
    take_out(None, sound, days(-5))
    quarterly(sound, days(-3), shunt_mid="fail")
    facts = {"kind": "los", "confidence": "high", "start": days(lost)}
    Event.objects.create(line=sound.line, circuit=sound, **facts)
    assert condition_of(sound).level == level


def test_a_failure_or_a_late_test_is_told_once(builtin):
    make.equip(circuit := make.circuit())
    adjustment(circuit, days(-300))
    assert [each.text.split(" (")[0] for each in condition_of(circuit).reasons] == ["Overdue test"]
    quarterly(circuit, days(-10), shunt_mid="fail")
    told = [each.text for each in condition_of(circuit).reasons if each.text.startswith(("Failed", "TC-"))]
    assert [text.split(" (")[0] for text in told] == ["Failed test"]


def test_an_overdue_retest_is_told_once(sound):
    with acting(None, "Raised"):
        make.setting(sound, "power_pct", 60, days(-20))
    assert condition_of(sound).in_words.count("must be repeated") == 1


@pytest.mark.parametrize(("volts", "level"), [("4.0", "ok"), ("9.0", "attention")])
def test_an_unfinished_adjustment_that_moved_a_level_calls_for_another(sound, volts, level):
    adjustment(sound, days(-5), receiver_v="4.0")
    adjustment(sound, days(-3), receiver_v=volts, shunt_mid="")
    assert condition_of(sound).level == level
    adjustment(sound, days(-1), receiver_v=volts)
    confirm_all()
    assert condition_of(sound).level == "ok"


def test_a_failure_in_service_stands_until_a_test_passes(sound):
    when = dict.fromkeys(["occurred_at", "discovered_at"], days(-5))
    Occurrence.objects.create(line=sound.line, asset=sound, description="Lost", signal_failure=True, **when)
    quarterly(sound, days(-3), shunt_mid="")
    assert "has passed no test since" in condition_of(sound).in_words
    quarterly(sound, days(-1))
    assert "has passed no test since" not in condition_of(sound).in_words
    with clock.as_of(days(-2)):
        assert "has passed no test since" in condition_of(sound).in_words


def test_a_clearance_that_no_longer_matters_says_so(as_role):
    def shown(**how):
        return [(row["status"], row["overtaken"]) for row in exported("clearances", **how)]

    judge(block := make.block(length_ft=500))
    resize(block, 700)
    judge(block)
    with time_machine.travel(days(3)):
        resize(block, 500)
        judge(block)
        assert shown() == [("waiting", True)]
        assert shown(as_of=days(-2).date()) == [("waiting", False)]
    client = as_role("safety")
    for status, count in (("waiting", 0), ("overtaken", 1)):
        listed = client.get(f"/api/v1/clearances/?status={status}").json()["results"]
        assert [row["status"] for row in listed] == [status] * count
    assert "/confirm/" not in client.get(Clearance.objects.get().get_absolute_url()).text


def test_the_due_list_does_not_call_an_unsafe_circuit_ok(sound, as_role):
    judge(make.block(train=sound.code, length_ft=500))
    page = as_role("maintainer").get("/due/").text
    assert f'{sound}</a> <span class="status bad">Unsafe</span>' in page


def test_a_long_import_does_not_bury_its_clearing_row_from_the_reviewer(failed, person, as_role):
    with acting(person("engineer"), "Tidied"):
        for number in range(10):
            make.setting(make.circuit(f"X{number}"), "gain", "low")
        make.setting(failed, "in_service", "no", days(-1))
    assert f"In service of {failed}" in as_role("safety").get("/review/").text


def test_the_reviewer_sees_readings_in_the_procedures_words(failed, as_role):
    adjustment(failed, days(-2))
    page = as_role("safety").get("/review/").text
    assert "Receiver level:</span> 4 V" in page and "receiver_v" not in page


@pytest.fixture
def history(builtin, tmp_path):
    """A failure that the next file clears, and a late test that the last file's outage excuses."""
    head = "asset,procedure,performed,tester,power_pct,receiver_v,shunt_tx,shunt_mid,shunt_rx\n"
    test = "{},TC-ADJUST,{:%Y-%m-%d},M-1,30,4.0,pass,{},pass\n".format
    files = [
        ("circuits", "circuit,location,track,length_ft\nA,Room,1,600\nB,Room,2,600\n"),
        ("tests", head + test("A", days(-60), "fail") + test("B", days(-300), "pass")),
        ("tests", head + test("A", days(-58), "pass") + test("B", days(-5), "pass")),
        (
            "settings",
            f"asset,setting,value,from,to\nB,in_service,no,{days(-280):%Y-%m-%d},{days(-7):%Y-%m-%d}\n",
        ),
    ]
    for number, (_, text) in enumerate(files):
        (tmp_path / f"{number}.csv").write_text(text)
    return [f"{kind}={tmp_path}/{number}.csv" for number, (kind, _) in enumerate(files)]


def load(*files):
    call_command("load", *files, f"--line={make.line().code}", stdout=StringIO(), stderr=StringIO())


def test_a_history_in_several_files_leaves_no_clearance(history):
    load(*history)
    assert [row["status"] for row in exported("due")] == ["ok", "ok"]
    assert not Clearance.objects.exists()


def test_a_load_does_not_take_away_bad_news_that_was_on_record(history):
    load(*history[:2])
    load(*history[2:])
    assert [row["condition"] for row in exported("conditions")] == ["attention", "attention"]
    assert [row["status"] for row in exported("clearances")] == ["waiting"]


def test_one_bad_file_refuses_the_whole_load(history, tmp_path):
    (tmp_path / "3.csv").write_text("asset,setting,value\nC,in_service,no\n")
    with pytest.raises(CommandError, match=r"3\.csv, row 2"):
        load(*history)
    assert not Asset.objects.exists()
