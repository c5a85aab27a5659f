"""An asset's one condition: the worst of all that is known of it, with the reasons."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from django.db import models

from assets.models import Asset, Kind, Line
from records.discovery import discover
from records.django_internals.relations import load_related
from records.remembering import may_name, recall


class Level(models.TextChoices):
    """Worst first. Out of service is shown in place of the others, and their reasons are kept."""

    OUT_OF_SERVICE = "out_of_service", "Out of service"
    UNSAFE = "unsafe"
    RESTRICTED = "restricted"
    ATTENTION = "attention"
    UNKNOWN = "unknown"
    OK = "ok", "OK"


_WORST_FIRST = list(Level)


class Reason(NamedTuple):
    """One thing known of the asset with this id, as a sentence. `url` leads to the record behind it.

    With `in_use` it contradicts an outage, which then hides none of the other reasons.
    """

    asset: int
    level: Level
    text: str
    url: str = ""
    in_use: bool = False


@dataclass(frozen=True)
class Condition:
    """`reasons` has the worst first."""

    reasons: Sequence[Reason]

    @property
    def level(self) -> Level:
        return self.reasons[0].level if self.reasons else Level.OK

    @property
    def rank(self) -> int:
        """Lower is worse. Out of service comes just before OK, since no train depends on it."""
        level = Level.OK if self.level == Level.OUT_OF_SERVICE else self.level
        return 2 * _WORST_FIRST.index(level) - (self.level == Level.OUT_OF_SERVICE)

    @property
    def in_words(self) -> str:
        return "; ".join(reason.text.rstrip(".") for reason in self.reasons)

    def __str__(self) -> str:
        return self.level.value


Source = Callable[[Sequence[Asset]], Iterable[Reason]]
_sources: list[Source] = []
FEWEST_CIRCUITS_REMEMBERED, MOST_REMEMBERED = 40, 600


def source_of_reasons(function: Source) -> Source:
    """`function(assets)` gives their reasons as of the clock, in a fixed number of queries, writing nothing.

    The assets may be of any kind and line, and come with their `line`. Declare it in the app's `rules`.
    Pages remember its reasons, on the terms of `records.remembering.remembered`.
    """
    _sources.append(function)
    return function


def conditions_of(assets: Iterable[Asset]) -> dict[int, Condition]:
    """Each asset's condition, by id, as of the clock."""
    discover("rules")
    wanted = list(assets)
    if not wanted:
        return {}
    load_related(wanted, "line")
    known: dict[int, list[Reason]] = {asset.pk: [] for asset in wanted}
    as_read = frozenset((asset.pk, asset.version, asset.line.version) for asset in wanted)
    is_kept = _is_worth_remembering(wanted)
    for source in _sources:
        # Each source is remembered apart, so that a new test does not have the others asked again.
        for reason in (
            recall((source, as_read), partial(_asked, source, wanted)) if is_kept else source(wanted)
        ):
            if reason.asset in known and reason not in known[reason.asset]:
                known[reason.asset].append(reason)
    for asset in wanted:
        # No test falls due on it, so the lack of bad news says nothing.
        if asset.retired and not known[asset.pk]:
            known[asset.pk].append(Reason(asset.pk, Level.OUT_OF_SERVICE, "It is retired."))
    return {pk: _condition(reasons) for pk, reasons in known.items()}


def _is_worth_remembering(assets: list[Asset]) -> bool:
    """Of thousands of circuits, the same few are seldom asked for twice."""
    if len(assets) < FEWEST_CIRCUITS_REMEMBERED:
        return any(asset.kind != Kind.CIRCUIT for asset in assets)
    return len(assets) <= MOST_REMEMBERED


def _asked(source: Source, assets: list[Asset]) -> list[Reason]:
    # Some sources need no query. A result that rests on no table is never kept, nor is any that uses it.
    may_name(Line, "id", ())
    return list(source(assets))


def condition_of(asset: Asset) -> Condition:
    return conditions_of([asset])[asset.pk]


def _condition(reasons: list[Reason]) -> Condition:
    if any(reason.in_use for reason in reasons):
        reasons = [reason for reason in reasons if reason.level != Level.OUT_OF_SERVICE]
    return Condition(sorted((each for each in reasons if not _is_quoted(each, reasons)), key=_rank))


def _is_quoted(reason: Reason, reasons: list[Reason]) -> bool:
    """A finding often tells in its own words what a bare sentence would repeat."""
    return not reason.url and any(
        other.url and _rank(other) <= _rank(reason) and reason.text in other.text for other in reasons
    )


def _rank(reason: Reason) -> int:
    return _WORST_FIRST.index(reason.level)
