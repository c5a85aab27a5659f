"""Control lines, against the published rows and a time-step integration that shares no code with them."""

import csv
import gc
import random
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from calculations.braking import Model, run_stop
from calculations.checks import BadInput
from calculations.codes import Code
from calculations.control_lines import (
    Circuit,
    Fleet,
    Gap,
    Network,
    SpeedLimit,
    Territory,
    best_codes,
    check,
    propose,
    report,
    service,
)
from calculations.control_lines.lost_trains import rank_circuits

CASE = Path(__file__).parents[2] / "fixtures/cases/nhsl"
VALUES = tomllib.loads((CASE / "model.toml").read_text())
N5 = Model.from_dict(VALUES)
SPEEDS = {0: 0, 75: 15, 120: 30, 270: 55}
CODES = [Code(ppm, mph) for ppm, mph in SPEEDS.items()]


def track(names, length_ft=1000, grade_pct=0, **changes):
    """Circuits from left to right. Each names only its right neighbor."""
    circuits = [
        Circuit(n, length_ft, grade_pct, right=tuple(names[i + 1 : i + 2])) for i, n in enumerate(names)
    ]
    return [replace(circuit, **changes.get(circuit.name, {})) for circuit in circuits]


def territory(circuits, limits=(), fleets=None, codes=CODES, **more):
    return Territory(Network(circuits, limits), codes, fleets or [Fleet("N-5", N5)], **more)


def checked(railway, shunt, **codes):
    rows = check(railway, {shunt: codes}).rows
    return {row.train: report.flat_row(row, None) for row in rows}


def table(name):
    return list(csv.DictReader((CASE / name).read_text().splitlines()))


def test_thirteen_published_rows_follow_from_the_circuits():
    circuits = [
        Circuit(
            row["circuit"],
            *(float(row[name]) if row[name] else None for name in ("length_ft", "grade_pct")),
            *([row[side]] if row[side] else [] for side in ("left", "right")),
        )
        for row in table("circuits.csv")
    ]
    chart = {}
    for row in table("control-lines.csv"):
        chart.setdefault(row["shunt"], {})[row["train"]] = float(row["code_ppm"])
    blocks, published = (
        {row["block"]: row for row in table(name)} for name in ("blocks.csv", "published.csv")
    )
    rows = [report.flat_row(row, None) for row in check(territory(circuits), chart).rows]
    assert len(rows) == 13
    for row in rows:
        name = f"{row['train']}-{row['shunt']}"
        assert row["length_ft"] == float(blocks[name]["length_ft"])
        assert round(row["grade_pct"], 2) == float(blocks[name]["grade_pct"])
        assert row["distance_ft"] == pytest.approx(float(published[name]["distance_ft_at_1_62"]), abs=3)
        assert row["verdict"] == "fail"


@pytest.mark.parametrize(("length_ft", "verdict"), [(636.3, "fail"), (636.4, "pass")])
def test_a_row_passes_at_its_distance_and_not_before(length_ft, verdict):
    assert checked(territory(track("ABC", length_ft)), "C", A=75, B=0)["A"]["verdict"] == verdict


def test_a_moving_code_next_to_the_shunt_fails_and_a_stop_code_passes():
    railway = territory(track("AB"))
    assert checked(railway, "B", A=75)["A"]["verdict"] == "fail"
    assert checked(railway, "B", A=0)["A"]["verdict"] == "pass"


def test_an_upgrade_is_a_downgrade_the_other_way():
    railway = territory(track("ABC", 1300, 2))
    right, left = checked(railway, "C", A=120)["A"], checked(railway, "A", C=120)["C"]
    assert (right["direction"], right["grade_pct"], right["verdict"]) == ("right", 2, "pass")
    assert (left["direction"], left["grade_pct"], left["verdict"]) == ("left", -2, "fail")


def test_circuits_that_meet_right_end_to_right_end_keep_their_own_grades():
    circuits = [
        Circuit("A", 500, 0, right=["B"]),
        Circuit("B", 1300, 2, right=["A"], left=["C"]),
        Circuit("C", 500, 0, right=["B"]),
    ]
    assert checked(territory(circuits), "C", A=120)["A"]["grade_pct"] == -2


