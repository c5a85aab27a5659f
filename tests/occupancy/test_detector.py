import numpy as np
import pytest

from calculations.checks import BadInput
from calculations.occupancy.detector import judge
from calculations.occupancy.network import Circuit, Network
from calculations.occupancy.positions import Position
from calculations.occupancy.results import SECOND, Thresholds
from calculations.occupancy.timeline import Rows, Timeline
from tests.occupancy.make import JOINTS, NAMES, rows, train

JUNCTION = JOINTS | {("X", "Y"), ("Y", "Z"), ("Z", "D")}


def judged(log, joints=JOINTS, lengths=None, reports=(), **thresholds):
    names = sorted({name for joint in joints for name in joint})
    # Only one end of each joint names it.
    network = Network(Circuit(n, right=[b for a, b in joints if a == n], length_ft=lengths) for n in names)
    time, circuit, state = zip(*log, strict=True)
    changes = Rows(
        np.int64(np.array(time) * SECOND), np.array([names.index(n) for n in circuit]), np.array(state)
    )
    positions = [Position(at * SECOND, "T1", names.index(name)) for at, name in reports]
    return judge(Timeline(changes, len(names)), network, Thresholds(**thresholds), reports=positions), names


def found(log, **options):
    result, names = judged(log, **options)
    return [
        (e.kind, names[e.circuit], e.start / SECOND, e.end and e.end / SECOND, "high" if e.high else "low")
        for e in result.events
    ]


def usual(count=12):
    return [row for n in range(1, count + 1) for row in train(-600 * n)]


def refresh(at, occupied=""):
    return [(at, name, name in occupied) for name in NAMES]


def until(log, end, start=None):
    return [row for row in log if row[0] < end or (start and row[0] > start)]


HARMLESS = {
    "rightward": train(),
    "leftward": train(route=NAMES[::-1]),
    "following closely": train() + train(30) + train(60),
    "a long dwell": train(route="ABC") + rows(D=[(60, 9000)]) + train(8994, route="EFG"),
    "a train over three circuits": train(step=4, overlap=11),
    "a car that clears before the next relay drops": train(overlap=-2),
    "a slow pick-up": train(step=2, overlap=2, D=[(6, 19)]),
    "a slow drop": train(step=1, overlap=9, D=[(5.5, 13)]),
    "a reversal": train(route="ABC") + rows(D=[(60, 206)]) + train(200, route="CBA"),
    "a reversal over a joint": train(route="AB")
    + rows(C=[(40, 226)], D=[(60, 200)])
    + train(220, route="BA"),
    "a quick reversal": train(route="ABC") + rows(D=[(60, 82)]) + train(76, route="CBA"),
    "a train divided": train(D=[(60, 506)]) + train(500, route="EFG"),
    "two trains in one circuit": train(D=[(60, 186)]) + train(30, route="ABC") + train(180, route="EFG"),
    "a train that backs out of the territory": rows(A=[(0, 40)]) + train(300),
    "a log that begins under a train": [row for row in train() if row[0] > 62],
    "a log that ends under a train": until(train(), 70),
    "rows written twice": train() + train(),
    "rows in any order": train()[::-1],
    "a refresh under a train": train() + refresh(70, "D"),
    "an outage, then a refresh": until(train(), 50, 95) + refresh(95, "E"),
    "an outage with no refresh": until(train(), 50, 95) + train(400),
    "one lost row": [row for row in train() if row != (86, "D", False)] + train(400),
    "a lost drop": [row for row in train() + train(400) if row != (460, "D", True)],
}


@pytest.mark.parametrize("case", HARMLESS)
def test_what_is_not_a_fault(case):
    assert found(HARMLESS[case]) == []


def test_trains_that_merge_at_a_junction_while_one_waits():
    waiting = train(route="XY") + rows(Z=[(40, 406)]) + train(400, route="DEFG")
    assert found(waiting + train(100), joints=JUNCTION) == []


