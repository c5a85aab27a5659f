from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
import time_machine

from hazards.models import Hazard, Occurrence
from hazards.occurrences.counting import is_legal_holiday
from hazards.occurrences.deadlines import deadlines, duties, record_sent
from hazards.occurrences.events import tell_of_clocks
from hazards.occurrences.facts import FACTS
from hazards.occurrences.rulebook import rulebook
from records.errors import Refused
from records.history.acts import acting
from records.models import Notice
from tests.assets import make
from tests.hazards.make import act_on, confirm_all, edit, load

pytestmark = pytest.mark.django_db
ZONE = ZoneInfo("America/New_York")
NO_HARM = dict.fromkeys(["evacuated", "hazmat", "passenger_train", "passenger_main"], False) | {
    "killed": 0,
    "injured": 0,
    "damage_usd": 0,
}


def at(when):
    return datetime.fromisoformat(when).replace(tzinfo=ZONE)


def occur(when, regime="FRA", threshold=None, days=None, discovered=None, **kinds):
    line = make.line(regime=regime, time_zone=ZONE.key)
    hazard, _ = Hazard.objects.get_or_create(
        line=line, code="H-1", title="Lost", threshold=threshold, threshold_days=days
    )
    return hazard.occurrences.create(
        description="Seen", occurred_at=at(when), discovered_at=at(discovered or when), **kinds
    )


def due(occurrence):
    return {each.citation: f"{each.due.astimezone(ZONE):%Y-%m-%d %H:%M}" for each in deadlines(occurrence)}


def states(occurrence):
    return {each.citation: each.status for each in duties(occurrence)}


def send(occurrence, citation, when, recipient, **more):
    with acting(None) as act:
        record_sent(act, occurrence, citation, at(when), recipient, **more)
    return states(occurrence)[citation]


def test_only_the_ptc_clock_moves_past_a_weekend_and_labor_day():
    # The fifteenth day is Saturday 30 August 2025, and Monday is Labor Day. In UTC it is already the 16th.
    found = due(occur("2025-08-15 22:00", ptc=True, signal_failure=True))
    assert found == {
        "233.7": "2025-08-30 23:59",
        "236.1037": "2025-08-30 23:59",
        "236.1023": "2025-09-02 23:59",
    }


def test_hours_are_real_hours_across_a_clock_change():
    assert due(occur("2025-03-08 12:00", signal_failure=True, accident=True))["233.5"] == "2025-03-09 13:00"


def test_the_countdown_counts_real_hours_when_the_clocks_go_back():
    occurrence = occur("2025-11-01 12:00", signal_failure=True, accident=True)
    with time_machine.travel(at("2025-11-01 20:00"), tick=False):
        (call,) = [each for each in duties(occurrence) if each.citation == "233.5"]
        assert (due(occurrence)["233.5"], call.countdown) == ("2025-11-02 11:00", "16\xa0hours left")


def test_a_transit_line_has_two_hours_and_no_fra_clock():
    found = due(occur("2025-05-01 09:00", "FTA", signal_failure=True, accident=True))
    assert found == {"674.33": "2025-05-01 11:00"}


def test_occurrences_within_the_threshold_start_no_clock():
    assert due(occur("2025-05-01", threshold=1)) == {}
    assert due(occur("2025-06-01", threshold=1)) == {"236.917": "2025-06-16 23:59"}


def test_a_late_report_stays_late():
    occurrence = occur("2025-05-01", processor_based=True)
    assert deadlines(occurrence)[0].status == "overdue"
    assert send(occurrence, "236.917", "2025-05-17", "FRA") == "late"


def test_a_report_is_on_time_to_the_last_instant():
    occurrence = occur("2025-05-01", signal_failure=True)
    for now, status in (("2025-05-16 23:59:59", "pending"), ("2025-05-17 00:00", "overdue")):
        with time_machine.travel(at(now), tick=False):
            assert states(occurrence)["233.7"] == status
    assert send(occurrence, "233.7", "2025-05-16 23:59:59", "FRA") == "sent"