def test_a_row_that_stops_in_time_fails_if_it_cannot_slow_in_time():
    railway = territory(track("ABCDE", B={"length_ft": 800}, C={"length_ft": 2000}))
    row = checked(railway, "E", A=270, B=120, C=75, D=0)["A"]
    assert row["margin_ft"] > 0
    assert (row["verdict"], row["slow_to_mph"], row["slow_length_ft"]) == ("fail", 30, 800)
    assert checked(railway, "E", A=270, B=120, C=120, D=0)["A"]["verdict"] == "pass"


def test_an_upgrade_that_is_over_before_the_brakes_apply_earns_no_credit():
    """The model holds the speed through recognition, so the first 124 ft at 12% do nothing."""
    railway = territory(track("ABCD", B={"length_ft": 120, "grade_pct": 12}, C={"length_ft": 1000}))
    row = checked(railway, "D", A=120)["A"]
    assert run_stop(N5, N5.entry(30), ((1, row["grade_pct"]),)).distance_ft < row["length_ft"]
    assert (row["verdict"], round(row["distance_ft"])) == ("fail", 1243)


def test_a_grade_that_cancels_the_brakes_fails_with_no_distance():
    railway = territory(track("ABCD", 5000, C={"length_ft": 50, "grade_pct": -8}))
    row = checked(railway, "D", A=75)["A"]
    assert (row["verdict"], row["distance_ft"]) == ("fail", None)
    with pytest.raises(BadInput, match="-8% grade of C cancels"):
        propose(railway)


def with_a_siding(**siding):
    return [
        *track("ABC", 2000),
        Circuit("S", **{"length_ft": 700, "grade_pct": 0} | siding, left=["A"], right=["C"]),
    ]


def test_the_tighter_route_through_a_junction_governs():
    row = checked(territory(with_a_siding()), "C", A=120)["A"]
    assert (row["verdict"], row["length_ft"]) == ("fail", 700)
    assert "by S" in row["note"]


@pytest.mark.parametrize("name", ["length_ft", "grade_pct"])
def test_a_route_with_a_missing_figure_keeps_the_row_from_passing(name):
    railway = territory(with_a_siding(**{name: None}))
    row = checked(railway, "C", A=120)["A"]
    assert row["verdict"] == "unknown"
    assert f"S has no {name.split('_')[0]}" in row["note"]
    assert checked(railway, "C", A=270)["A"]["verdict"] == "fail"
    assert best_codes(railway, {"C": {"A": 120}}) == {"C": {}}
    with pytest.raises(BadInput, match="S has no"):
        propose(railway)


def test_on_a_loop_the_short_way_round_governs():
    railway = territory(track("ABCDEFGH", H={"right": ["A"]}))
    row = checked(railway, "G", A=120)["A"]
    assert (row["direction"], row["length_ft"], row["verdict"]) == ("left", 1000, "fail")


def test_a_row_far_behind_its_shunt_is_found():
    names = [f"T{n}" for n in range(40)]
    assert checked(territory(track(names)), "T39", T0=270)["T0"]["length_ft"] == 38_000


@pytest.mark.parametrize(
    ("codes", "cause"),
    [({"A": 99}, "no 99 ppm code"), ({"Q": 0}, "Q is not a circuit"), ({"X": 0}, "No route")],
)
def test_what_cannot_be_checked_does_not_pass(codes, cause):
    (row,) = checked(territory([*track("ABC"), *track("XY")]), "C", **codes).values()
    assert row["verdict"] == "unknown"
    assert cause in row["note"]


def test_missing_rows_and_the_other_direction_are_listed():
    railway = territory(track("ABCDEF"))
    gaps = check(railway, {"E": {"C": 75}}).gaps
    assert Gap("E", "right", ("D", "B", "A")) in gaps
    assert {Gap("E", "left"), Gap("B", "right")} <= set(gaps)
    one_way = territory(track("ABCDEF"), [SpeedLimit("", 0, "left")])
    assert {gap.direction for gap in check(one_way, {}).gaps} == {"right"}
    assert checked(one_way, "A", F=75)["F"]["verdict"] == "fail"


