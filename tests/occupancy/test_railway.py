"""What the detector must know of a railway: close trains, buffer stops, rooms, vehicles and work."""

import numpy as np
import pytest

from calculations.occupancy.blind import Known, Period
from calculations.occupancy.detector import judge
from calculations.occupancy.movements import Movements
from calculations.occupancy.network import Circuit, Network
from calculations.occupancy.results import SECOND, Thresholds
from calculations.occupancy.timeline import Rows, Timeline
from hazards.models import with_status
from hazards.models.clearances import Clearance
from occupancy.bobbing import bobbing_of
from occupancy.models import Event
from records.models import Notice
from tests.assets import make
from tests.occupancy.make import NAMES, rows, train


def judged(log, work=(), buffer_stop="", rooms="-------"):
    network = Network(
        Circuit(
            name,
            right=NAMES[at + 1 : at + 2],
            length_ft=900,
            buffer_stop=buffer_stop * (name == "G"),
            room=room,
        )
        for at, (name, room) in enumerate(zip(NAMES, rooms, strict=True))
    )
    time, circuit, state = zip(*log, strict=True)
    changes = Rows(np.int64(np.array(time) * SECOND), np.array([*map(NAMES.index, circuit)]), np.array(state))
    known = Known([Period(NAMES.index(name), start * SECOND, end * SECOND) for name, start, end in work])
    return judge(Timeline(changes, len(NAMES)), network, Thresholds(), known=known)


def found(log, **options):
    return [(e.kind, NAMES[e.circuit], "high" if e.high else "low") for e in judged(log, **options).events]


def usual(count=12, start=-600):
    return [row for n in range(count) for row in train(start - 600 * n)]


def turning(at=0, **instead):
    """A train that runs to the buffer stop in G, stands there, and goes back."""
    there = train(at, route="ABCDEF", **{name: spans[:1] for name, spans in instead.items() if name == "F"})
    return there + rows(at, G=instead.get("G", [(120, 406)])) + train(at + 400, route="FEDCBA")


@pytest.mark.parametrize(
    ("spans", "event"),
    [
        ([(120, 406)], None),
        ([], ("nrb", "G", "high")),
        ([(120, 200), (300, 406)], ("los", "G", "high")),
        ([(120, 700)], ("arb", "G", "high")),
    ],
)
def test_the_circuit_at_a_buffer_stop_is_judged(spans, event):
    assert found(turning(G=spans) + turning(2000), buffer_stop="right") == ([event] if event else [])


def test_passages_at_a_buffer_stop_are_clean_and_those_at_an_open_edge_are_not():
    assert 6 in judged(turning(), buffer_stop="right").passed
    assert 6 not in judged(turning()).passed


@pytest.mark.parametrize(("fault", "blamed"), [({"D": [(60, 72)]}, "D"), ({"E": [(92, 106)]}, "E")])
def test_a_fault_that_lasts_all_day_stays_on_its_own_circuit(fault, blamed):
    log = usual() + [row for n in range(150) for row in train(300 * n, **fault)]
    assert found(log) == [("los", blamed, "high")] * 150


def test_a_drop_just_behind_a_train_is_no_loss_of_shunt():
    assert found(usual() + train() + rows(D=[(92, 200)]) + train(600)) == [("arb", "D", "high")]


def test_a_lost_train_is_urgent_even_when_a_later_one_runs_through():
    lost = usual(2) + train(route="ABCD")
    assert found(lost + train(200, route="AB", B=[(20, None)])) == [("los", "D", "high")]
    assert found(lost + train(200)) == [("los", "D", "high")]


def test_a_train_lost_at_the_door_of_a_room_that_goes_on_reporting_is_not_excused():
    log = usual(2) + train(route="ABCD") + [(300, "G", False)]
    assert found(log, rooms="WWWWXXX") == [("los", "D", "high")]


def test_a_loss_of_power_does_not_excuse_a_train_that_was_lost_before_it():
    blip = rows(**dict.fromkeys("BCDEF", ((300, 305),)))
    result = judged(usual(1) + train(route="ABCD") + blip + train(600, route="A"))
    assert [each.kind for each in result.notes] == ["power"]
    assert [(each.kind, each.start) for each in result.events] == [("los", 86 * SECOND)]


