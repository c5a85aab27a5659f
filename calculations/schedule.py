"""What a design costs in time: the run over a line, and the closest that trains can follow."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Any

from calculations.braking import Block, Model, check_block
from calculations.braking.scenarios import Changes, changed_blocks, changed_model, with_baseline
from calculations.checks import BadInput, within
from calculations.units import FPS_PER_MPH

COLUMNS = (
    "scenario",
    "run_time_s",
    "run_time_change_s",
    "headway_s",
    "headway_change_s",
    "limiting_block",
    "blocks_short",
)


@dataclass(frozen=True)
class Section:
    """A stretch with one speed limit. With a `dwell_s`, even of 0, trains stop at its end."""

    name: str
    length_ft: float
    speed_mph: float
    dwell_s: float | None = None
    block: str = ""

    def __post_init__(self) -> None:
        within("length_ft", self.length_ft, 1, 1_000_000, "ft")
        within("speed_mph", self.speed_mph, 1, 250, "mph")
        within("dwell_s", self.dwell_s or 0, 0, 3600, "s")


@dataclass(frozen=True)
class Train:
    """How a train runs in ordinary service, which is gentler than its safe braking model."""

    acceleration_mphps: float
    braking_mphps: float
    length_ft: float

    def __post_init__(self) -> None:
        within("acceleration_mphps", self.acceleration_mphps, 0.05, 8, "mph/s")
        within("braking_mphps", self.braking_mphps, 0.05, 8, "mph/s")
        within("train_length_ft", self.length_ft, 0, 20_000, "ft")


@dataclass(frozen=True)
class Journey:
    """`corners` are (ft, mph) where acceleration changes. Speed squared is straight between them."""

    seconds: float
    corners: tuple[tuple[float, float], ...]


def _limits(sections: Sequence[Section], train: Train) -> list[tuple[float, float, bool]]:
    """(length, limit in ft/s, ends in a stop). A limit holds until the train's tail has left it."""
    ends = list(accumulate(section.length_ft for section in sections))
    spans = [(end - section.length_ft, end, section) for end, section in zip(ends, sections, strict=True)]
    stops = {end for _, end, section in spans if section.dwell_s is not None} | {ends[-1]}
    cuts = sorted({0, *ends, *(min(end + train.length_ft, ends[-1]) for end in ends)})
    limits = []
    for near, far in pairwise(cuts):
        front = (near + far) / 2
        under = [
            section.speed_mph for start, end, section in spans if start <= front <= end + train.length_ft
        ]
        limits.append((far - near, min(under) * FPS_PER_MPH, far in stops))
    return limits


def journey(sections: Sequence[Section], train: Train) -> Journey:
    """The fastest run from rest at the start to rest at the end, on level track."""
    up, down = train.acceleration_mphps * FPS_PER_MPH, train.braking_mphps * FPS_PER_MPH
    limits = _limits(sections, train)
    speeds = [0, *(0 if stop else min(limit, after[1]) for (_, limit, stop), after in pairwise(limits)), 0]
    for index, (length, _, _) in enumerate(limits):
        speeds[index + 1] = min(speeds[index + 1], math.sqrt(speeds[index] ** 2 + 2 * up * length))
    for index, (length, _, _) in reversed(list(enumerate(limits))):
        speeds[index] = min(speeds[index], math.sqrt(speeds[index + 1] ** 2 + 2 * down * length))
    seconds = float(sum(section.dwell_s or 0 for section in sections[:-1]))
    position, corners = 0.0, [(0.0, 0.0)]
    for (length, limit, _), (start, end) in zip(limits, pairwise(speeds), strict=True):
        peak = min(limit, math.sqrt((2 * up * down * length + down * start**2 + up * end**2) / (up + down)))
        rising, falling = (peak**2 - start**2) / (2 * up), (peak**2 - end**2) / (2 * down)
        if peak:
            seconds += (peak - start) / up + (peak - end) / down + (length - rising - falling) / peak
        turns = ((rising, peak), (length - falling, peak), (length, end))
        corners += [(position + offset, speed / FPS_PER_MPH) for offset, speed in turns]
        position += length
    return Journey(seconds, tuple(corners))


