"""Reads a line's records into a method's JSON inputs, and lists what was read for the evidence to pin."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime

from analyses.methods import Json
from analyses.models import Run
from records import clock
from records.evidence.snapshots import Input
from records.models import Record

Pins = list[Record | Input]


@dataclass
class Gathered:
    """`subjects` match the rows of the results, each with its own pins. All of them read `shared`.

    `members` pins the set of subjects, which bears on the run as a whole but on no one finding.
    `measured` lists the files of measurements that were read. Where rows do not match `subjects` one to
    one, `pair` gives each finding's subject, pins and row.
    """

    inputs: Json
    subjects: list[tuple[Record, Pins]]
    shared: Pins = field(default_factory=list)
    members: Pins = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)
    expires_at: datetime | None = None
    measured: list[Record] = field(default_factory=list)
    pair: Callable[[Run], Iterable[tuple[Record, Pins, Json]]] | None = None

    def expire_at(self, *moments: datetime | None) -> None:
        """What starts or ends later changes no row when its time comes, so the evidence must end then."""
        ahead = [moment for moment in (self.expires_at, *moments) if moment and moment > clock.now()]
        self.expires_at = min(ahead, default=None)
