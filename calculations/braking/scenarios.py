"""What-if changes to a model and its blocks, and the fewest of them that clear the most blocks."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

from calculations.braking import fixes
from calculations.braking.blocks import Block, check_block
from calculations.braking.model import Model
from calculations.braking.report import PHASE_COLUMNS, outcome
from calculations.checks import BadInput, within

Changes = Mapping[str, Any]
BASELINE = "As it is"
# Every combination is tried, and 12 changes have 4,096.
MOST_OFFERS = 12
_BLOCK_KEYS = ("length_ft", "authorized_mph", "target_mph")
COLUMNS = ("scenario", "block", "distance_ft", "margin_ft", "verdict", *PHASE_COLUMNS)


def parse_changes(settings: Iterable[str]) -> dict[str, Any]:
    """Read `KEY=VALUE` texts, whose values are numbers, true or false."""
    changes: dict[str, Any] = {}
    for setting in filter(str.strip, settings):
        key, equals, text = (part.strip() for part in setting.rpartition("="))
        if not (key and equals):
            raise BadInput(f"{setting.strip()!r} is not KEY=VALUE, as in brake_rate_mphps=2.0.")
        if key in changes:
            raise BadInput(f"{key} is set twice.", key)
        changes[key] = _value(key, text)
    return changes


def _value(key: str, text: str) -> float | bool:
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    try:
        return within(key, float(text.replace("_", " ")), -1e9, 1e9)
    except ValueError:
        raise BadInput(f"{key} must be a finite number, true or false, not {text!r}.", key) from None


def describe(changes: Changes) -> str:
    """The changes as `parse_changes` reads them."""
    return "; ".join(f"{key}={json.dumps(value).removesuffix('.0')}" for key, value in changes.items())


def changed_model(model: Model, changes: Changes) -> Model:
    """Apply the keys of the model, and those like `speed.15.recognition_s`."""
    values = model.as_dict()
    for key, value in changes.items():
        if key.startswith("speed."):
            speed, _, name = key.removeprefix("speed.").rpartition(".")
            rows = [row for row in values["speed"] if f"{row['authorized_mph']:g}" == speed]
            if not rows:
                raise BadInput(f"{key} names no speed that the model lists, as speed.15.entry_mph does.", key)
            rows[0][name] = value
        elif key == "speed":
            raise BadInput("Change one speed at a time, as in speed.15.entry_mph=17.", key)
        elif not key.startswith("block."):
            values[key] = value
    return Model.from_dict(values)


def changed_blocks(blocks: Sequence[Block], changes: Changes) -> list[Block]:
    """Apply the keys like `block.1T-3T.length_ft`."""
    changed = {block.name: block for block in blocks}
    for key, value in changes.items():
        if key.startswith("block."):
            name, _, field = key.removeprefix("block.").rpartition(".")
            if name not in changed:
                raise BadInput(f"{key}: there is no block {name!r}.", key)
            if field not in _BLOCK_KEYS:
                raise BadInput(f"{key}: a scenario may change a block's {', '.join(_BLOCK_KEYS)}.", key)
            block, number = changed[name], within(key, value, 0, 1e9)
            values: dict[str, Any] = {field: number}
            changed[name] = (
                fixes.lengthened(block, number) if field == "length_ft" else replace(block, **values)
            )
    return list(changed.values())


def without_blocks(changes: Changes, names: set[str]) -> Changes:
    """The changes that bear on braking outside these blocks."""
    left_out = ("section.", *(f"block.{name}." for name in names))
    return {key: value for key, value in changes.items() if not key.startswith(left_out)}


def unreached(model: Model, changes: Changes) -> list[str]:
    """Warn where a change leaves alone something that its author probably meant to change."""
    return [
        f"recognition_s leaves the {row.recognition_s:g} s at {row.authorized_mph:g} mph as it is. "
        f"To change that, set {key}."
        for row in model.speed
        if "recognition_s" in changes
        and row.recognition_s is not None
        and (key := f"speed.{row.authorized_mph:g}.recognition_s") not in changes
    ]


def with_baseline(scenarios: Mapping[str, Changes]) -> dict[str, Changes]:
    if BASELINE in scenarios:
        raise BadInput(f"{BASELINE!r} is the name of the unchanged case. Give the scenario another.")
    return {BASELINE: {}, **scenarios}


def compare(model: Model, blocks: Sequence[Block], scenarios: Mapping[str, Changes]) -> list[dict[str, Any]]:
    """A row for each block as it is, and under each scenario."""
    rows = []
    for name, changes in with_baseline(scenarios).items():
        changed = changed_model(model, changes)
        for block in changed_blocks(blocks, changes):
            rows.append({"scenario": name} | outcome(check_block(changed, block)))
    return rows


@dataclass(frozen=True)
class Choice:
    offers: tuple[str, ...]
    still_short: tuple[str, ...]


def smallest_set(model: Model, blocks: Sequence[Block], offers: Mapping[str, Changes]) -> Choice:
    """The offers that leave the fewest blocks short; among those, the fewest, and then the first listed."""
    from calculations.braking.batch import Batch

    if len(offers) > MOST_OFFERS:
        raise BadInput(f"{len(offers)} changes are offered, and at most {MOST_OFFERS} can be combined.")
    unchanged = Batch(blocks)
    choices: list[Choice] = []
    for size in range(len(offers) + 1):
        for names in combinations(offers, size):
            if (changes := _together([offers[name] for name in names])) is None:
                continue
            moves_blocks = any(key.startswith("block.") for key in changes)
            try:
                batch = Batch(changed_blocks(blocks, changes)) if moves_blocks else unchanged
                short = batch.margins_ft(changed_model(model, changes)) < 0
            except BadInput:
                # Two sound changes may make no sense together. One that is unsound alone is refused.
                if size == 1:
                    raise
                continue
            if not choices or short.sum() < len(choices[-1].still_short):
                choices.append(
                    Choice(names, tuple(blocks[index].name for index in short.nonzero()[0].tolist()))
                )
    return choices[-1]


def _together(offers: Sequence[Changes]) -> dict[str, Any] | None:
    """The offers as one change, or None where two give one key different values."""
    merged: dict[str, Any] = {}
    for changes in offers:
        for key, value in changes.items():
            if merged.setdefault(key, value) != value:
                return None
    return merged
