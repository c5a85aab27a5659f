"""Invented logs for DEMO, in which one circuit starts losing trains once its power is raised."""

import random
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import accumulate

from assets.models import Circuit, Line
from occupancy import board, policies
from occupancy.days import analyze_days, days_touched
from occupancy.models import Event, Log, Logger, Policy
from occupancy.storage import keep_log, working
from occupancy.work import declare_work
from records import clock
from records.history.acts import acting
from records.models import User
from records.roles import Role

LOSING, STICKING, AT_THE_EDGE = "D1-160", "D2-196", "D2-100"
TESTED, SHIFT = "D2-100", timedelta(minutes=50)
# The power of the first was raised 40 days ago.
DAYS_AGO, LOSES_SINCE = (45, 38, 1), 40
TRAINS, HEADWAY_S, TRAIN_FT = 48, 1200, 225
WHY = "Invented for the demo"
Row = tuple[float, str, str]


def load(people: dict[Role, User]) -> None:
    line = Line.objects.get(code="DEMO")
    with acting(people[Role.ENGINEER], WHY):
        logger = Logger.objects.create(line=line, code="relays", occupied_word="Down", suffix="TR")
        policy = Policy.objects.create(line=line, arb_operation="manual", arb_mph=25, on_sight_mph=15)
    with acting(people[Role.SAFETY], WHY, signed=True) as act:
        policies.approve(act, policy)
    with working() as work:
        path = work.new_path(".csv")
        path.write_text("time,circuit,state\n" + "".join(_lines(line)))
        with acting(people[Role.MAINTAINER], WHY) as act:
            log = keep_log(
                act, work, Log(line=line, name="invented-relays.csv", **logger.overridden({})), path
            )
        with acting(people[Role.MAINTAINER], WHY) as act:
            night = clock.end_of(clock.today(line.zone) - timedelta(DAYS_AGO[1]), line.zone) - timedelta(
                hours=1
            )
            declare_work(
                act, Circuit.objects.filter(line=line, code=TESTED), night, night + SHIFT, "Shunt tests"
            )
        with acting(None, WHY) as act:
            analyze_days(act, work, line, {day for day, _ in days_touched(work, log)})
    with acting(people[Role.MAINTAINER], WHY) as act:
        failure = board.declare_from(act, Event.objects.get(circuit__code=STICKING, kind="arb"))
        board.take_step(act, failure, "grant", note="For the morning peak")
        board.take_step(act, failure, "unequipped", note="Work train")


def _lines(line: Line) -> Iterator[str]:
    tracks = [list(Circuit.objects.filter(line=line, track=track)) for track in "12"]
    for ago in DAYS_AGO:
        day = clock.today(line.zone) - timedelta(ago)
        for seconds, code, state in sorted(_day(tracks[0], tracks[1][::-1], ago)):
            yield f"{_stamp(day, seconds)},{code} TR,{state}\n"


def _stamp(day: date, seconds: float) -> str:
    return (datetime(day.year, day.month, day.day, 6) + timedelta(seconds=seconds)).isoformat(
        " ", "milliseconds"
    )


def _day(outward: list[Circuit], inward: list[Circuit], ago: int) -> Iterator[Row]:
    chance = random.Random(ago)
    if ago == DAYS_AGO[1]:
        # A maintainer tests a circuit late at night, and then a room loses power for five seconds.
        yield from ((61_800, TESTED, "Down"), (61_830, TESTED, "Up"))
        for circuit in inward[2:7]:
            yield from ((63_000, circuit.code, "Down"), (63_005, circuit.code, "Up"))
    for train in range(TRAINS):
        for route in (outward, inward):
            speed, start = chance.uniform(40, 60), train * HEADWAY_S + chance.uniform(0, 300)
            joints = [0.0, *accumulate(each.length_ft or 0 for each in route)]
            last = ago == DAYS_AGO[-1] and train == TRAINS - 1
            for circuit, near, far in zip(route, joints, joints[1:], strict=False):
                on, off = start + near / speed, start + (far + TRAIN_FT) / speed + 0.8
                yield on, circuit.code, "Down"
                if circuit.code == LOSING and ago < LOSES_SINCE and train % 11 == 3:
                    lost = on + TRAIN_FT / speed + 1.5
                    yield from ((lost, LOSING, "Up"), (lost + chance.uniform(2, 3.5), LOSING, "Down"))
                if circuit.code == AT_THE_EDGE and last:
                    yield from ((off - 4, AT_THE_EDGE, "Up"), (off - 2, AT_THE_EDGE, "Down"))
                if not (circuit.code == STICKING and last):
                    yield off, circuit.code, "Up"
