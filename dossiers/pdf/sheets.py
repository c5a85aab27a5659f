"""Arranges calculation sheets. Results may be cut short, but a checker needs every input."""

from collections import defaultdict
from dataclasses import replace

from analyses.methods import method_of
from analyses.methods.sheets import Table, heading
from dossiers.content import words
from dossiers.document.casework import RunEntry
from dossiers.pdf.context import Arranged, Context, Listing, listing
from records.framework.display import status

MOST_CHARTS = 2
MOST_ROWS = 60
# Of a table that is cut short, the tightest of the rows that pass.
MOST_PASSES = 12
# Tables of steps on the way to a result, for a checker to compare with their own.
WORKING = ("Distance in each phase",)
MOST_WORKED = 6
VERDICTS = {"fail": 0, "unknown": 1}


def arrange(context: Context) -> Arranged:
    """Those with a failure first."""
    runs = sorted(
        context["runs"], key=lambda run: all(row["verdict"] != "fail" for row in run["results"]["rows"])
    )
    printed: list[tuple[Table, str]] = []
    return {"sheets": [_sheet(run, context, printed) for run in runs]}


def _sheet(run: RunEntry, context: Context, printed: list[tuple[Table, str]]) -> Arranged:
    """The standard dossier prints the results, their inputs, and the working of the worst few.

    `printed` has the tables of inputs on earlier sheets, each with its sheet's title. This adds its own.
    """
    sheet, full = method_of(run["service"]).sheet(run["inputs"], run["results"]), context["full"]
    tables = [table for table in sheet.tables if table.rows]
    is_judged = any(row["verdict"] != "unknown" for row in run["results"]["rows"])
    results = [table for table in tables if table.title.startswith("Results")] or tables[:1]
    charts = sheet.charts if is_judged else []
    drawn = charts[: None if full else MOST_CHARTS]
    others, earlier = [], defaultdict(list)
    for table in (table for table in tables if table not in results):
        if where := next((title for same, title in printed if same == table), None):
            earlier[where].append(table.title)
        elif full or table.inputs:
            others.append(_table(table, None))
        elif table.title in WORKING:
            others.append(_table(table, MOST_WORKED))
    printed += [(table, run["title"]) for table in tables if table.inputs]
    return {
        "run": run,
        "figures": Listing(replace(sheet, charts=drawn).figures, len(charts) - len(drawn)),
        "warnings": [*_doubted_blocks(tables, context), *sheet.warnings],
        "answers": sheet.answers,
        "working": sheet.working,
        "results": [
            _table(table, None if full or table.inputs else MOST_ROWS, is_stale=not run["current"])
            for table in results
        ],
        "others": others,
        "earlier": list(earlier.items()),
    }


def _doubted_blocks(tables: list[Table], context: Context) -> list[str]:
    """A result is no better than the block that it was given."""
    given = {row.get("block") for table in tables if table.inputs for row in table.rows}
    doubted = [
        f"{each['subject']} ({each['finding']})"
        for each in context["findings"]
        if each["rule"] == "block_circuits" and each["status"] == "open" and each["subject"] in given
    ]
    if not doubted:
        return []
    return [f"The result for a block that disagrees with its circuits is in doubt: {words.some(doubted, 8)}."]


def _verdict(word: str, is_stale: bool) -> str:
    return status("stale pass", "warn") if is_stale and word == "pass" else status(word)


def _table(table: Table, most: int | None, is_stale: bool = False) -> Arranged:
    """Failures first, and without the columns that are empty."""
    rows = sorted(table.rows, key=lambda row: VERDICTS.get(str(row.get("verdict")), 2))
    if most and len(rows) > most and all("verdict" in row for row in rows):
        most = min(most, sum(row["verdict"] != "pass" for row in rows) + MOST_PASSES)
    shown = listing(rows, most)
    columns = [
        name for name in table.columns if any(row.get(name) not in (None, "", []) for row in shown.rows)
    ]
    numeric = [all(type(row.get(name) or 0) in (int, float) for row in shown.rows) for name in columns]
    cells = [
        [
            _verdict(cell, is_stale) if name == "verdict" else cell
            for name, cell in zip(columns, row, strict=True)
        ]
        for row in replace(table, rows=shown.rows, columns=columns).cells
    ]
    headings = list(zip(numeric, map(heading, columns), strict=True))
    return {"title": table.title, "headings": headings, "rows": cells, "more": shown.more}
