"""What an audit reports, and its verdict on the operating order."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from calculations.checks import within

METHOD_VERSION = 1
KINDS = ("block_entry_acceleration", "overspeed", "late_brake", "wheel_slide")
# A log that hides more of its downgrades than this may be hiding the bad ones.
MOST_INTERRUPTED_SHARE = 0.1

Verdict = Literal["verified", "violated", "inconclusive"]


@dataclass(frozen=True)
class Rules:
    response_s: float = 3.0
    max_gap_s: float = 3.0
    # 59 clean downgrades show, at 95% confidence, that fewer than 1 in 20 are taken under power.
    min_downgrades: int = 59

    def __post_init__(self) -> None:
        within("response_s", self.response_s, 0.1, 30)
        within("max_gap_s", self.max_gap_s, 0.01, 10)
        within("min_downgrades", self.min_downgrades, 1, 10**7)


@dataclass(frozen=True)
class Event:
    kind: str
    car: str
    start: datetime
    end: datetime
    duration_s: float
    start_mph: float
    peak_mph: float
    code_ppm: float
    overspeed_mph: float
    row: int  # of its start, in the car's ordered samples


@dataclass(frozen=True)
class Fault:
    """A flaw in the record, not in the driving: `gap`, `clock_jump` or `speed_drop`."""

    kind: str
    car: str
    start: datetime
    end: datetime


@dataclass(frozen=True)
class CarMonth:
    car: str
    month: str
    hours: float
    downgrades: int
    block_entry_acceleration: int
    overspeed: int
    late_brake: int
    wheel_slide: int
    accelerations_per_100_downgrades: float | None
    events_per_100_hours: float | None


@dataclass(frozen=True)
class CarAudit:
    """One car's part of a log. `flaw` says why it cannot count as clean, whatever its length."""

    car: str
    start: datetime
    end: datetime
    downgrades: int
    accelerations: int
    flaw: str


@dataclass(frozen=True)
class Audit:
    """Only `verified` is a pass."""

    samples: int
    downgrades: int  # that called for slowing, and were recorded throughout
    interrupted_downgrades: int
    events: list[Event]
    faults: list[Fault]
    rates: list[CarMonth]
    unknown_codes: list[float]
    verdict: Verdict
    reason: str
    notes: list[str]
    cars: list[CarAudit] = field(default_factory=list)


def judge(
    events: list[Event], downgrades: int, interrupted: int, unknown_codes: list[float], rules: Rules
) -> tuple[Verdict, str]:
    counts = Counter(event.kind for event in events)
    audited = f"{downgrades:,} audited downgrade{'' if downgrades == 1 else 's'}"
    if accelerations := counts["block_entry_acceleration"]:
        return "violated", f"Block-entry acceleration followed {accelerations:,} of {audited}."
    if unknown_codes:
        return "inconclusive", "The log holds codes that the code table does not."
    if counts["overspeed"] or counts["late_brake"]:
        found = f"{counts['overspeed']:,} overspeed, {counts['late_brake']:,} late brake"
        return (
            "inconclusive",
            f"No block-entry acceleration in {audited}, but the audit is not clean: {found}.",
        )
    if downgrades < rules.min_downgrades:
        return "inconclusive", f"Too few to verify the order: {audited}, of {rules.min_downgrades:,} needed."
    if interrupted > MOST_INTERRUPTED_SHARE * (downgrades + interrupted):
        return "inconclusive", f"Breaks in the log hide {interrupted:,} downgrades, against {audited}."
    return "verified", f"No block-entry acceleration, overspeed or late brake in {audited}."
