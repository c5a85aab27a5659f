"""Assets, tests and logs: what has a date on the railway."""

from typing import NotRequired, TypedDict


class Layout(TypedDict):
    """What the register holds of the line: each kind of asset with its count, and the track diagram."""

    counts: dict[str, int]
    tracks: list[str]
    locations: int
    diagrams: list[str]
    # Where the diagram is not to scale.
    caveats: str


class ConditionEntry(TypedDict):
    asset: str
    condition: str
    reasons: list[str]


class Observed(TypedDict):
    title: str
    assets: list[str]


class DueEntry(TypedDict):
    asset: str
    place: str
    procedure: str
    last_passed: str
    due: str
    status: str
    reason: str


class Gap(TypedDict):
    asset: str
    place: str
    procedure: str
    due: str
    met: str
    days_late: int


class TestEntry(TypedDict):
    """A reading is its name, a space, and its value."""

    asset: str
    place: str
    site: str
    railroad: str
    dot_number: str
    procedure: str
    performed: str
    tester: str
    origin: str
    readings: list[str]
    verdict: str
    reason: str
    repairs: NotRequired[str]
    replacements: NotRequired[str]
    adjustments: NotRequired[str]
    condition_left: NotRequired[str]
    note: NotRequired[str]
    corrected: NotRequired[bool]
    calibration_lapsed: NotRequired[bool]


class Reading(TypedDict):
    name: str
    title: str
    unit: str


class ProcedureEntry(TypedDict):
    title: str
    steps: list[Reading]


class Rate(TypedDict):
    name: str
    deadlines: int
    late: int
    percent: float


class Punctuality(TypedDict):
    overall: Rate | None
    quarters: list[Rate]
    rooms: list[Rate]
    # The period's tests, counted once by verdict and once by origin.
    done: dict[str, int]


class Configuration(TypedDict):
    circuit: str
    status: str
    manufacturers: list[str]
    combination: str


LifeEvent = TypedDict("LifeEvent", {"from": str, "to": str, "what": str, "value": str})


class Equipment(TypedDict):
    facts: list[list[str]]
    mix: str | None
    charts: list[str]
    warnings: list[str]
    history: list[LifeEvent]


class Ranked(TypedDict):
    circuit: str
    los: int
    nrb: int
    arb: int
    to_review: int
    passages: int | None
    faults_per_1000: float | None


class FailureEntry(TypedDict):
    circuit: str
    kind: str
    declared: str
    status: str
    restriction: str
    buffers: list[str]


class EventEntry(TypedDict):
    circuit: str
    kind: str
    start: str
    status: str
    reason: str
    cause: str


FaultPeriod = TypedDict(
    "FaultPeriod",
    {
        "from": str,
        "to": str,
        "configuration": str,
        "power_pct": str | None,
        "passages": int,
        "lost": int,
        "arb": int,
        "faults_per_1000": float | None,
    },
)


class Occupancy(TypedDict):
    days_logged: int
    days: int
    last_logged: str
    passages: int
    unjudged: int
    unlogged: list[str]
    overrides: list[str]
    rated: bool
    ranking: list[Ranked]
    failures: list[FailureEntry]
    undeclared: list[str]
    events: list[EventEntry]
    # Each is a caption and its SVG.
    charts: list[list[str]]
    periods: list[FaultPeriod]
