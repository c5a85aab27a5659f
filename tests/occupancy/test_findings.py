import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError

from hazards.models import with_status
from occupancy import policies, rates, review
from occupancy.models import Event, Log, LogDay, Policy, Traffic
from records.errors import Forbidden, Refused
from records.files import blobs
from records.history.acts import acting
from records.models import Change, Notice
from tests.assets import make
from tests.maintenance.make import adjustment, quarterly
from tests.occupancy.make import rows, text, train

LOST = train(D=[(60, 70), (75, 86)])


def trains(count):
    return [row for n in range(count) for row in train(200 * n)]


def statuses():
    found = with_status().filter(rule__in=["los", "nrb", "arb"])
    return {(each.rule, each.subject): each.status for each in found}


def los():
    return statuses()["los", "D"]


@pytest.fixture
def closed(analyze, circuits):
    analyze(LOST)
    adjustment(circuits["D"], "2026-01-06 07:00")
    analyze(trains(100), "2026-01-06 08:00")
    assert los() == "closed"


def test_events_make_one_finding_for_each_circuit_and_kind_and_tell_people_once(analyze, person):
    engineer, _ = person("engineer"), person("auditor")
    events = analyze(LOST + train(300, D=[(60, 69), (73, 86)]) + train(600, C=[]) + rows(E=[(900, 950)]))
    assert [(e["kind"], e["circuit"]) for e in events] == [
        ("los", "D"),
        ("los", "D"),
        ("nrb", "C"),
        ("arb", "E"),
    ]
    assert events[0]["start"] == "2026-01-05T08:01:10-06:00"
    assert statuses() == {("los", "D"): "open", ("nrb", "C"): "open", ("arb", "E"): "open"}
    told = Notice.objects.filter(key__startswith="occupancy")
    assert sorted((each.user, each.text[:8]) for each in told) == [
        (engineer, "LOS on D"),
        (engineer, "NRB on C"),
    ]


def test_repeated_and_overlapping_files_count_nothing_twice(analyze, circuits):
    log = sorted(LOST + train(300) + train(600))
    analyze(log)
    changes = Change.objects.count()
    analyze(log)
    analyze()
    assert Change.objects.count() == changes
    analyze(log[5:30])
    assert (Log.objects.count(), Event.objects.count()) == (2, 1)
    assert Traffic.objects.get(circuit=circuits["D"]).passages == 2


@pytest.mark.parametrize("order", [1, -1])
def test_a_fault_across_a_file_boundary_and_midnight_is_found(analyze, order):
    for half in [[row for row in LOST if row[0] < 72], [row for row in LOST if row[0] > 72]][::order]:
        analyze(half, "2026-01-05 23:58:48")
    (event,) = Event.objects.all()
    assert (str(event), event.confidence, (event.end - event.start).seconds) == (
        "LOS on D at 2026-01-05 23:59:58",
        "high",
        5,
    )


def test_a_circuit_stuck_for_days_is_one_event_which_ends_when_it_clears(analyze):
    analyze(train(D=[(60, None)]) + train(400, D=[]))
    analyze(train(D=[]), "2026-01-12 08:00")
    assert [(each.kind, each.end) for each in Event.objects.all()] == [("arb", None)]
    analyze(rows(D=[(None, -500)]) + trains(100), "2026-01-19 08:00")
    assert [each.end for each in Event.objects.all()] == [make.at("2026-01-19 07:51:40")]
    assert statuses() == {("arb", "D"): "closed"}


def test_closing_takes_an_adjustment_after_the_last_event_and_the_passages_after_that(analyze, circuits):
    adjustment(circuits["D"], "2026-01-05 07:00")
    analyze(LOST)
    analyze(trains(100), "2026-01-06 08:00")
    quarterly(circuits["D"], "2026-01-06 06:00")
    adjustment(circuits["D"], "2026-01-06 07:00", shunt_mid="fail")
    assert los() == "open"
    adjustment(circuits["D"], "2026-01-07 07:00")
    assert los() == "open"
    analyze(trains(99), "2026-01-07 08:00")
    analyze(train(route="AB") + rows(A=[(9000, 9030)]), "2026-01-08 08:00")
    assert los() == "open"
    assert "99 of the 100" in with_status().get(rule="los", subject="D").evidence.summary
    analyze(trains(1), "2026-01-09 08:00")
    assert los() == "closed"


def test_an_adjustment_entered_late_closes_it_and_one_with_no_time_counts_from_the_next_day(
    analyze, circuits
):
    analyze(LOST)
    analyze(trains(100), "2026-01-07 08:00")
    adjustment(circuits["D"], "2026-01-07")
    assert los() == "open"
    adjustment(circuits["D"], "2026-01-06")
    assert los() == "closed"


def test_a_new_event_reopens_it_but_an_old_one_or_a_routine_adjustment_does_not(closed, analyze, circuits):
    analyze(LOST, "2026-01-02 08:00")
    adjustment(circuits["D"], "2026-02-01 07:00")
    assert los() == "closed"
    analyze(LOST, "2026-02-02 08:00")
    assert los() == "open"


