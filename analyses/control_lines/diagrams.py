"""A control line chart as signal engineers draw it: circuits to scale, and a line of codes for each shunt."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from calculations.control_lines import RowCheck, Territory
from calculations.control_lines.checking import Braking
from calculations.control_lines.network import DIRECTIONS, LEFT, Place
from calculations.control_lines.report import in_words
from drawing import ACCENT, BAD, INK, MUTED, RULE, WARN, Element, Svg, element, linked, picture, text, tint
from drawing.svg import WIDTH, coordinates, line, rect, shortened, text_width

CIRCUITS_ON_A_SHEET = 16
CIRCUITS_PAST_A_JUNCTION = 5
MARGIN, ROW, PLOT = 84, 24, 130
# A circuit with no length is drawn this long, and dashed.
UNKNOWN_FT = 300
_TONES = {"pass": INK, "fail": BAD, "unknown": WARN}
_MARKS = {"pass": "", "fail": "×", "unknown": "?"}
Rows = Mapping[tuple[str, str], RowCheck]


def tracks(territory: Territory) -> list[list[Place]]:
    """Each direction's circuits in running order, in unbroken runs that keep to one track."""
    network = territory.network
    ahead: dict[Place, list[Place]] = {place: [] for place in network.places.values()}
    onward: dict[Place, Place] = {}
    for place in ahead:
        for behind in place.behind:
            onward.setdefault(behind, place)
            if network.circuits[behind.name].track == network.circuits[place.name].track:
                ahead[behind].append(place)
    followers = {place for places in ahead.values() for place in places}
    unplaced, runs = set(ahead), []
    for start in sorted(ahead, key=lambda place: (DIRECTIONS.index(place.direction), place in followers)):
        run: list[Place] = []
        here = start if start in unplaced else None
        while here:
            unplaced.remove(here)
            run.append(here)
            here = next((place for place in ahead[here] if place in unplaced), None)
        if run and (run := _through_its_junctions(run, onward))[1:]:
            runs.append(run)
    return runs


def _through_its_junctions(run: list[Place], onward: Mapping[Place, Place]) -> list[Place]:
    """A branch is drawn with the track that it leaves and joins, since its control lines run over both."""
    for _ in range(CIRCUITS_PAST_A_JUNCTION):
        for before in run[0].behind[:1]:
            if before not in run:
                run = [before, *run]
        if (after := onward.get(run[-1])) and after not in run:
            run = [*run, after]
    return run


def sheets(territory: Territory) -> list[list[Place]]:
    """Each overlaps the one before by half, so that most control lines are whole on one of them."""
    half = CIRCUITS_ON_A_SHEET // 2
    return [
        run[start : start + CIRCUITS_ON_A_SHEET]
        for run in tracks(territory)
        for start in range(0, max(len(run) - half, 1), half)
    ]


def title_of(places: Sequence[Place]) -> str:
    return f"{places[0].name} to {places[-1].name}, running {places[0].direction}"


class _Scale:
    """Feet from the start of the first circuit, to the page. Left on the railway is left on the page."""

    def __init__(self, places: Sequence[Place], at_least_ft: float = 0) -> None:
        self.joints_ft = [0.0, *accumulate(place.length_ft or UNKNOWN_FT for place in places)]
        self.whole_ft = max(self.joints_ft[-1], at_least_ft)
        self.reversed = places[0].direction == LEFT

    def __call__(self, feet: float) -> float:
        share = feet / self.whole_ft
        return MARGIN + (1 - share if self.reversed else share) * (WIDTH - MARGIN - 24)

    def span(self, index: int) -> tuple[float, float]:
        one, other = self(self.joints_ft[index]), self(self.joints_ft[index + 1])
        return min(one, other), max(one, other)