@pytest.mark.parametrize(
    ("discovered", "deadline"),
    [
        ("2025-05-01", "2025-05-16"),  # A plain Friday.
        ("2025-05-03", "2025-05-19"),  # A Sunday.
        ("2025-11-12", "2025-11-28"),  # Thanksgiving.
        ("2021-12-16", "2022-01-03"),  # New Year's Day fell on Saturday, and was kept on Friday the 31st.
    ],
)
def test_the_ptc_clock_on_other_days(discovered, deadline):
    assert due(occur(discovered, ptc=True))["236.1023"] == f"{deadline} 23:59"


def test_the_countdown_runs_until_the_report_is_recorded(as_role):
    occurrence = occur("2025-05-01 09:00", "FTA", accident=True)
    with time_machine.travel(datetime(2025, 5, 1, 10, 15, tzinfo=ZONE), tick=False):
        client = as_role("safety")
        assert "45\xa0minutes left" in client.get("/").text
        sent = {
            "citation": "674.33",
            "sent_at": "2025-05-01 10:10",
            "recipient": "FTA and the SSOA",
            "content": "By phone",
        }
        (told,) = act_on(client, occurrence, "sent", **sent).json()["deadlines"]
        assert (told["status"], told["content"]) == ("sent", "By phone")
        assert "674.33" not in client.get("/").text


def test_an_occurrence_is_retired_only_by_two_people(as_role):
    occurrence = occur("2025-05-01")
    act_on(as_role("safety"), occurrence, "retire")
    assert due(occurrence) == {"236.917": "2025-05-16 23:59"}
    assert act_on(as_role("manager"), occurrence, "confirm").json()["retired"]
    assert due(occurrence) == {}
    act_on(as_role("safety"), occurrence, "restore")
    assert "236.917" in due(occurrence)


def test_a_higher_threshold_stops_no_clock_until_it_is_confirmed(as_role):
    occurrence = occur("2025-05-01")
    assert edit(as_role("safety"), occurrence.hazard, threshold=5).json()["to_confirm"] == "threshold 0 to 5"
    assert "236.917" in due(occurrence)
    act_on(as_role("manager"), occurrence.hazard, "confirm")
    assert due(occurrence) == {}


def test_an_imported_occurrence_starts_its_clocks_in_the_lines_zone():
    hazard = make.line(time_zone=ZONE.key).hazards.create(code="H-1", title="Lost")
    table = "hazard,occurred,description,discovered,ptc\nH-1,2025-08-15 21:40,Seen,2025-08-15 22:00,yes\n"
    assert [str(load("occurrences", table)) for _ in range(2)] == [
        "1 added, 0 changed, 0 unchanged",
        "0 added, 0 changed, 1 unchanged",
    ]
    assert due(hazard.occurrences.get()) == {"236.1037": "2025-08-30 23:59", "236.1023": "2025-09-02 23:59"}


def test_r01_the_two_hours_of_transit_run_from_the_event():
    occurrence = occur("2025-05-01 01:00", "FTA", discovered="2025-05-01 06:00", accident=True)
    assert due(occurrence) == {"674.33": "2025-05-01 03:00"}
    assert send(occurrence, "674.33", "2025-05-01 07:30", "FTA and the SSOA") == "late"


def test_r01_each_clock_has_its_own_start():
    facts = {"signal_failure": True, "activation_failure": True, "impact": True, "ptc": True, "killed": 1}
    assert due(occur("2025-01-31 23:00", discovered="2025-02-03 06:00", **facts)) == {
        "840.3": "2025-02-01 01:00",
        "234.7": "2025-02-01 23:00",
        "225.9": "2025-02-03 06:00",
        "233.5": "2025-02-04 06:00",
        "233.7": "2025-02-15 23:59",
        "234.9": "2025-02-15 23:59",
        "236.1037": "2025-02-18 23:59",
        "236.1023": "2025-02-18 23:59",
        "225.11": "2025-03-02 23:59",
    }


def test_r02_a_ptc_hazard_also_owes_a_report_that_does_not_roll_over():
    found = due(occur("2026-12-01", discovered="2026-12-10", ptc=True))
    assert found == {"236.1037": "2026-12-25 23:59", "236.1023": "2026-12-28 23:59"}


def test_r02_a_hazard_that_the_analysis_missed_owes_only_the_notice():
    assert list(due(occur("2025-05-01", threshold=3, days=365, ptc=True, new_hazard=True))) == ["236.1023"]


