import math
from datetime import date, datetime, timedelta
from xml.etree import ElementTree
from zoneinfo import ZoneInfo

import pytest
from django.template import Context, Engine

from drawing import (
    Arrow,
    Axis,
    Band,
    Bar,
    Box,
    Event,
    Lane,
    Limit,
    Mark,
    Series,
    Span,
    bar_chart,
    diagram,
    element,
    histogram,
    lane_chart,
    linked,
    xy_chart,
)
from drawing.axes import Scale

AWKWARD = '<b>"&\x00'
CHARTS = {
    "xy": lambda w: xy_chart(
        w,
        w,
        [Series(w, [(0, 1), (1, 2)], "marked", tooltips=[w])],
        Axis(w),
        Axis(w),
        limits=[Limit(1, w)],
        bands=[Band(w, x=(0, 1))],
        events=[Event(1, w, href="/" + w)],
    ),
    "bars": lambda w: bar_chart(w, w, [Bar(w, [1, 2], w, limit=2)], Axis(w), parts=[w, w]),
    "histogram": lambda w: histogram(w, w, [1, 2, 2], Axis(w)),
    "lanes": lambda w: lane_chart(w, w, [Lane(w, [Span(0, 5, w)], [Mark(1, w)])]),
    "diagram": lambda w: diagram(
        w, w, [Box("a", w, 0, w), Box("b", w, 1)], [Arrow("a", "b", w)], headings=[w]
    ),
}


def find(svg, tag):
    return ElementTree.fromstring(svg).findall(f".//{{*}}{tag}")


def corners(polyline):
    return [tuple(map(float, pair.split(","))) for pair in polyline.get("points").split()]


def plot(*series):
    return xy_chart("Title", "", series, Axis(), Axis())


def labels(values):
    return [words for _, words in Scale(values, 0, 600).ticks]


@pytest.mark.parametrize("kind", CHARTS)
def test_text_stays_text(kind):
    svg = CHARTS[kind](AWKWARD)
    assert find(svg, "title")[0].text == find(svg, "desc")[0].text == '<b>"&\ufffd'
    assert not find(svg, "b")
    assert "style" not in svg


def test_templates_insert_a_chart_as_markup():
    svg = CHARTS["xy"]("Speed")
    assert Engine().from_string("{{ svg }}").render(Context({"svg": svg})) == svg


def test_what_a_security_policy_would_block_is_refused():
    with pytest.raises(ValueError, match="style"):
        element("rect", style="fill: red")
    with pytest.raises(ValueError, match="A link must start"):
        linked(href="javascript:void(0)")


def test_a_chart_with_links_is_not_announced_as_one_image():
    assert 'role="group"' in CHARTS["xy"]("a")
    assert 'role="img"' in CHARTS["bars"]("a")


def test_a_missing_value_breaks_the_line():
    assert len(find(plot(Series("", [(0, 1), (1, 2), (2, None), (3, 1), (4, 2)])), "polyline")) == 2


def test_a_step_holds_its_value_until_the_next():
    a, b, c = corners(find(plot(Series("", [(0, 1), (1, 2)], "step")), "polyline")[0])
    assert b == (c[0], a[1])


def test_a_long_trace_is_thinned_but_keeps_its_spike():
    points = corners(
        find(plot(Series("", [(i, 9 if i == 7777 else 1) for i in range(20_000)])), "polyline")[0]
    )
    assert len(points) < 1500
    assert len({y for _, y in points}) == 2


def test_series_differ_without_colour():
    lines = find(plot(*(Series("", [(0, i), (1, i)]) for i in range(6))), "polyline")
    assert len({line.get("stroke-dasharray") for line in lines}) == 6


@pytest.mark.parametrize("point", [(0, 0), (5, -3), (date(2026, 1, 5), 2), (datetime(2026, 1, 5, 9), 1e9)])
def test_one_point_is_enough(point):
    assert len(find(plot(Series("", [point])), "circle")) == 1


def test_no_data_says_so():
    assert "No data to draw" in plot(Series("Level", []))


def test_a_value_that_is_not_finite_is_refused():
    with pytest.raises(ValueError, match="not finite"):
        plot(Series("", [(0, 1), (1, math.nan)]))


def test_ticks_fall_on_round_values():
    assert labels([0.03, 0.58]) == ["0.0", "0.1", "0.2", "0.3", "0.4", "0.5", "0.6"]
    assert labels([date(2005, 6, 1), date(2009, 6, 22)]) == ["2006", "2007", "2008", "2009"]
    assert labels([date(2026, 1, 5), date(2026, 1, 6)]) == ["2026-01-05", "2026-01-06"]


def test_times_are_labelled_in_their_own_zone():
    start = datetime(2026, 1, 5, 9, tzinfo=ZoneInfo("America/New_York"))
    assert labels([start, start + timedelta(hours=1)])[0] == "09:00"


def test_stacked_parts_are_in_proportion_and_touch():
    first, second = find(bar_chart("", "", [Bar("a", [100, 300])], Axis()), "rect")
    assert float(second.get("width")) == pytest.approx(3 * float(first.get("width")), abs=0.05)
    assert float(second.get("x")) == pytest.approx(
        float(first.get("x")) + float(first.get("width")), abs=0.05
    )


def test_spans_are_cut_to_the_window():
    spans = [Span(None, None), Span(-50, 50), Span(20, 30)]
    whole, cut = find(lane_chart("", "", [Lane("a", spans)], start=0, end=10), "rect")
    assert whole.attrib == cut.attrib


def test_boxes_follow_their_neighbours_so_arrows_do_not_cross():
    boxes = [Box("a", "a", 0), Box("b", "b", 0), Box("y", "y", 1), Box("x", "x", 1)]
    heights = {
        t.text: t.get("y") for t in find(diagram("", "", boxes, [Arrow("a", "x"), Arrow("b", "y")]), "text")
    }
    assert heights["a"] == heights["x"] != heights["y"]


def test_an_arrow_to_nowhere_is_refused():
    with pytest.raises(ValueError, match="'b'"):
        diagram("", "", [Box("a", "a", 0)], [Arrow("a", "b")])


def test_a_bars_figure_cannot_be_taken_for_its_limit():
    bars = [Bar("far", [20], limit=120), Bar("near", [118], limit=120), Bar("over", [130], limit=120)]
    svg = bar_chart("Headway", "", bars, Axis("s"))
    places = {each.text: float(each.get("x")) for each in find(svg, "text")}
    assert places["20 of 120"] < places["120"] < places["118 of 120"] < places["130"]
