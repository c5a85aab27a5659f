"""Decides which circuit each of a logger's names means, and which state each of its words."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from calculations.occupancy.network import Network
from occupancy.logs.formats import LogFormat
from tabular.cells import tidy
from tabular.codes import code_key

# A track relay is held up by the current that a train shunts, so it is down when the circuit is occupied.
TRACK_RELAY = "TR"
_SEPARATORS = " _-./:"
_OCCUPIED = {"occupied", "occ", "busy", "shunted"}
_VACANT = {"vacant", "vac", "clear", "cleared", "clr", "unoccupied", "unocc", "notoccupied", "free"}
_DOWN = {"down", "dn", "dropped", "drop", "deenergised", "deenergized"}
_UP = {"up", "picked", "pickedup", "pick", "energised", "energized"}
_TRUE = {"1", "true", "t", "yes", "y", "on", "high", "hi"}
_FALSE = {"0", "false", "f", "no", "n", "off", "low", "lo"}
_OPPOSITES = [(_DOWN, _UP), (_UP, _DOWN), (_TRUE, _FALSE), (_FALSE, _TRUE), (_OCCUPIED, _VACANT)]
_TRANSITION = re.compile(r"\s+to\s+|\s*(?:-+>|=>|→)\s*")


@dataclass
class Names:
    """`circuits` gives the code for each of the logger's names that is, or may become, a circuit's."""

    circuits: dict[str, str] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)
    other_relays: list[str] = field(default_factory=list)
    suffix: str = ""


def match_names(written: Collection[str], network: Network, suffix: str = "") -> Names:
    """Without a suffix, names are taken as they are, unless more of them are circuits' with `TR` added."""
    exact = {each.alias: each.code for each in network.circuits if each.alias} | {c: c for c in network.codes}
    folded: dict[str, str | None] = {}
    for name, code in () if exact.keys() >= set(written) else exact.items():
        folded[code_key(name)] = code if folded.get(code_key(name), code) == code else None

    def matched(ending: str) -> Names:
        names = Names(suffix=ending)
        for name in sorted(written):
            stem = tidy(name)
            if not stem.casefold().endswith(ending.casefold()):
                names.other_relays.append(stem)
                continue
            stem = stem[: -len(ending)].rstrip(_SEPARATORS) if ending else stem
            code = exact.get(stem) or folded.get(code_key(stem))
            names.circuits[name] = code or stem
            if not code:
                names.unknown.append(stem)
        return names

    if suffix := suffix.strip(_SEPARATORS):
        return matched(suffix)
    return max(matched(""), matched(TRACK_RELAY), key=lambda names: len(names.circuits) - len(names.unknown))


def keyword(word: str) -> str:
    """The state that a word ends in: `dn` for `UP to DN`."""
    last = _TRANSITION.split(tidy(word).casefold())[-1].removesuffix(".0")
    return last[:1] + re.sub(r"[\s_-]", "", last[1:])


def meanings(given: LogFormat, header: str, suffix: str) -> dict[str, bool]:
    """Whether each keyword means occupied. One that could mean either is left out."""
    known = dict.fromkeys(_OCCUPIED, True) | dict.fromkeys(_VACANT, False)
    said = [(keyword(word), state) for word, state in ((given.occupied, True), (given.vacant, False)) if word]
    if not said:
        column = re.sub("[^a-z]", "", header.casefold()).removeprefix("is")
        if column in _OCCUPIED | _VACANT:
            said.append(("true", column in _OCCUPIED))
        if suffix.upper() == TRACK_RELAY:
            said.append(("down", True))
    for word, state in said:
        same, opposite = next((pair for pair in _OPPOSITES if word in pair[0]), ({word}, set()))
        known |= dict.fromkeys(opposite, not state) | dict.fromkeys(same, state)
    return known


def why_unknown(word: str) -> str:
    if not tidy(word):
        return "A state is required."
    if keyword(word) in _DOWN | _UP | _TRUE | _FALSE:
        return (
            "Loggers use this word for either state. "
            "Say which word means that a train is there with --occupied WORD."
        )
    return "It is not a known state. Give the logger's two words with --occupied WORD --vacant WORD."
