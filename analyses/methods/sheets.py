"""What a calculation sheet holds, apart from its layout."""

import html
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from analyses.printing import cell_text
from drawing import Svg

_UNITS = {"ft": "ft", "mph": "mph", "mphps": "mph/s", "s": "s", "pct": "%", "in": "in", "ppm": "ppm"}


def heading(name: str) -> str:
    """`margin_ft` as "Margin (ft)"."""
    stem, _, ending = name.rpartition("_")
    words = f"{stem} ({_UNITS[ending]})" if stem and ending in _UNITS else name
    return words[:1].upper() + words[1:].replace("_", " ")


@dataclass(frozen=True)
class Table:
    title: str
    rows: Sequence[Mapping[str, Any]]
    columns: Sequence[str]

    @property
    def headings(self) -> list[str]:
        return [heading(name) for name in self.columns]

    @property
    def cells(self) -> list[list[str]]:
        return [[cell_text(row.get(name), 6) for name in self.columns] for row in self.rows]


def facts(title: str, values: Mapping[str, Any]) -> Table:
    plain = {name: value for name, value in values.items() if not isinstance(value, list | dict | None)}
    return Table(title, [{"item": heading(name), "value": plain[name]} for name in plain], ("item", "value"))


@dataclass(frozen=True)
class Sheet:
    working: Sequence[str]
    charts: Sequence[Svg]
    tables: Sequence[Table]

    @property
    def figures(self) -> list[tuple[str, Svg]]:
        """Each chart with its title, which an SVG holds but does not show."""
        titles = (re.search(r"<title[^>]*>(.*?)</title>", str(chart)) for chart in self.charts)
        return [
            (html.unescape(t[1]) if t else "", chart) for t, chart in zip(titles, self.charts, strict=True)
        ]
