import json
from io import StringIO
from uuid import uuid4

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from assets.conditions import condition_of
from assets.models import Line, Specification
from assets.settings import change_setting
from exchange.models import Import
from exchange.withdrawing import withdraw
from hazards.findings import dismiss
from hazards.models import Finding
from records import builtin as supplied
from records import clock
from records.errors import Refused
from records.history.acts import acting, catch_up
from tabular import TableError
from tests.assets import make
from tests.hazards.make import act_on, edit, judge, load, resize, signed
from tests.maintenance.make import finding
from tests.occupancy.conftest import analyze  # noqa: F401
from tests.occupancy.make import rows
from tests.webhooks.conftest import receiver, subscribe, work  # noqa: F401
from tests.work.make import JSON, adjust, alerted, days_ago, fail, later, repair, trouble, wait
from work.briefings import briefings
from work.models import Alert, TroubleReport, WorkOrder
from work.week.my_work import my_work

HEADER = "work_order,asset,title,assignee,due,cause,remedy,external_id\n"


def exported(*options):
    out = StringIO()
    call_command("export", "work-orders", "--line", "EX", *options, stdout=out, stderr=StringIO())
    return out.getvalue()


def test_a_failed_test_opens_an_order_for_the_rooms_crew_due_today(team, circuit):
    fail(team.maintainer, circuit)
    order = WorkOrder.objects.get()
    assert (order.asset_id, order.crew, order.priority) == (circuit.pk, team.crew, "unsafe")
    assert (order.due, order.finding.rule) == (clock.today(circuit.zone), "test_failed")
    fail(team.maintainer, circuit)
    assert WorkOrder.objects.count() == 1


def test_a_restrictive_finding_opens_an_order_and_sends_no_alert(team, analyze):  # noqa: F811
    analyze(rows(E=[(900, 950)], D=[(0, 1)], F=[(2000, 2001)]))
    assert {order.priority for order in WorkOrder.objects.all()} == {"restrictive"}
    assert not Alert.objects.exists()
    assert team.maintainer.notices.filter(key__startswith="work order").count() == 1


def test_a_late_test_and_a_published_line_open_no_order(team, circuits):
    adjust(team.maintainer, circuits["A"], when=days_ago(200))
    assert finding("test_overdue", circuits["A"]) == "open"
    with acting(None):
        block = make.block(line=make.line("PUB", origin=Line.Origin.PUBLISHED), length_ft=100)
    assert judge(block).current_status() == "open"
    assert not WorkOrder.objects.exists()


def test_it_closes_only_with_a_cause_and_a_remedy_and_closes_no_finding(team, circuit, as_role):
    fail(team.maintainer, circuit)
    order, client = WorkOrder.objects.get(), as_role("maintainer")
    for values in ({"cause": "bond"}, {"remedy": "replaced"}, {"cause": "gremlins", "remedy": "replaced"}):
        assert act_on(client, order, "close", **values).status_code == 400
    assert act_on(as_role("engineer"), order, "cancel").status_code == 400
    assert edit(client, order, priority="routine").status_code == 400
    assert act_on(client, order, "close", cause="no-fault-found", remedy="none").json()["status"] == "done"
    assert (finding("test_failed", circuit), str(condition_of(circuit))) == ("open", "unsafe")
    counts = {each["name"]: each["orders"] for each in client.get("/api/v1/causes/").json()["results"]}
    assert (counts["No fault found"], counts["Wear"]) == (1, 0)


def test_a_pass_leaves_the_order_open_until_its_cause_is_recorded(team, circuit):
    make.equip(circuit)
    fail(team.maintainer, circuit)
    with later(minutes=5):
        adjust(team.maintainer, circuit)
        assert (finding("test_failed", circuit), str(condition_of(circuit))) == ("closed", "attention")
        repair(team.maintainer, WorkOrder.objects.get())
        assert str(condition_of(circuit)) == "ok"


