"""What is missing or contradictory in a line's register."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from assets import mix, network
from assets.models import Circuit, Installation, Line
from assets.models.periods import covering
from records import clock
from tabular.codes import Spellings, natural_key

FLAWS = {
    "island": "Cut off from the main network",
    "one_way_link": "One-way links",
    "same_side": "Neighbors that name the same side",
    "missing_length": "Missing lengths",
    "missing_location": "Missing locations",
    "empty_slot": "Empty slots",
    "unknown_maker": "Units of unknown make",
    "look_alike": "Codes that differ only in case, spacing or hyphen",
    "bond_apart": "Shared bonds between circuits that are not linked",
}
# The side on which the first circuit names the second.
Links = dict[tuple[str, str], str]
# The flaw, the circuit and the detail.
Found = tuple[str, str, str]


class Flaw(NamedTuple):
    flaw: str
    circuit_id: int
    circuit: str
    detail: str


def flaws(line: Line) -> list[Flaw]:
    """Without networkx, which takes longer to import than this takes to run."""
    rows = list(Circuit.objects.filter(line=line).values_list("pk", "code"))
    codes, ids = dict(rows), {code: pk for pk, code in rows}
    stored = network.links(line).values_list("circuit", "neighbour", "side")
    links = {(codes[one], codes[other]): side for one, other, side in stored}
    found = [
        *_islands(ids, links),
        *_links(links),
        *_gaps(line),
        *_equipment(line, ids, links),
        *_look_alikes(ids),
    ]
    order = list(FLAWS)
    found.sort(key=lambda row: (order.index(row[0]), natural_key(row[1])))
    return [Flaw(flaw, ids[code], code, detail) for flaw, code, detail in found]


def _islands(codes: Iterable[str], links: Links) -> Iterator[Found]:
    for island in sorted(_linked_groups(codes, links), key=len, reverse=True)[1:]:
        detail = f"One of {len(island):,} circuits linked only to each other."
        yield "island", min(island), detail if len(island) > 1 else "It has no neighbors."


def _linked_groups(codes: Iterable[str], links: Links) -> Iterator[set[str]]:
    beside = defaultdict(set)
    for one, other in links:
        beside[one].add(other)
        beside[other].add(one)
    placed: set[str] = set()
    for code in codes:
        if code in placed:
            continue
        group, reached = {code}, {code}
        while reached := {other for each in reached for other in beside[each]} - group:
            group |= reached
        placed |= group
        yield group


def _links(links: Links) -> Iterator[Found]:
    for (code, other), side in links.items():
        if (other, code) not in links:
            yield "one_way_link", code, f"It names {other} on its {side}, but {other} does not name it."
        elif links[other, code] == side and code < other:
            yield "same_side", code, f"It and {other} each name the other on the {side}."


def _gaps(line: Line) -> Iterator[Found]:
    for code in Circuit.objects.filter(line=line, length_ft=None).values_list("code", flat=True):
        yield "missing_length", code, "No length is recorded."
    for code in Circuit.objects.filter(line=line, location=None).values_list("code", flat=True):
        yield "missing_location", code, "No room is recorded."


def _look_alikes(codes: Iterable[str]) -> Iterator[Found]:
    for first, *others in Spellings(codes).look_alikes():
        yield "look_alike", first, f"It looks like {' and '.join(others)}. Rename or retire one."


def _equipment(line: Line, ids: dict[str, int], links: Links) -> Iterator[Found]:
    held = mix.configurations(line)
    for code, pk in ids.items():
        if unknown := held[pk].unknown_slots:
            for flaw, filled in (("empty_slot", False), ("unknown_maker", True)):
                if slots := [slot.value for slot in unknown if (slot in held[pk].makers) == filled]:
                    yield flaw, code, ", ".join(slots)
    serving = defaultdict(list)
    bonds = Installation.objects.filter(
        covering(clock.now(line.zone), "installed", "removed"),
        circuit__line=line,
        circuit__retired=False,
        slot__endswith="bond",
    )
    for unit, code in bonds.values_list("unit", "circuit__code"):
        serving[unit].append(code)
    for first, *others in serving.values():
        for other in others:
            if (first, other) not in links and (other, first) not in links:
                yield "bond_apart", first, f"It shares a bond with {other}."
