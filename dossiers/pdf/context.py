"""What the templates are given, and the small tools that arrange it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from dossiers.document.whole import Control, Document
from records.framework.display import tone_of

T = TypeVar("T")
# What one template is given besides the context.
Arranged = dict[str, object]
TONES = ["bad", "warn", "unknown", "neutral", "good"]


class Context(Document):
    control: Control
    reference: str
    title: str
    short_name: str
    # The number of each section that is printed, and the one line of each that has nothing to show.
    numbers: dict[str, int]
    folded: dict[str, str]
    omitted: list[str]
    most: int | None
    most_hazards: int | None
    logo: str


@dataclass(frozen=True)
class Listing(Generic[T]):
    """The first rows of a table, and how many more there are."""

    rows: Sequence[T]
    more: int


def listing(rows: Sequence[T], most: int | None) -> Listing[T]:
    return Listing(rows[:most], len(rows[most:]) if most is not None else 0)


def counts(statuses: Iterable[str]) -> list[tuple[str, int]]:
    """The worst first."""
    return sorted(Counter(statuses).items(), key=lambda pair: TONES.index(tone_of(pair[0])))
