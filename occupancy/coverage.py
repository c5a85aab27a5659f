"""How much of a period the logs cover: for a line, and for one circuit."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Count, Exists, Func, Max, Min, OuterRef, Q, QuerySet, Sum, TextField, Value

from assets.models import Asset, Circuit, Line
from occupancy.models import LogDay, Traffic


@dataclass(frozen=True)
class Logged:
    """`unjudged` counts the stretches that could not be judged."""

    days: int
    first: date | None
    last: date | None
    passages: int
    unjudged: int


def of_line(runs: QuerySet[LogDay]) -> Logged:
    total = runs.aggregate(
        days=Count("day", distinct=True), first=Min("day"), last=Max("day"), clean=Sum("passages")
    )
    unjudged = sum(map(len, runs.values_list("unjudged", flat=True).iterator(200)))
    return Logged(total["days"], total["first"], total["last"], total["clean"] or 0, unjudged)


def of_circuit(circuit: Asset, runs: QuerySet[LogDay]) -> Logged:
    """Only the days on which the circuit itself has a row count."""
    key = str(circuit.pk)
    traffic = Traffic.objects.filter(circuit=circuit)
    # Runs of the first method do not list their circuits, but their passages show them.
    with_passages = Q(Exists(traffic.filter(run=OuterRef("pk"))), logged__isnull=True)
    own = runs.filter(Q(logged__has_key=key) | with_passages)
    days, unjudged, passages = [], 0, 0
    for day, gaps, clean in own.values_list("day", "unjudged", _entry(key)).iterator(200):
        days.append(day)
        unjudged += sum(not gap["circuit"] or circuit.code in gap["circuit"].split(", ") for gap in gaps)
        passages += int(clean or 0)
    passages += (
        traffic.filter(run__in=own.filter(logged__isnull=True)).aggregate(clean=Sum("passages"))["clean"] or 0
    )
    return Logged(len(set(days)), min(days, default=None), max(days, default=None), passages, unjudged)


def in_no_log(line: Line, runs: QuerySet[LogDay]) -> list[str]:
    """The codes of the line's circuits that have no row in any of these runs."""
    keys = Func("logged", function="jsonb_object_keys", output_field=TextField())
    heard = set(
        map(int, runs.exclude(logged__isnull=True).order_by().values_list(keys, flat=True).distinct())
    )
    older = Traffic.objects.filter(run__in=runs.filter(logged__isnull=True))
    heard.update(older.values_list("circuit", flat=True).distinct())
    return [
        code for pk, code in Circuit.objects.filter(line=line).values_list("pk", "code") if pk not in heard
    ]


def _entry(key: str) -> Func:
    """Django's own transform would take a number for the index of an array."""
    return Func("logged", Value(key), function="jsonb_extract_path_text", output_field=TextField())
