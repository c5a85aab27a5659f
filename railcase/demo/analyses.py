"""Published braking, brake test and cab code cases, and invented design work on DEMO."""

import random
from datetime import datetime, timedelta

from django.conf import settings
from django.core.files.base import ContentFile

from analyses.approvals import adopt_published, approve_model, confirm_cant
from analyses.data_files import add_data_file
from analyses.kinds import AnalysisKind
from analyses.models import (
    BrakingModel,
    CantApproval,
    ChangePoint,
    CurveCode,
    DesignRate,
    MeasuredStop,
    Scenario,
    Section,
    Timetable,
)
from analyses.runs import analyze, offers_on, what_if
from assets.models import Asset, Block, CabCode, Curve, Kind, Line, Setting
from calculations.units import FPS_PER_MPH
from records.history.acts import Act, acting
from records.models import User
from records.roles import Role

LTK = "LTK Engineering Services, Train Control Assessment: Norristown High Speed Line"
BART = "BART's brake rate tests for close headways"
TRIMET = "TriMet's presentation on E-ATC on the Westside Express Service"
NHSL_SCENARIOS = {
    "Brake at 2.0 mph/s": "brake_rate_mphps=2.0",
    "ATC brakes at once": "response_s=0; block_entry_acceleration=false",
    "Rule against accelerating": "block_entry_acceleration=false",
    "Restore the 15 mph timer": "speed.15.recognition_s=3.2",
}
DEMO_MODEL = """\
brake_rate_mphps = 1.8
recognition_s = 2.5
response_s = 2.5
mode_change_s = 0.5
dead_time_s = 0.7
build_up_s = 0.5
overhang_ft = 10

[[speed]]
authorized_mph = 15
entry_mph = 17
acceleration_mphps = 2.8

[[speed]]
authorized_mph = 30
entry_mph = 32
acceleration_mphps = 2.4

[[speed]]
authorized_mph = 45
entry_mph = 47
acceleration_mphps = 1.5
"""


def load(people: dict[Role, User]) -> None:
    with acting(None, "Published cases") as act:
        _norristown(act)
        _bart(act)
        _westside(act)
    fleet = _fleet("DEMO")
    with acting(people[Role.ENGINEER], "Invented design") as act:
        model = BrakingModel.objects.create(fleet=fleet, definition=DEMO_MODEL, source="Invented")
        cant = CantApproval.objects.create(fleet=fleet, cant_deficiency_in=4, reference="Invented")
        _invented_design(fleet.line)
        add_data_file(act, fleet, AnalysisKind.BRAKE_TESTS, _invented_stops())
        add_data_file(act, fleet, AnalysisKind.RECORDER, _invented_log())
    with acting(people[Role.SAFETY], "Invented approval", signed=True) as act:
        approve_model(act, model)
        confirm_cant(act, cant)
    with acting(people[Role.ENGINEER], "Invented analyses") as act:
        BrakingModel.objects.create(
            fleet=fleet, definition=DEMO_MODEL.replace("= 1.8", "= 1.9"), source="Invented"
        )
        what_if(act, fleet.line, AnalysisKind.SCHEDULE, offers_on(fleet.line))
        for service in AnalysisKind:
            if service != AnalysisKind.CONTROL_LINES:
                analyze(act, fleet.line, service)


def _fleet(line: str) -> Asset:
    return Asset.objects.filter(line__code=line, kind=Kind.FLEET).earliest("id")


def _norristown(act: Act) -> None:
    fleet = _fleet("NHSL")
    definition = (settings.FIXTURES / "cases/nhsl/model.toml").read_text().partition("\n")[2]
    adopt_published(act, BrakingModel.objects.create(fleet=fleet, definition=definition, source=LTK))
    MeasuredStop.objects.create(
        fleet=fleet,
        name="75 to 0 ppm, January 2018",
        authorized_mph=15,
        distance_ft=514,
        source=f"{LTK}; level track assumed",
    )
    for name, changes in NHSL_SCENARIOS.items():
        Scenario.objects.create(line=fleet.line, name=name, changes=changes)
    what_if(act, fleet.line, AnalysisKind.BRAKING, offers_on(fleet.line))
    analyze(act, fleet.line, AnalysisKind.BRAKING)


def _bart(act: Act) -> None:
    fleet = _fleet("BART")
    for rate in (2.7, 1.2):
        DesignRate.objects.create(fleet=fleet, rate_mphps=rate, source=BART)
    summary = ContentFile((settings.FIXTURES / "cases/bart/summary.csv").read_bytes(), "summary.csv")
    add_data_file(act, fleet, AnalysisKind.BRAKE_TESTS, summary)
    analyze(act, fleet.line, AnalysisKind.BRAKE_TESTS)


