"""Every recorder download, car by car, against the order that forbids block-entry acceleration."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from analyses.methods import Files, Json
from analyses.methods.inputs import CarInputs
from analyses.methods.sheets import Sheet, Table, danger, facts
from analyses.recorder_charts import event_rates, event_trace
from analyses.recorder_files import read_log
from calculations.recorder.audit import Reading, audit, traces
from calculations.recorder.cars import CarStatus, car_status
from calculations.recorder.log import Code
from calculations.recorder.results import CarAudit, CarMonth, Event, Rules

COLUMNS = ("fleet", "file", "downgrades", "events", "verdict", "summary")
MOST_TRACES = 40
MOST_LISTED = 500
MOST_NAMED = 30
WORKING = (
    "Block-entry acceleration is power and rising speed after a code downgrade. Every download is audited, "
    "car by car. Gaps and clock jumps are reported, and no event is read across them.",
    "A car passes on enough clean downgrades in downloads that are in date, do not overlap, and began after "
    "its last bad download ended. A fleet passes when every car in service does.",
)
# For each way in which a car falls short: the term that it lacks, and how the fleet's result names it.
_SHORT = {
    "never_downloaded": ("covers", "Never downloaded"),
    "not_clean": ("contradicted_by", "Not clean"),
    "out_of_date": ("lasts", "Last download too old"),
    "too_few": ("enough", "Too few downgrades to verify the order"),
}


@dataclass
class _Car:
    """A car of the register, or one that only a download names."""

    name: str
    fleets: set[str]
    in_service: bool = True
    registered: bool = True
    audits: list[CarAudit] = field(default_factory=list)


class _Roll:
    """The line's cars, by each name that a recorder may give them."""

    def __init__(self, register: Sequence[CarInputs], fleets: Sequence[str]) -> None:
        self.cars: list[_Car] = []
        self._named: dict[str, _Car] = {}
        in_use = [given for given in register if not given["retired"]]
        for given in in_use:
            # A car with no fleet in use may be one of any.
            own = {fleet for fleet in fleets if fleet == given["fleet"]} or set(fleets)
            self.cars.append(_Car(given["car"], own, given["in_service"]))
            self._named[given["car"].casefold()] = self.cars[-1]
        for given, car in zip(in_use, self.cars, strict=True):
            self._named.setdefault(given["other_name"].casefold(), car)
        for given in register:
            self._named.setdefault(given["car"].casefold(), _Car(given["car"], set()))

    def add(self, part: CarAudit, fleet: str) -> None:
        if not (car := self._named.get(part.car.casefold())):
            car = self._named[part.car.casefold()] = _Car(part.car, set(), registered=False)
            self.cars.append(car)
        if not car.registered:
            car.fleets.add(fleet)
        car.audits.append(part)


def codes_in(inputs: Json) -> list[Code]:
    """A code without an overspeed value is left out, so that a log which holds it verifies nothing."""
    known = [code for code in inputs["codes"] if None not in (code["passenger_mph"], code["overspeed_mph"])]
    return [Code(code["code_ppm"], code["passenger_mph"], code["overspeed_mph"]) for code in known]


def compute(inputs: Json, files: Files) -> Json:
    if not (codes := codes_in(inputs)):
        words = "There is no cab code with an overspeed value on record."
        return {"rows": [_unknown(fleet, words) for fleet in inputs["fleets"]], "cars": [], "audits": []}
    roll = _Roll(inputs["cars"], inputs["fleets"])
    audits = _audit_all(inputs, files, codes, roll)
    lasts, now = timedelta(days=inputs["download_lasts_days"]), datetime.fromisoformat(inputs["now"])
    judged = [(car, car_status(car.audits, inputs["downgrades_needed"], lasts, now)) for car in roll.cars]
    rows = []
    for fleet in inputs["fleets"]:
        own = [found for found in audits if found["fleet"] == fleet]
        totals = {
            "file": "; ".join(found["file"] for found in reversed(own)) or None,
            "downgrades": sum(found["downgrades"] for found in own),
            "events": sum(len(found["events"]) for found in own),
        }
        rows.append(_fleet_row(fleet, [pair for pair in judged if fleet in pair[0].fleets]) | totals)
    return {"rows": rows, "cars": [_car_row(*pair) for pair in judged], "audits": audits}


def _audit_all(inputs: Json, files: Files, codes: list[Code], roll: _Roll) -> list[Json]:
    """The last one added comes first, and so has its events drawn."""
    audits, undrawn = [], MOST_TRACES
    for download in reversed(inputs["downloads"]):
        log, _ = read_log(files[download["sha256"]], ZoneInfo(inputs["time_zone"]), name=download["name"])
        found = audit(log, codes, Rules())
        for part in found.cars:
            roll.add(part, download["fleet"])
        events = found.events[:undrawn]
        drawn = traces(log, codes, Rules(), events) if events else []
        undrawn -= len(drawn)
        readings = [[asdict(reading) for reading in trace] for trace in drawn]
        audits.append(
            asdict(found) | {"traces": readings, "file": download["name"], "fleet": download["fleet"]}
        )
    return audits


