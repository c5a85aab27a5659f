"""Units that a header or a cell may name, and the factors between them."""

import re
import unicodedata
from functools import lru_cache

_MILE = 1609.344

# Each quantity's units: their size in a common one, and their spellings, the usual one first.
_QUANTITIES: dict[str, list[tuple[float, str]]] = {
    "length": [
        (0.3048, "ft feet foot ' ′ ’"),
        (0.0254, 'in inch inches " ″ ”'),
        (0.9144, "yd yds yard yards"),
        (_MILE, "mi mile miles"),
        (1, "m meter meters metre metres"),
        (0.001, "mm millimeters millimetres"),
        (0.01, "cm centimeters centimetres"),
        (1000, "km kilometers kilometres"),
    ],
    "speed": [
        (_MILE / 3600, "mph mi/h"),
        (1 / 3.6, "km/h kmh kph kmph"),
        (1, "m/s mps"),
        (0.3048, "ft/s fps"),
    ],
    "acceleration": [
        (_MILE / 3600, "mph/s mphps mph/sec"),
        (1 / 3.6, "km/h/s kmhps"),
        (1, "m/s2 m/s/s mps2"),
        (0.3048, "ft/s2 ft/s/s fps2"),
    ],
    "time": [
        (1, "s sec secs second seconds"),
        (0.001, "ms msec milliseconds"),
        (60, "min mins minute minutes"),
        (3600, "h hr hrs hour hours"),
    ],
    "ratio": [(0.01, "% pct percent"), (0.001, "‰ permille permil")],
    "voltage": [
        (1, "v volt volts vac vdc vrms voltsac voltsdc"),
        (0.001, "mv millivolts mvac mvdc"),
        (1000, "kv"),
    ],
    "current": [(1, "a amp amps amperes aac adc"), (0.001, "ma milliamps")],
    "frequency": [(1, "hz hertz cps"), (1000, "khz")],
    "resistance": [
        (1, "ohm ohms ω"),
        (1e-3, "milliohm milliohms"),
        (1e3, "kohm kohms kω kilohm kilohms"),
        (1e6, "megohm megohms megaohm megaohms meg megs"),
        (1e9, "gohm gohms gω gigohm gigohms"),
    ],
    "angle": [(1, "deg degree degrees ° º ˚")],
}
_UNITS = {
    spelling: (quantity, size)
    for quantity, units in _QUANTITIES.items()
    for size, spellings in units
    for spelling in spellings.split()
}
# Named so that a header which ends in one is refused, and not read as if it named no unit.
_FOREIGN = re.compile("chains?|furlongs?|rods?|knots?|dbm?|k?g|lbs?|psi|rad|days")
_PREFIXES = {"k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9}
_MEGOHM, _MILLIOHM = re.compile(r"M[ -]?(Ω|[oO]hms?|OHMS?)"), re.compile(r"(?<![A-Za-z])m ?Ω")


def spellings(unit: str) -> list[str]:
    """Every way to write this unit, and every other unit of the same quantity."""
    known = _UNITS.get(_plain(unit))
    return [name for name, (quantity, _) in _UNITS.items() if quantity == known[0]] if known else [unit]


def is_unit(text: str) -> bool:
    return _plain(text) in _UNITS


def looks_like_unit(text: str) -> bool:
    return is_unit(text) or bool(_FOREIGN.fullmatch(_plain(text)))


def case_proof(text: str) -> str:
    """With MΩ and mΩ spelled out, since only their case tells them apart."""
    return _MILLIOHM.sub("milliohm", _MEGOHM.sub("megohm", unicodedata.normalize("NFKC", text)))


@lru_cache(maxsize=1024)
def factor(written: str, wanted: str) -> float | None:
    """What turns a number in the written unit into the wanted one, or None if nothing does."""
    if written in _PREFIXES and (per_ohm := factor("ohm", wanted)):
        return _PREFIXES[written] * per_ohm
    written, wanted = _plain(written), _plain(wanted)
    if written == wanted:
        return 1.0
    if written in _UNITS and wanted in _UNITS and _UNITS[written][0] == _UNITS[wanted][0]:
        return _UNITS[written][1] / _UNITS[wanted][1]
    return None


def _plain(unit: str) -> str:
    unit = unit.replace("º", "°").replace("˚", "°").replace("″", '"')
    return case_proof(unit).casefold().strip("()[]. ").replace(" ", "").replace("^", "")