def test_only_a_failure_after_the_repair_opens_another_order(team, circuit):
    fail(team.maintainer, circuit)
    with later(hours=1):
        repair(team.maintainer, WorkOrder.objects.get())
    with later(hours=2), acting(team.engineer) as act:
        change_setting(act, circuit, "carrier_hz", "2100", clock.now())
    assert (WorkOrder.objects.count(), Alert.objects.count()) == (1, 1)
    with later(hours=3):
        fail(team.maintainer, circuit)
    assert ([each.status for each in WorkOrder.objects.all()], Alert.objects.count()) == (["open", "done"], 2)


def test_a_pass_that_no_longer_holds_gets_an_order_that_the_retest_cancels(team, circuit):
    fail(team.maintainer, circuit, when=days_ago(3))
    adjust(team.maintainer, circuit, when=days_ago(2))
    repair(team.maintainer, WorkOrder.objects.get())
    with acting(team.engineer) as act:
        change_setting(act, circuit, "power_pct", "30", days_ago(1))
    order = WorkOrder.objects.first()
    assert (order.status, order.origin, Alert.objects.count()) == ("open", "doubt", 1)
    adjust(team.maintainer, circuit)
    assert WorkOrder.objects.first().status == "cancelled"


def test_a_dismissal_cancels_the_order_and_corrects_the_alert(team, circuit):
    fail(team.maintainer, circuit)
    signed(team.safety, dismiss, Finding.objects.get(rule="test_failed"))
    assert (WorkOrder.objects.get().status, Alert.objects.get().status) == ("cancelled", "withdrawn")
    assert "The finding was dismissed" in alerted()["boss"][1]


def test_trouble_is_stored_once_for_a_key_and_joins_the_open_order(team, circuit, as_role):
    client, body = as_role("manager"), {"asset": "D", "symptom": "bobbing", "key": str(uuid4())}
    first, again = (client.post("/api/v1/trouble-reports/report/", body, JSON).json() for _ in range(2))
    assert first == again and TroubleReport.objects.count() == 1
    changed = client.post("/api/v1/trouble-reports/report/", body | {"asset": "E"}, JSON)
    assert changed.status_code == 400
    assert trouble(team.maintainer, circuit).order_id == first["order"]
    summary = client.get(f"/api/v1/assets/{circuit.pk}/open-work/").json()
    assert (summary["condition"], [each["title"] for each in summary["orders"]]) == (
        "attention",
        ["Bobbing on D"],
    )
    assert team.boss.notices.count() == 1


def test_a_report_of_danger_alerts_and_cannot_be_canceled(team, circuit, as_role):
    order = trouble(team.maintainer, circuit, "train-not-detected").order
    assert (str(condition_of(circuit)), set(alerted())) == ("unsafe", {"boss", "maintainer", "safety"})
    assert act_on(as_role("engineer"), order, "cancel").status_code == 400
    with later(minutes=1):
        repair(team.maintainer, order)
    wait(hours=2)
    assert "manager" not in alerted()


def test_no_fault_found_neither_silences_a_report_of_danger_nor_clears_the_circuit(team, circuit):
    make.equip(circuit)
    order = trouble(team.maintainer, circuit, "train-not-detected").order
    with later(minutes=1):
        adjust(team.maintainer, circuit)
    with later(minutes=2):
        trouble(team.boss, circuit, "train-not-detected")
        repair(team.maintainer, order, "no-fault-found", "none")
        assert str(condition_of(circuit)) == "attention"
    wait(hours=2)
    assert "manager" in alerted()
    with later(hours=3):
        adjust(team.maintainer, circuit)
        assert str(condition_of(circuit)) == "ok"


def test_a_failure_stays_in_my_work_after_its_order_is_closed(team, circuit, as_role):
    fail(team.maintainer, circuit)
    assert [bool(task.order) for task in my_work(team.boss)] == [True]
    repair(team.maintainer, WorkOrder.objects.get())
    (task,) = as_role("maintainer").get("/api/v1/my-work/").json()["results"]
    assert (task["title"], task["heading"]) == ("TC-ADJUST of D", "Unsafe: do these first")
    with later(minutes=5):
        adjust(team.maintainer, circuit)
        assert my_work(team.boss) == []


