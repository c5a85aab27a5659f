"""Occurrences, hazards, findings and claims: what is known only as it was recorded."""

from typing import Any, Literal, NotRequired, TypedDict

# A calculation's own inputs and results, whose shape is its method's.
Json = dict[str, Any]


class Sent(TypedDict):
    at: str
    to: str


class Report(TypedDict):
    citation: str
    duty: str
    status: str
    due: str
    # Overdue; or undecided, and overdue if it proves to be owed.
    lapsed: bool
    sent: list[Sent]
    still_to_tell: str
    not_owed: str
    confirmed: bool


class Step(TypedDict):
    title: str
    responsible: str
    status: str
    due: str
    done: str


class OccurrenceEntry(TypedDict):
    occurrence: int
    kind: Literal["accident", "wrong_side", "other"]
    at: str
    description: str
    hazard: str
    asset: str
    place: str
    injured: int | None
    killed: int | None
    cause: str
    investigator: str
    investigated: str
    reports: list[Report]
    follow_ups: list[Step]


class MalfunctionEntry(TypedDict):
    crossing: str
    kind: str
    received: str
    repaired: str
    status: str


class DutyEntry(TypedDict):
    duty: str
    asset: str
    citation: str
    owner: str
    due: str
    status: str


class ControlEntry(TypedDict):
    title: str
    precedence: str
    status: str
    against: str
    method: str
    owner: str
    due: str
    overdue: bool
    verified: str
    signatures: list[str]


class Decision(TypedDict):
    outcome: str
    authority: str
    concurrence: str
    document: str


class HazardEntry(TypedDict):
    """It also holds each of the model's details, under the field's name."""

    hazard: str
    title: str
    description: str
    category: str
    source: str
    owner: str
    mishap: str
    confidential: bool
    causes: list[str]
    effects: list[str]
    risk: str | None
    tone: str
    grave: bool
    matrix: str
    rating: str
    initial: str
    target: str
    awaits_confirmation: str
    rests_on_procedures: bool
    status: str
    assets: list[str]
    findings: list[str]
    open_findings: list[str]
    controls: list[ControlEntry]
    decisions: list[Decision]
    signatures: list[str]
    occurrences: list[OccurrenceEntry]
    bow_tie: NotRequired[str]


class Check(TypedDict):
    evidence: int
    at: str
    verdict: str
    summary: str
    read: list[str]
    files: dict[str, str]


class FindingEntry(TypedDict):
    finding: str
    rule: str
    check: str
    subject: str
    asset: str
    status: str
    severity: str
    confirmed: bool
    size: str
    lacking: list[str]
    evidence: str
    fix: str
    hazards: list[str]
    hazard_codes: list[str]
    checks: list[Check]
    earlier_checks: int
    lapses: list[str]
    signatures: list[str]


class OrderEntry(TypedDict):
    order: str
    title: str
    asset: str
    finding: str
    priority: str
    status: str
    opened: str
    owner: str
    due: str
    closed: str
    cause: str
    remedy: str


class AlertEntry(TypedDict):
    alert: str
    title: str
    status: str
    raised: str
    told: str
    escalated: str
    escalated_to: str
    acknowledged: str
    acknowledged_by: str


class ClearanceEntry(TypedDict):
    clearance: str
    by: str
    at: str
    why: str
    status: str
    effects: list[str]


class RunEntry(TypedDict):
    run: int
    service: str
    title: str
    at: str
    summary: str
    current: bool
    method_version: int
    inputs: Json
    files: dict[str, str]
    results: Json


class Option(TypedDict):
    """What the latest what-if run says would mend the findings of a rule."""

    rule: str
    text: str


class LeadEntry(TypedDict):
    """The subjects that one reason points to, under a known way of failing."""

    mode: str
    reason: str
    subjects: list[str]


class IndicatorEntry(TypedDict):
    """It has a value for each quarter, oldest first. The rest is about the last."""

    indicator: str
    unit: str
    quarters: list[str]
    values: list[str]
    working: str
    target: str
    status: str
    trend: str


class CoverageRow(TypedDict):
    system: str
    catalogue: str
    requirement: str
    text: str
    status: str
    means: str
    reason: str
    findings: list[str]


class SystemEntry(TypedDict):
    name: str
    catalogue: str
    catalogue_title: str
    catalogue_source: str
    benchmark: bool
    source: str
    coverage: list[CoverageRow]


class DocumentEntry(TypedDict):
    document: str
    title: str
    reference: str
    expires: str
    status: str


class RecommendationEntry(TypedDict):
    recommendation: str
    title: str
    source: str
    actions: str
    progress: str
    responsible: str
    due: str
    depends_on: list[str]
    hazards: list[str]
    open_findings: int
    steps: list[Step]
    plan_faults: list[str]
    status: str


class Flaw(TypedDict):
    flaw: str
    count: int


class FileEntry(TypedDict):
    section: str
    about: str
    name: str
    sha256: str
    size: int
    note: str
