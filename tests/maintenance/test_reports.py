from datetime import date

import pytest
import time_machine
from icalendar import Calendar

from assets.models import Location
from maintenance.due import trends
from maintenance.due.on_time import deadlines, rates
from maintenance.due.statuses import due_for
from maintenance.judging.catalog import Catalog
from maintenance.models import Crew
from records.history.acts import acting
from tests.assets import make
from tests.maintenance.make import adjustment, performed, quarterly


def warnings(circuit):
    return " ".join(text for row in due_for([circuit]) for text in trends.warnings(row))


def test_a_fall_of_a_volt_a_month_from_56_is_flagged_within_a_year(circuit):
    for when, volts in ("2006-05-01", 56), ("2006-08-01", 53), ("2006-11-01", 50):
        assert not warnings(circuit)
        performed(circuit, "TC-MODULE", when, transmit_v=volts)
    assert "from 56 to 50 V" in warnings(circuit)


def test_steady_decay_is_projected_to_the_limit(circuit):
    adjustment(circuit, "2025-01-01")
    quarterly(circuit, "2025-04-01", receiver_v="3.9")
    quarterly(circuit, "2025-06-30", receiver_v="3.8")
    assert "limit about 2025-12-27" in warnings(circuit)
    quarterly(circuit, "2025-09-01", receiver_v="3.95")
    assert not warnings(circuit)


def test_each_gap_has_its_length_less_days_out_of_service(circuit):
    adjustment(circuit, "2025-01-10")
    quarterly(circuit, "2025-04-10")
    quarterly(circuit, "2025-07-05", shunt_tx="")
    quarterly(circuit, "2025-07-20")
    make.setting(circuit, "in_service", "no", "2025-07-12", "2025-07-15")
    with time_machine.travel(make.at("2025-10-22")):
        found = list(deadlines(due_for([circuit]), Catalog()))
    assert [(each.met, each.days_late) for each in found] == [
        (date(2025, 4, 10), 0),
        (date(2025, 7, 20), 7),
        (None, 2),
    ]
    assert [(r.quarter, r.percent) for r in rates(found) if not r.room] == [
        ("2025 Q4", 0),
        ("2025 Q3", 0),
        ("2025 Q2", 100),
    ]


@pytest.mark.parametrize("past", ["", "&as_of=2025-03-01"])
def test_a_work_list_is_narrowed_by_crew_and_week(builtin, as_role, past):
    room = make.location("R1")
    Crew.objects.create(name="Nights").locations.add(room)
    with time_machine.travel(make.at("2025-03-01")):
        for code, where, when in (
            ("A", room, "2025-01-13"),
            ("B", room, "2025-01-14"),
            ("C", None, "2025-01-13"),
        ):
            adjustment(make.circuit(code, location=where), when)
        answer = as_role("auditor").get(f"/api/v1/due/?crew=Nights&week=2025-04-08{past}").json()
    assert [row["code"] for row in answer["results"]] == ["A"]


def test_the_report_counts_each_room_and_quarter_and_lists_the_gaps(builtin, as_role):
    for code, room, second in ("A", "R1", "04-10"), ("B", "R1", "04-13"), ("C", "R2", "04-01"):
        circuit = make.circuit(
            code, location=Location.objects.filter(code=room).first() or make.location(room)
        )
        adjustment(circuit, "2025-01-10")
        quarterly(circuit, f"2025-{second}")
    with acting(None, "Test"):
        make.circuit("Never")
    client = as_role("auditor")

    def report(query):
        answer = client.get(f"/api/v1/punctuality/?as_of=2025-06-30&{query}").json()
        rates = [(each["of"], each["quarter"], each["percent"]) for each in answer["rates"]]
        return rates, [(each["code"], each["days_late"]) for each in answer["gaps"]], answer["untested"]

    assert report("") == ([("", "2025 Q2", 66.6), ("EX", "2025 Q2", 66.6)], [("B", 3)], 1)
    assert report("line=EX")[0][1:] == [("R1", "2025 Q2", 50), ("R2", "2025 Q2", 100)]
    assert report("location=R2")[1:] == ([], 0)
    assert report("line=EX&quarter=2025Q1") == ([], [], 1)
    assert "2026 Q1" in client.get("/api/v1/punctuality/?quarter=soon").content.decode()


def test_the_calendar_and_the_inspectors_pages(circuit, as_role):
    adjustment(circuit, "2025-01-10", note="<b>Wet</b>")
    client = as_role("auditor")
    assert "Not yet" in client.get("/punctuality/?line=EX").content.decode()
    assert "Note: &lt;b&gt;Wet" in client.get(f"/assets/{circuit.pk}/data-sheet/").content.decode()
    (event,) = Calendar.from_ical(client.get("/due/calendar.ics").content).walk("VEVENT")
    assert event["summary"] == "TC-QUARTERLY of E1-010 (overdue)"
