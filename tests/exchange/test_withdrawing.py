from io import StringIO

import pytest
from django.core.management import call_command

from assets.models import Circuit, Location
from exchange.models import Import
from exchange.withdrawing import withdraw
from records.errors import Forbidden, Refused
from records.history.acts import acting
from tests.maintenance.make import quarterly

HEAD = "asset,procedure,performed,power_pct,receiver_v,shunt_tx,shunt_mid,shunt_rx\n"
ADJUSTED = HEAD + "K1-10,TC-ADJUST,2025-11-02,30,4,pass,pass,pass\n"


def undo(report, user=None):
    with acting(user, "The wrong file") as act:
        withdraw(act, Import.objects.get(pk=report.record.pk))


def register(fx):
    return [
        fx.rows("circuits", "circuit", "location", "length_ft", "left", "right"),
        fx.rows("settings", "asset", "value", "from", "to"),
        fx.rows("installations", "circuit", "serial", "installed", "removed"),
        fx.rows("hazards", "hazard", "title", "assets"),
    ]


def test_imports_withdrawn_in_turn_leave_the_records_as_they_were_with_their_history(fx):
    imports = [
        ("circuits", "circuit,location,length_ft,left,power\nK1-10,Oak,900,Z,30\nZ,Oak,100,,40\nK1-20,,,,\n"),
        ("settings", "asset,setting,value\nK1-10,power_pct,60\n"),
        ("installations", "circuit,slot,maker,serial\nZ,tx_bond,Acme,1\n"),
        ("installations", "circuit,slot,maker,serial\nZ,tx_bond,Acme,2\n"),
        ("hazards", "hazard,title,assets\nH-1,One,K1-10\n"),
        ("hazards", "hazard,title,assets\nH-1,Two,K1-20\n"),
    ]
    steps = [(register(fx), fx.load(kind, table)) for kind, table in imports]
    for before, report in reversed(steps):
        assert register(fx) != before
        undo(report)
        assert register(fx) == before
    assert Circuit.everything.get(code="Z").retired and Location.everything.get(code="Oak").retired
    with pytest.raises(Refused, match="already been withdrawn"):
        undo(steps[0][1])


@pytest.mark.parametrize(
    ("kind", "table", "cause"),
    [
        ("circuits", "circuit,track\nZ,2\n", "Z has been changed since"),
        ("settings", "asset,setting,value\nZ,mode,1\n", "the setting Mode of Z"),
        ("hazards", "hazard,title,assets\nH-1,One,Z\n", "the link between H-1"),
    ],
)
def test_an_import_stays_while_later_work_rests_on_it(fx, kind, table, cause):
    first = fx.load("circuits", "circuit,track\nZ,1\n")
    fx.load(kind, table)
    with pytest.raises(Refused, match=cause):
        undo(first)


def test_a_baseline_stays_while_a_later_test_is_judged_against_it(builtin, fx):
    report = fx.load("tests", ADJUSTED)
    quarterly(Circuit.objects.get(code="K1-10"), "2025-12-01")
    with pytest.raises(Refused, match="TC-QUARTERLY of K1-10"):
        undo(report)


def test_withdrawing_a_failed_test_waits_for_a_second_person(builtin, fx):
    report = fx.load("tests", ADJUSTED.replace("pass,pass,pass", "pass,fail,pass"))
    assert fx.rows("clearances", "status") == []
    undo(report)
    assert fx.rows("tests", "asset") == []
    assert fx.rows("clearances", "status") == ["waiting"]
    assert fx.rows("conditions", "condition", asset="K1-10") in (["unsafe"], ["attention"])


def test_a_mended_test_that_is_withdrawn_can_be_mended_again(builtin, fx):
    fx.load("tests", ADJUSTED)
    undo(fx.load("tests", ADJUSTED.replace(",4,", ",4.4,")))
    assert fx.rows("tests", "receiver_v") == [4]
    fx.load("tests", ADJUSTED.replace(",4,", ",4.1,"))
    assert fx.rows("tests", "receiver_v") == [4.1]


def test_only_those_who_may_import_a_kind_may_withdraw_it(fx, person):
    with pytest.raises(Forbidden):
        undo(fx.load("circuits", "circuit\nZ\n"), person("maintainer"))


def test_the_command_lists_and_withdraws(fx):
    number, out = fx.load("circuits", "circuit\nZ\n").record.pk, StringIO()
    call_command("withdraw", stdout=out)
    assert "setup-circuits.csv" in out.getvalue()
    call_command("withdraw", str(number), "--why=The wrong file", stdout=out)
    assert not Circuit.objects.filter(code="Z").exists()


def test_the_api_withdraws(fx, as_role):
    number = fx.load("circuits", "circuit\nZ\n").record.pk
    body = {"why": "The wrong file", "version": 1}
    answer = as_role("engineer").post(f"/api/v1/imported-files/{number}/withdraw/", body, "application/json")
    assert answer.status_code == 200
    assert not Circuit.objects.filter(code="Z").exists()