def test_a_track_in_pieces_is_not_given_a_chart():
    circuits = [replace(circuit, track="1") for circuit in (*track("AB"), *track("CD"))]
    with pytest.raises(BadInput, match=r"Track 1 is in pieces.*right of B"):
        propose(territory(circuits))
    assert gc.isenabled()
    ended = [replace(c, buffer_stop={"B": "right", "C": "left"}.get(c.name, "")) for c in circuits]
    assert propose(territory(ended))["B"] == {"A": 0}


def test_the_worst_fleet_the_codes_overspeed_and_a_change_point_each_lengthen_the_stop():
    circuits = track("ABC", 1260)
    assert checked(territory(circuits), "C", A=120)["A"]["verdict"] == "pass"
    fleets = [Fleet("N-5", N5), Fleet("Old", replace(N5, brake_rate_mphps=1.4))]
    for worse in ({"fleets": fleets}, {"overspeeds_mph": {120: 33}}, {"delays_s": {"C": {"A": 1}}}):
        railway = territory(circuits, **worse)
        assert checked(railway, "C", A=120)["A"]["verdict"] == "fail"
        assert propose(railway)["C"]["A"] == 75


def test_freight_is_judged_at_the_codes_freight_speed():
    codes, freight = (
        [Code(120, 30, 15), Code(180, 30, 30)],
        Fleet("Freight", replace(N5, brake_rate_mphps=1), True),
    )
    railway = territory(track("ABC", 1300), fleets=[Fleet("N-5", N5), freight], codes=codes)
    assert checked(railway, "C", A=180)["A"]["verdict"] == "fail"
    assert propose(railway)["C"]["A"] == 120


def test_a_train_is_down_to_a_limit_before_it_enters_the_circuit():
    railway = territory(track("ABCDEFGH", 1500), [SpeedLimit("E", 40)])
    assert propose(railway)["H"] == {"G": 0, "F": 120, "E": 120, "D": 120, "C": 120, "B": 270}
    assert "40 mph limit" in checked(railway, "H", D=270)["D"]["note"]


@pytest.mark.parametrize(("length_ft", "verdict"), [(1060, "fail"), (1063, "pass")])
@pytest.mark.parametrize("ahead", [{"B": 0, "C": 0, "D": 0}, {"B": 0, "C": 75, "D": 0}, {}])
def test_a_train_that_brakes_to_a_stop_is_held_to_a_curve_on_its_way(length_ft, verdict, ahead):
    """It stops in 1,243 ft, of which the last 20² / (2 × 1.62) × 1.4667 = 181 ft are under 20 mph."""
    railway = territory(track("ABCDE", B={"length_ft": length_ft}), [SpeedLimit("C", 20)])
    row = checked(railway, "E", A=120, **ahead)["A"]
    assert row["margin_ft"] > 1500
    assert (row["verdict"], row["slow_to_mph"], row["slow_length_ft"]) == (verdict, 20, length_ft)


def test_a_proposed_stop_does_not_run_through_a_curve_too_fast():
    circuits = track("ABCD", B={"length_ft": 1000}, C={"length_ft": 400})
    assert propose(territory(circuits))["D"]["A"] == 120
    assert propose(territory(circuits, [SpeedLimit("C", 20)]))["D"]["A"] == 75


def test_a_buffer_stop_is_named_as_not_checked():
    notes = report.edge_notes(territory(track("AB", B={"buffer_stop": "right"})))
    assert "The approach to a buffer stop is not checked: right of B." in notes


def test_the_cost_of_a_slower_chart():
    """At 30 mph a 1,320 ft circuit takes 30 s, and at 15 mph 60 s. The train is half a circuit long."""
    railway = territory(track("ABC", 1320))
    before, after = {"C": {"A": 120, "B": 0}}, {"C": {"A": 75, "B": 0}}
    assert list(service.differences(before, after)) == [("C", "A", 120, 75)]
    (cost,) = service.costs(railway, before, after, 660)
    assert (cost["run_time_s"], cost["run_time_change_s"]) == (60, 30)
    assert (cost["headway_s"], cost["headway_change_s"], cost["limiting_shunt"]) == (150, 75, "C")


