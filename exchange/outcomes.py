"""What came of an upload, as it is stored for its page and the API."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from datetime import datetime
from typing import NotRequired, TypedDict

from exchange.batches import Entry, Report
from exchange.importing import import_columns, read_columns
from exchange.kinds import Kind
from tabular import Options, TableError
from tabular.cells import is_blank, letter_of, printable, spelled
from tabular.errors import shortened
from tabular.headers import Vocabulary
from tabular.layouts import Layout
from tabular.sheet import Sheet

ENTRIES_KEPT = 100_000
VALUES_KEPT = 5_000
SAMPLES = 3


class Change(TypedDict):
    row: int
    action: str
    record: str
    sheet: NotRequired[str]
    field: NotRequired[str]
    before: NotRequired[str]
    after: NotRequired[str]
    values: NotRequired[dict[str, str]]


class FileColumn(TypedDict):
    """`field` is blank for a column that is left out."""

    header: str
    letter: str
    samples: list[str]
    field: str


class SheetLayout(TypedDict):
    """`missing` names the fields that are needed and found nowhere."""

    columns: list[FileColumn]
    missing: list[str]
    labels: dict[str, str]
    sheets: list[str]


def of_layout(kind: Kind, sheet: Sheet, options: Options) -> SheetLayout:
    layout = Layout(sheet, Vocabulary.of(read_columns(kind), options), options)
    columns: dict[int, FileColumn] = {}
    for view, match in layout.matches:
        fields = {at: name for name, at in (*match.positions.items(), *match.clocks.items())}
        for at, header in enumerate(sheet.headers):
            if view.headers[at] or at in fields:
                columns[at] = {
                    "header": printable(header),
                    "letter": letter_of(at),
                    "samples": _samples(sheet, at),
                    "field": fields.get(at, ""),
                }
    return {
        "columns": [columns[at] for at in sorted(columns)],
        "missing": layout.missing(),
        "labels": {name: _text(value) for name, value in layout.labels.items()},
        "sheets": [printable(each.name) for each in (sheet, *sheet.more) if each.name],
    }


def of_report(kind: Kind, report: Report) -> dict[str, object]:
    captions = {column.name: column.caption for column in import_columns(kind) if column.name != "line"}
    changes: list[Change] = [
        {**_place(entry, "change"), "field": name, "before": old, "after": new}
        for entry in report.changed
        for name, (old, new) in entry.fields.items()
    ]
    for at, entry in enumerate(report.added[:ENTRIES_KEPT]):
        changes.append(_place(entry, "add"))
        if at < VALUES_KEPT:
            changes[-1]["values"] = {
                name: text for name in captions if (text := _text(entry.values.get(name)))
            }
    return {
        "added": len(report.added),
        "changed": len(report.changed),
        "unchanged": report.unchanged,
        "changes": changes[:ENTRIES_KEPT],
        "captions": list(captions.items()),
        "also_created": report.also,
        "notes": report.notes,
        "absent": report.absent,
        "outcomes": [
            {"of": heading, "outcome": outcome, "count": count}
            for heading, counts in report.outcomes.items()
            for outcome, count in counts.items()
        ],
        "warnings": [printable(warning) for warning in report.warnings],
        "preview": report.token(),
    }


def of_refusal(error: TableError) -> dict[str, object]:
    problems = (asdict(replace(each, value=shortened(each.value))) for each in error.problems[:ENTRIES_KEPT])
    return {
        "problem_count": len(error.problems),
        "problems": [
            {name: printable(part) if isinstance(part, str) else part for name, part in problem.items()}
            for problem in problems
        ],
        "warnings": [printable(warning) for warning in error.warnings],
    }


def for_page(outcome: Mapping[str, list[tuple[str, str]]], entries: Iterable[Change]) -> dict[str, object]:
    """A page of changes as two tables: the new rows under their fields, and the changed values."""
    captions = dict(outcome.get("captions", ()))
    added = [entry for entry in entries if entry.get("action") == "add"]
    used = {name for entry in added for name in entry.get("values", ())}
    names = [name for name in captions if name in used]
    return {
        "captions": [captions[name] for name in names],
        "added": [(entry, [entry.get("values", {}).get(name, "") for name in names]) for entry in added],
        "changed": [
            (entry, captions.get(entry["field"], entry["field"])) for entry in entries if "field" in entry
        ],
    }


def _place(entry: Entry, action: str) -> Change:
    place: Change = {"row": entry.row, "action": action, "record": entry.label}
    return {**place, "sheet": entry.sheet} if entry.sheet else place


def _samples(sheet: Sheet, position: int) -> list[str]:
    cells = (row[position] for row in sheet.rows[:200] if position < len(row))
    return list(dict.fromkeys(shortened(_text(cell), 30) for cell in cells if not is_blank(cell)))[:SAMPLES]


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00").removesuffix(":00")
    if isinstance(value, bool):
        return "yes" if value else "no"
    return printable(shortened(spelled(value), 300))
