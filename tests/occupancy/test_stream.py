from datetime import timedelta

import pytest
from django.utils import timezone

from assets.conditions import condition_of
from assets.models import Circuit
from hazards.models import with_status
from hazards.models.clearances import Clearance
from occupancy import jobs
from occupancy.live import judging, receiving
from occupancy.models import Event, Feed, LiveRow, Log, Logger, Traffic
from records.history.acts import acting
from records.models import Notice
from tests.assets import make
from tests.occupancy.make import START, rows, train
from tests.occupancy.test_never_seen_again import (
    as_the_one_ahead_moves_on,
    behind_one_at_the_edge,
    without_power,
)
from work.models import Alert

URL = "/api/v1/occupancy-stream/"
VANISHING = train(route="ABCD")


def stamp(seconds):
    return (START + timedelta(seconds=seconds)).isoformat()


def as_json(log):
    return [{"time": stamp(at), "circuit": name, "state": ("vacant", "occupied")[on]} for at, name, on in log]


@pytest.fixture
def send(circuits, as_role, person):
    with acting(None, "Test"):
        for code in ("west", "east"):
            Logger.objects.create(line=make.line(), code=code)
    client = as_role("maintainer")

    def post(log=(), through=None, logger="west", status=200, **more):
        batch = {"line": "EX", "logger": logger, "rows": as_json(log), **more}
        answer = client.post(
            URL, batch | ({"through": stamp(through)} if through else {}), "application/json"
        )
        assert answer.status_code == status, answer.text
        return answer.json()

    post.client = client
    return post


def findings():
    found = with_status().filter(rule__in=["los", "nrb", "arb", "logger_silent"])
    return {(each.rule, each.subject): each.status for each in found}


def told():
    return list(
        Notice.objects.filter(key__contains="occupancy").order_by("pk").values_list("text", flat=True)
    )


def test_a_lost_train_is_a_finding_and_a_notice_before_the_request_ends(send, circuits):
    assert send(VANISHING, through=88)["events"] == []
    (event,) = send(through=90)["events"]
    assert (event["kind"], event["circuit"], event["confidence"], event["end"]) == ("los", "D", "high", None)
    assert with_status().get(rule="los").evidence.severity == "unsafe"
    assert [each[:8] for each in told()] == ["LOS on D"]
    assert condition_of(circuits["D"]).level == "unsafe"
    assert "was not seen again" in condition_of(circuits["E"]).in_words


def test_later_rows_move_the_blame_and_send_a_correction(send):
    log = train(-600) + train(E=[])
    send([row for row in log if row[0] < 95], through=95)
    assert findings() == {("los", "D"): "open"}
    send([row for row in log if row[0] > 95])
    assert findings() == {("los", "D"): "closed", ("nrb", "E"): "open"}
    assert sorted(each[:20] for each in told()) == [
        "Correction: LOS on D",
        "LOS on D (EX) at 202",
        "NRB on E (EX) at 202",
    ]
    assert not Clearance.objects.exists()


def test_a_trace_is_written_with_its_event_and_again_only_when_it_is_whole(send):
    log = train(-600) + train(D=[(60, 70), (75, 86)])
    (event,) = send([row for row in log if row[0] < 90], through=90)["events"]
    assert send([row for row in log if 90 < row[0] < 130], through=130)["events"] == []
    assert Event.objects.get().trace["to_s"] == 20
    send([row for row in log if row[0] > 130], through=150)
    send(through=200)
    assert Event.objects.get(pk=event["id"]).trace["to_s"] == 95


def test_a_batch_sent_again_changes_nothing(send):
    log = train(D=[(60, 70), (75, 86)])
    assert send(log)["stored"] == len(log)
    again = send(log + rows(Z9=[(0, 5)]))
    assert (again["stored"], again["unknown"], again["events"], Event.objects.count()) == (0, ["Z9"], [], 1)


def test_a_logger_that_lags_is_waited_for_and_one_that_has_reported_is_believed(send):
    def own(log, names):
        return [row for row in log if row[1] in names]

    send(own(train(-600), "EFG"), through=-300, logger="east")
    send(own(train(-600) + train() + train(300, route="ABCD"), "ABCD"), through=500)
    assert findings() == {}
    send(own(train(), "EFG"), through=200, logger="east")
    assert findings() == {}
    send(through=500, logger="east")
    assert [(str(each.circuit), each.start) for each in Event.objects.all()] == [("D", make.at(stamp(386)))]


def test_what_a_logger_did_not_record_is_not_judged(send):
    log = train(-600) + train()
    send([row for row in log if row[0] < 50], through=50)
    send([row for row in log if row[0] > 110], through=400, since=stamp(110))
    assert not Event.objects.exists()
    assert len(Feed.objects.get().stretches) == 2


def test_rows_survive_a_failure_while_judging_and_are_judged_later(send, monkeypatch):
    def killed(line, whole):
        raise KeyboardInterrupt

    monkeypatch.setattr(receiving, "judge_new_rows", killed)
    with pytest.raises(KeyboardInterrupt):
        receiving.receive(None, Logger.objects.get(code="west"), as_json(VANISHING), stamp(100))
    assert (LiveRow.objects.count(), findings()) == (len(VANISHING), {})
    jobs.tend_streams()
    assert findings() == {("los", "D"): "open"}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"time": "01/05/2026 08:00"}, "Row 2, time"),
        ({"time": "2026-01-05"}, "a date and a time"),
        ({"time": "2099-01-05T08:00"}, "in the future"),
        ({"time": "2025-11-02T01:30"}, "offset from UTC"),
        ({"state": "1"}, 'Row 2, state, value "1"'),
    ],
)
def test_a_bad_row_refuses_its_batch(send, change, cause):
    good, bad = as_json(train()[:2])
    assert cause in send(rows=[good, bad | change], status=400)["detail"]
    assert not LiveRow.objects.exists() and not Feed.objects.exists()


