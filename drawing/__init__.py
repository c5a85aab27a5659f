"""Charts as SVG, for both pages and PDFs. No Django."""

from drawing.axes import Axis
from drawing.bars import Bar, bar_chart, histogram
from drawing.diagram import Arrow, Box, diagram
from drawing.lanes import Lane, Mark, Span, lane_chart
from drawing.palette import ACCENT, BAD, GOOD, INK, MUTED, RULE, WARN, tint
from drawing.svg import Element, Svg, element, linked, picture, text
from drawing.xy import Band, Event, Limit, Series, xy_chart

__all__ = [
    "ACCENT",
    "BAD",
    "GOOD",
    "INK",
    "MUTED",
    "RULE",
    "WARN",
    "Arrow",
    "Axis",
    "Band",
    "Bar",
    "Box",
    "Element",
    "Event",
    "Lane",
    "Limit",
    "Mark",
    "Series",
    "Span",
    "Svg",
    "bar_chart",
    "diagram",
    "element",
    "histogram",
    "lane_chart",
    "linked",
    "picture",
    "text",
    "tint",
    "xy_chart",
]