def test_a_lost_train_matters_least_where_the_follower_is_already_slow():
    circuits = track("ABCDEFG", 1500, C={"length_ft": 1600}, G={"buffer_stop": "right"})
    railway = territory(circuits, [SpeedLimit("", 0, "left"), SpeedLimit("F", 30), SpeedLimit("G", 15)])
    ranks = rank_circuits(railway, check(railway, propose(railway)))
    assert [(row["circuit"], row["code_ppm"], row["arrival_mph"]) for row in ranks[:2]] == [
        ("C", 270, 57),
        ("B", 270, 57),
    ]
    arrivals = {row["circuit"]: row["arrival_mph"] for row in ranks}
    assert (arrivals["F"], arrivals["G"]) == (32, 15)


def test_a_follower_is_not_taken_to_stand_still_behind_the_last_circuit():
    """The chart has a stop there only while that circuit is occupied. Once it reads clear, trains go in."""
    railway = territory(track("ABCDEFG", 1500, G={"buffer_stop": "right"}), [SpeedLimit("", 0, "left")])
    (last,) = [
        row for row in rank_circuits(railway, check(railway, propose(railway))) if row["circuit"] == "G"
    ]
    assert (last["arrival_mph"], last["basis"]) == (57, "assumed")


def test_the_short_cut_for_an_even_grade_agrees_with_the_whole_stop():
    chance = random.Random(1)
    for aspect in territory(track("AB")).fastest_first:
        ((_, stopping),) = aspect.stops
        for _ in range(100):
            grade, target = chance.uniform(-7, 15), chance.choice((0, 10))
            whole = run_stop(N5, stopping.entry, ((1, grade),), target).distance_ft
            assert stopping.on_even_grade_ft(grade, target) == pytest.approx(whole)


# From here on, nothing of the calculation is used but `propose` and `check`.
TICK_S, SLACK_FT = 0.05, 2


def integrate(brake_rate, mph, stretches, target_mph):
    """Feet until the train is down to the target, stepping through time."""
    listed = next(row for row in VALUES["speed"] if row["authorized_mph"] == mph)
    recognized = round(listed.get("recognition_s", VALUES["recognition_s"]) / TICK_S)
    powered = recognized + round((VALUES["response_s"] + VALUES["mode_change_s"]) / TICK_S)
    coasted = powered + round((VALUES["dead_time_s"] + VALUES["build_up_s"]) / TICK_S)
    feet, speed, tick = 0, listed["entry_mph"], 0
    (end, grade), *rest = stretches
    while tick < coasted or speed > target_mph:
        while rest and feet + speed * TICK_S * 22 / 30 >= end:
            end, grade, rest = end + rest[0][0], rest[0][1], rest[1:]
        effort = listed["acceleration_mphps"] if tick < powered else 0 if tick < coasted else -brake_rate
        change = 0 if tick < recognized else (effort - 0.2193 * grade) * TICK_S
        share = min(1, (target_mph - speed) / change) if tick >= coasted else 1
        feet += (speed + change * share / 2) * TICK_S * share * 22 / 15
        speed, tick = speed + change, tick + 1
    return feet


