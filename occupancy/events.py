"""Keeps the events and notes that an analysis found, and withdraws those that it no longer finds."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from assets.models import Line
from calculations.occupancy import results
from calculations.occupancy.blind import Period
from occupancy import telling
from occupancy.logs.times import to_micros, to_moment
from occupancy.models import Event, Kind, Note
from occupancy.territories import Territory
from records.history.acts import advisory_lock

FOUND_FIELDS = ["end", "confidence", "reason", "suspects", "trace", "bobs", "basis", "retired", "explained"]


def lock_events(line: Line) -> None:
    advisory_lock(f"occupancy events {line.pk}")


@dataclass
class Keeper:
    """Stands for what begins from `start` to `end` on some `circuits` of a line, given by their numbers.

    With `explains`, later rows have explained an event that is gone, if nothing else has changed.
    `by_rows_alone` turns false once an event is withdrawn or made less sure for any other reason.
    """

    line: Line
    whole: Territory
    start: datetime
    end: datetime
    circuits: Collection[int]
    basis: str
    work: Sequence[Period] = ()
    explains: bool = True
    by_rows_alone: bool = True
    written: list[Event] = field(default_factory=list)

    def keep(
        self, judgements: Sequence[results.Judgement], kinds: Collection[str] = Note.Kind.values
    ) -> None:
        """`kinds` are those of the notes to keep. Take `lock_events` first."""
        events = [e for each in judgements for e in each.events if self._holds(e.start, [e.circuit])]
        notes = [n for each in judgements for n in each.notes if self._holds(n.start, n.circuits)]
        self.written, weakened, restored = self._keep_events(events)
        noted = self._keep_notes([each for each in notes if each.kind in kinds], kinds)
        codes = dict(zip(self.whole.ids, self.whole.network.codes, strict=True))
        telling.tell_of_losses(
            self.line, self.written, codes, [each for each in noted if each.kind == Note.Kind.BOND]
        )
        telling.tell_of_causes(self.line, noted)
        telling.correct(self.line, weakened, codes)
        telling.reinstate(self.line, restored, codes)

    def _holds(self, start: int, circuits: Sequence[int]) -> bool:
        return to_micros(self.start) <= start < to_micros(self.end) and any(
            e in self.circuits for e in circuits
        )

    def _keep_events(self, found: list[results.Event]) -> tuple[list[Event], list[Event], list[Event]]:
        """Gives the events that were written, those that were weakened, and those that were restored.

        An event that is no longer found is retired, unless a reviewer has given it a cause.
        """
        earlier = Event.everything.filter(line=self.line, start__gte=self.start, start__lt=self.end)
        ids = {self.whole.ids[each] for each in self.circuits}
        known = {(each.circuit_id, each.kind, each.start): each for each in earlier if each.circuit_id in ids}
        fresh = {(self.whole.ids[each.circuit], each.kind, to_moment(each.start)): each for each in found}
        written, doubted, restored = [], [], []
        for key, each in fresh.items():
            event = known.pop(key, None) or Event(
                line=self.line, circuit_id=key[0], kind=key[1], start=key[2]
            )
            values = self._values(each, event)
            if all(getattr(event, name) == value for name, value in values.items()):
                continue
            if event.status == "fault" and not each.high and not event.cause:
                doubted.append(event)
                self.by_rows_alone &= self._on_the_same_terms(event)
            if event.retired or (event.pk and event.status == "to_review" and each.high):
                restored.append(event)
            # A dismissal covers the event that its signer saw, not a surer one.
            event.dismissed &= event.confidence == values["confidence"] or not each.high
            vars(event).update(values)
            written.append(event)
        withdrawn = [each for each in known.values() if not each.retired and not each.cause]
        for event in withdrawn:
            event.retired, event.explained = True, self.explains and self._on_the_same_terms(event)
            self.by_rows_alone &= self._on_the_same_terms(event)
        changed = [each for each in (*written, *withdrawn) if each.pk]
        Event.everything.bulk_update(changed, [*FOUND_FIELDS, "dismissed"], 200)
        Event.objects.bulk_create([each for each in written if not each.pk], 1000)
        return written, [*withdrawn, *doubted], restored

    def _on_the_same_terms(self, event: Event) -> bool:
        circuit, start = self.whole.numbers[event.circuit_id], to_micros(event.start)
        in_work = any(each.circuit == circuit and each.start <= start <= each.end for each in self.work)
        return event.basis == self.basis and not in_work

    def _values(self, found: results.Event, kept: Event) -> dict[str, object]:
        end = None if found.end is None else to_moment(found.end)
        return {
            # A later day's log may have shown the end of an ARB.
            "end": end or (kept.end if found.kind == Kind.ARB else None),
            "confidence": "high" if found.high else "low",
            "reason": found.reason,
            "suspects": [self.whole.network.codes[each] for each in found.suspects],
            "trace": found.trace or kept.trace,
            "bobs": found.bobs,
            "basis": self.basis,
            "retired": False,
            "explained": False,
        }

    def _keep_notes(self, found: list[results.Note], kinds: Collection[str]) -> list[Note]:
        codes = self.whole.network.codes
        ours = {codes[each] for each in self.circuits}
        earlier = Note.objects.filter(
            line=self.line, kind__in=kinds, start__gte=self.start, start__lt=self.end
        )
        known = {(e.kind, e.start, e.circuits[0]): e for e in earlier if not ours.isdisjoint(e.circuits)}
        kept = []
        for each in found:
            key = (each.kind, to_moment(each.start), codes[each.circuits[0]])
            note = known.pop(key, None) or Note(line=self.line, kind=key[0], start=key[1])
            values = {
                "subject": each.subject,
                "circuits": [codes[circuit] for circuit in each.circuits],
                "end": None if each.end is None else to_moment(each.end),
                "reason": each.reason,
            }
            if any(getattr(note, name) != value for name, value in values.items()):
                vars(note).update(values)
                note.save()
            kept.append(note)
        Note.objects.filter(pk__in=[each.pk for each in known.values()]).update(retired=True)
        telling.withdraw_causes(self.line, known.values())
        return kept
