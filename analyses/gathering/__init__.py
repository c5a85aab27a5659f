"""Reads a line's records into a method's JSON inputs, and lists what was read for the evidence to pin."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from records.evidence.snapshots import Input
from records.models import Record

Pins = list[Record | Input]


@dataclass
class Gathered:
    """`subjects` match the rows of the results, each with its own pins. All of them read `shared`.

    `members` pins the set of subjects, which bears on the run as a whole but on no one finding.
    """

    inputs: dict[str, Any]
    subjects: list[tuple[Record, Pins]]
    shared: Pins = field(default_factory=list)
    members: Pins = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)
    expires_at: datetime | None = None
