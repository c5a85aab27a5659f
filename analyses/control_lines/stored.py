"""A line's stored circuits and chart, in the calculation's terms."""

from collections.abc import Collection

from django.db.models import QuerySet

from analyses.control_lines.inputs import CircuitInputs
from analyses.models import Run
from analyses.models.control_lines import ChartRevision, ControlLine, TrackLayout
from assets import network
from assets.models import Block, Circuit, Line
from calculations.control_lines import Chart
from tabular.codes import code_key

SERVICE = "control-lines"


def circuit_inputs(line: Line) -> list[CircuitInputs]:
    circuits = Circuit.objects.filter(line=line)
    codes, sides = dict(circuits.values_list("pk", "code")), network.neighbours(line)
    return [
        CircuitInputs(
            name=code,
            track=track,
            length_ft=length_ft,
            grade_pct=grade_pct,
            left=[*(codes[other] for other in sides[pk]["left"]), *(unlisted or {}).get("left", ())],
            right=[*(codes[other] for other in sides[pk]["right"]), *(unlisted or {}).get("right", ())],
            buffer_stop=buffer_stop,
        )
        for pk, code, track, length_ft, grade_pct, buffer_stop, unlisted in circuits.order_by(
            "pk"
        ).values_list("pk", "code", "track", "length_ft", "grade_pct", "buffer_stop", "unlisted")
    ]


class BlockEnds:
    """A block names its circuits in free text, so "a3t" there is the circuit A3T."""

    def __init__(self, circuits: Collection[str]) -> None:
        self.circuits = {code_key(name): name for name in circuits} | {name: name for name in circuits}

    def of(self, block: Block) -> tuple[str, str]:
        """Its shunt and its train."""
        return self._named(block.shunt), self._named(block.train)

    def _named(self, typed: str) -> str:
        return self.circuits.get(typed) or self.circuits.get(code_key(typed), typed)


def layout_of(line: Line) -> TrackLayout:
    return TrackLayout.objects.get_or_create(line=line)[0]


def name_in_chart(code: str, retired: bool) -> str:
    """A new circuit may take a retired one's code. It does not take over that one's rows."""
    return f"{code} (retired)" if retired else code


def keyed_rows(line: Line, retired: bool = False) -> list[tuple[str, str, float, int]]:
    """Each row's shunt, train, code and id."""
    rows = ControlLine.everything.filter(line=line, retired=retired).values_list(
        "shunt__code", "shunt__retired", "train__code", "train__retired", "code_ppm", "pk"
    )
    return [
        (name_in_chart(shunt, shunt_gone), name_in_chart(train, train_gone), code_ppm, pk)
        for shunt, shunt_gone, train, train_gone, code_ppm, pk in rows
    ]


def chart_in_service(line: Line) -> Chart:
    chart: Chart = {}
    for shunt, train, code_ppm, _ in keyed_rows(line):
        chart.setdefault(shunt, {})[train] = code_ppm
    return chart


def runs_of(line: Line | int) -> QuerySet[Run]:
    """The latest comes first."""
    return Run.objects.filter(line=line, service=SERVICE, what_if=False).select_related("evidence")


def drawing_of_record(line: Line) -> ChartRevision | None:
    in_service = ChartRevision.objects.filter(line=line, standing=ChartRevision.Standing.IN_SERVICE)
    return in_service.defer("inputs", "replaces").first()
