"""Arranges calculation sheets. Results may be cut short, but a checker needs every input."""

from dataclasses import replace

from analyses.methods import method_of
from analyses.methods.sheets import Table, heading
from dossiers.document.casework import RunEntry
from dossiers.pdf.context import Arranged, Context, listing
from records.framework.display import status

MOST_CHARTS = 2
MOST_ROWS = 60
# Of a table that is cut short, the tightest of the rows that pass.
MOST_PASSES = 12
VERDICTS = {"fail": 0, "unknown": 1}


def arrange(context: Context) -> Arranged:
    """Those with a failure first."""
    runs = sorted(
        context["runs"], key=lambda run: all(row["verdict"] != "fail" for row in run["results"]["rows"])
    )
    return {"sheets": [_sheet(run, context["full"]) for run in runs]}


def _sheet(run: RunEntry, full: bool) -> Arranged:
    """The standard dossier prints the results and their inputs. The working is for the full one."""
    sheet = method_of(run["service"]).sheet(run["inputs"], run["results"])
    tables = [table for table in sheet.tables if table.rows]
    is_judged = any(row["verdict"] != "unknown" for row in run["results"]["rows"])
    results = [table for table in tables if table.title.startswith("Results")] or tables[:1]
    others = [table for table in tables if table not in results and (full or table.inputs)]
    return {
        "run": run,
        "figures": listing(sheet.figures if is_judged else [], None if full else MOST_CHARTS),
        "warnings": sheet.warnings,
        "answers": sheet.answers,
        "working": sheet.working,
        "results": [_table(table, None if full or table.inputs else MOST_ROWS) for table in results],
        "others": [_table(table, None) for table in others],
    }


def _table(table: Table, most: int | None) -> Arranged:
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
        [status(cell) if name == "verdict" else cell for name, cell in zip(columns, row, strict=True)]
        for row in replace(table, rows=shown.rows, columns=columns).cells
    ]
    headings = list(zip(numeric, map(heading, columns), strict=True))
    return {"title": table.title, "headings": headings, "rows": cells, "more": shown.more}
