"""A run's calculation sheet and charts, for pages and for dossiers."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from analyses.kinds import ANALYSES, AnalysisKind
from analyses.methods import method_of
from analyses.methods.braking import stop_chart
from analyses.methods.sheets import DrawnOnDemand, Sheet, Table
from analyses.models import ChangePoint, Run
from assets.models import Asset, Block, Curve, Kind
from drawing import Svg
from records.django_internals.relations import naming
from records.evidence.terms import Term
from records.framework.display import anchor, escaped, status

OPEN_ROWS = 25
OPEN_CHARTS = 2
# A longer table of the working is fetched when it is opened.
FOLDED_ROWS = 60
# For each column that names records, the page of each by its name.
Links = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class _Shown:
    """A table as a page shows it: each heading and cell with its CSS class."""

    title: str
    headings: list[tuple[str, str]]
    rows: list[list[tuple[str, str]]]

    @property
    def body(self) -> SafeString:
        """A template would take ten times as long over a chart's thousands of cells."""
        rows = (
            "".join([f'<td class="{css}">{escaped(cell)}</td>' for css, cell in row]) for row in self.rows
        )
        return mark_safe("\n".join(f"<tr>{row}</tr>" for row in rows))


def sheet_of(run: Run) -> Sheet:
    sheet = method_of(run.service).sheet(run.inputs, run.results)
    warnings = list(sheet.warnings)
    if run.method_version != ANALYSES[run.service].version:
        warnings.insert(0, "An earlier version of the method gave these results. Run the analysis again.")
    if run.what_if:
        warnings.insert(0, "This is a what-if run. It raises and closes no finding.")
    return replace(sheet, warnings=warnings)


def status_word(run: Run, current: bool) -> str:
    if not run.evidence:
        return "what-if"
    return run.evidence.verdict if current else "stale"


def sheet_html(run: Run, part: str | None = None) -> str:
    """Warnings, the answer, the results worst first, and then the working.

    With `part` as "", what is long and folded away is only linked to. The link names the `part` to give.
    """
    sheet = sheet_of(run)
    tables = [table for table in sheet.tables if table.rows]
    results = [table for table in tables if table.title.startswith("Results")]
    if run.results.get("scenarios"):
        results = results[:1]
    working = [table for table in tables if table not in results or table.rows[OPEN_ROWS:]]
    folded = {f"table-{number}": table for number, table in enumerate(working, 1)}
    if part in folded:
        return _one_part(run, {"table": shown(folded[part], _links(run, [folded[part]]))})
    if first := re.fullmatch("charts-([0-9]{1,4})", part or ""):
        return _one_part(run, _charts(sheet, int(first[1]) - 1, are_apart=True))
    are_apart = part is not None and isinstance(sheet.charts, DrawnOnDemand)
    apart = {name for name, table in folded.items() if part is not None and table.rows[FOLDED_ROWS:]}
    links = _links(run, tables)
    context = {
        "run": run,
        "sheet": sheet,
        "status": status_word(run, bool(run.evidence and run.evidence.current)),
        "lacking": _lacking(run),
        "results": [shown(replace(table, rows=table.rows[:OPEN_ROWS]), links) for table in results],
        **_charts(sheet, 0, are_apart),
        "tables": [
            (name, table.title, None if name in apart else shown(table, links))
            for name, table in folded.items()
        ],
        "cut": OPEN_ROWS if any(table.rows[OPEN_ROWS:] for table in results) else None,
    }
    return render_to_string("analyses/sheet.html", context)


def _one_part(run: Run, part: dict[str, object]) -> str:
    status = status_word(run, bool(run.evidence and run.evidence.current))
    return render_to_string("analyses/sheet_part.html", {"run": run, "status": status, **part})


def _charts(sheet: Sheet, first: int, are_apart: bool) -> dict[str, object]:
    """A few from the first on. The rest are folded away, and where they `are_apart`, not yet drawn."""

    def figures(which: slice) -> list[tuple[str, Svg]]:
        return replace(sheet, charts=sheet.charts[which]).figures

    rest = first + OPEN_CHARTS
    return {
        "figures": figures(slice(max(first, 0), rest)),
        "further_charts": max(len(sheet.charts) - rest, 0),
        "more_figures": [] if are_apart else figures(slice(rest, None)),
        "next_chart": rest + 1,
    }


def _lacking(run: Run) -> list[tuple[str, str, int]]:
    """Each term of the check, what it asks, and how many of the subjects lack it."""
    terms = next(a.terms for a in ANALYSES.values() if a.rule == ANALYSES[run.service].rule)
    lacks = [row.get("lacking") for row in run.results["rows"]]
    return [(term.label, getattr(terms, term.value), lacks.count(term.value)) for term in Term if terms]


def shown(table: Table, links: Links) -> _Shown:
    """Without the columns that are empty."""
    columns = [
        name for name in table.columns if any(row.get(name) not in (None, "", []) for row in table.rows)
    ]
    table = replace(table, columns=columns)
    classes = ["number" if all(_is_number(row.get(name)) for row in table.rows) else "" for name in columns]
    rows = [
        [
            (css or _width(text), _cell(name, text, links))
            for name, css, text in zip(columns, classes, cells, strict=True)
        ]
        for cells in table.cells
    ]
    return _Shown(table.title, list(zip(classes, table.headings, strict=True)), rows)


def _width(text: str) -> str:
    return "whole" if len(text) < 17 else "prose" if len(text) > 40 else ""


def _is_number(value: object) -> bool:
    return value is None or type(value) in (int, float)


def _cell(column: str, text: str, links: Links) -> str:
    if column == "verdict":
        return status(text)
    url = links.get(column, {}).get(text)
    return anchor(url, text) if url else text


def _links(run: Run, tables: Iterable[Table]) -> Links:
    def pages(rows: Iterable[Asset | Block | Curve]) -> dict[str, str]:
        return {each.code: each.get_absolute_url() for each in rows}

    links, columns = {}, {name for table in tables for name in table.columns}
    if columns & {"car", "fleet"}:
        vehicles = Asset.objects.filter(line=run.line, kind__in=(Kind.CAR, Kind.FLEET))
        links["car"] = links["fleet"] = pages(vehicles)
    for name, model in (("block", Block), ("curve", Curve)):
        if name in columns:
            links[name] = pages(naming(model, "line", run.line))
    if "change_point" in columns:
        points = ChangePoint.objects.filter(block__line=run.line).select_related("block", "timer")
        links["change_point"] = {str(point): point.get_absolute_url() for point in points}
    return links


def block_result(run: Run, code: str) -> tuple[dict[str, object], Svg | None] | None:
    """One block's row of a braking run, with its speed-distance chart."""
    rows = run.results["rows"] if run.service == AnalysisKind.BRAKING else []
    index = next((index for index, row in enumerate(rows) if row["block"] == code), None)
    return None if index is None else (rows[index], stop_chart(run.inputs, index, rows[index]))
