"""Whether an occurrence takes its hazard over the frequency that the safety plan tolerates."""

from bisect import bisect_left
from datetime import timedelta
from typing import NamedTuple

from hazards.models import Hazard, Occurrence

# With no window, occurrences this close together are taken to exceed it. Further apart, nobody can say.
PRESUMED_WINDOW_DAYS = 365


class Threshold(NamedTuple):
    tolerated: int
    days: int | None

    def __str__(self) -> str:
        if not self.tolerated:
            return "none tolerated"
        if self.days is None:
            return f"{self.tolerated} tolerated, with no window given"
        return f"{self.tolerated} tolerated in {self.days} days"


def threshold_of(hazard: Hazard) -> Threshold:
    """An easier threshold counts only once a second person has confirmed it."""
    if hazard.held_threshold is not None:
        return Threshold(hazard.held_threshold, hazard.held_threshold_days)
    return Threshold(hazard.threshold or 0, hazard.threshold_days)


def exceeds(occurrence: Occurrence) -> bool | None:
    """None where there is no hazard, or no window, to judge it by."""
    if occurrence.hazard is None:
        return None
    threshold = threshold_of(occurrence.hazard)
    if not threshold.tolerated:
        return True
    if frequency(occurrence, threshold.days or PRESUMED_WINDOW_DAYS) > threshold.tolerated:
        return True
    if threshold.days is None and len(_known_before(occurrence)) >= threshold.tolerated:
        return None
    return False


def frequency(occurrence: Occurrence, days: int) -> int:
    """The most occurrences in any window that holds this one, of those known when it was discovered.

    One that is found late can lie before the others, so the window may begin at it as well as end at it.
    """
    window, own = timedelta(days=days), occurrence.occurred_at
    times = sorted([own, *(each.occurred_at for each in _known_before(occurrence))])
    most = 1
    for place, first in enumerate(times):
        if first <= own < first + window:
            most = max(most, bisect_left(times, first + window) - place)
    return most


def _known_before(occurrence: Occurrence) -> list[Occurrence]:
    if occurrence.hazard is None:
        return []
    others = getattr(occurrence.hazard, "counted", None)
    if others is None:
        others = occurrence.hazard.occurrences.all()
    own = (occurrence.discovered_at, occurrence.pk or float("inf"))
    return [each for each in others if each.pk != occurrence.pk and (each.discovered_at, each.pk) < own]
