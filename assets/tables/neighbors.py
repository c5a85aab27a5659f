"""The links between circuits, as a file lists them or as its stationing shows them."""

from collections import defaultdict

from assets import network, stationing
from assets.models import Circuit, Line, Link, Side
from exchange.batches import Batch, Differences
from tabular import Row
from tabular.codes import Spellings, natural_key
from tabular.errors import shortened


def named_links(line: Line) -> dict[tuple[str, str], dict[str, int]]:
    """For each circuit and side, its neighbors' codes with the ids of the links."""
    found: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    codes = dict(Circuit.objects.filter(line=line).order_by().values_list("pk", "code"))
    for pk, circuit, side, other in network.links(line).values_list("pk", "circuit", "side", "neighbour"):
        found[codes[circuit], side][codes[other]] = pk
    return found


def relink(batch: Batch, written: list[tuple[Row, Circuit]]) -> dict[str, Differences]:
    """Make each row's links those that it lists. Returns the differences, by circuit."""
    differences: dict[str, Differences] = defaultdict(dict)
    sides = [side for side in Side.values if batch.table.has(side)]
    if not sides:
        return differences
    ids = dict(Circuit.objects.filter(line=batch.line).order_by().values_list("code", "pk"))
    links, known = named_links(batch.line), Spellings(ids)
    gone, new, with_strangers = [], [], []
    for row, circuit in written:
        code, unlisted = circuit.code, dict(circuit.unlisted)
        for side in sides:
            if row.lacks(side) or (listed := _listed(batch, row, side, known)) is None:
                continue
            held, wanted = links[code, side], {other for other in listed if other in ids}
            before = {*held, *unlisted.pop(side, ())}
            if strangers := sorted(listed - wanted):
                unlisted[side] = strangers
            if listed != before or wanted != held.keys():
                differences[code][side] = (sorted(before), sorted(listed))
            gone += [pk for other, pk in held.items() if other not in wanted]
            added = sorted(wanted - held.keys())
            new += [Link(circuit_id=ids[code], side=side, neighbour_id=ids[other]) for other in added]
        if unlisted != circuit.unlisted:
            circuit.unlisted = unlisted
            with_strangers.append(circuit)
    Circuit.objects.bulk_update(with_strangers, ["unlisted"], 200)
    Link.objects.filter(pk__in=gone).update(retired=True)
    Link.objects.bulk_create(new, 5000)
    return differences


def _listed(batch: Batch, row: Row, side: str, known: Spellings) -> set[str] | None:
    """The codes on one side, as they are on record. None if the cell is refused."""
    try:
        row[side] = listed = tuple(known.listed(row[side]))
    except ValueError as error:
        batch.table.refuse(row, side, str(error))
        return None
    strangers = [other for other in listed if not known.alike(other)]
    if row["circuit"] in listed:
        batch.table.refuse(row, side, "A circuit cannot be its own neighbor.")
    elif any("," in other or "\n" in other for other in strangers):
        batch.table.refuse(row, side, 'Not all of these are known circuits. Separate several with ";".')
    else:
        for other in strangers if not batch.table.problems else ():
            batch.table.warn(
                row, f"{other}, on the {side} of {row['circuit']}, is not a known circuit. It was not linked."
            )
        return set(listed)
    return None


def link_by_stationing(batch: Batch, ends: dict[str, str]) -> None:
    """Link circuits that meet and have no neighbor there yet. `ends` gives the file's far markers."""
    rows = {row["circuit"]: row for row in batch}
    circuits = {
        each.code: each for each in Circuit.objects.filter(line=batch.line).exclude(marker="").order_by()
    }
    spans = [span for circuit in circuits.values() if (span := _span(circuit, ends.get(circuit.code, "")))]
    links, new, unclear = named_links(batch.line), [], []
    for lefts, rights in stationing.joints(spans):
        if rows.keys().isdisjoint([*lefts, *rights]):
            continue
        if len(lefts) > 1 or len(rights) > 1:
            unclear += [*lefts, *rights]
            continue
        left, right = circuits[lefts[0]], circuits[rights[0]]
        is_linked = links[left.code, Side.RIGHT] or links[right.code, Side.LEFT]
        ends_there = left.buffer_stop == Side.RIGHT or right.buffer_stop == Side.LEFT
        if is_linked or ends_there or left == right:
            continue
        batch.created("neighbors, from the stationing", f"{left} and {right}")
        for circuit, side, other in ((left, Side.RIGHT, right), (right, Side.LEFT, left)):
            new.append(Link(circuit=circuit, side=side, neighbour=other))
            if circuit.code in rows:
                rows[circuit.code][side.value] = (other.code,)
    Link.objects.bulk_create(new, 5000)
    if unclear:
        names = shortened(", ".join(sorted(set(unclear), key=natural_key)), 300)
        batch.table.warn(None, f"More than two circuits of one track meet, and were not linked: {names}.")


def _span(circuit: Circuit, far_marker: str) -> stationing.Span | None:
    start, end = stationing.feet_of(circuit.marker), stationing.feet_of(far_marker)
    if start is None or (end is None and not circuit.length_ft):
        return None
    end = start + circuit.length_ft if end is None else end
    return stationing.Span(circuit.code, circuit.track, stationing.series_of(circuit.marker), start, end)


def warn_of_one_way_links(batch: Batch) -> None:
    pairs = {(code, other) for (code, _), others in named_links(batch.line).items() for other in others}
    listed = {row["circuit"] for row in batch}
    one_way = [
        f"{one} to {other}" for one, other in pairs if (other, one) not in pairs and listed & {one, other}
    ]
    if one_way and not batch.table.problems:
        batch.table.warn(
            None, f"Links that run one way only ({len(one_way):,}): {', '.join(sorted(one_way))}."
        )