def headway_s(
    model: Model, block: Block, train: Train, shunt_ft: float = 0, dwells_s: Sequence[float] = ()
) -> float | None:
    """The time from one train entering a block until the next may enter it at speed.

    The first must run the block, the circuit beyond it and its own length. A short block counts at the
    length that it needs. None where no length will do.
    """
    distance = check_block(model, block).stop.distance_ft
    if distance is None:
        return None
    speed = block.authorized_mph
    running = (max(block.length_ft, distance) + shunt_ft + train.length_ft) / (speed * FPS_PER_MPH)
    lost_by_stopping = speed / (2 * train.braking_mphps) + speed / (2 * train.acceleration_mphps)
    return running + sum(dwell + lost_by_stopping for dwell in dwells_s)


@dataclass(frozen=True)
class Route:
    """`shunt_ft` is the length of the circuit beyond each block, by the block's name, where known."""

    train: Train
    sections: Sequence[Section]
    blocks: Sequence[Block]
    model: Model | None
    shunt_ft: Mapping[str, float]

    def __post_init__(self) -> None:
        names = {block.name for block in self.blocks}
        for section in self.sections:
            if section.block and section.block not in names:
                raise BadInput(f"Section {section.name} names block {section.block}, which is not given.")

    def changed(self, changes: Changes) -> "Route":
        """Apply braking changes, and those like `section.S3.speed_mph`."""
        sections = {section.name: section for section in self.sections}
        braking = {key: value for key, value in changes.items() if not key.startswith("section.")}
        for key in changes.keys() - braking.keys():
            name, _, field = key.removeprefix("section.").rpartition(".")
            if name not in sections or field not in ("speed_mph", "dwell_s"):
                raise BadInput(f"{key} is not the speed_mph or dwell_s of a section.", key)
            sections[name] = replace(sections[name], **{field: changes[key]})
        if braking and not self.model:
            raise BadInput(f"{next(iter(braking))} needs blocks and a braking model.")
        model = self.model and changed_model(self.model, braking)
        blocks = changed_blocks(self.blocks, braking)
        return replace(self, sections=list(sections.values()), blocks=blocks, model=model)

    def journey(self) -> Journey | None:
        """Each section is run no faster than its block's authorized speed."""
        authorized = {block.name: block.authorized_mph for block in self.blocks}
        sections = [
            replace(section, speed_mph=min(section.speed_mph, authorized.get(section.block, math.inf)))
            for section in self.sections
        ]
        return journey(sections, self.train) if sections else None

    def headways_s(self) -> dict[str, float | None]:
        if not self.model:
            return {}
        headways = {}
        for block in self.blocks:
            inside = [section for section in self.sections if section.block == block.name]
            dwells = [section.dwell_s for section in inside if section.dwell_s is not None]
            shunt = self.shunt_ft.get(block.name, 0)
            headways[block.name] = headway_s(self.model, block, self.train, shunt, dwells)
        return headways


def up_to_tenth(seconds: float | None) -> float | None:
    return None if seconds is None else math.ceil(round(seconds * 10, 6)) / 10


def _figures(route: Route) -> dict[str, Any]:
    run, headways, model = route.journey(), route.headways_s(), route.model
    limiting = max(headways, key=lambda name: headways[name] or math.inf, default=None)
    return {
        "run_time_s": run and run.seconds,
        "headway_s": limiting and headways[limiting],
        "limiting_block": limiting,
        "blocks_short": model and sum(not check_block(model, block).passed for block in route.blocks),
    }


def compare(route: Route, scenarios: Mapping[str, Changes]) -> list[dict[str, Any]]:
    """The line as it is, and then each scenario with its cost in seconds."""
    before = _figures(route)
    rows = []
    for name, changes in with_baseline(scenarios).items():
        row = {"scenario": name} | _figures(route.changed(changes))
        for figure in ("run_time", "headway"):
            now, was = row[f"{figure}_s"], before[f"{figure}_s"]
            row[f"{figure}_change_s"] = None if None in (now, was) else round(now - was, 1)
            row[f"{figure}_s"] = up_to_tenth(now)
        rows.append({column: row[column] for column in COLUMNS})
    return rows
