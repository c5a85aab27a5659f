"""Import and export of control lines and speed limits, and the export of the circuits' ranks."""

from collections.abc import Iterable, Mapping

from analyses.control_lines import files, grids, stored
from analyses.models.control_lines import CircuitSpeed, ControlLine, code_rates
from assets.models import Circuit, Curve
from calculations.control_lines import lost_trains
from calculations.control_lines.report import row_name
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from records.roles import Role
from tabular import Number, Text

_ROW_FIELDS = {name: name for name in ("shunt", "train", "code_ppm", "source")}
_LIMIT_FIELDS = {name: name for name in ("circuit", "direction", "curve", "limit_mph", "source")}


def _resolve_circuits(batch: Batch, *names: str) -> None:
    circuits = {circuit.code: circuit for circuit in Circuit.objects.filter(line=batch.line)}
    for name in names:
        batch.resolve(name, circuits, "This line has no such circuit. Import its circuits first.")


def _import_rows(batch: Batch) -> None:
    _resolve_circuits(batch, "shunt", "train")
    rates = code_rates(batch.line)
    if rates == {0}:
        batch.table.warn(None, f"{batch.line.code} has no cab codes yet, so these rows cannot be checked.")
    for row in batch if rates != {0} else ():
        if row["code_ppm"] not in rates:
            batch.table.refuse(row, "code_ppm", files.no_such_code(rates))
    upsert(batch, ControlLine.objects, _ROW_FIELDS, key=["shunt", "train"], within={"line": batch.line})
    _warn_of_rows_left(batch)


def _warn_of_rows_left(batch: Batch) -> None:
    """An empty cell of a grid takes no row out of the chart."""
    listed = {(row["shunt"].code, row["train"].code) for row in batch}
    shunts = {shunt for shunt, _ in listed}
    left = [
        row_name(train, shunt)
        for shunt, train, *_ in stored.keyed_rows(batch.line)
        if shunt in shunts and (shunt, train) not in listed
    ]
    if left and not batch.table.problems:
        words = f"Rows that the file lacks stay in service ({len(left):,}): {', '.join(left[:10])}."
        batch.table.warn(None, words)


def _import_limits(batch: Batch) -> None:
    _resolve_circuits(batch, "circuit")
    curves = {curve.code: curve for curve in Curve.objects.filter(line=batch.line)}
    batch.resolve("curve", curves, "This line has no such curve.")
    key = ["circuit", "direction", "curve"]
    upsert(batch, CircuitSpeed.objects, _LIMIT_FIELDS, key=key, within={"line": batch.line})


def _ranks(scope: Scope) -> Iterable[Mapping[str, object]]:
    run = stored.runs_of(scope.line).defer("inputs").first()
    current = bool(run and run.evidence and run.evidence.current)
    return [row | {"current": current} for row in run.results["lost_trains"]] if run else []


register(
    Kind(
        "control-lines",
        "Control lines",
        columns=[*grids.COLUMNS, Text("source")],
        rows=lambda scope: values(
            ControlLine.objects.filter(line=scope.line),
            _ROW_FIELDS | {"shunt": "shunt__code", "train": "train__code"},
        ),
        apply=_import_rows,
        reshape=grids.as_list,
        importers=(Role.ENGINEER,),
        resource="control-lines",
        help="The chart in the field, as a list, or as a grid with “shunt” in its corner.",
    )
)
register(
    Kind(
        "speed-limits",
        "Speed limits",
        columns=[
            Text("circuit", required=True, blank=True, help="Blank for the whole line."),
            files.DIRECTION,
            Text("curve", help="A curve in the circuit."),
            Number("limit_mph", unit="mph", least=0, help="Blank for the curve's own speed."),
            Text("source"),
        ],
        rows=lambda scope: values(
            CircuitSpeed.objects.filter(line=scope.line),
            _LIMIT_FIELDS | {"circuit": "circuit__code", "curve": "curve__code"},
        ),
        apply=_import_limits,
        importers=(Role.ENGINEER,),
        resource="speed-limits",
    )
)
register(
    Kind(
        "lost-train-ranks",
        "Circuits ranked by a lost train",
        derived=[*lost_trains.COLUMNS, "current"],
        rows=_ranks,
    )
)