def test_raising_the_power_reopens_it(closed, circuits):
    with acting(None, "Test"):
        make.setting(circuits["D"], "power_pct", 55, "2026-01-20")
    assert los() == "open"


def test_a_doubtful_event_holds_it_open_until_it_is_reviewed(closed, analyze, person):
    analyze(train() + train(600, route="ABCD", overlap=1) + train(1200), "2026-01-09 08:00")
    assert los() == "open"
    with acting(person("safety"), "A hi-rail truck left the track", signed=True) as act:
        review.dismiss_event(act, Event.objects.get(confidence="low"))
    assert los() == "closed"


def test_withdrawing_the_log_of_its_passages_reopens_it(closed, person, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        with acting(person("safety"), "Another line's file", signed=True) as act:
            review.withdraw_log(act, Log.objects.first())
        assert los() == "open"
    assert (los(), LogDay.objects.count()) == ("open", 1)


def test_a_policy_counts_only_once_someone_else_approves_it(closed, person, circuits):
    with acting(person("safety")):
        policy = Policy.objects.create(line=circuits["D"].line, clean_passages=101)
    with pytest.raises(Forbidden), acting(person("safety"), "Mine", signed=True) as act:
        policies.approve(act, policy)
    assert los() == "closed"
    with acting(person("safety", "second"), "Agreed", signed=True) as act:
        policies.approve(act, policy)
    assert los() == "open"


def test_a_cause_confirms_an_event_of_low_confidence_and_outlasts_analysis(analyze, person):
    analyze(train(A=[(0, 8), (10.5, 26)]))
    assert statuses() == {}
    with acting(person("engineer")) as act:
        review.give_cause(act, Event.objects.get(), "corrugation")
    analyze()
    assert (statuses(), Event.objects.get().cause) == ({("los", "A"): "open"}, "corrugation")


def test_dismissal_needs_a_signature_and_covers_no_later_event(analyze, person):
    analyze(LOST)
    with pytest.raises(Refused), acting(person("safety"), "Unsigned") as act:
        review.dismiss_event(act, Event.objects.get())
    with acting(person("safety"), "A test shunt", signed=True) as act:
        review.dismiss_event(act, Event.objects.get())
    analyze(trains(3), "2026-01-06 08:00")
    assert los() == "dismissed"
    analyze(LOST, "2026-01-07 08:00")
    assert los() == "open"


def test_rates_follow_the_power_level(analyze, circuits):
    with acting(None, "Test"):
        make.setting(circuits["D"], "power_pct", 30, None, "2026-01-05 12:00")
        make.setting(circuits["D"], "power_pct", 55, "2026-01-05 12:00", "2026-02-01")
    analyze(trains(5))
    analyze(trains(3) + [(at + 900, *rest) for at, *rest in LOST], "2026-01-05 13:00")
    shown = [(each.power_pct, each.passages, each.faults_per_1000) for each in rates.periods(circuits["D"])]
    assert shown == [("30", 5, 0), ("55", 3, 250), (None, 0, None)]


def test_a_refused_log_leaves_nothing(analyze):
    with pytest.raises(CommandError, match="row 2"):
        analyze(text(LOST, words="01"))
    with pytest.raises(CommandError, match="ends in the future"):
        analyze(LOST, "2099-01-01 08:00")
    assert not Log.everything.exists()


def test_one_file_cannot_be_kept_under_two_readings(analyze):
    analyze(LOST)
    with pytest.raises(CommandError, match="Withdraw that log first"):
        analyze(LOST, "2026-01-05 08:00", "--time-zone", "UTC")


def test_a_stored_log_that_was_altered_is_not_read(analyze):
    analyze(LOST + train(777))
    with default_storage.open(blobs.path_of(sha256 := Log.objects.get().parquet_sha256), "ab") as stored:
        stored.write(b" ")
    with pytest.raises(CommandError, match="no longer matches its hash"):
        analyze()
    default_storage.delete(blobs.path_of(sha256))


def test_position_reports_sent_later_join_the_kept_log_and_count_in_each_analysis(analyze, tmp_path):
    log, path = train() + train(600, G=[]) + train(1200), tmp_path / "at.csv"
    analyze(log)
    assert statuses() == {}
    path.write_text(text([(728, "G", 0), (734, "G", 0)], words=["7"], header="time,circuit,train"))
    analyze(log, "2026-01-05 08:00", "--positions", str(path))
    analyze()
    assert (statuses(), Log.objects.count()) == ({("nrb", "G"): "open"}, 1)


@pytest.mark.parametrize("sent_again", [False, True])
def test_rows_of_unknown_circuits_count_once_those_are_added(analyze, sent_again):
    log = train() + train(route="PQRST", R=[(40, 50), (55, 66)])
    assert analyze(log) == []
    with acting(None, "Test"):
        make.circuits(*"PQRST")
    analyze(log if sent_again else None)
    assert (statuses(), Log.objects.count()) == ({("los", "R"): "open"}, 1)