def test_a_failed_test_is_due_today_in_the_api_and_the_export(team, circuit, as_role):
    fail(team.maintainer, circuit)
    call_command("export", "due", "--line", "EX", "--format", "json", stdout=(out := StringIO()))
    for listed in (json.loads(out.getvalue()), as_role("maintainer").get("/api/v1/due/").json()["results"]):
        assert (listed[0]["status"], listed[0]["due"]) == ("failed", str(clock.today(circuit.zone)))


def test_an_alert_and_its_order_name_a_setting_in_words(team):
    with acting(None, "Test"):
        timer = make.asset("timer", "TM-1")
        Specification.objects.create(asset=timer, name="delay_s", value=3)
        make.setting(timer, "delay_s", 9)
    for text in (Alert.objects.get().title, WorkOrder.objects.get().description):
        assert "Delay time is set to 9 s" in text


def test_an_unsafe_order_that_was_entered_leaves_only_by_a_repair(team, circuit, as_role):
    client, body = as_role("engineer"), {"line": "EX", "asset": "D", "title": "Rust", "priority": "unsafe"}
    assert client.post("/api/v1/work-orders/", body, JSON).status_code == 201
    order = WorkOrder.objects.get()
    for change in ({"priority": "routine"}, {"asset": "E"}):
        assert edit(client, order, **change).status_code == 400
    assert act_on(client, order, "cancel").status_code == 400
    assert str(condition_of(circuit)) == "unsafe"


def test_the_third_trouble_in_90_days_is_a_finding_until_the_first_has_aged_out(team, circuit):
    for days in (91, 89, 30):
        repair(
            team.maintainer, trouble(team.maintainer, circuit, seen_at=days_ago(days)).order, "no-fault-found"
        )
    assert finding("repeat_trouble", circuit) is None
    trouble(team.maintainer, circuit)
    found = Finding.objects.get(rule="repeat_trouble")
    assert found.current_status() == "open" and "no fault found: 3" in found.evidence.summary
    with later(days=1, minutes=1):
        catch_up()
        assert finding("repeat_trouble", circuit) == "closed"


@pytest.mark.parametrize(("symptom", "days"), [("train-not-detected", 3), ("bobbing", 30)])
def test_an_order_open_too_long_is_a_finding_with_no_worker(team, circuit, symptom, days):
    order = trouble(team.maintainer, circuit, symptom).order
    wait(days=days, minutes=-1)
    assert finding("order_overdue", circuit) is None
    with later(days=days, minutes=1):
        catch_up()
        assert finding("order_overdue", circuit) == "open"
        order.refresh_from_db()
        repair(team.maintainer, order)
        assert finding("order_overdue", circuit) == "closed"


def test_a_maintenance_system_can_own_the_orders(team, circuit):
    fail(team.maintainer, circuit)
    line, table = (
        circuit.line,
        f"{HEADER}W-1,,,boss,,,,MX-1\nM-7,E,Loose bond,J. Contractor,2030-01-31,,,MX-2\n",
    )
    assert str(load("work-orders", table, line=line)) == "1 added, 1 changed, 0 unchanged"
    assert str(load("work-orders", table, line=line)) == "0 added, 0 changed, 2 unchanged"
    load(
        "work-orders",
        "work_order,external_id,cause,remedy\n,MX-1,failed impedance BOND,replaced\n",
        line=line,
    )
    load("work-orders", "work_order,status\nM-7,Canceled\n", line=line)
    first, second = json.loads(exported("--format", "json"))
    assert (first["status"], first["priority"], first["assignee"]) == ("done", "unsafe", "boss")
    assert (first["finding"], first["asset"]) == (Finding.objects.get(rule="test_failed").code, "D")
    assert (second["status"], second["assignee"]) == ("cancelled", "J. Contractor")
    assert finding("test_failed", circuit) == "open"
    assert str(load("work-orders", exported(), line=line)) == "0 added, 0 changed, 2 unchanged"
    with acting(None):
        other = make.line("OTHER")
        make.circuits("D", "E", line=other)
    load("work-orders", exported(), line=other)
    assert [each.status for each in WorkOrder.objects.filter(line=other)] == ["cancelled", "done"]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("work_order,status\nW-1,done", "only with a cause and a remedy"),
        ("work_order,cause,status\nW-1,wear,done", "only with a cause and a remedy"),
        ("work_order,cause,remedy\nW-1,Gremlins,replaced", "not in the agency's list"),
        ("work_order,status\nW-1,cancelled", "finding is still open"),
        ("work_order,asset\nW-1,E", "cannot be moved"),
        ("work_order,priority\nW-1,planned", "lower priority"),
        ("work_order,title,opened\nN-1,New,2099-01-01", "future"),
        ("work_order,title\n,New", "number or its external id"),
    ],
)
def test_an_import_keeps_the_rules_of_the_site(team, circuit, table, cause):
    fail(team.maintainer, circuit)
    with pytest.raises((Refused, TableError), match=cause):
        load("work-orders", table, line=circuit.line)
    assert [(each.status, each.version) for each in WorkOrder.objects.all()] == [("open", 1)]


