from assets import network, quality
from assets.models import Link
from tests.assets import make


def test_the_report_names_each_flaw(db):
    room = make.location()
    row = make.circuits("A", "B", "C", location=room)
    lone = make.circuit("Lone", length_ft=None)
    for circuit in (*row[:2], lone):
        make.equip(circuit)
    Link.objects.filter(circuit=row[2]).update(retired=True)
    assert [(flaw.flaw, flaw.circuit) for flaw in quality.flaws(make.line())] == [
        ("island", "Lone"),
        ("one_way_link", "B"),
        ("missing_length", "Lone"),
        ("missing_location", "Lone"),
        ("empty_slot", "C"),
    ]


def test_a_loop_and_a_branch_place_each_circuit_once():
    assert network.runs([1, 2, 3], [(1, 2), (2, 3), (3, 1)]) == [[1, 2, 3]]
    assert network.runs([1, 2, 3, 4], [(1, 2), (2, 3), (2, 4)]) == [[1, 2, 3], [4]]
