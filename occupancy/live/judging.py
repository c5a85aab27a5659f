"""Judges what is new in a line's stream, with the detector that judges logs.

A first look at the last few minutes finds the places at which something has happened. Only those are judged
in full, with the hour before them, so the cost of a batch does not grow through the day.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from django.db.models import Q

from assets.models import Line
from calculations.occupancy import results
from calculations.occupancy.detector import judge
from calculations.occupancy.losses import MASKED
from calculations.occupancy.results import HORIZON, HOUR, SECOND, Judgement, Thresholds
from calculations.occupancy.screen import Focus
from calculations.occupancy.timeline import STILL, Rows, Timeline
from calculations.occupancy.traces import last_traced, trace
from occupancy import policies
from occupancy.basis import basis_of
from occupancy.events import Keeper, lock_events
from occupancy.known import known_of
from occupancy.live import rows as stored
from occupancy.logs.times import to_micros, to_moment
from occupancy.models import Event, Feed, Kind, Note
from occupancy.territories import Territory
from records.history.acts import acting

# The first look reports this far back from the new rows, and reads this far back.
FRESH, CONTEXT = 300 * SECOND, 900 * SECOND
# Anything older is left to the analysis of its day.
OLDEST = 6 * HOUR
# About a place that is stirring, the joints within which events are kept, trains followed, and rows read.
KEPT_JOINTS, FOLLOWED_JOINTS, READ_JOINTS = 4, 12, 18
# Contact bounce is counted by the day, and a stream says for itself which rooms are silent.
NOTES = (Note.Kind.POWER, Note.Kind.VEHICLE, Note.Kind.BOND, Note.Kind.WORK)


def judge_new_rows(line: Line, whole: Territory) -> list[Event]:
    """Raises findings and tells people before it returns. Gives the events that it raised or changed."""
    with acting(None, "Judge the stream") as act:
        lock_events(line)
        feeds = list(Feed.objects.filter(logger__line=line))
        waiting = [each.unjudged_from for each in feeds if each.unjudged_from is not None]
        if not waiting:
            return []
        Feed.objects.filter(logger__line=line).update(unjudged_from=None)
        through = max(each.reported_to for each in feeds)
        oldest = max(through - OLDEST, min(each.stretches[0][0] for each in feeds))
        look = Look(
            line, whole, policies.in_force(line).thresholds, oldest, max(oldest, min(waiting)), through
        )
        keeper = look.judge()
        act.measurement = keeper is None or keeper.by_rows_alone
        return keeper.written if keeper else []


@dataclass
class Look:
    """The rows from `fresh` to `through` are new. Nothing that began before `oldest` is judged."""

    line: Line
    whole: Territory
    thresholds: Thresholds
    oldest: int
    fresh: int
    through: int

    def __post_init__(self) -> None:
        self._told: set[tuple[int, str, int, int | None, bool]] = set()
        self.known = known_of(self.line, self.whole, self.oldest - HORIZON, self.through)

    def judge(self) -> Keeper | None:
        recent = stored.since(self.line, self.whole, self.fresh - CONTEXT)
        new = recent.take(np.flatnonzero(recent.time >= self.fresh))
        self._end_old_arbs(new)
        places, start = self._stirring(recent, set(new.circuit.tolist()))
        if not places:
            return None
        kept, read = self._about(places, KEPT_JOINTS), self._about(places, READ_JOINTS)
        rows = stored.since(self.line, self.whole, start - HORIZON, read)
        timeline = self._timeline(rows, start - HORIZON, read)
        judgement = self._judge(timeline, start, Focus(self._about(places, FOLLOWED_JOINTS)))
        for event in judgement.events:
            # Each write checks the circuit's findings again, so a trace that is still growing waits.
            if not self._is_told(event) or last_traced(event.start, event.end) <= self.through:
                event.trace = trace(timeline, self.whole.network, event)
        period = to_moment(start), to_moment(self.through + 1)
        keeper = Keeper(
            self.line, self.whole, *period, kept, basis_of(self.whole, self.thresholds), self.known.work
        )
        keeper.keep([judgement], NOTES)
        return keeper

    def _stirring(self, recent: Rows, changed: set[int]) -> tuple[set[int], int]:
        """The circuits with something new, or with an event that new rows may explain; and since when."""
        numbers, network, start = self.whole.numbers, self.whole.network, self.fresh - HORIZON
        lately = Q(start__gte=to_moment(start)) | Q(end=None) | Q(end__gte=to_moment(start))
        kept = Event.objects.filter(
            lately, line=self.line, start__gte=to_moment(self.oldest), circuit__retired=False
        )
        places = set()
        for pk, kind, since, until, sure in kept.values_list("circuit", "kind", "start", "end", "confidence"):
            end = to_micros(until) if until else None
            self._told.add((numbers[pk], kind, to_micros(since), end, sure == "high"))
            settled = sure == "high" and end is not None and end < self.fresh - FRESH
            stirred = not settled and not changed.isdisjoint(network.around(numbers[pk], KEPT_JOINTS))
            if stirred or self.fresh < last_traced(to_micros(since), end) <= self.through:
                places.add(numbers[pk])
                start = min(start, to_micros(since))
        ongoing = Note.objects.filter(line=self.line, kind=Note.Kind.POWER, end=None)
        for since, codes in ongoing.filter(start__gte=to_moment(self.oldest)).values_list(
            "start", "circuits"
        ):
            if touched := changed.intersection(map(network.numbers.get, codes)):
                places, start = places | touched, min(start, to_micros(since))
        if len(recent):
            reported = self.fresh - FRESH
            timeline = self._timeline(recent, self.fresh - CONTEXT)
            first = self._judge(timeline, reported, Focus(since=reported - MASKED))
            places.update(each.circuit for each in first.events if not self._is_told(each))
            places.update(circuit for note in first.notes if note.kind in NOTES for circuit in note.circuits)
        return places, max(start, self.oldest)

    def _is_told(self, event: results.Event) -> bool:
        return (event.circuit, event.kind, event.start, event.end, event.high) in self._told

    def _about(self, places: set[int], joints: int) -> set[int]:
        return {each for place in places for each in self.whole.network.around(place, joints)}

    def _timeline(self, rows: Rows, start: int, circuits: Collection[int] | None = None) -> Timeline:
        before = stored.last_before(self.whole, start, circuits)
        return Timeline(rows, len(self.whole.ids), before.circuit[before.occupied].tolist(), self.through)

    def _judge(self, timeline: Timeline, start: int, focus: Focus) -> Judgement:
        return judge(
            timeline, self.whole.network, self.thresholds, (start, STILL), known=self.known, focus=focus
        )

    def _end_old_arbs(self, new: Rows) -> None:
        stuck = Event.objects.filter(
            line=self.line, kind=Kind.ARB, end=None, start__lt=to_moment(self.oldest)
        )
        for event in stuck.filter(circuit__retired=False):
            cleared = new.time[(new.circuit == self.whole.numbers[event.circuit_id]) & ~new.occupied]
            if len(cleared):
                event.end = to_moment(int(cleared.min()))
                event.save(update_fields=["end"])
