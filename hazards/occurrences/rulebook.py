"""The reporting clocks that ship with Railcase, as `fixtures/clocks.toml` gives them."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import TypedDict

from django.conf import settings

# Each way in which a clock starts, as the facts that must all hold.
Ways = Sequence[Sequence[str]]
# Words that make “FTA” in a typed recipient something other than a statement that FTA was told.
_HEDGED = re.compile(
    r"\b(not|no|never|except|without|pending|later|tomorrow|yet|will|still|unable|to follow|to be)\b"
    r"|n[’']t\b",
    re.IGNORECASE,
)


class Slower(TypedDict):
    when: Ways
    count: int


class FinalReport(TypedDict):
    citation: str
    duty: str


@dataclass(frozen=True)
class Recipient:
    name: str
    spelled: str


@dataclass(frozen=True, kw_only=True)
class Holiday:
    name: str
    month: int
    day: int = 0
    weekday: int = 0
    week: int = 0
    since: int = 0


@dataclass(frozen=True, kw_only=True, eq=False)
class Clock:
    citation: str
    duty: str
    regimes: Sequence[str]
    scope: str
    when: Ways
    start: str
    counting: str
    count: int = 0
    # Lesser events, for which the same rule allows longer.
    otherwise: Slower | None = None
    to: Sequence[str]
    # Recipients who must be told, but by no stated time.
    untimed: Sequence[str] = ()
    # Other names under which people record the one call that this rule asks for.
    reached_as: Sequence[str] = ()
    # Programs have always found this clock among an occurrence's `deadlines`, so it stays there undecided.
    listed_while_undecided: bool = False
    exclusions: Sequence[str] = ()
    final: FinalReport | None = None
    then: str = ""
    asks: Sequence[Sequence[str]] = field(default_factory=list)
    unconfirmed: str = ""

    @property
    def ways(self) -> Ways:
        return [*self.when, *(self.otherwise["when"] if self.otherwise else ())]

    @property
    def recipients(self) -> str:
        return named(self.to)

    def told_by(self, typed: str) -> set[str]:
        """Which of its recipients a typed recipient names. In doubt it names none.

        An older report that names no agency went to the rule's only recipient. A new one must name it.
        """
        found = _recipients_in(typed)
        if _HEDGED.search(typed):
            return set()
        if len(self.to) > 1:
            return found & set(self.to)
        names_someone_else = found and not found & {*self.to, *self.reached_as}
        return set() if names_someone_else else set(self.to)

    def is_taken_for_granted(self, typed: str) -> bool:
        return bool(self.told_by(typed)) and not _recipients_in(typed)


@dataclass(frozen=True)
class Rulebook:
    clocks: dict[str, Clock]
    recipients: dict[str, Recipient]
    holidays: list[Holiday]
    not_tracked: list[str]


@cache
def rulebook() -> Rulebook:
    data = tomllib.loads((settings.FIXTURES / "clocks.toml").read_text("utf-8"))
    return Rulebook(
        {each["citation"]: Clock(**each) for each in data["clock"]},
        {key: Recipient(**each) for key, each in data["recipients"].items()},
        [Holiday(**each) for each in data["holidays"]],
        data["not_tracked"],
    )


def _recipients_in(typed: str) -> set[str]:
    known = rulebook().recipients
    return {key for key, each in known.items() if re.search(rf"\b({each.spelled})\b", typed, re.I)}


def named(recipients: Sequence[str]) -> str:
    return " and ".join(rulebook().recipients[key].name for key in recipients)
