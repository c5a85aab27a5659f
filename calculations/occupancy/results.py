"""The detector's thresholds, and what it reports. Every time is a count of microseconds."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations.checks import BadInput

SECOND = 1_000_000
HOUR = 3600 * SECOND
# A lost train is looked for this long, and a part of a log is judged with this much of it on either side.
HORIZON = HOUR
LOS, NRB, ARB = KINDS = ("los", "nrb", "arb")
Integers = NDArray[Any]
Flags = NDArray[np.bool_]


def _setting(default: float, meaning: str) -> Any:
    return field(default=default, metadata={"meaning": meaning})


@dataclass(frozen=True)
class Thresholds:
    """docs/methods/occupancy.md gives the reason for each default."""

    drop_delay_s: float = _setting(3, "How late a relay and its logger may show a train's arrival")
    pickup_delay_s: float = _setting(8, "How late they may show that it has left")
    least_loss_s: float = _setting(0.5, "A shorter clear may be contact bounce, and is of low confidence")
    reversal_s: float = _setting(15, "The least time in which a train can leave a circuit and come back")
    stuck_s: float = _setting(15, "How long a circuit must stay occupied behind a train for high confidence")
    outage_s: float = _setting(10, "The shortest silence that may be a logger outage")
    silence_s: float = _setting(3600, "A silence this long is reported as not judged")
    position_delay_s: float = _setting(5, "How far a train's position report may be from the logger's clock")
    longest_train_ft: float = _setting(800, "No train covers the whole of a longer circuit")

    def __post_init__(self) -> None:
        for each in fields(self):
            most = 600 if each.name not in ("silence_s", "longest_train_ft") else 1_000_000
            if not 0 < getattr(self, each.name) <= most:
                raise BadInput(f"{each.name} must be above 0 and at most {most:,}.", each.name)
        if self.pickup_delay_s < self.drop_delay_s:
            raise BadInput("pickup_delay_s must be at least drop_delay_s.", "pickup_delay_s")


def micros(seconds: float) -> int:
    return round(seconds * SECOND)


def lasting(span: int) -> str:
    seconds = span / SECOND
    if seconds < 120:
        return f"{seconds:.1f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


@dataclass
class Event:
    """`end` is None while it lasts. `suspects` are other circuits that may be the one at fault."""

    kind: str
    circuit: int
    start: int
    end: int | None
    high: bool
    reason: str
    suspects: tuple[int, ...] = ()
    # What the circuits round about showed, if it was asked for.
    trace: dict[str, Any] = field(default_factory=dict)
    # How often, in an ARB, the circuit dropped and cleared again with no train.
    bobs: int = 0


@dataclass(frozen=True)
class Unjudged:
    """A time of which nothing can be said, for one circuit or for all."""

    start: int
    end: int
    reason: str
    circuit: int | None = None


@dataclass(frozen=True)
class Note:
    """One cause that is no single circuit's fault: a room, a vehicle, a bond, a contact, declared work."""

    kind: str
    subject: str
    circuits: tuple[int, ...]
    start: int
    end: int | None
    reason: str


@dataclass
class Judgement:
    """`passed` and `passed_at` give the circuit and the time of entry of each clean passage.

    `unwitnessed` gives the circuit of each passage with no event where a loss could not have been seen.
    """

    events: list[Event]
    unjudged: list[Unjudged]
    passed: Integers
    passed_at: Integers
    unwitnessed: Integers = field(default_factory=lambda: np.zeros(0, int))
    notes: list[Note] = field(default_factory=list)