class Railway:
    """A track with a siding and a spur; every fifth is a loop."""

    def __init__(self, seed):
        chance = random.Random(seed)
        names = [f"T{n}" for n in range(chance.randint(7, 11))]
        self.joints = list(zip(names, names[1:] + (names[:1] if seed % 5 == 0 else []), strict=False))
        start = chance.randrange(len(names) - 3)
        self.joints += [
            (names[start], "S"),
            ("S", names[start + chance.choice((2, 3))]),
            ("Y", chance.choice(names)),
        ]
        self.length = {name: chance.randint(150, 1600) for name in (*names, "S", "Y")}
        self.grade = {name: round(chance.uniform(-3, 3), 2) for name in self.length}
        self.limit = {name: chance.choice((20, 40)) for name in self.length if chance.random() < 0.15}
        self.rates = [1.62, chance.uniform(1.3, 2.2)]

    def territory(self):
        circuits = [
            Circuit(name, self.length[name], self.grade[name], right=[b for a, b in self.joints if a == name])
            for name in self.length
        ]
        fleets = [Fleet(str(rate), replace(N5, brake_rate_mphps=rate)) for rate in self.rates]
        return territory(circuits, [SpeedLimit(*limit) for limit in self.limit.items()], fleets)

    def paths(self, path, shunt, sign):
        for a, b in self.joints:
            here, there = (a, b) if sign > 0 else (b, a)
            if here == path[-1] and there == shunt:
                yield path[1:]
            elif here == path[-1] and there not in path:
                yield from self.paths([*path, there], shunt, sign)

    def spare_ft(self, shunt, train, line, every_route=False):
        """The least margin of a row, on every route. Breaking a limit counts as far too short.

        A route that leaves the control line, such as the long way round a loop, only has to allow the stop.
        """
        mph, margins = SPEEDS[line[train]], [1e6]
        for sign in (1, -1) if mph else ():
            for between in self.paths([train], shunt, sign):
                if not every_route and not line.keys() >= set(between):
                    margins.append(self.margin_ft(mph, between, sign, 0))
                    continue
                if not between or any(mph > self.limit.get(name, 99) for name in (train, between[0])):
                    return -1e6
                margins.append(self.margin_ft(mph, between, sign, 0))
                if 0 < (target := SPEEDS[line.get(between[0], 0)]) < mph:
                    run = between[:1]
                    for name in between[1:]:
                        if line.get(name) != line[between[0]] or self.limit.get(name, 99) < mph:
                            break
                        run.append(name)
                    margins.append(self.margin_ft(mph, run, sign, target))
                for place, name in enumerate(between if not target else ()):
                    if self.limit.get(name, 99) < mph:
                        margins.append(self.margin_ft(mph, between[:place], sign, self.limit[name]))
        return min(margins)

    def margin_ft(self, mph, names, sign, target):
        stretches = [(self.length[name], sign * self.grade[name]) for name in names]
        length = sum(feet for feet, _ in stretches)
        average = [(length, sum(feet * grade for feet, grade in stretches) / length)]
        return length - max(integrate(min(self.rates), mph, each, target) for each in (stretches, average))


@pytest.mark.parametrize(
    "seed", [*range(10), *(pytest.param(n, marks=pytest.mark.slow) for n in range(10, 200))]
)
def test_a_proposed_chart_passes_and_no_code_of_it_can_be_raised(seed):
    railway = Railway(seed)
    known = railway.territory()
    chart = propose(known)
    review = check(known, chart)
    assert ({row.verdict for row in review.rows}, review.gaps) == ({"pass"}, [])
    assert best_codes(known, chart) == chart
    for shunt, line in chart.items():
        for train, code in line.items():
            assert railway.spare_ft(shunt, train, line) > -SLACK_FT, (shunt, train)
            for higher in (ppm for ppm in SPEEDS if ppm > code):
                raised = line | {train: higher}
                assert railway.spare_ft(shunt, train, raised, every_route=True) < SLACK_FT, (
                    shunt,
                    train,
                    higher,
                )
                assert any(row.verdict == "fail" for row in check(known, {shunt: raised}).rows)


@pytest.mark.parametrize("seed", range(10))
def test_any_chart_gets_the_verdicts_of_the_integration(seed):
    railway, chance = Railway(seed), random.Random(seed)
    known = railway.territory()
    chart = {
        shunt: {train: chance.choice(list(SPEEDS)) for train in line}
        for shunt, line in propose(known).items()
    }
    for row in check(known, chart).rows:
        spare = railway.spare_ft(row.shunt, row.train, chart[row.shunt])
        assert abs(spare) < SLACK_FT or row.verdict == ("pass" if spare > 0 else "fail"), row
    best = check(known, best_codes(known, chart))
    assert {row.verdict for row in best.rows} == {"pass"}