def _unknown(fleet: str, words: str, term: str = "covers") -> Json:
    return dict.fromkeys(COLUMNS) | {"fleet": fleet, "verdict": "unknown", "summary": words, "lacking": term}


def _fleet_row(fleet: str, cars: Sequence[tuple[_Car, CarStatus]]) -> Json:
    """A violation stands while its car is out of service. Only the need for new downloads stops."""
    violations = [f"Car {car.name}: {each.reason}" for car, each in cars if each.state == "violated"]
    running = [(car, status) for car, status in cars if car.in_service]
    by_state: dict[str, list[str]] = defaultdict(list)
    for car, status in running:
        by_state[status.state].append(car.name)
    short = [state for state in _SHORT if by_state[state]]
    gaps = [f"{_SHORT[state][1]}: {_named(by_state[state])}." for state in short]

    if violations:
        more = [f"Cars with violations: {len(violations):,}."] if violations[MOST_NAMED:] else []
        words = " ".join([*violations[:MOST_NAMED], *more, *gaps])
        return {"fleet": fleet, "verdict": "fail", "summary": words, "size": len(violations)}
    if not running:
        return _unknown(fleet, "There is no recorder download on record of any car in service.")
    if short:
        return _unknown(fleet, " ".join(gaps), _SHORT[short[0]][0])
    return {
        "fleet": fleet,
        "verdict": "pass",
        "summary": f"No block-entry acceleration, overspeed or late brake on {_named(by_state['verified'])}.",
        "holds_until": min(each.holds_until for _, each in running if each.holds_until),
    }


def _named(cars: Sequence[str]) -> str:
    more = f" and {len(cars) - MOST_NAMED:,} more" if cars[MOST_NAMED:] else ""
    return f"{'car' if len(cars) == 1 else 'cars'} {', '.join(cars[:MOST_NAMED])}{more}"


def _car_row(car: _Car, status: CarStatus) -> Json:
    notes = [status.reason]
    if not car.registered:
        notes.append("It is not in the register.")
    if not car.in_service:
        notes.append("It is out of service.")
    return {
        "car": car.name,
        "verdict": {"violated": "fail", "verified": "pass"}.get(status.state, "unknown"),
        "downloads": len(car.audits),
        "summary": " ".join(notes),
        "holds_until": status.holds_until,
    }


def sheet(inputs: Json, results: Json) -> Sheet:
    cars = sorted(results.get("cars", []), key=danger)
    tables = [
        Table("Results", sorted(results["rows"], key=danger), ("fleet", "verdict", "downgrades", "events")),
        Table("Results by car", cars, ("car", "verdict", "summary", "downloads", "holds_until")),
        facts("Limits", {name: inputs.get(name) for name in ("downgrades_needed", "download_lasts_days")}),
        Table("Cab codes", inputs["codes"], ("code_ppm", "passenger_mph", "overspeed_mph"), inputs=True),
    ]
    audits = results["audits"]
    rates, events, faults = (
        [row | {"file": found.get("file")} for found in audits for row in found[part]]
        for part in ("rates", "events", "faults")
    )
    charts = (
        [event_rates([CarMonth(**rate) for found in audits for rate in found["rates"]])] if audits else []
    )
    for found in audits:
        for event, trace in zip(found["events"], found["traces"], strict=False):
            times = {name: datetime.fromisoformat(event[name]) for name in ("start", "end")}
            charts.append(event_trace(Event(**event | times), [Reading(**reading) for reading in trace]))
    tables += [
        Table("By car and month", rates, [*(each.name for each in fields(CarMonth)), "file"]),
        _listed("Events", events, ("kind", "car", "start", "duration_s", "start_mph", "peak_mph", "file")),
        _listed("Faults in the record", faults, ("kind", "car", "start", "end", "file")),
    ]
    notes = list(dict.fromkeys(note for found in audits for note in found["notes"]))
    answers = [f"Fleet {row['fleet']}. {row['summary']}" for row in sorted(results["rows"], key=danger)]
    return Sheet(WORKING, charts, tables, notes, answers)


def _listed(title: str, rows: Sequence[Json], columns: Sequence[str]) -> Table:
    cut = f": the first {MOST_LISTED} of {len(rows):,}" if rows[MOST_LISTED:] else ""
    return Table(title + cut, rows[:MOST_LISTED], columns)