def chart_sheet(
    places: Sequence[Place], rows: Rows, links: Mapping[tuple[str, str], str] | None = None
) -> Svg:
    scale = _Scale(places)
    track, top = _track(places, scale, 0)
    lines: list[Element] = []
    for index in range(1, len(places)):
        lines += _control_line(places, index, rows, scale, top + ROW * index - 6, links or {})
    bottom = top + ROW * (len(places) - 1) + 2
    joints = [line(scale(feet), top - 8, scale(feet), bottom, RULE) for feet in scale.joints_ft]
    key = "Codes in ppm. A solid bar is the shunt; × fails; ? is not checked; a dotted line has no row."
    description = "The circuits to scale, and the code sent in each of them behind each occupied circuit."
    drawn = [*joints, *track, *lines, text(2, bottom + 18, key, fill=MUTED)]
    return picture(f"Control lines: {title_of(places)}", description, WIDTH, bottom + 26, drawn)


def row_picture(territory: Territory, row: RowCheck, rows: Rows) -> Svg | None:
    """The stopping curve over one row's circuits, and that of any step down on the same route."""
    if row.stop is None:
        return None
    route = row.stop.route
    places = [route.place, *route.places(), territory.network.places[row.shunt, route.place.direction]]
    curves = [(row.stop, _points(row.stop))]
    if row.step and row.step.route is route:
        curves.append((row.step, _points(row.step)))
    start_ft = route.place.length_ft or UNKNOWN_FT
    scale = _Scale(places, start_ft + max(feet for _, points in curves for feet, _ in points))
    top_mph = 10 * math.ceil(max(mph for _, points in curves for _, mph in points) / 10)
    floor = 28 + PLOT

    def height(mph: float) -> float:
        return floor - mph / top_mph * PLOT

    drawn = [text(2, 13, "Speed (mph)")]
    for mph in range(0, top_mph + 1, 10 if top_mph <= 80 else 20):
        drawn += [line(MARGIN, height(mph), WIDTH - 24, height(mph), RULE)]
        drawn += [text(MARGIN - 8, height(mph) + 4, str(mph), "end", MUTED)]
    track, top = _track(places, scale, floor + 6)
    key = top + ROW + 16
    for number, (braking, points) in enumerate(curves):
        tone, dashes = BAD if braking.margin_ft < 0 else ACCENT, "6 3" if number else None
        trace = coordinates((scale(start_ft + feet), height(mph)) for feet, mph in points)
        end = scale(start_ft + braking.stretch.length_ft)
        drawn += [
            element(
                "polyline", points=trace, fill="none", stroke=tone, stroke_width=2, stroke_dasharray=dashes
            ),
            line(end, 24, end, floor, INK, stroke_dasharray="2 3"),
            element("circle", cx=end, cy=height(braking.target_mph), r=4, fill="#ffffff", stroke=INK),
            line(
                2,
                key + 18 * number - 4,
                26,
                key + 18 * number - 4,
                tone,
                stroke_width=2,
                stroke_dasharray=dashes,
            ),
            text(32, key + 18 * number, _caption(braking)),
        ]
    drawn += [*track, *_control_line(places, len(places) - 1, rows, scale, top + ROW - 8, {})]
    title = f"Stop from {row.train}, with {row.shunt} occupied"
    return picture(title, in_words(row), WIDTH, key + 18 * len(curves) - 8, drawn)


def _points(braking: Braking) -> list[tuple[float, float]]:
    legs = braking.stopping.curve(braking.stretch, braking.target_mph).legs
    first = (0.0, braking.stopping.entry.speed_mph)
    return [first, *(leg.at(leg.seconds * step / 24) for leg in legs for step in range(25))]


def _caption(braking: Braking) -> str:
    task = f"To {braking.target_mph:g} mph" if braking.target_mph else "To a stop"
    needs = (
        "no distance will do" if braking.distance_ft == math.inf else f"{math.ceil(braking.distance_ft):,} ft"
    )
    overhang = " with the overhang" if braking.stopping.model.overhang_ft else ""
    return f"{task}: {needs}{overhang}. The circle marks the {braking.stretch.length_ft:,.0f} ft that it has."


