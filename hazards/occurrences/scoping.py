"""Whether each rule applies to an occurrence, why, and by when."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from hazards.models import Occurrence
from hazards.occurrences.counting import due_under
from hazards.occurrences.facts import FACTS, OF_AN_ACCIDENT, Answer, Facts, all_of, any_of, facts_of
from hazards.occurrences.loading import Scope, scope_of
from hazards.occurrences.rulebook import Clock, Ways, rulebook


@dataclass(frozen=True)
class Ruling:
    rule: Clock
    occurrence: Occurrence
    scope: Scope
    facts: Facts
    applies: Answer

    @property
    def due(self) -> datetime:
        """While the facts leave two deadlines open, the earlier one counts."""
        count = self.rule.count
        if self.rule.otherwise and _holds(self.rule.when, self.facts) is False:
            count = self.rule.otherwise["count"]
        start = getattr(self.occurrence, f"{self.rule.start}_at")
        return min(due_under(self.rule, count, start, zone) for zone in self.scope.zones)

    @property
    def is_urgent(self) -> bool:
        """It is known to be owed within the shorter of the rule's times."""
        return bool(self.applies and _holds(self.rule.when, self.facts))

    @property
    def grounds(self) -> set[str]:
        """The facts of this rule that are known to hold, and the casualties."""
        known = {name for way in self.rule.ways for name in way if self.facts[name]}
        if self.occurrence.killed:
            known.add(f"{self.occurrence.killed} killed")
        if self.occurrence.injured:
            known.add(f"{self.occurrence.injured} injured")
        return known

    @property
    def questions(self) -> list[str]:
        """The occurrence's empty fields that could settle whether it applies, or by when."""
        if self.applies is False or _holds(self.rule.when, self.facts):
            return []
        open_ways = [way for way in self.rule.ways if all_of(self.facts[name] for name in way) is None]
        unknown = [name for way in open_ways for name in way if self.facts[name] is None]
        if self.facts["accident"] is None and not OF_AN_ACCIDENT.keys().isdisjoint(unknown):
            return ["accident"]
        fields = dict.fromkeys(field for name in unknown for field in FACTS[name].settled_by)
        return [field for field in fields if getattr(self.occurrence, field) is None]

    @property
    def why(self) -> str:
        if not self.scope.regimes.intersection(self.rule.regimes):
            return f"It binds only {' and '.join(self.rule.regimes)} lines."
        if self.applies is None:
            return self._what_is_unknown()
        if self.applies:
            way = next(way for way in self.rule.ways if all_of(self.facts[name] for name in way))
            return _sentence([FACTS[name].yes for name in way]) + self._earlier_regime()
        against = (next(name for name in way if self.facts[name] is False) for way in self.rule.ways)
        return _sentence([FACTS[name].no for name in dict.fromkeys(against)])

    def _what_is_unknown(self) -> str:
        labels = [Occurrence.label_of(name) for name in self.questions]
        if not labels:
            return "The facts on record do not settle it. If its hazard has a threshold, give that a window."
        return f"Not answered: {'; '.join(labels)}."

    def _earlier_regime(self) -> str:
        if self.occurrence.line.regime in self.rule.regimes:
            return ""
        return " The line's regime has changed since, which stops no clock."


def rulings(occurrence: Occurrence) -> Iterator[Ruling]:
    """One for each clock that Railcase knows. The occurrence need not be saved."""
    scope = scope_of(occurrence)
    facts = facts_of(occurrence, scope.has_crossings)
    for rule, applies in _judged(frozenset(scope.regimes), tuple(facts.items())):
        yield Ruling(rule, occurrence, scope, facts, applies)


@lru_cache(maxsize=4096)
def _judged(regimes: frozenset[str], facts: tuple[tuple[str, Answer], ...]) -> list[tuple[Clock, Answer]]:
    """Kept, because most occurrences have the same few sets of facts."""
    judged = []
    for rule in rulebook().clocks.values():
        binds_the_line = not regimes.isdisjoint(rule.regimes)
        judged.append((rule, binds_the_line and _holds(rule.ways, dict(facts))))
    return judged


def _holds(ways: Ways, facts: Facts) -> Answer:
    return any_of([all_of([facts[name] for name in way]) for way in ways])


def _sentence(clauses: list[str]) -> str:
    text = "; ".join(clauses)
    return f"{text[0].upper()}{text[1:]}."