def test_an_import_of_orders_can_be_withdrawn(team, circuit):
    load("work-orders", f"{HEADER}M-1,D,Bobbing,,2020-02-01,,,\n", line=circuit.line)
    assert finding("order_overdue", circuit) == "open"
    with acting(None, "Wrong file") as act:
        withdraw(act, Import.objects.get())
    assert not WorkOrder.objects.exists() and finding("order_overdue", circuit) == "closed"


def test_as_of_a_date_an_order_is_as_it_was(team, circuit):
    table = (
        "work_order,asset,title,opened,closed,cause,remedy\nM-1,D,Bobbing,2024-02-01,2024-09-01,wear,replaced"
    )
    load("work-orders", table, line=circuit.line)
    seen = {
        day: [
            (each["status"], each["cause"])
            for each in json.loads(exported("--format", "json", "--as-of", day))
        ]
        for day in ("2024-01-15", "2024-06-01", "2024-10-01")
    }
    assert list(seen.values()) == [[], [("open", None)], [("done", "Wear")]]


def test_webhooks_tell_of_orders_with_their_external_id_and_of_alerts(team, circuit, receiver, subscribe):  # noqa: F811
    subscribe(receiver.url, "work-orders", "alerts")
    fail(team.maintainer, circuit)
    load("work-orders", "work_order,external_id\nW-1,MX-1", line=circuit.line)
    work()
    heard = {(body := json.loads(text))["type"]: body["data"]["records"][0] for _, text in receiver.heard}
    assert heard["work-orders.changed"]["external_id"] == "MX-1"
    assert heard["alerts.added"]["statuses"] == {"status": "unacknowledged"}


def test_findings_from_before_there_were_orders_get_them_with_one_notice_each(team, monkeypatch):
    with monkeypatch.context() as earlier_version:
        earlier_version.setattr("work.following.follow_findings", lambda act, ids: None)
        for code in ("EX", "TWO"):
            with acting(None):
                blocks = [make.block(line=make.line(code), length_ft=100) for _ in range(3)]
            found = [judge(block) for block in blocks]
        resize(blocks[0], 700)
        judge(blocks[0])
        signed(team.safety, dismiss, found[1])
    for _ in range(2):
        supplied.load()
    wait(days=1)
    assert (WorkOrder.objects.count(), Alert.objects.count()) == (4, 2)
    assert {name: len(heard) for name, heard in alerted().items()} == {"safety": 1}


def test_briefings_take_the_same_queries_for_one_asset_as_for_many(team, circuits):
    counts = []
    for names in ("A", "BCD"):
        for name in names:
            fail(team.maintainer, circuits[name])
        with CaptureQueriesContext(connection) as queries:
            briefings([circuits[name] for name in names])
        counts.append(len(queries))
    assert counts[0] == counts[1]
