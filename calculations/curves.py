"""Curve speed under 49 CFR 213.57, the code that enforces it, and what would gain the next code."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from calculations.checks import BadInput, within
from calculations.codes import Code, fastest_safe, next_code

# Any vehicle may run at 3 in of cant deficiency. More needs FRA's approval of its type.
STANDARD_DEFICIENCY_IN = 3.0
HIGHEST_ELEVATION_IN = 7.0
HIGHEST_ELEVATION_ON_CLASSES_1_AND_2_IN = 8.0
# An approval of more than this holds only on the track that it names: 213.57(h)(2).
MOST_DEFICIENCY_ON_ANY_TRACK_IN = 5.0
# 213.9: the passenger and the freight speed of each class of track. Faster classes are under subpart G.
CLASS_SPEEDS_MPH = {1: (15, 10), 2: (30, 25), 3: (60, 40), 4: (80, 60), 5: (90, 80)}
_INCHES_PER_DEGREE_MPH2 = 0.0007
COLUMNS = ("curve", "vmax_mph", "cant_deficiency_in", "needs_approval", "allowed_mph")
CODE_COLUMNS = (
    "freight_vmax_mph",
    "best_code",
    "next_code",
    "elevation_needed_in",
    "deficiency_needed_in",
    "note",
)


@dataclass(frozen=True)
class Curve:
    """`cant_deficiency_in` is the most that the curve is designed for."""

    name: str
    degrees: float
    elevation_in: float
    cant_deficiency_in: float
    track_class: int | None = None

    def __post_init__(self) -> None:
        within("degrees", self.degrees, 0.01, 90, "degrees")
        within("elevation_in", self.elevation_in, -12, 12, "in")
        within("cant_deficiency_in", self.cant_deficiency_in, 0, 12, "in")
        if self.track_class is not None and self.track_class not in CLASS_SPEEDS_MPH:
            raise BadInput(f"track_class is {self.track_class}, but must be from 1 to 5.", "track_class")
        if self.elevation_in + self.cant_deficiency_in < 0:
            raise BadInput(
                f"elevation_in is {self.elevation_in:g}, which leans further outward than the cant "
                f"deficiency of {self.cant_deficiency_in:g} in allows at any speed.",
                "elevation_in",
            )

    def vmax_mph(self, approved_in: float = math.inf) -> float:
        """The formula's speed for a vehicle with that approval. Unlawful elevation earns no speed."""
        elevation = min(self.elevation_in, self.highest_elevation_in)
        inches = max(elevation + min(self.cant_deficiency_in, approved_in), 0)
        return math.sqrt(inches / (_INCHES_PER_DEGREE_MPH2 * self.degrees))

    def allowed_mph(self, approved_in: float = math.inf, freight: bool = False) -> float:
        """The formula's speed, capped by the class of track."""
        return min(self.vmax_mph(approved_in), self.class_mph(freight))

    def class_mph(self, freight: bool = False) -> float:
        """With no class on record, that of the highest class which may have this much elevation."""
        highest_possible = 2 if self.elevation_in > HIGHEST_ELEVATION_IN else 5
        return CLASS_SPEEDS_MPH[self.track_class or highest_possible][freight]

    @property
    def highest_elevation_in(self) -> float:
        """213.57(a)."""
        slow_track = self.track_class in (1, 2)
        return HIGHEST_ELEVATION_ON_CLASSES_1_AND_2_IN if slow_track else HIGHEST_ELEVATION_IN

    @property
    def elevation_fault(self) -> str:
        """Says so where the elevation is over the most that its class, or any class, may have."""
        most = self.highest_elevation_in if self.track_class else HIGHEST_ELEVATION_ON_CLASSES_1_AND_2_IN
        if self.elevation_in <= most:
            return ""
        track = f"Class {self.track_class}" if self.track_class else "any class of"
        return f"Its elevation of {self.elevation_in:g} in is over the {most:g} in allowed on {track} track."

    def cautions(self, approved_in: float = math.inf) -> list[str]:
        """What holds the curve below the plain formula, or needs more than the usual approval."""
        words = []
        if self.elevation_in > self.highest_elevation_in:
            words.append(f"Only {self.highest_elevation_in:g} in of its elevation is counted.")
        if self.class_mph() < self.vmax_mph(approved_in):
            track = f"Class {self.track_class} track" if self.track_class else "The highest class it may be"
            words.append(f"{track} allows passenger trains {self.class_mph():g} mph.")
        if min(self.cant_deficiency_in, approved_in) > MOST_DEFICIENCY_ON_ANY_TRACK_IN:
            words.append("A cant deficiency of more than 5 in holds only on track that its approval names.")
        return words

    def inches_for(self, speed_mph: float) -> float:
        """The elevation and cant deficiency that the speed needs, together."""
        return _INCHES_PER_DEGREE_MPH2 * self.degrees * speed_mph**2


def _up_to_eighth(inches: float) -> float:
    """Track is set in eighths of an inch. An exact eighth goes up too, so that rounding cannot undo it."""
    return math.floor(inches * 8 + 1e-6) / 8 + 0.125


def curve_row(curve: Curve, approved_in: float = math.inf) -> dict[str, Any]:
    used = min(curve.cant_deficiency_in, approved_in)
    return {
        "curve": curve.name,
        "vmax_mph": curve.vmax_mph(approved_in),
        "cant_deficiency_in": used,
        "needs_approval": used > STANDARD_DEFICIENCY_IN,
        "allowed_mph": curve.allowed_mph(approved_in),
    }


def code_row(
    curve: Curve, codes: Sequence[Code], passenger_in: float, freight_in: float = STANDARD_DEFICIENCY_IN
) -> dict[str, Any]:
    """The best safe code, given each kind of train's approval, and two ways to the next one."""
    best = fastest_safe(codes, curve.allowed_mph(passenger_in), curve.allowed_mph(freight_in, freight=True))
    row: dict[str, Any] = dict.fromkeys(CODE_COLUMNS) | {"best_code": best and str(best), "note": ""}
    if any(code.freight_mph for code in codes):
        row["freight_vmax_mph"] = curve.vmax_mph(freight_in)
    if not (wanted := next_code(codes, best)):
        return row
    if not wanted.safe_for(curve.class_mph(), curve.class_mph(freight=True)):
        return row | {"next_code": str(wanted), "note": f"{wanted} would need a higher class of track."}
    passenger, freight = curve.inches_for(wanted.speed()), curve.inches_for(wanted.speed(freight=True))
    design = curve.cant_deficiency_in
    elevation = _up_to_eighth(max(passenger - min(design, passenger_in), freight - min(design, freight_in)))
    row["next_code"] = str(wanted)
    if elevation <= HIGHEST_ELEVATION_IN:
        row["elevation_needed_in"] = elevation
    else:
        row["note"] = f"{wanted} would need {elevation:g} in of elevation, over {HIGHEST_ELEVATION_IN:g} in."
    # Approving the passenger fleet does nothing where freight is what holds the code down.
    if wanted.speed(freight=True) <= curve.vmax_mph(freight_in):
        row["deficiency_needed_in"] = _up_to_eighth(passenger - curve.elevation_in)
    return row
