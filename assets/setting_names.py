"""Settings as people name them: “Power level” and “55%”, where the register keeps power_pct and 55."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from assets.models import Asset, Kind, Setting, Specification
from assets.models.periods import covering
from assets.models.settings import IN_SERVICE, POWER, UNITS, in_words, unit_of
from assets.timers import USUAL_TIMER
from records import clock
from records.django_internals.subqueries import among
from records.errors import Refused

OUT_OF_SERVICE, BACK_IN_SERVICE = "Out of service", "Back in service"
USUAL: dict[str, str] = {Kind.CIRCUIT: POWER, Kind.TIMER: USUAL_TIMER, Kind.CROSSING: "designed_warning_s"}
_STATES = {"out of service": "no", "back in service": "yes", "in service": "yes"}
_SPELLED = {
    "%": "percent|pct",
    "s": "secs?|seconds?",
    "V": "volts?",
    "mV": "millivolts?",
    "Hz": "hertz",
    "ft": "feet|foot",
    "ohm": "ohms|Ω",
}


class Offer(NamedTuple):
    """A setting that can be changed, with its present value; or a change of service, which takes no value."""

    name: str
    label: str
    unit: str = ""
    present: str = ""
    takes_value: bool = True

    def __str__(self) -> str:
        if not self.takes_value:
            return self.label
        if self.present:
            return f"{self.label}: now {with_unit(self.present, self.unit)}"
        return f"{self.label}{self.unit and f' ({self.unit})'}: not on record"


def with_unit(value: str, unit: str) -> str:
    return f"{value}%" if unit == "%" else f"{value} {unit}".strip()


def offers(assets: Sequence[Asset]) -> dict[int, list[Offer]]:
    """By asset id: the settings that it has, had or should have, and then its change of service."""
    ids = among(asset.pk for asset in assets)
    settings = Setting.objects.filter(asset__in=ids).order_by()
    in_force = settings.filter(covering(clock.now())).values_list("asset", "name", "value")
    present = {(asset, name): value for asset, name, value in in_force}
    names = defaultdict(set)
    specified = Specification.objects.filter(asset__in=ids).order_by().values_list("asset", "name")
    for pk, name in settings.values_list("asset", "name").union(specified):
        names[pk].add(name)
    return {
        asset.pk: [
            *(
                Offer(name, in_words(name), unit_of(name), present.get((asset.pk, name), ""))
                for name in _with_the_usual(asset, names[asset.pk] - {IN_SERVICE})
            ),
            _change_of_service(present.get((asset.pk, IN_SERVICE))),
        ]
        for asset in assets
    }


def _with_the_usual(asset: Asset, names: set[str]) -> list[str]:
    """A timer that is on record under a name of its own is not offered a second one."""
    usual = USUAL.get(asset.kind)
    is_timed = asset.kind == Kind.TIMER and any(unit_of(name) == "s" for name in names)
    if usual and not is_timed:
        names = names | {usual}
    return sorted(names, key=lambda name: (name != usual, name))


def _change_of_service(in_service: str | None) -> Offer:
    name = BACK_IN_SERVICE if in_service == "no" else OUT_OF_SERVICE
    return Offer(name, name, takes_value=False)


def understood(asset: Asset, named: str, typed: str) -> tuple[str, str]:
    """The register's name and value for what someone chose or typed."""
    if _plain(named) in ("in service", "service") and _plain(typed) in _STATES:
        return IN_SERVICE, _STATES[_plain(typed)]
    if _plain(named) in (_plain(OUT_OF_SERVICE), _plain(BACK_IN_SERVICE)):
        if _plain(typed) not in ("", "yes"):
            raise Refused(f"“{named}” takes no value. Leave it blank.", field="value")
        return IN_SERVICE, _STATES[_plain(named)]
    if not typed:
        raise Refused("Give the new value.", field="value")
    known = [offer.name for offer in offers([asset])[asset.pk] if offer.takes_value]
    name = _known_name(named, [*known, IN_SERVICE]) or _new_name(named, typed)
    return name, _without_unit(typed, unit_of(name)) or typed


def _known_name(named: str, known: Iterable[str]) -> str | None:
    if named in (names := list(known)):
        return named
    wanted = _plain(named)
    alike = [name for name in names if wanted in (_plain(name), _plain(in_words(name)), _plain(_stem(name)))]
    if len(alike) > 1:
        both = " or ".join(f"{in_words(name)} ({unit_of(name) or 'no unit'})" for name in alike)
        raise Refused(f"“{named}” could be {both}. Choose one from the list.", field="name")
    return alike[0] if alike else None


def _new_name(named: str, typed: str) -> str:
    """A new setting takes its unit from its first value: “Frequency” and “2100 Hz” make frequency_hz."""
    name = _plain(named).replace(" ", "_")
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
        raise Refused("Name the setting in letters and digits, starting with a letter.", field="name")
    if unit_of(name):
        return name
    ending = next((ending for ending, unit in UNITS.items() if _without_unit(typed, unit)), "")
    return (name.removesuffix("_time") if ending == "_s" else name) + ending


def _without_unit(typed: str, unit: str) -> str:
    """The number, where it is followed by this unit. An m or M before a unit keeps its case."""
    spelled = "m[vV]" if unit == "mV" else f"(?i:{re.escape(unit)})"
    words = f"|(?i:{_SPELLED[unit]})" if unit in _SPELLED else ""
    found = unit and re.fullmatch(rf"(-?[0-9.]+) *(?:{spelled}{words})", typed)
    return found[1] if found else ""


def _stem(name: str) -> str:
    return name.rpartition("_")[0] if unit_of(name) else name


def _plain(text: str) -> str:
    return " ".join(re.split(r"[\s_-]+", text.strip().lower()))