def test_circuits_that_lose_every_train_are_not_put_down_to_vehicles():
    bad = {name: [(20 * at, 20 * at + 8), (20 * at + 12, 20 * at + 26)] for at, name in enumerate("CDE", 2)}
    events = found([row for n in range(4) for row in train(600 * n, **bad)])
    assert {circuit for _, circuit, _ in events} == set("CDE") and len(events) == 12


def test_declared_work_hides_neither_a_train_that_runs_through_nor_a_fault_that_outlasts_it():
    work = [("D", 0, 1000)]
    assert found(usual(1) + rows(D=[(100, 130)]), work=work) == []
    assert found(usual(1) + train(D=[(60, 70), (75, 86)]), work=work) == [("los", "D", "low")]
    assert found(usual(1) + rows(D=[(100, 3000)]), work=work) == [("arb", "D", "high")]
    assert 3 not in judged(train(), work=work).passed


def test_bobbing_is_one_event_that_can_be_read_for_a_period(analyze, circuits, as_role):
    analyze(train() + rows(D=[(300 + 40 * n, 301 + 40 * n) for n in range(9)]))
    (event,) = Event.objects.all()
    assert (event.kind, event.confidence, event.bobs) == ("arb", "high", 9)
    day, later = (
        (make.at("2026-01-05"), make.at("2026-01-06")),
        (make.at("2026-02-05"), make.at("2026-02-06")),
    )
    periods = [(circuits["D"], *day), (circuits["C"], *day), (circuits["D"], *later)]
    assert [((b := bobbing_of(*each)).bobs, b.logged) for each in periods] == [
        (9, True),
        (0, True),
        (0, False),
    ]
    url = f"/api/v1/circuits/{circuits['D'].pk}/bobbing/?since=2026-01-05&until=2026-01-06"
    assert as_role("auditor").get(url).json()["bobs"] == 9


def test_a_failed_bond_is_one_note_and_one_notice_and_both_circuits_are_unsafe(analyze, person, as_role):
    person("engineer")
    analyze(train() + train(600, C=[], D=[]))
    assert sorted(with_status().filter(rule="nrb").values_list("subject", flat=True)) == ["C", "D"]
    (notice,) = Notice.objects.filter(key__startswith="occupancy")
    assert "suspect the bond" in notice.text
    (note,) = as_role("auditor").get("/api/v1/occupancy-notes/").json()["results"]
    assert (note["kind"], note["circuits"]) == ("bond", ["C", "D"])


def test_work_declared_afterward_withdraws_its_events_under_a_clearance(
    analyze, as_role, person, django_capture_on_commit_callbacks
):
    analyze(train() + rows(D=[(900, 930)]))
    work = {"circuits": "C; D", "start": "2026-01-05 08:10", "end": "2026-01-05 08:30"}
    client = as_role("maintainer")
    assert "24 hours" in client.post("/declared-work/declare/", work | {"end": "2026-01-07 08:30"}).text
    with django_capture_on_commit_callbacks(execute=True):
        assert client.post("/declared-work/declare/", work).status_code == 302
    assert (Event.objects.count(), with_status().get(rule="arb").status) == (0, "open")
    assert Clearance.objects.get().by == person("maintainer")


def test_a_walk_around_a_loop_takes_each_step_once(monkeypatch):
    def counted(self, *step):
        steps.append(step)
        assert len(steps) < 2000
        return went(self, *step)

    counted.__name__, went, steps = "_went", Movements._went, []
    monkeypatch.setattr(Movements, "_went", counted)
    sides = {"A": ("", ""), "B": ("A", "D"), "C": ("B", "A"), "D": ("C", ""), "E": ("E", "AD")}
    network = Network(Circuit(name, list(left), list(right)) for name, (left, right) in sides.items())
    log = "5B+ 5C+ 6C- 7C+ 9B- 10A- 10B- 10B+ 10E- 11B+ 15C- 15D- 16B- 16C-"
    changes = [(int(each[:-2]) * SECOND, "ABCDE".index(each[-2]), each[-1] == "+") for each in log.split()]
    judge(Timeline(Rows(*map(np.array, zip(*changes, strict=True))), 5, [0]), network, Thresholds())
    assert steps
