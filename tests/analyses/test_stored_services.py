"""Each service raises a finding, closes it by a passing run, and reopens it on a change."""

from datetime import datetime, timedelta

import pytest
from django.core.files.base import ContentFile

from analyses.approvals import confirm_cant, withdraw
from analyses.data_files import add_data_file
from analyses.models import BrakingModel, CantApproval, ChangePoint, CurveCode, DesignRate, Section, Timetable
from analyses.runs import what_if
from analyses.sheets import sheet_html
from benchmarks.recorder import cycle
from exchange.exporting import export_file
from exchange.importing import import_file
from exchange.kinds import kind_named
from records.errors import Refused
from records.history.acts import acting
from tabular.errors import TableError
from tests.analyses.make import approved_model, change, run, statuses
from tests.assets import make

pytestmark = pytest.mark.django_db


def status(rule):
    (only,) = statuses(rule).values()
    return only


def add(fleet, service, lines):
    with acting(None) as act:
        return add_data_file(act, fleet, service, ContentFile("\n".join(lines).encode(), "data.csv"))


def wet_stops(count, distance_ft):
    return [
        "stop,initial_mph,final_mph,distance_ft,condition",
        *(f"{n},80,0,{distance_ft + n % 7},wet" for n in range(count)),
    ]


def log(day, fault, laps):
    samples = cycle(fault) + cycle("")[:80] * laps
    start = datetime.now().replace(microsecond=0) - timedelta(days=30)
    times = (start + timedelta(days=day, seconds=second) for second in range(len(samples)))
    return [
        "time,car,speed_mph,code_ppm,controller",
        *(f"{t},101,{v},{c},{h}" for t, (v, c, h) in zip(times, samples, strict=True)),
    ]


def test_brake_tests():
    fleet = make.fleet()
    DesignRate.objects.create(fleet=fleet, rate_mphps=2)
    add(fleet, "brake-tests", wet_stops(10, 1738))
    assert "Sample too small" in sheet_html(run("brake-tests"))
    assert status("brake_rate") == "open"
    add(fleet, "brake-tests", wet_stops(300, 1738))
    run("brake-tests")
    assert status("brake_rate") == "closed"
    add(fleet, "brake-tests", wet_stops(1, 2761))
    assert status("brake_rate") == "open"
    assert run("brake-tests").evidence.passed is False


def test_recorder(person):
    fleet = make.fleet()
    make.cab_code(270, 55, overspeed_mph=57)
    make.cab_code(120, 30, overspeed_mph=32)
    add(fleet, "recorder", log(5, "block_entry_acceleration", 0))
    assert "car 101" in sheet_html(run("recorder"))
    add(fleet, "recorder", log(4, "", 60))
    run("recorder")
    assert status("block_entry_acceleration") == "open", "an older clean log clears nothing"
    clean = add(fleet, "recorder", log(6, "", 60))
    run("recorder")
    assert status("block_entry_acceleration") == "closed"
    with acting(person("safety"), "Wrong fleet", signed=True) as act:
        withdraw(act, clean)
    assert status("block_entry_acceleration") == "open"


def test_an_unreadable_file_is_not_kept():
    with pytest.raises(Refused, match="distance_ft"):
        add(make.fleet(), "brake-tests", wet_stops(1, 17))


def test_curves(person):
    curve = make.curve(degrees=6, elevation_in=2, cant_deficiency_in=5)
    CurveCode.objects.create(curve=curve, cab_code=make.cab_code(96.77, 40, freight_mph=30))
    approval = CantApproval.objects.create(fleet=make.fleet(), cant_deficiency_in=5, reference="Letter")
    assert "<svg" in sheet_html(run("curves"))
    assert status("curve_speed") == "open", "an unconfirmed approval counts for nothing"
    with acting(person("safety"), "Seen", signed=True) as act:
        confirm_cant(act, approval)
    run("curves")
    assert status("curve_speed") == "closed"
    change(curve, elevation_in=1)
    assert status("curve_speed") == "open"