FAULTS = {
    "lost and found again": (train(D=[(60, 70), (75, 86)]), ("los", "D", 70, 75)),
    "lost, going left": (train(route=NAMES[::-1], D=[(60, 70), (75, 86)]), ("los", "D", 70, 75)),
    "lost for a second, just before the next": (train(D=[(60, 77.5), (78.5, 86)]), ("los", "D", 77.5, 78.5)),
    "lost until the next circuit": (train(D=[(60, 70)]), ("los", "D", 70, 80)),
    "lost with its rear in the last": (train(D=[(60, 62), (65, 86)]), ("los", "D", 62, 65)),
    "lost with its front in the next": (train(D=[(60, 81), (84, 86)]), ("los", "D", 81, 84)),
    "lost under a long train": (train(step=4, overlap=60, D=[(12, 25), (55, 76)]), ("los", "D", 25, 55)),
    "lost while standing": (
        train(route="ABC") + rows(D=[(60, 100), (900, 1006)]) + train(1000, route="EFG"),
        ("los", "D", 100, 900),
    ),
    "lost behind another train": (train(-28) + train(D=[(60, 70), (74, 86)]), ("los", "D", 70, 74)),
    "lost ahead of another train": (train(D=[(60, 70), (74, 86)]) + train(28), ("los", "D", 70, 74)),
    "cleared early, by the other trains' timing": (usual() + train(D=[(60, 74)]), ("los", "D", 74, 80)),
    "dropped late, by the other trains' timing": (usual() + train(D=[(72, 86)]), ("los", "D", 66, 72)),
    "a gap where trains always overlap": (usual() + train(D=[(60, 78)]), ("los", "D", 78, 80)),
    "never seen": (train(D=[]), ("nrb", "D", 66, 80)),
    "never seen, and shorter than the train": (train(step=4, overlap=11, D=[]), ("nrb", "D", 16, 23)),
    "occupied with no train": (train() + rows(D=[(300, 330)]), ("arb", "D", 300, 330)),
    "occupied until a train comes": (train() + train(600, D=[(-300, 86)]), ("arb", "D", 300, 686)),
    "stuck behind a train": (train(D=[(60, 300)]), ("arb", "D", 106, 300)),
    "stuck through the next train": (train(D=[(60, 486)]) + train(400, D=[]), ("arb", "D", 106, 486)),
    "stuck still": (train(D=[(60, None)]), ("arb", "D", 106, None)),
}


@pytest.mark.parametrize("case", FAULTS)
def test_a_fault_is_found_and_only_its_circuit_is_blamed(case):
    log, event = FAULTS[case]
    assert found(log) == [(*event, "high")]


def test_lengths_settle_the_blame_when_there_are_no_other_trains():
    late = train(D=[(72, 86)])
    assert found(late, lengths=900) == [("los", "D", 66, 72, "high")]
    result, names = judged(late)
    assert {names[n] for e in result.events for n in (e.circuit, *e.suspects)} == {"C", "D"}


def test_a_train_that_is_not_seen_again_leaves_three_suspects():
    result, names = judged(train(-500) + train(route="ABCD"))
    (event,) = result.events
    assert (event.kind, names[event.circuit], event.end, event.high) == ("los", "D", None, False)
    assert [names[each] for each in event.suspects] == ["C", "E"]


def test_a_circuit_that_misses_every_train_has_an_event_for_each_and_no_clean_passage():
    result, names = judged([row for n in range(5) for row in train(45 * n, D=[])])
    assert [(e.kind, names[e.circuit], e.high) for e in result.events] == [("nrb", "D", True)] * 5
    assert names.index("D") not in result.passed


def test_two_circuits_that_share_a_bond_are_both_blamed():
    assert [e[:2] for e in found(usual(1) + train(C=[], D=[]))] == [("nrb", "C"), ("nrb", "D")]
    both = train() + rows(C=[(300, 400)], D=[(300.2, 400.3)])
    assert [e[:2] for e in found(both)] == [("arb", "C"), ("arb", "D")]


def test_a_train_on_the_other_branch_hides_nothing():
    waiting = train(route="XY") + rows(Z=[(40, 406)]) + train(400, route="DEFG")
    assert found(waiting + train(100, C=[]), joints=JUNCTION) == [("nrb", "C", 146, 160, "high")]


def test_the_edge_gives_only_low_confidence():
    assert found(train(A=[(0, 8), (10.5, 26)])) == [("los", "A", 8, 10.5, "low")]
    assert found(usual(1) + train(A=[])) == [("nrb", "A", 20, 20, "low")]


def test_trains_that_leave_the_logged_circuits_are_not_judged():
    result, _ = judged([row for n in range(4) for row in train(300 * n, route="ABCD")])
    assert result.events == []
    assert ["does not cover" in each.reason for each in result.unjudged] == [True]