def test_r03_a_crossing_has_its_own_clocks_and_its_number_is_on_the_worksheet(as_role):
    make.line(time_zone=ZONE.key)
    make.asset("crossing", "XG-1", dot_number="123456A")
    header = "occurred,description,discovered,asset,activation_failure,impact,injured,killed\n"
    load("occurrences", header + "2025-05-01 09:00,Struck <a> car,2025-05-02 08:00,XG-1,yes,yes,1,0\n")
    occurrence = Occurrence.objects.get()
    found = due(occurrence)
    assert (found["234.7"], found["234.9"]) == ("2025-05-02 09:00", "2025-05-16 23:59")
    assert "233.7" not in states(occurrence)
    page = as_role("auditor").get(f"{occurrence.get_absolute_url()}worksheet/").text
    for text in (
        "123456A",
        "6180-83",
        "Killed: 0. Injured: 1.",
        "not the official form",
        "Struck &lt;a&gt; car",
    ):
        assert text in page


@pytest.mark.parametrize(
    ("facts", "ntsb", "fra"),
    [
        ({}, None, False),
        ({"killed": 1}, "11:00", True),
        ({"killed": 1, "rider_or_worker_killed": False}, None, False),
        ({"killed": 1, "rider_or_worker_killed": False, "impact": True}, "11:00", True),
        ({"injured": 2, "hospitalized": True}, "11:00", True),
        ({"injured": 4, "hospitalized": False}, None, False),
        ({"injured": 5, "hospitalized": False}, None, True),
        ({"evacuated": True}, "11:00", True),
        ({"hazmat": True}, "11:00", False),
        ({"damage_usd": 149_999}, None, False),
        ({"damage_usd": 150_000}, "13:00", True),
        ({"damage_usd": 150_000, "evacuated": None}, "11:00", True),
        ({"damage_usd": 24_999, "passenger_train": True}, None, False),
        ({"damage_usd": 25_000, "passenger_train": True}, "13:00", True),
        ({"passenger_main": True}, None, True),
    ],
)
def test_the_accident_calls_follow_840_3_and_225_9(facts, ntsb, fra):
    occurrence = occur("2025-05-01 09:00", accident=True, **NO_HARM | facts)
    found = states(occurrence)
    assert (found.get("840.3"), found.get("225.9")) == (ntsb and "overdue", "overdue" if fra else None)
    assert due(occurrence).get("840.3") == (ntsb and f"2025-05-01 {ntsb}")
    assert due(occurrence)["225.11"] == "2025-06-30 23:59"


def test_a_call_that_is_due_immediately_is_never_judged_late():
    assert send(occur("2025-05-01 09:00", killed=1), "225.9", "2025-05-01 09:40", "NRC") == "sent"


@pytest.mark.parametrize(
    ("facts", "owed"), [({"injured": 1}, False), ({"injured": 2}, True), ({"killed": 1}, True)]
)
def test_casualties_start_the_transit_clock_whatever_else_is_ticked(facts, owed):
    assert ("674.33" in due(occur("2025-05-01 09:00", "FTA", **facts))) == owed


def test_r05_people_hear_when_a_clock_starts_nears_its_end_and_lapses(as_role, person):
    officer, line = person("safety"), make.line(regime="FTA", time_zone=ZONE.key)

    def news():
        unread = Notice.objects.filter(user=officer, read=False).order_by("pk")
        texts = [each.text.partition(":")[0] for each in unread]
        unread.update(read=True)
        return texts

    with time_machine.travel(at("2025-05-01 09:10"), tick=False):
        times = dict.fromkeys(["occurred_at", "discovered_at"], "2025-05-01 09:00")
        body = {"line": line.code, "description": "Derailed", "accident": True} | times | NO_HARM
        assert as_role("maintainer").post("/api/v1/occurrences/", body, "application/json").status_code == 201
    assert news() == ["Accident or injury on EX", "A clock has started, and ends 2025-05-01 11"]
    for now, expected in (
        ("09:59", []),
        ("10:00", ["Due soon, at 2025-05-01 11"]),
        ("11:00", []),
        ("11:01", ["Overdue since 2025-05-01 11"]),
        ("11:02", []),
    ):
        with time_machine.travel(at(f"2025-05-01 {now}"), tick=False):
            tell_of_clocks()
        assert news() == expected, now


