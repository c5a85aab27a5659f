"""The readings in a row of the `tests` table: the step of each, and what the row says of them."""

import math
from typing import NamedTuple

from exchange.batches import Batch
from maintenance.entry import recording
from maintenance.judging.catalog import Catalog
from maintenance.judging.verdicts import LARGEST_ENTRY
from maintenance.models import Measurement, PeriodicTest, Procedure
from records.errors import Refused
from tabular import Column, Number, PassFail, Raw, Row, units
from tabular.cells import is_blank, is_placeholder, spelled, tidy
from tabular.columns import Bound, Conventions
from tabular.meanings import simplified, words_of

TEXTS = ("tester", *recording.REMARKS)
RESULT, VERDICT = "result", "verdict"
# A header that is only a unit means the one reading that the row's procedure takes in it.
BY_UNIT = [
    Number("volts", title="reading in volts", unit="V", off_scale=True),
    Number("ohms", title="reading in ohms", unit="ohm", off_scale=True),
    Number("megohms", title="reading in megohms", unit="megohms", off_scale=True),
]
# Logs repeat these from the register.
PASSED_OVER = [Raw("location"), Raw("track")]
_NOT_READINGS = frozenset(["number", "identifier", "year", "quarter", "order", "item", "employee", "page"])


class Read(NamedTuple):
    """`stated` is a result that stands in place of readings, and `said` one that stands beside them."""

    typed: dict[str, str]
    texts: dict[str, str]
    stated: str
    said: str
    said_in: str


def column_of(step: Measurement) -> Column:
    if step.name == RESULT:
        return PassFail(RESULT, help="Pass or fail alone is kept as a legacy record, with no readings.")
    if step.numeric:
        return Number(step.name, title=step.title, unit=step.unit, unknown=True, off_scale=True)
    return PassFail(step.name, title=step.title)


class Readings:
    def __init__(self, batch: Batch, catalogue: Catalog) -> None:
        self.batch, self.table = batch, batch.table
        self.units = {name: step.unit for name, step in catalogue.measurements().items()}
        self.units |= {column.name: column.unit for column in BY_UNIT}
        self.measured = [name for name in self.units if self.table.has(name) and name != RESULT]
        self.found: dict[Procedure, set[str]] = {}
        self.remarks: dict[str, None] = {}

    def of(self, row: Row, rules: Procedure) -> Read:
        steps = {step.name: step for step in rules.steps}
        typed, texts = {}, {name: row.get(name, "") for name in TEXTS}
        for name in self.measured:
            if row[name] is None:
                continue
            step = steps.get(name) or self._step_in_another_unit(row, name, rules)
            if step.name in typed or (step.name != name and row.get(step.name) is not None):
                raise Refused(
                    f"Two columns give the {step.title.lower()}. Choose one with --map.", field=name
                )
            typed[step.name] = self._typed(row[name], name, step)
            if isinstance(row[name], Bound):
                texts["note"] = f"{texts['note']} {step.title} was written as {row[name].text}.".strip()
        result = self._result(row, has_readings=bool(typed))
        self.found.setdefault(rules, set()).update(typed)
        if RESULT in steps and result and (row.get(RESULT) is not None or not typed):
            return Read(typed | {RESULT: result}, texts, "", self._verdict(row), VERDICT)
        if not typed:
            return Read(typed, texts, result, "", "")
        return Read(typed, texts, "", result, RESULT if row.get(RESULT) is not None else VERDICT)

    def finish(self) -> None:
        for remark in self.remarks:
            self.table.warn(None, remark)
        self._refuse_readings_left_out()
        if self.table.has(VERDICT):
            self.table.heeded.add(VERDICT)

    def _step_in_another_unit(self, row: Row, name: str, rules: Procedure) -> Measurement:
        """As where Receiver (mV) holds what the procedure takes in volts."""
        header, stem = self.table.header(row, name), name.rpartition("_")[0]
        names_unit = simplified(header) != simplified(stem) and bool(self.units[name])
        fitting = [
            step
            for step in rules.steps
            if names_unit and step.name.startswith(stem) and units.factor(self.units[name], step.unit)
        ]
        if len(fitting) != 1:
            fields = ", ".join(step.name for step in rules.steps)
            advice = f"Match the column to one of {fields} with --map, or leave it out with --map {name}=."
            raise Refused(f"{rules.code} does not measure {name}. {advice}", field=name)
        self.remarks[f"For {rules.code}, column {header} was read as the {fitting[0].title.lower()}."] = None
        return fitting[0]

    def _typed(self, value: float | bool, name: str, step: Measurement) -> str:
        if isinstance(value, bool):
            return "pass" if value else "fail"
        number = value * (units.factor(self.units[name], step.unit) or 1)
        if isinstance(value, Bound):
            _check_bound(value, number, name, step)
            number = min(number, float(step.highest_entry or LARGEST_ENTRY))
        return f"{number:.15g}" if name == step.name else f"{number:.12g}"

    def _result(self, row: Row, has_readings: bool) -> str:
        written = {True: "pass", False: "fail", None: ""}[row.get(RESULT)]
        verdict = self._verdict(row)
        if written == "fail" and verdict == "pass":
            raise Refused("The result and the verdict disagree.", field=VERDICT)
        if written == "pass" and verdict == "fail" and not has_readings:
            raise Refused("The result and the verdict disagree.", field=VERDICT)
        has_dates_only = not self.measured and not (self.table.has(RESULT) or self.table.has(VERDICT))
        if self.table.is_grid and has_dates_only:
            self.remarks[
                "The grid gives no results, so each of its dates was taken as a test that passed."
            ] = None
            return "pass"
        return written or verdict

    def _verdict(self, row: Row) -> str:
        text = tidy(spelled(row.get(VERDICT)))
        if not text or text.lower() == "incomplete" or is_placeholder(text):
            return ""
        try:
            return "pass" if PassFail(VERDICT).parse(text, Conventions()) else "fail"
        except ValueError as error:
            raise Refused(
                f"{error} To leave this column out, give --map {VERDICT}=.", field=VERDICT
            ) from None

    def _refuse_readings_left_out(self) -> None:
        """A column that was not understood may be the very reading, or the result, that the tests lack."""
        lacking = [
            step
            for rules, names in self.found.items()
            for step in rules.steps
            if step.name not in names and not (step.optional or step.only_when or self.table.has(step.name))
        ]
        for header, cells in self.table.left_out.items():
            if not _NOT_READINGS.isdisjoint(words_of(header)):
                continue
            if names := [step.name for step in lacking if _could_hold(column_of(step), cells)]:
                self.table.refuse(
                    None,
                    header,
                    f"It was not understood, and could hold what these tests lack: "
                    f"{', '.join(dict.fromkeys(names))}. "
                    f'Match it with --map {names[0]}="{header}", or leave it out with --ignore "{header}".',
                )
            elif not self.table.has(RESULT) and any(
                spelled(cell).lower().startswith("fail") for cell in cells
            ):
                self.table.refuse(
                    None,
                    header,
                    f"It was not understood, and says that a test failed. Match it with "
                    f'--map result="{header}", or leave it out with --ignore "{header}".',
                )