def test_no_row_is_left_out_in_silence_for_lack_of_the_loggers_suffix(send):
    with acting(None, "Test"):
        Logger.objects.update(suffix="TR")
    assert 'Send "ATR"' in send(train(), status=400)["detail"]
    assert not Feed.objects.exists()
    receipt = send(rows(ATR=[(0, 20)], AHR=[(0, 20)]))
    assert (receipt["stored"], receipt["unknown"]) == (2, ["AHR"])


def test_the_circuit_that_a_doubtful_lost_train_may_be_in_is_not_ok(send):
    send(as_the_one_ahead_moves_on() + rows(A=[(300, None)]), through=400)
    event = Event.objects.get(kind="los")
    assert (event.confidence, event.suspects) == ("low", ["C"])
    assert "was not seen again" in condition_of(Circuit.objects.get(code="C")).in_words


def test_an_alert_is_titled_by_the_train_that_was_not_seen_again(send):
    send(train(-600, B=[(20, 30), (34, 46)]) + VANISHING, through=100)
    assert findings() == {("los", "B"): "open", ("los", "D"): "open"}
    assert Alert.objects.get().title.startswith("Unsafe: Loss of shunt on D ")


def test_a_silent_logger_is_a_finding_with_no_worker_until_it_reports_again(send, circuits):
    send(train())
    Feed.objects.update(silent_at=timezone.now())
    state = send.client.get("/api/v1/live/?line=EX").json()
    assert (state["loggers"][0]["status"], {each["state"] for each in state["circuits"]}) == (
        "silent",
        {"unknown"},
    )
    assert findings() == {("logger_silent", "west"): "open"}
    assert "west, is silent" in condition_of(circuits["D"]).in_words and "Logger west" in told()[0]
    send(train())
    assert findings() == {("logger_silent", "west"): "open"}
    send(through=900)
    assert (findings(), Clearance.objects.count()) == ({("logger_silent", "west"): "closed"}, 0)


def test_a_stream_is_sealed_into_a_log_whose_day_agrees_with_it(
    send, circuits, django_capture_on_commit_callbacks
):
    log = [
        row for n in range(20) for row in train(200 * n, **({"D": [(60, 70), (75, 86)]} if n == 3 else {}))
    ]
    send(log + train(4200, route="ABCD"), through=4400)
    before = list(Event.objects.values_list("pk", "start", "end", "confidence"))
    with django_capture_on_commit_callbacks(execute=True):
        jobs.tend_streams()
    assert (Log.objects.get().rows, LiveRow.objects.filter(sealed=False).count()) == (len(log) + 8, 0)
    assert list(Event.objects.values_list("pk", "start", "end", "confidence")) == before
    assert (len(before), Traffic.objects.get(circuit=circuits["D"]).passages) == (2, 19)


def test_a_batch_reads_no_more_rows_late_in_the_day(send, monkeypatch):
    sizes = []

    class Counted(judging.Timeline):
        def __init__(self, rows, *rest):
            sizes.append(len(rows))
            super().__init__(rows, *rest)

    monkeypatch.setattr(judging, "Timeline", Counted)
    for first, last in ((0, 30), (31, 200)):
        send([row for n in range(first, last) for row in train(200 * n)], through=200 * last - 1)
        send(train(200 * last))
    assert sizes[1] == sizes[3] < 100


def test_the_live_page_and_the_replay_in_a_browser(transactional_db, send, visit, tmp_path):
    send(train(-600) + train(route="ABCD") + rows(A=[(95, None)]), through=100)
    page = visit("engineer")
    page.goto(make.line().get_absolute_url())
    page.get_by_text("1 of 7 circuits show occupied").wait_for()
    page.goto("/live/")
    assert "has not been seen again" in page.inner_text("#live")
    send(rows(B=[(115, None)]), through=120)
    page.get_by_text("2 of 7 circuits show occupied").wait_for()
    page.get_by_role("link", name="LOS on D").click()
    shown = page.locator("[data-frame]:visible")
    assert "08:01:26.0" in shown.inner_text() and "Train lost" in shown.inner_html()
    page.get_by_role("button", name="Back").click()
    assert "Occupied: D" in shown.inner_text() and "Train lost" not in shown.inner_html()
    page.set_viewport_size({"width": 390, "height": 800})
    page.reload()
    assert 0 < page.locator("[data-at-fault] rect[stroke-dasharray]").bounding_box()["x"] < 390


LOST_FOR_GOOD = {
    "as the train ahead moves on": (as_the_one_ahead_moves_on(), ("D", "low")),
    "in a loss of power": (train(route="ABC") + without_power(D=[(60, 300)]), ("D", "high")),
    "behind a train at the edge": (behind_one_at_the_edge(), ("F", "low")),
}


@pytest.mark.parametrize(("log", "lost"), LOST_FOR_GOOD.values(), ids=LOST_FOR_GOOD)
def test_a_hidden_loss_is_found_from_the_last_few_minutes(send, log, lost):
    with acting(None, "Test"):
        for circuit in Circuit.objects.all():
            circuit.length_ft = 900
            circuit.save()
    send(train(-600) + train(-300))
    for start in range(0, 700, 100):
        send(sorted(row for row in log if start <= row[0] < start + 100), through=start + 99)
    open_losses = Event.objects.filter(kind="los", end=None)
    assert list(open_losses.values_list("circuit__code", "confidence")) == [lost]
