"""Names what a judgment rests on besides its rows, so that a change of that can be told from a new log."""

import hashlib

from calculations.occupancy.results import Thresholds
from occupancy.territories import Territory

METHOD_VERSION = 3


def basis_of(whole: Territory, thresholds: Thresholds) -> str:
    return digest(METHOD_VERSION, whole.digest, thresholds)


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
