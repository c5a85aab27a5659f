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
_INCHES_PER_DEGREE_MPH2 = 0.0007
COLUMNS = ("curve", "vmax_mph", "cant_deficiency_in", "needs_approval")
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

    def __post_init__(self) -> None:
        within("degrees", self.degrees, 0.01, 90, "degrees")
        within("elevation_in", self.elevation_in, -12, 12, "in")
        within("cant_deficiency_in", self.cant_deficiency_in, 0, 12, "in")
        if self.elevation_in + self.cant_deficiency_in < 0:
            raise BadInput(
                f"elevation_in is {self.elevation_in:g}, which leans further outward than the cant "
                f"deficiency of {self.cant_deficiency_in:g} in allows at any speed.",
                "elevation_in",
            )

    def vmax_mph(self, approved_in: float = math.inf) -> float:
        """The limit for a vehicle that is approved for that much cant deficiency."""
        inches = max(self.elevation_in + min(self.cant_deficiency_in, approved_in), 0)
        return math.sqrt(inches / (_INCHES_PER_DEGREE_MPH2 * self.degrees))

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
    }


def code_row(
    curve: Curve, codes: Sequence[Code], passenger_in: float, freight_in: float = STANDARD_DEFICIENCY_IN
) -> dict[str, Any]:
    """The best safe code, given each kind of train's approval, and two ways to the next one."""
    best = fastest_safe(codes, curve.vmax_mph(passenger_in), curve.vmax_mph(freight_in))
    row: dict[str, Any] = dict.fromkeys(CODE_COLUMNS) | {"best_code": best and str(best), "note": ""}
    if any(code.freight_mph for code in codes):
        row["freight_vmax_mph"] = curve.vmax_mph(freight_in)
    if not (wanted := next_code(codes, best)):
        return row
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