def test_r12_a_slip_on_the_stairs_is_not_an_overdue_report(as_role):
    occurrence = occur("2025-05-01")
    assert states(occurrence) == {"236.917": "undecided"}
    act_on(as_role("manager"), occurrence, "answer", processor_based="false")
    confirm_all()
    assert states(occurrence) == {}
    assert "no subpart H safety plan" in as_role("auditor").get(occurrence.get_absolute_url()).text


def test_r12_not_owed_is_signed_by_someone_who_did_not_enter_it(as_role, person):
    with acting(person("safety")):
        occurrence = occur("2025-05-01", ptc=True)
    ground = {"citation": "236.1023", "why": "Improper maintenance, 236.1023(i)(1)"}
    assert act_on(as_role("safety"), occurrence, "not-owed", **ground).status_code == 403
    assert act_on(as_role("manager"), occurrence, "not-owed", password="wrong", **ground).status_code == 400
    assert states(occurrence)["236.1023"] == "overdue"
    act_on(as_role("manager"), occurrence, "not-owed", **ground)
    assert states(occurrence) == {"236.1037": "overdue", "236.1023": "not_owed"}
    assert ground["why"] in as_role("auditor").get(occurrence.get_absolute_url()).text
    act_on(as_role("safety"), occurrence, "owed", citation="236.1023")
    assert states(occurrence)["236.1023"] == "overdue"


def test_r12_not_owed_lapses_when_worse_facts_come_out(as_role):
    occurrence = occur("2025-05-01 09:00", accident=True)
    act_on(as_role("manager"), occurrence, "not-owed", citation="225.11")
    assert states(occurrence)["225.11"] == "not_owed"
    edit(as_role("safety"), occurrence, injured=1)
    assert states(occurrence)["225.11"] == "overdue"


@pytest.mark.parametrize(
    ("dates", "over"),
    [
        (["2024-01-01", "2024-01-20", "2024-01-30"], True),
        (["2024-01-01", "2024-01-20", "2024-01-31"], False),
        (["2020-01-01", "2021-01-01", "2022-01-01", "2023-01-01"], False),
        # The last to be discovered happened before the others.
        (["2024-01-10", "2024-01-20", "2024-01-01"], True),
    ],
)
def test_r13_a_threshold_is_a_frequency(dates, over):
    found = [
        occur(when, threshold=2, days=30, discovered=f"2024-06-0{number + 1}")
        for number, when in enumerate(dates)
    ]
    assert [bool(due(each)) for each in found] == [False] * (len(dates) - 1) + [over]


def test_r13_with_no_window_a_lifetime_count_decides_nothing():
    occur("2015-05-01", threshold=1)
    assert states(occur("2025-05-01", threshold=1)) == {"236.917": "undecided"}


def test_r13_a_shorter_window_stops_no_clock_until_it_is_confirmed(as_role):
    occur("2025-01-01", threshold=1, days=365)
    second = occur("2025-05-01", threshold=1, days=365)
    edit(as_role("safety"), second.hazard, threshold_days=30)
    assert states(second) == {"236.917": "overdue"}
    act_on(as_role("manager"), second.hazard, "confirm")
    assert states(second) == {}


@pytest.mark.parametrize("typed", ["SSOA only", "FTA", "SSOA; FTA not yet", "The duty officer"])
def test_r14_one_of_two_recipients_does_not_end_the_duty(typed):
    occurrence = occur("2025-05-01 09:00", "FTA", accident=True)
    assert send(occurrence, "674.33", "2025-05-01 09:30", typed) == "overdue"


@pytest.mark.parametrize("typed", ["My supervisor", "Dispatcher"])
def test_r14_someone_who_is_not_the_recipient_does_not_end_the_duty(typed):
    occurrence = occur("2025-05-01", signal_failure=True)
    with pytest.raises(Refused, match="goes to FRA"):
        send(occurrence, "233.7", "2025-05-02", typed)
    assert send(occurrence, "233.7", "2025-05-02", "Not sent yet") == "overdue"
    assert send(occurrence, "233.7", "2025-05-02", typed, told=["fra"]) == "sent"


def test_a_stored_report_that_names_no_agency_still_counts():
    occurrence = occur("2025-05-01", signal_failure=True)
    occurrence.reports.create(citation="233.7", sent_at=at("2025-05-02"), recipient="Regional office")
    assert states(occurrence)["233.7"] == "sent"


