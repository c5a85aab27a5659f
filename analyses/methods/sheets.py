"""What a calculation sheet holds, apart from its layout."""

import html
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import overload

from analyses.methods.words import heading, noun, plain
from analyses.printing import cell_text
from drawing import Svg

# A fitted model is good to a few feet. Each distance is shown in whole feet, rounded to the safe side.
_ROUNDED_UP = ("distance_ft", "slow_distance_ft")
_ROUNDED_DOWN = ("margin_ft", "worst_margin_ft", "slow_margin_ft")
_ROUNDED = ("recognition_ft", "response_ft", "build_up_ft", "braking_ft", "predicted_ft")
_SPEED_LIMITS = ("vmax_mph", "freight_vmax_mph", "allowed_mph")
# Inputs of one calculation that another worked out, such as a curve's speed.
_WORKED_OUT_LIMITS = ("limit_mph", "freight_mph")
_ORDER = {"fail": 0, "unknown": 1, "pass": 2}


def shown(name: str, value: object, as_given: bool = False) -> str:
    """An input is printed as it was given, and a result no finer than it is known."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return _text(name, value)
    if name.endswith("_ft") and isinstance(value, int | float) and value == int(value):
        return f"{value:,.0f}"
    if name in _WORKED_OUT_LIMITS and isinstance(value, float) and value != round(value, 2):
        return f"{math.floor(value * 100) / 100:g}"
    if as_given or not isinstance(value, float):
        return cell_text(value, 10)
    if name in _ROUNDED_UP:
        return f"{math.ceil(value):,}"
    if name in _ROUNDED_DOWN:
        return f"{math.floor(value):,}"
    if name in _ROUNDED:
        return f"{value:,.0f}"
    if name == "grade_pct":
        return f"{round(value, 3):g}"
    if name in _SPEED_LIMITS:
        return f"{math.floor(value * 10) / 10:g}"
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:.4g}"


def _text(name: str, value: str) -> str:
    if name in ("kind", "timer", "state"):
        return noun(value)
    if name in ("start", "end", "holds_until"):
        return f"{datetime.fromisoformat(value):%Y-%m-%d %H:%M:%S}"
    return plain(value) if name in ("summary", "note") else value


def danger(row: Mapping[str, object]) -> tuple[int, float]:
    """Sorts results worst first."""
    verdict = "fail" if row.get("at_worst") == "fail" else str(row.get("verdict"))
    margin = row.get("worst_margin_ft", row.get("margin_ft", -_size(row)))
    return _ORDER.get(verdict, 2), margin if isinstance(margin, int | float) else -math.inf


def worst_in_words(rows: Sequence[Mapping[str, object]], column: str, plural: str) -> list[str]:
    """The answer of a run whose rows are named by this column."""
    worst = min(rows, key=danger)
    if not (unpassed := sum(row["verdict"] != "pass" for row in rows)):
        return [f"All of the {plural} pass."]
    count = f"{plural.capitalize()} that do not pass: {unpassed:,} of {len(rows):,}."
    return [f"{count} The worst is {worst[column]}. {plain(str(worst['summary']))}"]


def _size(row: Mapping[str, object]) -> float:
    size = row.get("size")
    return size if isinstance(size, int | float) else 0


@dataclass(frozen=True)
class Table:
    """A table of `inputs` is one that a checker needs in order to repeat the calculation."""

    title: str
    rows: Sequence[Mapping[str, object]]
    columns: Sequence[str]
    inputs: bool = False

    @property
    def headings(self) -> list[str]:
        return [heading(name) for name in self.columns]

    @property
    def cells(self) -> list[list[str]]:
        return [[shown(name, row.get(name), self.inputs) for name in self.columns] for row in self.rows]


def facts(title: str, values: Mapping[str, object]) -> Table:
    single = {name: value for name, value in values.items() if not isinstance(value, list | dict | None)}
    rows = [{"item": heading(name), "value": value} for name, value in single.items()]
    return Table(title, rows, ("item", "value"), inputs=True)


class DrawnOnDemand(Sequence[Svg]):
    """Charts that are drawn only when they are read, since a standard dossier prints the first few."""

    def __init__(self, drawers: Sequence[Callable[[], Svg]]) -> None:
        self.drawers = [cache(draw) for draw in drawers]

    def __len__(self) -> int:
        return len(self.drawers)

    @overload
    def __getitem__(self, place: int) -> Svg: ...
    @overload
    def __getitem__(self, place: slice) -> list[Svg]: ...
    def __getitem__(self, place: int | slice) -> Svg | list[Svg]:
        if isinstance(place, slice):
            return [draw() for draw in self.drawers[place]]
        return self.drawers[place]()


@dataclass(frozen=True)
class Sheet:
    """`warnings` are printed above the verdict, and `answers` right after it."""

    working: Sequence[str]
    charts: Sequence[Svg]
    tables: Sequence[Table]
    warnings: Sequence[str] = ()
    answers: Sequence[str] = ()

    @property
    def figures(self) -> list[tuple[str, Svg]]:
        """Each chart with its title, which an SVG holds but does not show."""
        titles = (re.search(r"<title[^>]*>(.*?)</title>", str(chart)) for chart in self.charts)
        return [
            (html.unescape(t[1]) if t else "", chart) for t, chart in zip(titles, self.charts, strict=True)
        ]
