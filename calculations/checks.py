"""Refuses numbers that no railway could have, by name."""

import math


class BadInput(ValueError):
    """An input that is absurd, not finite or in doubtful units. `field` names it."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


def within(name: str, value: object, low: float, high: float, unit: str = "") -> float:
    """The value as a float, if it is a finite number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise BadInput(f"{name} must be a number, not {value!r}.", name)
    if isinstance(value, float) and not math.isfinite(value):
        raise BadInput(f"{name} must be a finite number, not {value}.", name)
    if not low <= value <= high:
        limits = f"{low:g} to {high:g} {unit}".strip()
        raise BadInput(f"{name} is {value}, but must be from {limits}. Check its unit.", name)
    return float(value)
