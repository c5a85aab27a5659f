"""Compares a detector's events with the faults that were made."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from benchmarks.planting import Found
from benchmarks.simulated.rails import LOSSES, Fault

SLACK_S = 3


@dataclass
class Tally:
    """The counters are keyed by whether another train was near."""

    made: Counter[bool] = field(default_factory=Counter)
    found: Counter[bool] = field(default_factory=Counter)
    found_surely: Counter[bool] = field(default_factory=Counter)
    missed: list[Fault] = field(default_factory=list)
    others: list[Found] = field(default_factory=list)

    def add(self, faults: Iterable[Fault], events: list[Found], already: Collection[Found] = ()) -> None:
        """A fault is found by an event on its own circuit, at its time, of a loss or a sticking as it was.

        The events that the log gave `already`, before the faults were made, count for nothing.
        """
        events = [each for each in events if each not in already]
        alike, right = defaultdict(list), set()
        for event in events:
            alike[event.circuit, event.kind != "arb"].append(event)
        for fault in faults:
            hits = [
                each
                for each in alike[fault.circuit, fault.shape in LOSSES]
                if each.start <= fault.end + SLACK_S and each.end >= fault.start - SLACK_S
            ]
            right.update(hits)
            self.made[fault.near] += 1
            self.found[fault.near] += bool(hits)
            self.found_surely[fault.near] += any(each.high for each in hits)
            if not hits:
                self.missed.append(fault)
        self.others += [each for each in events if each not in right]
