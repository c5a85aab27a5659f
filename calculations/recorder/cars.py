"""Where one car stands on the operating order, from its part of every download."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from calculations.recorder.results import CarAudit

State = Literal["violated", "never_downloaded", "not_clean", "out_of_date", "too_few", "verified"]


@dataclass(frozen=True)
class CarStatus:
    state: State
    reason: str
    downgrades: int = 0
    holds_until: datetime | None = None


def car_status(audits: Sequence[CarAudit], needed: int, lasts: timedelta, now: datetime) -> CarStatus:
    """Only the same car's later, clean running answers a bad download."""
    if not audits:
        return CarStatus("never_downloaded", "It has never been downloaded.")
    violation = _latest([each for each in audits if each.accelerations])
    flawed = _latest([each for each in audits if each.flaw])
    since = [each for each in audits if not flawed or each.start > flawed.end]
    in_date = _enough_of([each for each in since if each.start + lasts > now], needed)
    downgrades = _downgrades(in_date)

    if downgrades >= needed:
        words = f"{downgrades:,} clean downgrades since {in_date[-1].start:%Y-%m-%d}."
        return CarStatus("verified", words, downgrades, in_date[-1].start + lasts)
    if violation and not _answered(violation, audits, needed):
        return CarStatus("violated", f"{violation.flaw} It ended on {violation.end:%Y-%m-%d}.", downgrades)
    if flawed and flawed.end + lasts > now:
        return CarStatus("not_clean", f"{flawed.flaw} It ended on {flawed.end:%Y-%m-%d}.", downgrades)
    if not in_date:
        newest = max(each.start for each in audits)
        return CarStatus("out_of_date", f"Its last download, of {newest:%Y-%m-%d}, is too old to count.")
    return CarStatus("too_few", f"{downgrades:,} clean downgrades, of {needed:,} needed.", downgrades)


def _answered(violation: CarAudit, audits: Sequence[CarAudit], needed: int) -> bool:
    later = [each for each in audits if each.start > violation.end and not each.flaw]
    return _downgrades(_enough_of(later, needed)) >= needed


def _latest(audits: Sequence[CarAudit]) -> CarAudit | None:
    return max(audits, key=lambda each: each.end, default=None)


def _downgrades(audits: Sequence[CarAudit]) -> int:
    return sum(each.downgrades for each in audits)


def _enough_of(audits: Sequence[CarAudit], needed: int) -> list[CarAudit]:
    """The newest that suffice, newest first. Downloads that overlap hold the same runs, so one counts."""
    apart: list[CarAudit] = []
    for audit in sorted(audits, key=lambda each: (each.downgrades, each.start), reverse=True):
        if all(audit.start > other.end or audit.end < other.start for other in apart):
            apart.append(audit)
    counted: list[CarAudit] = []
    for audit in sorted(apart, key=lambda each: each.start, reverse=True):
        if _downgrades(counted) < needed:
            counted.append(audit)
    return counted