def _westside(act: Act) -> None:
    """The curves' geometry is not published, so their results are unknown."""
    line = Line.objects.get(code="WES")
    CantApproval.objects.create(
        fleet=_fleet("WES"), cant_deficiency_in=5, reference=f"FRA's approval, as given in {TRIMET}"
    )
    for curve, direction, aspect in (
        ("C-36", "both", "40/30"),
        ("C-33", "both", "60/30"),
        ("C-751", "eastbound", "50/30"),
    ):
        CurveCode.objects.create(
            curve=Curve.objects.get(line=line, code=curve),
            direction=direction,
            cab_code=CabCode.objects.get(line=line, aspect=aspect),
            source=TRIMET,
        )
    analyze(act, line, AnalysisKind.CURVES)


def _invented_design(line: Line) -> None:
    codes = {
        mph: CabCode.objects.create(
            line=line, code_ppm=ppm, aspect=f"{mph} mph", passenger_mph=mph, overspeed_mph=mph + 2
        )
        for ppm, mph in ((180, 45), (120, 30), (75, 15), (0, 0))
    }
    for index, (mph, length, grade) in enumerate(
        ((45, 2100, 0), (45, 1500, -1), (30, 1300, 0.5), (30, 1250, -0.5))
    ):
        train, shunt = f"D1-{100 + 18 * index}", f"D1-{118 + 18 * index}"
        block = Block.objects.create(
            line=line,
            code=f"{train}/{shunt}",
            train=train,
            shunt=shunt,
            authorized_mph=mph,
            length_ft=length,
            grade_pct=grade,
        )
        Section.objects.create(
            line=line,
            code=f"S{index + 1}",
            sequence=index + 1,
            length_ft=length,
            speed_mph=45,
            block=block,
            dwell_s=25 if index == 2 else None,
        )
        if index in (0, 3):
            timer = Asset.objects.create(line=line, kind=Kind.TIMER, code=f"TCCP-{index + 1}")
            Setting.objects.create(asset=timer, name="delay_s", value="6")
            ChangePoint.objects.create(block=block, timer=timer)
    for code, degrees, elevation, mph in (("DC-1", 3, 3, 45), ("DC-2", 6, 2, 45), ("DC-3", 9, 2.5, 30)):
        curve = Curve.objects.create(
            line=line, code=code, degrees=degrees, elevation_in=elevation, cant_deficiency_in=4
        )
        CurveCode.objects.create(curve=curve, cab_code=codes[mph])
    Timetable.objects.create(
        line=line, acceleration_mphps=2, braking_mphps=2, train_length_ft=170, run_time_s=210, headway_s=120
    )
    Scenario.objects.create(
        line=line, name="Slow the short block", changes="block.D1-118/D1-136.authorized_mph=30"
    )
    Scenario.objects.create(
        line=line, name="ATC brakes at once", changes=NHSL_SCENARIOS["ATC brakes at once"]
    )


def _invented_stops() -> "ContentFile[bytes]":
    chance, rows = random.Random(1), ["stop,initial_mph,final_mph,distance_ft,condition,cars"]
    for stop in range(1, 381):
        mph = chance.choice((43, 44, 45) if stop <= 300 else (25, 35))
        rate = chance.triangular(2.1, 3.2) - mph * 0.005
        rows.append(f"{stop},{mph},0,{mph**2 * FPS_PER_MPH / 2 / rate:.0f},wet,{chance.choice((2, 4))}")
    return ContentFile("\n".join(rows).encode(), "invented-brake-tests.csv")


def _invented_log() -> "ContentFile[bytes]":
    """Two cars take ten downgrades each, and one of those is taken under power."""
    start, rows = (
        datetime.now().replace(microsecond=0) - timedelta(days=3),
        ["time,car,speed_mph,code_ppm,controller"],
    )
    for car in ("001", "002"):
        samples = []
        for lap in range(10):
            samples += [(min(28 + 2 * second, 44), 180, "P3") for second in range(20)]
            samples += [(44, 120, "P4"), (46, 120, "P4")] if (car, lap) == ("002", 6) else []
            samples += [(mph, 120, "B5") for mph in range(samples[-1][0], 27, -2)]
        rows += [
            f"{start + timedelta(seconds=s)},{car},{mph},{ppm},{handle}"
            for s, (mph, ppm, handle) in enumerate(samples)
        ]
    return ContentFile("\n".join(rows).encode(), "invented-recorder-log.csv")
