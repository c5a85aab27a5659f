"""A vehicle's braking model, and what it assumes at each authorized speed."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, asdict, dataclass, fields
from typing import Any, Self

from calculations.checks import BadInput, within

TOP_SPEED_MPH = 250
LONGEST_TIMER_S = 60.0
LOWEST_RATE_MPHPS = 0.1
TIMERS = ("recognition_s", "response_s", "mode_change_s", "dead_time_s", "build_up_s")
# No steel wheel brakes or accelerates at 8 mph/s, so a larger figure is in some other unit.
LIMITS = dict.fromkeys(TIMERS, (0.0, LONGEST_TIMER_S, "s")) | {
    "brake_rate_mphps": (LOWEST_RATE_MPHPS, 8, "mph/s"),
    "acceleration_mphps": (0, 8, "mph/s"),
    "overhang_ft": (0, 200, "ft"),
    "overspeed_mph": (0, 20, "mph"),
    "authorized_mph": (1, TOP_SPEED_MPH, "mph"),
    "entry_mph": (1, TOP_SPEED_MPH + 20, "mph"),
    "cars": (1, 300, ""),
    "cut_out_cars": (0, 299, ""),
}
FITTED_NOTE = (
    "The four-phase structure was fitted to the tables of LTK's Norristown High Speed Line assessment, whose "
    "equations are not published."
)
_FITTED_FOR_N5 = {(30, 3.19), (55, 1.83)}
# A speed converted from km/h, or rounded in a spreadsheet, misses the listed one by less than this.
SAME_SPEED_MPH = 0.05


def same_speed(one_mph: float, other_mph: float) -> bool:
    return abs(one_mph - other_mph) <= SAME_SPEED_MPH + 1e-9


def _check_numbers(holder: Any) -> None:
    for field in fields(holder):
        value = getattr(holder, field.name)
        if field.name in LIMITS and not (value is None and field.default is None):
            within(field.name, value, *LIMITS[field.name])


def _build(kind: Any, values: Any, what: str) -> Any:
    if not isinstance(values, Mapping):
        raise BadInput(f"{what} must be a table of keys and values, not {values!r}.")
    known = {field.name: field.default is MISSING for field in fields(kind)}
    for name in values:
        if name not in known:
            raise BadInput(f"{what} has no key {name!r}. Its keys are {', '.join(known)}.", name)
    for name, required in known.items():
        if required and name not in values:
            raise BadInput(f"{what} lacks {name}.", name)
    return kind(**values)


@dataclass(frozen=True)
class Speed:
    """What differs from one authorized speed to the next."""

    authorized_mph: float
    entry_mph: float
    acceleration_mphps: float
    recognition_s: float | None = None

    def __post_init__(self) -> None:
        _check_numbers(self)
        if self.entry_mph < self.authorized_mph:
            raise BadInput(
                f"entry_mph is {self.entry_mph:g}, below the {self.authorized_mph:g} mph that is authorized.",
                "entry_mph",
            )


@dataclass(frozen=True)
class Entry:
    """How a train enters a block. `note` says what was assumed for a speed that the model does not list."""

    speed_mph: float
    acceleration_mphps: float
    recognition_s: float
    note: str = ""


@dataclass(frozen=True)
class Model:
    brake_rate_mphps: float
    recognition_s: float
    response_s: float
    mode_change_s: float
    dead_time_s: float
    build_up_s: float
    speed: tuple[Speed, ...]
    overhang_ft: float = 0
    block_entry_acceleration: bool = True
    overspeed_mph: float | None = None
    cars: int = 1
    cut_out_cars: int = 0

    def __post_init__(self) -> None:
        _check_numbers(self)
        if not isinstance(self.block_entry_acceleration, bool):
            raise BadInput("block_entry_acceleration must be true or false.", "block_entry_acceleration")
        for name in ("cars", "cut_out_cars"):
            if getattr(self, name) % 1:
                raise BadInput(f"{name} must be a whole number, not {getattr(self, name)}.", name)
        if self.cut_out_cars >= self.cars:
            raise BadInput(
                f"cut_out_cars is {self.cut_out_cars:g} and cars is {self.cars:g}, which leaves no brakes.",
                "cut_out_cars",
            )
        listed = [row.authorized_mph for row in self.speed]
        if not listed:
            raise BadInput("The model lists no speed. Add at least one.", "speed")
        if len(set(listed)) < len(listed):
            raise BadInput(f"The model lists {max(listed, key=listed.count):g} mph twice.", "speed")

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """From the keys of a model file, in which each speed is a `[[speed]]` table."""
        rows = values.get("speed", [])
        if not isinstance(rows, list | tuple):
            raise BadInput("speed must be a list of [[speed]] tables.", "speed")
        speeds = sorted((_build(Speed, row, "A speed") for row in rows), key=lambda row: row.authorized_mph)
        return _build(cls, {**values, "speed": tuple(speeds)}, "The model")

    @classmethod
    def from_toml(cls, text: str) -> Self:
        try:
            return cls.from_dict(tomllib.loads(text.removeprefix("\ufeff")))
        except tomllib.TOMLDecodeError as error:
            raise BadInput(f"The model is not valid TOML: {error}.") from None

    def as_dict(self) -> dict[str, Any]:
        return asdict(self) | {"speed": [asdict(row) for row in self.speed]}

    @property
    def rate_mphps(self) -> float:
        """The design rate, less the share of any cars whose brakes are cut out."""
        return self.brake_rate_mphps * (self.cars - self.cut_out_cars) / self.cars

    @property
    def tolerance_mph(self) -> float:
        """The line's overspeed tolerance: as given, or else the largest among the listed speeds."""
        if self.overspeed_mph is not None:
            return self.overspeed_mph
        return max(row.entry_mph - row.authorized_mph for row in self.speed)

    def listed(self, authorized_mph: float) -> Speed | None:
        """The row for this speed, where the model has one."""
        nearest = min(self.speed, key=lambda row: abs(row.authorized_mph - authorized_mph))
        return nearest if same_speed(nearest.authorized_mph, authorized_mph) else None

    def recognition_at(self, row: Speed) -> float:
        return self.recognition_s if row.recognition_s is None else row.recognition_s

    def entry(self, authorized_mph: float) -> Entry:
        if row := self.listed(authorized_mph):
            return Entry(row.entry_mph, row.acceleration_mphps, self.recognition_at(row))
        return self._unlisted(authorized_mph)

    def _unlisted(self, authorized_mph: float) -> Entry:
        """The worse of the listed speeds on either side, for each thing that differs by speed."""
        rows = sorted(self.speed, key=lambda row: row.authorized_mph)
        slower = [row for row in rows if row.authorized_mph < authorized_mph]
        sides = slower[-1:] + rows[len(slower) :][:1]
        # A train below every listed speed accelerates at least as hard as at any of them.
        acceleration = max(row.acceleration_mphps for row in (sides if slower else rows))
        tolerance = max(self.overspeed_mph or 0, *(row.entry_mph - row.authorized_mph for row in sides))
        recognition = max(self.recognition_at(row) for row in sides)
        if len(sides) == 1:
            recognition = max(recognition, self.recognition_s)
        speeds = " and ".join(f"{row.authorized_mph:g}" for row in sides)
        note = (
            f"The model does not list {authorized_mph:g} mph. Assumed, as the worst at {speeds} mph: "
            f"{acceleration:g} mph/s of acceleration, {tolerance:g} mph of overspeed and a recognition "
            f"time of {recognition:g} s."
        )
        return Entry(authorized_mph + tolerance, acceleration, recognition, note)


def fitted_note(models: Iterable[Model]) -> str:
    """Speaks of the N-5 car only where a model has the two accelerations that were fitted for it."""
    for model in models:
        if {(row.authorized_mph, row.acceleration_mphps) for row in model.speed} >= _FITTED_FOR_N5:
            return f"{FITTED_NOTE} So were the N-5 model's accelerations at 30 and 55 mph."
    return FITTED_NOTE
