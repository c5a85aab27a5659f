"""The detector's results as rows and sentences."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from datetime import datetime
from typing import Any

from calculations.occupancy.network import Network
from calculations.occupancy.results import KINDS, Event, Note, Unjudged
from occupancy.logs.reading import listed

Row = dict[str, Any]
Shown = Callable[[int], datetime]
EVENT_COLUMNS = ("kind", "circuit", "start", "end", "confidence", "reason", "suspects")
UNJUDGED_COLUMNS = ("circuit", "start", "end", "reason")
NOTE_COLUMNS = ("kind", "subject", "start", "end", "circuits", "reason")
RANKING_COLUMNS = ("circuit", "passages", *KINDS, "low_confidence", "faults_per_1000", "clean_passages")
GAPS_SHOWN = 10
NO_NEIGHBOURS = "It has no neighbors to compare it with"
AT_THE_EDGE = "At the edge of the territory, trains come and go unseen"
NOT_LOGGED = "The log has no row for it"


def event_row(event: Event, network: Network, shown: Shown) -> Row:
    return {
        "kind": event.kind,
        "circuit": network.codes[event.circuit],
        "start": shown(event.start),
        "end": None if event.end is None else shown(event.end),
        "confidence": "high" if event.high else "low",
        "reason": event.reason,
        "suspects": ";".join(network.codes[each] for each in event.suspects),
    }


def note_row(note: Note, network: Network, shown: Shown) -> Row:
    return {
        "kind": note.kind,
        "subject": note.subject,
        "start": shown(note.start),
        "end": None if note.end is None else shown(note.end),
        "circuits": ";".join(network.codes[each] for each in note.circuits),
        "reason": note.reason,
    }


def notes_warning(kinds: Sequence[str], where: str) -> str:
    counts = ", ".join(f"{kind} {count:,}" for kind, count in sorted(Counter(kinds).items()))
    return f"Notes on what is no single circuit's fault: {counts}. {where} lists them."


def unjudged_row(gap: Unjudged, network: Network, shown: Shown) -> Row:
    circuit = None if gap.circuit is None else network.codes[gap.circuit]
    return {"circuit": circuit, "start": shown(gap.start), "end": shown(gap.end), "reason": gap.reason}


def blind_spots(
    network: Network, heard: Collection[int], start: int, end: int, among: Sequence[int] = ()
) -> list[Unjudged]:
    """The circuits of which a log can show nothing, or not everything."""
    found = []
    for circuit in among or range(len(network)):
        if circuit not in heard:
            found.append(Unjudged(start, end, NOT_LOGGED, circuit))
        elif network.is_edge(circuit):
            found.append(
                Unjudged(start, end, AT_THE_EDGE if network.neighbours(circuit) else NO_NEIGHBOURS, circuit)
            )
    return found


def gap_warnings(gaps: Sequence[Row]) -> Iterator[str]:
    whole, periods = defaultdict(list), []
    for gap in gaps:
        if gap["reason"] in (NOT_LOGGED, AT_THE_EDGE, NO_NEIGHBOURS):
            whole[gap["reason"]].append(gap["circuit"])
        else:
            periods.append(gap)
    for reason, codes in whole.items():
        yield f"Not judged in full: {listed(codes, GAPS_SHOWN)}. {reason}."
    yield from map(gap_text, periods[:GAPS_SHOWN])
    if len(periods) > GAPS_SHOWN:
        yield f"{len(periods):,} periods were not judged. --report unjudged lists them."


def gap_text(gap: Row) -> str:
    where = f" on {gap['circuit']}" if gap["circuit"] else ""
    start, end = (str(gap[edge])[:19].replace("T", " ") for edge in ("start", "end"))
    return f"Not judged{where} from {start} to {end}. {gap['reason']}"


def summary(rows: int, passages: int, highs: Sequence[bool]) -> str:
    return (
        f"{rows:,} rows and {passages:,} clean passages. "
        f"Events: {sum(highs):,} of high confidence and {len(highs) - sum(highs):,} of low."
    )


def per_thousand(faults: int, clean: int) -> float | None:
    """Each fault counts as a passage too, so that a circuit which never works rates 1,000."""
    return round(1000 * faults / (clean + faults), 2) if clean + faults else None


def ranking(
    network: Network, events: Sequence[Event], passages: Sequence[int], clean: Sequence[int]
) -> list[Row]:
    """`passages` had no event. They are `clean` only where a loss could have been seen."""
    counts = Counter((each.circuit, each.kind if each.high else "low_confidence") for each in events)
    rows = [
        {"circuit": code, "passages": passages[circuit]}
        | {name: counts[circuit, name] for name in (*KINDS, "low_confidence")}
        | {"faults_per_1000": per_thousand(sum(counts[circuit, kind] for kind in KINDS), passages[circuit])}
        | {"clean_passages": clean[circuit]}
        for circuit, code in enumerate(network.codes)
    ]
    return sorted(rows, key=lambda row: (-(row["faults_per_1000"] or 0), -row["low_confidence"]))