@pytest.mark.parametrize(
    ("damage_usd", "passenger_train", "deadline"),
    [(150_000, False, "2025-05-01 13:00"), (25_000, True, "2025-05-01 13:00"), (149_999, False, None)],
)
def test_heavy_damage_outweighs_an_answer_that_there_was_no_accident(damage_usd, passenger_train, deadline):
    facts = NO_HARM | {"damage_usd": damage_usd, "passenger_train": passenger_train}
    assert due(occur("2025-05-01 09:00", accident=False, **facts)).get("840.3") == deadline


def test_a_correction_does_not_turn_two_hours_into_four(as_role):
    facts = NO_HARM | {"evacuated": True, "damage_usd": 200_000}
    occurrence = occur("2025-05-01 09:00", accident=True, **facts)
    assert "give it longer" in edit(as_role("safety"), occurrence, evacuated=False).text
    occurrence.refresh_from_db()
    assert due(occurrence)["840.3"] == "2025-05-01 11:00"


def test_a_circuit_that_loses_a_train_may_have_failed_a_crossing():
    line = make.line(regime="FRA", time_zone=ZONE.key)
    circuit = line.assets.create(code="1T", kind="circuit")
    assert "234.9" not in states(occur("2025-05-01", asset=circuit))
    line.assets.create(code="XG-1", kind="crossing")
    assert states(occur("2025-05-02", asset=circuit))["234.9"] == "undecided"


def test_an_import_says_that_a_blank_answer_is_read_as_no():
    make.line(time_zone=ZONE.key)
    table = "occurred,description,discovered,accident\n2025-08-15 21:40,Seen,2025-08-15 22:00,\n"
    assert "A blank accident is read as no" in " ".join(load("occurrences", table).warnings)


@pytest.mark.parametrize(("when", "status"), [("11:00", "sent"), ("11:01", "late")])
def test_r14_the_last_recipient_decides_whether_it_was_late(when, status):
    occurrence = occur("2025-05-01 09:00", "FTA", accident=True)
    send(occurrence, "674.33", "2025-05-01 09:30", "The duty officer", told=["ssoa"])
    assert send(occurrence, "674.33", f"2025-05-01 {when}", "FTA") == status


def test_r14_the_vendor_must_be_told_but_by_no_stated_time():
    occurrence = occur("2025-05-01", ptc=True)
    assert send(occurrence, "236.1023", "2025-05-02", "FRA") == "partly_sent"
    assert send(occurrence, "236.1023", "2025-07-01", "The vendor") == "sent"
    assert send(occurrence, "236.1037", "2025-05-02", "The vendor") == "overdue"


@pytest.mark.parametrize(
    ("facts", "first", "final"),
    [({"ptc": True}, "236.1037", "236.1037(d)(3)"), ({"processor_based": True}, "236.917", "236.917(b)(3)")],
)
def test_r14_a_final_report_follows(facts, first, final):
    occurrence = occur("2025-05-01", **facts)
    send(occurrence, first, "2025-05-02", "FRA")
    assert states(occurrence)[final] == "to_follow"
    assert send(occurrence, final, "2025-09-01", "FRA") == "sent"


@pytest.mark.parametrize("closed", ["2026-12-24", "2025-12-26", "2025-01-09"])
def test_r20_a_one_time_closing_moves_no_deadline(closed):
    discovered = date.fromisoformat(closed) - timedelta(days=15)
    assert due(occur(discovered.isoformat(), ptc=True))["236.1023"] == f"{closed} 23:59"


def test_r20_the_holidays_of_2021_are_those_that_opm_published():
    days = (date(2021, 1, 1) + timedelta(days=n) for n in range(365))
    published = "01-01 01-18 02-15 05-31 06-18 07-05 09-06 10-11 11-11 11-25 12-24 12-31"
    assert [f"{day:%m-%d}" for day in days if is_legal_holiday(day)] == published.split()
    assert not is_legal_holiday(date(2020, 6, 19))


def test_every_clock_names_facts_and_recipients_that_exist():
    for rule in rulebook().clocks.values():
        assert {name for way in rule.ways for name in way} <= FACTS.keys()
        assert {*rule.to, *rule.untimed, *rule.reached_as} <= rulebook().recipients.keys()
        assert rule.start in ("occurred", "discovered")
