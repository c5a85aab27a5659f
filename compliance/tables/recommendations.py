"""Recommendations and their corrective actions, as tables."""

from collections.abc import Iterator
from typing import Any

from compliance.models import Recommendation, Step
from compliance.recommendations import circle, in_words, standings
from exchange.batches import Batch, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from hazards.tables.cells import guard_statuses, note_statuses, read_hazards
from records.roles import Role
from tabular import Date, List, Text, YesNo

NUMBER = Text("recommendation", required=True, longest=40, aliases=["number", "recommendation no", "id"])
COLUMNS = [
    NUMBER,
    Text("title", aliases=["text"], help="Required for a new recommendation."),
    Text("addressee"),
    Text("source"),
    Text("actions"),
    Text("responsible", aliases=["owner"]),
    Date("due", aliases=["due date"]),
    Date("approved_on", help="By the oversight agency."),
    YesNo("emergency"),
    Text("progress"),
    List("hazards"),
    List("depends_on", help="Those on record, or in the same file."),
]
LINKS = ("hazards", "depends_on")
FIELDS = {column.name: column.name for column in COLUMNS} | {"recommendation": "code"}
STEP_COLUMNS = [
    NUMBER,
    Text("action", required=True, help="With the recommendation, it names the row."),
    Text("responsible", aliases=["owner"]),
    Date("due", aliases=["due date"]),
    Date("done_on", aliases=["done", "completed"]),
    Text("note"),
]
STEP_FIELDS = {column.name: column.name for column in STEP_COLUMNS} | {"action": "title"}


def _stored(batch: Batch) -> dict[str, Any]:
    return {each.code: each for each in Recommendation.objects.filter(line=batch.line).select_related("line")}


def import_recommendations(batch: Batch) -> None:
    stored, within = _stored(batch), {"line": batch.line}
    batch.respell("recommendation", stored)
    standing = standings(stored.values())
    for each in stored.values():
        each.status = standing[each.pk].status
    read_hazards(batch, "hazards")
    guard_statuses(batch, [(row, stored.get(row["recommendation"])) for row in batch], ["closed"])
    # A row may wait for one further down, so new ones are written first without their dependencies.
    plain = {name: field for name, field in FIELDS.items() if name != "depends_on"}
    every = batch.table.rows
    batch.table.rows = [row for row in batch if row["recommendation"] not in stored]
    added = upsert(batch, Recommendation.objects, plain, key=["recommendation"], within=within)
    note_statuses(added)
    batch.table.rows = every
    batch.resolve("depends_on", _stored(batch), f"Line {batch.line} has no such recommendation.")
    written = upsert(
        batch, Recommendation.objects, FIELDS, key=["recommendation"], within=within, count=False
    )
    for row, each, differences in written:
        if each.code in stored:
            batch.compared(row, each.code, differences or {})
    if ring := circle():
        culprit = next((row for row, each, differences in written if differences and each in ring), None)
        batch.table.refuse(culprit, "depends_on", in_words(ring))


def recommendation_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    every = Recommendation.objects.filter(line=scope.line).prefetch_related(*LINKS)
    standing = standings(every)
    for each in every:
        row = {name: getattr(each, field) for name, field in FIELDS.items()}
        yield (
            row
            | {name: [r.code for r in row[name].all()] for name in LINKS}
            | {"status": standing[each.pk].status}
        )


def import_steps(batch: Batch) -> None:
    batch.resolve("recommendation", _stored(batch), f"Line {batch.line} has no such recommendation.")
    steps = Step.objects.filter(recommendation__line=batch.line).prefetch_related("recommendation__line")
    upsert(batch, steps, STEP_FIELDS, key=["recommendation", "action"])


def step_rows(scope: Scope) -> Iterator[dict[str, Any]]:
    for step in Step.objects.filter(recommendation__line=scope.line).select_related("recommendation__line"):
        yield {name: getattr(step, field) for name, field in STEP_FIELDS.items()} | {"status": step.status}


register(
    Kind(
        "recommendations",
        "Recommendations",
        columns=COLUMNS,
        derived=["status"],
        rows=recommendation_rows,
        apply=import_recommendations,
        importers=(Role.SAFETY,),
        resource="recommendations",
    )
)
register(
    Kind(
        "corrective-actions",
        "Corrective actions",
        columns=STEP_COLUMNS,
        derived=["status"],
        rows=step_rows,
        apply=import_steps,
        importers=(Role.SAFETY, Role.ENGINEER),
        resource="corrective-actions",
    )
)
