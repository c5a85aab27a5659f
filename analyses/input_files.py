"""Reads the files that `calc` takes into the calculations' own types."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from calculations.braking import Block, Model, parse_profile
from calculations.braking.scenarios import parse_changes
from calculations.checks import BadInput
from calculations.codes import Code
from tabular import Column, Number, Options, Row, Text, YesNo, read_table
from tabular.columns import Conventions

T = TypeVar("T")
_BLOCK_COLUMNS = [
    Text("block", required=True),
    Number("authorized_mph", unit="mph", required=True),
    Number("length_ft", unit="ft", required=True),
    Number("grade_pct", unit="%", required=True, blank=True),
    Number("target_mph", unit="mph"),
    Text("grade_profile"),
    YesNo("both_directions"),
    *(Text(name) for name in ("train", "shunt", "fleet", "line", "source")),
]
_CODE_COLUMNS = [
    Number("code_ppm", required=True),
    Text("passenger_mph", required=True, blank=True, aliases=["authorized_mph"]),
    *(Text(name) for name in ("freight_mph", "aspect", "overspeed_mph", "line", "source")),
]


def read_rows(
    path: str,
    columns: Sequence[Column],
    build: Callable[[Row], T],
    options: Options,
    warn: Callable[[str], Any],
) -> list[T]:
    """Build each row, and refuse the file with every row's fault. The first column identifies a row."""
    table = read_table(path, columns, options)
    table.refuse_repeats(columns[0].name)
    built = []
    for row in table:
        try:
            built.append(build(row))
        except BadInput as error:
            table.refuse(
                row, error.field if error.field and error.field in row else columns[0].name, str(error)
            )
    table.check()
    for warning in table.warnings:
        warn(str(warning))
    return built


def _block(row: Row) -> Block:
    profile = parse_profile(row.get("grade_profile") or "")
    if row["grade_pct"] is None and not profile:
        raise BadInput("Give a grade, even if it is 0, or a grade_profile.", "grade_pct")
    return Block(
        row["block"],
        row["authorized_mph"],
        row["length_ft"],
        row["grade_pct"] or 0,
        row.get("target_mph") or 0,
        profile,
        bool(row.get("both_directions")),
    )


def read_blocks(path: str, options: Options, warn: Callable[[str], Any]) -> list[Block]:
    return read_rows(path, _BLOCK_COLUMNS, _block, options, warn)


def _code_speed(row: Row, name: str) -> float | None:
    text = (row.get(name) or "").lower()
    try:
        return (
            None
            if text in ("", "eob", "end of block")
            else Number(name, unit="mph").parse(text, Conventions())
        )
    except ValueError:
        raise BadInput("Give a speed in mph, or “end of block”.", name) from None


def read_codes(path: str | None, warn: Callable[[str], Any]) -> list[Code]:
    def build(row: Row) -> Code:
        speeds = _code_speed(row, "passenger_mph"), _code_speed(row, "freight_mph")
        return Code(row["code_ppm"], *speeds, row.get("aspect") or "")

    return read_rows(path, _CODE_COLUMNS, build, Options(), warn) if path else []


def read_model(path: str) -> Model:
    try:
        return Model.from_toml(Path(path).read_text(encoding="utf-8"))
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}.") from error
    except UnicodeDecodeError:
        raise BadInput(f"{path}: a model is a TOML file, saved as UTF-8.") from None
    except BadInput as error:
        raise BadInput(f"{path}: {error}", error.field) from error


def add_scenario_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="Change the model or a block."
    )
    parser.add_argument(
        "--scenario",
        action="append",
        default=[],
        metavar="'NAME: KEY=VALUE; ...'",
        help="A named set of changes.",
    )


def scenarios_in(options: Namespace) -> dict[str, dict[str, Any]]:
    scenarios = {}
    for text in options.scenario:
        name, colon, changes = (part.strip() for part in text.partition(":"))
        if not (name and colon and changes) or name in scenarios:
            raise BadInput(f"--scenario {text!r} needs a name of its own, a colon, and then KEY=VALUE; ...")
        scenarios[name] = parse_changes(changes.split(";"))
    return scenarios


def scenarios_and_changes(options: Namespace) -> dict[str, dict[str, Any]]:
    """The named scenarios, and one more for whatever `--set` gives."""
    return scenarios_in(options) | ({"Changed": parse_changes(options.set)} if options.set else {})


def time_zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ArgumentTypeError(f"{name!r} is not a time zone. Write it as America/New_York.") from None
