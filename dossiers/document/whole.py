"""The whole of a dossier's data, and what is printed about the file itself."""

from typing import NotRequired, TypedDict

from dossiers.document import casework, railway
from dossiers.document.casework import Json

FORMAT = 3
# The author's own words, under their headings.
STATEMENTS = {"scope": "Scope", "conclusion": "Conclusion", "response": "Management response"}


class LineEntry(TypedDict):
    code: str
    name: str
    agency: str
    rules: str
    time_zone: str
    origin: str
    source: str


class Subject(TypedDict):
    noun: str
    code: str
    name: str


class Period(TypedDict):
    since: str
    until: str


class Head(TypedDict):
    position: int
    hash: str


class Statement(TypedDict):
    """`name` is a key of `STATEMENTS`."""

    name: str
    text: str
    by: str
    at: str


class Point(TypedDict):
    tone: str
    text: str
    section: str


class Figure(TypedDict):
    label: str
    value: str
    of: int
    tone: str


class Matter(TypedDict):
    """One thing that is wrong, in sentences: what it is, what is being done, and what would fix it."""

    title: str
    wrong: str
    doing: str
    fix: str
    section: str


class Summary(TypedDict):
    """`opening` counts every matter, and `matters` tells the most dangerous. Format 2 has neither."""

    headline: str
    figures: list[Figure]
    points: list[Point]
    opening: NotRequired[str]
    matters: NotRequired[list[Matter]]


class ChangeRow(TypedDict):
    item: str
    # Of a finding: its check and its severity.
    about: NotRequired[str]
    was: str
    was_tone: str
    now: str
    now_tone: str


class Changes(TypedDict):
    dossier: int
    reference: str
    rows: list[ChangeRow]
    as_of: NotRequired[str]
    problem: NotRequired[str]


class Known(TypedDict):
    """What a later dossier is compared with, even where this one leaves its section out."""

    # How each occurrence stood, by its id.
    occurrences: dict[str, str]
    unsafe_findings: list[str]


class Document(TypedDict):
    format: int
    kind: str
    line: LineEntry
    subject: Subject | None
    as_of: str
    period: Period | None
    full: bool
    dated: bool
    recorded_later: bool
    head: Head | None
    recorded_at: str | None
    sections: list[str]
    left_out: list[str]
    unrecorded: list[str]
    statements: list[Statement]
    summary: Summary
    changes: Changes | None
    known: Known | None

    occurrences: list[casework.OccurrenceEntry]
    malfunctions: list[casework.MalfunctionEntry]
    duties: list[casework.DutyEntry]
    hazards: list[casework.HazardEntry]
    matrix: Json | None
    matrices: list[Json]
    findings: list[casework.FindingEntry]
    options: list[casework.Option]
    indicators: list[casework.IndicatorEntry]
    orders: list[casework.OrderEntry]
    alerts: list[casework.AlertEntry]
    leads: list[casework.LeadEntry]
    clearances: list[casework.ClearanceEntry]
    runs: list[casework.RunEntry]
    systems: list[casework.SystemEntry]
    unassessed: list[str]
    documents: list[casework.DocumentEntry]
    recommendations: list[casework.RecommendationEntry]
    loose_ends: list[casework.Flaw]
    flaws: list[casework.Flaw]
    files: list[casework.FileEntry]

    layout: railway.Layout | None
    conditions: list[railway.ConditionEntry]
    observed: list[railway.Observed]
    equipment: railway.Equipment | None
    occupancy: railway.Occupancy | None
    due: list[railway.DueEntry]
    punctuality: railway.Punctuality | None
    gaps: list[railway.Gap]
    configurations: list[railway.Configuration]
    tests: list[railway.TestEntry]
    # The words for each reading's name, and each procedure by its code.
    measurements: dict[str, str]
    procedures: dict[str, railway.ProcedureEntry]


class Verification(TypedDict):
    at: str
    fault: str | None


class Signer(TypedDict):
    name: str
    fingerprint: str


class Origin(TypedDict, total=False):
    """When a dossier was written and for whom, and what had changed by the time it was issued."""

    written: str
    author: str
    overtaken: list[str]


class Control(Origin, total=False):
    """About the file rather than the railway. A draft and its issue differ only in this."""

    paper: str
    address: str
    damaged: list[str]
    installation: str
    verification: Verification | None
    certificate: Signer
    timestamp_authority: str
    issued_by: str | None
    issued: str | None


def blank() -> Document:
    """The data of a dossier in which nothing has been gathered."""
    return Document(
        format=FORMAT,
        kind="line",
        line=LineEntry(code="", name="", agency="", rules="", time_zone="UTC", origin="", source=""),
        subject=None,
        as_of="",
        period=None,
        full=False,
        dated=False,
        recorded_later=False,
        head=None,
        recorded_at=None,
        sections=[],
        left_out=[],
        unrecorded=[],
        statements=[],
        summary=Summary(headline="", figures=[], points=[]),
        changes=None,
        known=None,
        occurrences=[],
        malfunctions=[],
        duties=[],
        hazards=[],
        matrix=None,
        matrices=[],
        findings=[],
        options=[],
        indicators=[],
        orders=[],
        alerts=[],
        leads=[],
        clearances=[],
        runs=[],
        systems=[],
        unassessed=[],
        documents=[],
        recommendations=[],
        loose_ends=[],
        flaws=[],
        files=[],
        layout=None,
        conditions=[],
        observed=[],
        equipment=None,
        occupancy=None,
        due=[],
        punctuality=None,
        gaps=[],
        configurations=[],
        tests=[],
        measurements={},
        procedures={},
    )


def counted(data: Document) -> list[str]:
    """The sections that were gathered, whether or not they are printed."""
    return [name for name in (*data["sections"], *data["left_out"]) if name not in data["unrecorded"]]