def test_an_outage_is_reported_and_its_passages_are_not_clean():
    result, names = judged(HARMLESS["an outage, then a refresh"])
    assert [(each.start / SECOND, each.end / SECOND) for each in result.unjudged] == [(46, 96)]
    assert {names[each] for each in result.passed}.isdisjoint("CDE")


def test_a_logger_that_polls_still_shows_a_fault():
    log = [row for n in range(4) for row in train(200 * n, **({"D": [(60, 70), (75, 86)]} if n == 2 else {}))]
    polls = [
        (at + 0.5, name, next((s for t, n, s in reversed(log) if n == name and t <= at), False))
        for at in range(0, 800, 4)
        for name in NAMES
    ]
    assert found(log + polls) == [("los", "D", 470, 475, "high")]


def test_a_logger_that_repeats_itself_at_random_hides_no_fault():
    stray = [(-600 * n + 300, name, False) for n in range(1, 13) for name in NAMES]
    stray = [(at + 5 * NAMES.index(name), name, state) for at, name, state in stray]
    assert found(usual() + stray + train(D=[]) + [(86, "D", False)]) == [("nrb", "D", 66, 80, "low")]
    assert found(usual() + train(D=[]) + [(86, "D", False)]) == []


def test_thresholds_are_settings():
    slow = train(D=[(60, 140)])
    assert found(slow) == [("arb", "D", 106, 140, "high")]
    assert found(slow, stuck_s=35)[0][-1] == "low"
    assert found(slow, pickup_delay_s=34) == []
    with pytest.raises(BadInput, match="stuck_s"):
        Thresholds(stuck_s=float("nan"))


def test_position_reports_show_what_the_edge_hides():
    log = usual(1) + train(G=[]) + train(600)
    assert [e[-1] for e in found(log)] == ["low"]
    assert found(log, reports=[(128, "G"), (134, "G")]) == [("nrb", "G", 128, 134, "high")]


def test_position_reports_confirm_an_event_without_doubling_it():
    log = train(A=[(-30, -20), (-6, 26)])
    assert found(log, reports=[(-14, "A")]) == [("los", "A", -20, -6, "low")]
    assert found(log, reports=[(-15, "A")], position_delay_s=1) == [("los", "A", -20, -6, "high")]


def test_reports_that_agree_raise_nothing_and_excuse_a_standing_train():
    assert found(train(), reports=[(20 * n + 10, name) for n, name in enumerate(NAMES)]) == []
    assert found(train(D=[(60, 300)]), reports=[(at, "D") for at in range(62, 300, 4)]) == []


@pytest.mark.parametrize("states", [(False, True), (True, False)])
def test_both_states_at_one_instant_mean_the_same_in_either_order(states):
    """A logger with a coarse clock writes so a bounce under a train, and a fast car on a short circuit."""
    assert found(train() + [(70, "D", state) for state in states]) == []
    fast = train(route="ABC", C=[(40, 60)]) + train(60, route="EFG")
    assert found(fast + [(60, "D", state) for state in states]) == []
    assert [each[:2] for each in found(fast + train(600))] == [("nrb", "D")]


def test_a_train_that_vanishes_and_comes_back_may_have_turned_in_the_next_circuit():
    result, names = judged(train(-600) + train(route="ABC") + train(200, route="CBA"))
    (event,) = result.events
    assert (event.kind, names[event.circuit], event.high) == ("los", "C", False)
    assert [names[each] for each in event.suspects] == ["D"]


def test_two_circuits_that_drop_together_with_no_train_are_both_stuck():
    log = train(-600) + rows(C=[(0, 100)], D=[(1, 100)]) + train(600)
    assert found(log) == [("arb", "C", 0, 100, "high"), ("arb", "D", 1, 100, "high")]


def test_a_circuit_that_drops_after_the_one_ahead_is_doubted_though_the_train_stayed_in_sight():
    log = train(step=10, overlap=40, D=[(50, 80)])
    assert found(log) == [("los", "D", 40, 50, "low")]


def test_a_circuit_that_clears_before_the_one_behind_is_doubted_where_trains_span_it():
    long = {"step": 10, "overlap": 40}
    log = [row for n in range(1, 13) for row in train(-600 * n, **long)] + train(D=[(30, 45)], **long)
    assert [(kind, name, sure) for kind, name, *_, sure in found(log)] == [("los", "D", "low")]