def _track(places: Sequence[Place], scale: _Scale, top: float) -> tuple[list[Element], float]:
    """The circuits with their names, lengths and grades, and the height at which they end."""
    spans = [scale.span(index) for index in range(len(places))]
    names, name_rows = _labels([place.name for place in places], spans, top + 14, INK)
    rail = top + 10 + 13 * name_rows
    lengths = [f"{place.length_ft:,.0f}" if place.length_ft else "?" for place in places]
    length_labels, length_rows = _labels(lengths, spans, rail + 20, MUTED)
    grades_at = rail + 20 + 13 * length_rows
    grades = [
        "?" if "grade" in place.lacks.rpartition(" has ")[2] else f"{place.grade_pct:.3g}" for place in places
    ]
    grade_labels, grade_rows = _labels(grades, spans, grades_at, MUTED)
    drawn = [
        text(2, rail + 4, "← Running" if scale.reversed else "Running →", fill=MUTED),
        text(2, rail + 20, "Length (ft)", fill=MUTED),
        text(2, grades_at, "Grade (%)", fill=MUTED),
        *names,
        *length_labels,
        *grade_labels,
    ]
    for place, (left, right) in zip(places, spans, strict=True):
        dashes = None if place.length_ft else "4 3"
        drawn.append(line(left, rail, right, rail, INK, stroke_width=3, stroke_dasharray=dashes))
        drawn += [line(x, rail - 6, x, rail + 6, INK, stroke_width=1.5) for x in (left, right)]
    return drawn, grades_at + 13 * grade_rows


def _labels(
    words: Sequence[str], spans: Sequence[tuple[float, float]], top: float, tone: str
) -> tuple[list[Element], int]:
    """Each is centered on its circuit, on the first row where it touches no other."""
    edges: list[float] = []
    drawn = []
    for (left, right), label in sorted(zip(spans, words, strict=True)):
        label, middle = shortened(label, 90), (left + right) / 2
        # Measured at the usual size, which is larger, so that a wide font still leaves a gap.
        half = text_width(label) / 2
        level = next((level for level, edge in enumerate(edges) if edge <= middle - half), len(edges))
        edges[level : level + 1] = [middle + half + 2]
        drawn.append(text(middle, top + 13 * level, label, "middle", tone, font_size=10))
    return drawn, len(edges)


def _control_line(
    places: Sequence[Place],
    shunt: int,
    rows: Rows,
    scale: _Scale,
    y: float,
    links: Mapping[tuple[str, str], str],
) -> Iterator[Element]:
    name = places[shunt].name
    left, right = scale.span(shunt)
    yield text(2, y + 4, shortened(name, MARGIN - 8))
    yield linked(rect(left, y - 4, max(right - left, 2), 8, INK), tooltip=f"{name} occupied")
    sent = {
        index: row
        for index in range(shunt)
        if (row := rows.get((name, places[index].name)))
        and (not row.routes or any(route.place is places[index] for route in row.routes))
    }
    for index in range(min(sent, default=0), shunt):
        left, right = scale.span(index)
        if index not in sent:
            yield line(left, y, right, y, MUTED, stroke_dasharray="1 3")
            continue
        row = sent[index]
        tone, failed = _TONES[row.verdict], row.verdict != "pass"
        yield linked(
            rect(
                left, y - 15, right - left, 19, tint(tone) if failed else "#ffffff", fill_opacity=int(failed)
            ),
            line(left, y, right, y, tone, stroke_width=2.5 if failed else 1.2),
            text(
                (left + right) / 2,
                y - 4,
                f"{row.code_ppm:g}{_MARKS[row.verdict]}",
                "middle",
                tone,
                font_size=10,
            ),
            href=links.get((name, row.train), ""),
            tooltip=f"{row.code_ppm:g} ppm in {row.train}, with {name} occupied. {in_words(row)}",
        )