def test_a_curve_without_geometry_is_unknown():
    make.curve(degrees=None)
    assert run("curves").evidence.passed is None


def test_change_points():
    approved_model()
    timer = make.asset("timer")
    delay = make.setting(timer, "delay_s", 6)
    ChangePoint.objects.create(block=make.block(length_ft=1500), timer=timer)
    assert "<svg" in sheet_html(run("change-points"))
    assert status("change_point") == "open"
    change(delay, value="5")
    run("change-points")
    assert status("change_point") == "closed"
    change(delay, value="6")
    assert status("change_point") == "open"


def test_schedule():
    line = make.line()
    Timetable.objects.create(
        line=line, acceleration_mphps=2, braking_mphps=3, train_length_ft=0, run_time_s=110
    )
    section = Section.objects.create(line=line, code="S", sequence=1, length_ft=4400, speed_mph=30)
    run("schedule")
    with acting(None) as act:
        assert "Faster" in sheet_html(what_if(act, line, "schedule", {"Faster": {"section.S.speed_mph": 45}}))
    assert status("schedule") == "open"
    change(section, speed_mph=45)
    run("schedule")
    assert status("schedule") == "closed"
    change(section, length_ft=9000)
    assert status("schedule") == "open"


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("scenarios", "scenario,changes\nQuick,response_s=0"),
        ("design-rates", "fleet,rate_mphps\nF,1.2"),
        ("curve-codes", "curve,direction,code_ppm\nC,eastbound,96.77"),
        ("change-points", "block,timer\nB,T"),
        ("sections", "section,sequence,length_ft,speed_mph,dwell_s,block\n007,1,900,30,,B"),
        (
            "braking-models",
            'fleet,definition\nF,"brake_rate_mphps=2\nrecognition_s=1\nresponse_s=1\nmode_change_s=1\n'
            'dead_time_s=1\nbuild_up_s=1\nspeed=[{authorized_mph=30,entry_mph=32,acceleration_mphps=2}]"',
        ),
    ],
)
def test_an_import_reads_back_its_export_and_changes_nothing(kind, text):
    make.fleet("F"), make.curve("C"), make.block("B"), make.asset("timer", "T"), make.cab_code(96.77, 40)
    kind, line = kind_named(kind), make.line()
    assert len(import_file(kind, text.encode(), line=line, user=None).added) == 1
    again = import_file(kind, export_file(kind, "csv", line=line), line=line, user=None)
    assert (again.added, again.changed, again.unchanged) == ([], [], 1)


def test_each_new_model_in_a_file_is_the_next_revision_of_its_fleet():
    def load(*rows):
        rest = "recognition_s=1\nresponse_s=1\nmode_change_s=1\ndead_time_s=1\nbuild_up_s=1\n"
        rest += "speed=[{authorized_mph=30,entry_mph=32,acceleration_mphps=2}]"
        text = "".join(f'{fleet},"brake_rate_mphps={rate}\n{rest}"\n' for fleet, rate in rows)
        return import_file(
            kind_named("braking-models"), f"fleet,definition\n{text}".encode(), line=make.line()
        )

    make.fleet("F"), make.fleet("G")
    load(("F", 2))
    report = load(("F", 2), ("F", 1.8), ("G", 2), ("F", 1.8), ("F", 1.9))
    added = ["F model, revision 2", "G model, revision 1", "F model, revision 3"]
    assert ([entry.label for entry in report.added], report.unchanged) == (added, 2)
    with pytest.raises(TableError, match="brake_rate_mphps"):
        load(("G", 1.7), ("G", -1))
    assert BrakingModel.objects.count() == 4


def test_a_curves_code_that_the_line_lacks_is_refused():
    make.curve("C"), make.cab_code(180, 40)
    with pytest.raises(TableError, match="This line has no such code_ppm"):
        import_file(kind_named("curve-codes"), b"curve,direction,code_ppm\nC,both,72", line=make.line())
