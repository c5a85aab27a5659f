"""Cab codes. Each carries a passenger and a freight speed, and must be safe for both."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.checks import within


@dataclass(frozen=True)
class Code:
    """A speed of None means a stop by the end of the block."""

    code_ppm: float
    passenger_mph: float | None
    freight_mph: float | None = None
    aspect: str = ""

    def __post_init__(self) -> None:
        within("code_ppm", self.code_ppm, 0, 10_000, "ppm")
        within("passenger_mph", self.passenger_mph or 0, 0, 250, "mph")
        within("freight_mph", self.freight_mph or 0, 0, 250, "mph")

    def __str__(self) -> str:
        return self.aspect or f"{self.code_ppm:g} ppm"

    def speed(self, freight: bool = False) -> float:
        return (self.freight_mph if freight else self.passenger_mph) or 0

    def safe_for(self, passenger_mph: float, freight_mph: float) -> bool:
        return self.speed() <= passenger_mph and self.speed(freight=True) <= freight_mph


def through_codes(codes: Sequence[Code]) -> list[Code]:
    """The codes that let every kind of train on the line run through, slowest first."""
    freight = any(code.freight_mph for code in codes)
    moving = [code for code in codes if code.passenger_mph and (code.freight_mph or not freight)]
    return sorted(moving, key=lambda code: (code.speed(), code.speed(freight=True)))


def fastest_safe(codes: Sequence[Code], passenger_mph: float, freight_mph: float) -> Code | None:
    """The code that enforces two civil speeds: the best for passenger trains, and then for freight."""
    fastest_first = reversed(through_codes(codes))
    return next((code for code in fastest_first if code.safe_for(passenger_mph, freight_mph)), None)


def next_code(codes: Sequence[Code], present: Code | None) -> Code | None:
    """The slowest code that is faster for passenger trains and no slower for freight."""
    passenger, freight = (present.speed(), present.speed(freight=True)) if present else (0, 0)
    better = (code for code in through_codes(codes) if code.speed() > passenger)
    return next((code for code in better if code.speed(freight=True) >= freight), None)