def _could_hold(column: Column, cells: list[object]) -> bool:
    filled = [tidy(cell) if isinstance(cell, str) else cell for cell in cells[:200] if not is_blank(cell)]
    fitting = 0
    for cell in filled:
        try:
            column.parse(cell, Conventions())
            fitting += 1
        except ValueError:
            pass
    return 2 * fitting > len(filled)


def _check_bound(bound: Bound, number: float, name: str, step: Measurement) -> None:
    """A reading beyond the meter's scale is kept at its bound, if any value past it is judged alike."""
    limits = {comparison: float(limit) for comparison, limit in step.bounds}
    floors = [limit for comparison, limit in limits.items() if comparison in ("least", "above")]
    ceilings = [limit for comparison, limit in limits.items() if comparison in ("most", "below")]
    if bound.is_floor:
        is_settled = number > min(ceilings) if ceilings else bool(floors) and number > max(floors)
    else:
        is_settled = number < max(floors) if floors else bool(ceilings) and number < min(ceilings)
    is_compared = step.percent_of or step.drift_pct is not None or step.steady
    sets_a_level = step.highest_entry is not None and floors == [0]
    if (
        not is_settled
        or is_compared
        or sets_a_level
        or (math.isinf(number) and not units.factor(step.unit, "ohm"))
    ):
        raise Refused(
            f"It does not settle whether the {step.title.lower()} passes. Give the reading.", field=name
        )


def slip_between(last_passed: PeriodicTest | None, test: PeriodicTest) -> str:
    """What looks like a misplaced decimal point, if anything does."""
    found = []
    for step in test.judged_by.steps if last_passed else ():
        value, last = test.number(step.name), last_passed and last_passed.number(step.name)
        if value and last and not last / recording.SLIP_FACTOR <= value <= last * recording.SLIP_FACTOR:
            found.append(f"{step.title} is {value} {step.unit}, and was {last} at the last pass.")
    return " ".join([*found, "Check it."]) if found else ""
