"""Occurrences, and the actions that follow them, as tables."""

from collections.abc import Iterator, Mapping
from datetime import time, tzinfo

from assets.models import Asset
from exchange.batches import Batch, Differences, Scope
from exchange.kinds import Kind, register
from exchange.upserting import upsert
from hazards.models import Occurrence
from hazards.models.occurrences import NO_WHEN_LEFT_OUT, QUESTIONS, FollowUp
from hazards.occurrences.corrections import check_correction
from hazards.occurrences.deadlines import Deadline, duties, over_threshold, with_clocks
from hazards.tables.cells import read_hazards
from records.roles import Role
from tabular import Column, Date, Integer, Row, Text, Time, YesNo

UNKNOWN = "unknown"
COUNTS = {"injured": 100_000, "killed": 100_000, "damage_usd": 2_000_000_000}


def _question(name: str) -> Column:
    asks = Occurrence.label_of(name).capitalize()
    if name in COUNTS:
        aliases = {"injured": ["injuries"], "killed": ["fatalities", "deaths"], "damage_usd": ["damage"]}[
            name
        ]
        return Integer(name, least=0, most=COUNTS[name], aliases=aliases, help="Blank means not known.")
    answers = {**YesNo(name).choices, UNKNOWN: ("not known", "?")}
    blank = "no" if name in NO_WHEN_LEFT_OUT else "not known"
    return YesNo(name, answers, help=f"{asks}: yes, no or unknown. Blank means {blank}.")


COLUMNS = [
    Text("hazard", aliases=["hazard id", "hazard no", "hazard number"]),
    Time("occurred", required=True, aliases=["occurred at"]),
    Text("description", required=True, aliases=["what happened"]),
    Time("discovered", required=True, aliases=["discovered at"]),
    *map(_question, NO_WHEN_LEFT_OUT),
    Text("asset", aliases=["equipment", "crossing", "circuit"]),
    *(_question(name) for name in QUESTIONS if name not in NO_WHEN_LEFT_OUT),
    Text("place"),
    Text("circumstances"),
    Text("cause"),
    Text("investigator"),
    Text("investigation"),
    Date("investigated_on"),
]
FIELDS = {column.name: column.name for column in COLUMNS} | {
    "occurred": "occurred_at",
    "discovered": "discovered_at",
}


def import_occurrences(batch: Batch) -> None:
    def check(occurrence: Occurrence, differences: Differences | None) -> None:
        if differences is None:
            occurrence.line = batch.line
            occurrence.clean()
        check_correction(occurrence, {FIELDS[name]: old for name, (old, _) in (differences or {}).items()})

    read_hazards(batch)
    assets = (
        {each.code: each for each in Asset.objects.filter(line=batch.line)}
        if batch.table.has("asset")
        else {}
    )
    batch.resolve("asset", assets, f"Line {batch.line} has no such asset.")
    stored = Occurrence.objects.filter(Occurrence.on(batch.line))
    by_event: dict[tuple[object, object], list[Occurrence]] = {}
    for each in stored.select_related("hazard"):
        by_event.setdefault((each.occurred_at, each.description), []).append(each)
    key = ["occurred", "description"]
    # The hazard names a row only where one event is logged under several. Otherwise a file may add it later.
    if batch.table.has("hazard") and _needs_hazard(batch, by_event):
        key.insert(0, "hazard")
    _warn_of_blank_answers(batch, by_event)
    for row in batch:
        same_event = by_event.get((row["occurred"], row["description"]), [])
        if len(same_event) > 1 and not batch.table.has("hazard"):
            batch.table.refuse(row, "description", "It is logged under several hazards. Add a hazard column.")
        known = [each for each in same_event if "hazard" not in key or each.hazard == row["hazard"]]
        _read_answers(batch, row, known[0] if known else None)
    _warn_of_bare_dates(batch)
    upsert(batch, stored, FIELDS, key=key, check=check)


def _needs_hazard(batch: Batch, stored: Mapping[tuple[object, object], list[Occurrence]]) -> bool:
    hazards = {event: {each.hazard_id for each in found} for event, found in stored.items()}
    for row in batch:
        named = hazards.setdefault((row["occurred"], row["description"]), set())
        named.add(row["hazard"].pk if row["hazard"] else None)
    several_stored = any(len(found) > 1 for found in stored.values())
    return several_stored or any(len(each - {None}) > 1 for each in hazards.values())


def _read_answers(batch: Batch, row: Row, stored: Occurrence | None) -> None:
    """An empty cell never withdraws an answer, or a hazard, that was given here since."""
    for name in (*QUESTIONS, "hazard"):
        if not batch.table.has(name):
            continue
        if row[name] == UNKNOWN:
            row[name] = None
        elif row[name] is None and stored:
            row[name] = getattr(stored, name)
        elif row[name] is None and name in NO_WHEN_LEFT_OUT:
            row[name] = False


def _warn_of_blank_answers(batch: Batch, stored: Mapping[tuple[object, object], list[Occurrence]]) -> None:
    new = [row for row in batch if (row["occurred"], row["description"]) not in stored]
    for name in filter(batch.table.has, NO_WHEN_LEFT_OUT):
        if blank := [row for row in new if row[name] is None]:
            batch.table.warn(
                blank[0],
                f"A blank {name} is read as no, which starts no clock. Write unknown to leave it open. "
                f"Rows like this: {len(blank):,}.",
            )


def _warn_of_bare_dates(batch: Batch) -> None:
    for row in batch:
        is_urgent = any(row.get(name) for name in ("accident", "impact", "injured", "killed"))
        if is_urgent and row["occurred"].astimezone(batch.zone).time() == time.min:
            batch.table.warn(row, "It has no time of day, so clocks that count hours run from midnight.")


def occurrence_rows(scope: Scope) -> Iterator[dict[str, object]]:
    for each in with_clocks().filter(Occurrence.on(scope.line)):
        row = {name: getattr(each, field) for name, field in FIELDS.items()}
        yield row | {
            **{name: UNKNOWN for name in NO_WHEN_LEFT_OUT if row[name] is None},
            "hazard": each.hazard.code if each.hazard else "",
            "asset": each.asset.code if each.asset else "",
            "over_threshold": over_threshold(each),
            "reports": [_report(duty, scope.zone) for duty in duties(each)],
        }


def _report(duty: Deadline, zone: tzinfo) -> str:
    due = f"{duty.due.astimezone(zone):%F %R}" if duty.due else "when resolved"
    return f"{duty.citation} {duty.status}, due {due}"


def follow_up_rows(scope: Scope) -> Iterator[dict[str, object]]:
    actions = FollowUp.objects.filter(occurrence__in=Occurrence.objects.filter(Occurrence.on(scope.line)))
    for each in actions.select_related("occurrence__hazard__line", "occurrence__own_line"):
        yield {
            "occurred": each.occurrence.occurred_at,
            "description": each.occurrence.description,
            "action": each.title,
            "owner": each.owner,
            "due": each.due,
            "status": each.status,
            "done": each.done_on,
            "outcome": each.outcome,
        }


register(
    Kind(
        "occurrences",
        "Occurrences",
        columns=COLUMNS,
        derived=["over_threshold", "reports"],
        rows=occurrence_rows,
        apply=import_occurrences,
        importers=(Role.SAFETY,),
        resource="occurrences",
    )
)
register(
    Kind(
        "follow-ups",
        "Actions that follow occurrences",
        derived=["occurred", "description", "action", "owner", "due", "status", "done", "outcome"],
        rows=follow_up_rows,
        resource="follow-ups",
    )
)
