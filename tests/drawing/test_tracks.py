from xml.etree import ElementTree

from drawing.track_layout import lay_out
from drawing.tracks import Section, track_diagram

SVG = "{http://www.w3.org/2000/svg}"


def places(sections):
    return {each.section.code: (each.start, each.end, each.lane) for each in lay_out(sections)}


def test_a_crossover_lines_two_tracks_up_and_a_branch_takes_a_level_of_its_own():
    placed = places(
        [
            Section("A", 1000, right=["B", "X", "S"], track="1"),
            Section("B", 300, track="1"),
            Section("S", 200, track="1"),
            Section("X", 100, right=["Q"], track="x"),
            Section("P", 400, right=["Q"], track="2"),
            Section("Q", 500, track="2"),
        ]
    )
    assert (placed["B"], placed["S"]) == ((1000, 1300, ("1", 0)), (1000, 1200, ("1", 1)))
    assert (placed["P"][:2], placed["Q"][:2]) == ((700, 1100), (1100, 1600))


def test_left_and_right_may_swap_at_a_joint():
    placed = places(
        [Section("A", 100, right=["B"]), Section("B", 200, ["C"], ["A"]), Section("C", 50, right=["B"])]
    )
    assert [placed[code][0] for code in "ABC"] == [0, 100, 300]


def test_circuits_are_to_scale_and_names_stay_text():
    sections = [Section("<A>", 300, right=["B"], tone="bad", words="Train lost"), Section("B", 900)]
    root = ElementTree.fromstring(track_diagram("T", sections, fit=True).svg)
    short, long = (float(each.get("width")) + 2 for each in list(root.iter(f"{SVG}rect"))[:2])
    assert round(long / short, 2) == 3
    assert {"<A>", "✕ Train lost"} <= set(root.itertext())


def test_a_long_line_takes_several_sheets_and_each_circuit_is_on_its_own():
    sections = [Section(f"T{n:03}", 500, right=[f"T{n + 1:03}"]) for n in range(400)]
    first = track_diagram("T", sections)
    last = track_diagram("T", sections, first.sheet_of["T399"])
    assert last.sheet == last.sheets > 1
    assert "T399" in last.svg and "T399" not in first.svg
