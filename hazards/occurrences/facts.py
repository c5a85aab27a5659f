"""The facts that decide which reports an occurrence owes. Each is true, false, or None for not yet known."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from assets.models import Kind
from hazards.models import Occurrence
from hazards.occurrences.thresholds import exceeds

Answer = bool | None
Facts = Mapping[str, Answer]


class Fact(NamedTuple):
    """What to say when it holds and when it does not, and the occurrence's fields that settle it."""

    yes: str
    no: str
    settled_by: tuple[str, ...]


_HARM = ("accident", "killed", "injured")
FACTS = {
    "ptc": Fact("it is in a PTC system", "it is not in a PTC system", ("ptc",)),
    "not_ptc": Fact("it is not in a PTC system", "PTC has rules of its own", ("ptc",)),
    "processor_based": Fact(
        "the product has a safety plan", "the product has no subpart H safety plan", ("processor_based",)
    ),
    "over_threshold": Fact(
        "its hazard is over the threshold", "its hazard is within the threshold", ("hazard",)
    ),
    "new_hazard": Fact(
        "the risk analysis had not identified the hazard", "the plan has the hazard", ("new_hazard",)
    ),
    "signal_failure": Fact(
        "it is a hazardous signal failure", "it is not a hazardous signal failure", ("signal_failure",)
    ),
    "activation_failure": Fact(
        "a crossing had an activation failure",
        "no crossing had an activation failure",
        ("activation_failure",),
    ),
    "impact": Fact("there was an impact at a crossing", "there was no impact at a crossing", ("impact",)),
    "notifiable": Fact("it is an event that the rule lists", "it is no event that the rule lists", _HARM),
    "accident_or_injury": Fact("there was an accident or injury", "there was no accident or injury", _HARM),
}
# These are asked about only once there is known to have been an accident.
OF_AN_ACCIDENT = {
    "rider_or_worker_killed": Fact(
        "someone died who is, or may be, a passenger or worker",
        "no passenger or worker died",
        ("killed", "rider_or_worker_killed"),
    ),
    "killed_at_crossing": Fact(
        "someone died at a crossing", "nobody died at a crossing", ("killed", "impact")
    ),
    "five_casualties": Fact(
        "five or more people were killed or injured", "fewer than five were hurt", ("killed", "injured")
    ),
    "hospitalized": Fact(
        "two or more crew members or passengers were admitted to a hospital",
        "fewer than two were admitted to a hospital",
        ("injured", "hospitalized"),
    ),
    "evacuated": Fact("a passenger train was evacuated", "no passenger train was evacuated", ("evacuated",)),
    "hazmat": Fact("a tank car or container was damaged", "no hazardous material was involved", ("hazmat",)),
    "damage_150k": Fact(
        "the damage is $150,000 or more", "no accident did $150,000 of damage", ("damage_usd",)
    ),
    "damage_25k": Fact("the damage is $25,000 or more", "no accident did $25,000 of damage", ("damage_usd",)),
    "passenger_train": Fact(
        "a passenger train was damaged", "no passenger train was damaged", ("passenger_train",)
    ),
    "passenger_main": Fact(
        "it was on or fouled a passenger main line", "no passenger main line was fouled", ("passenger_main",)
    ),
}
FACTS |= OF_AN_ACCIDENT


def any_of(answers: Iterable[Answer]) -> Answer:
    given = set(answers)
    if True in given:
        return True
    return None if None in given else False


def all_of(answers: Iterable[Answer]) -> Answer:
    given = set(answers)
    if False in given:
        return False
    return None if None in given else True


def facts_of(occurrence: Occurrence, line_has_crossings: bool) -> dict[str, Answer]:
    """What was entered, with all that follows from it. Where two entries disagree, the worse one counts."""
    activation_failure = _activation_failure(occurrence, line_has_crossings)
    at_a_crossing = _may_be_at_a_crossing(occurrence, line_has_crossings) or bool(activation_failure)
    accident = _accident(occurrence)
    impact = occurrence.impact
    if impact is None and not activation_failure and (accident is False or not at_a_crossing):
        impact = False
    return {
        "accident": accident,
        "signal_failure": occurrence.signal_failure,
        "activation_failure": activation_failure,
        "impact": impact,
        "notifiable": _notifiable(occurrence),
        "accident_or_injury": bool(occurrence.injured) or accident,
        **_product(occurrence),
        **_harm(occurrence, accident, impact),
    }


def _may_be_at_a_crossing(occurrence: Occurrence, line_has_crossings: bool) -> bool:
    asset = occurrence.asset
    if asset is None or asset.kind in (Kind.CAR, Kind.FLEET):
        return line_has_crossings
    # A crossing's warning also fails through its relays, timers and cables, and when a circuit loses a train.
    if asset.kind in (Kind.RELAY, Kind.TIMER, Kind.CABLE, Kind.CIRCUIT):
        return line_has_crossings
    return asset.kind == Kind.CROSSING


def _activation_failure(occurrence: Occurrence, line_has_crossings: bool) -> Answer:
    if occurrence.activation_failure is not None:
        return occurrence.activation_failure
    if occurrence.impact or _may_be_at_a_crossing(occurrence, line_has_crossings):
        return None
    return False


def _accident(occurrence: Occurrence) -> Answer:
    if occurrence.killed or occurrence.rider_or_worker_killed or occurrence.hospitalized:
        return True
    if (occurrence.injured or 0) >= 2:
        return True
    if occurrence.impact or occurrence.evacuated or occurrence.hazmat or occurrence.passenger_main:
        return True
    if _at_least(occurrence.damage_usd, 150_000):
        return True
    if _at_least(occurrence.damage_usd, 25_000) and occurrence.passenger_train:
        return True
    return occurrence.accident


def _notifiable(occurrence: Occurrence) -> Answer:
    """49 CFR 674.33(a)."""
    if occurrence.accident or occurrence.evacuated:
        return True
    if occurrence.killed or occurrence.rider_or_worker_killed:
        return True
    if (occurrence.injured or 0) >= 2 or occurrence.hospitalized:
        return True
    if occurrence.impact and occurrence.injured:
        return True
    if occurrence.passenger_main or (occurrence.impact and occurrence.injured is None):
        return None
    return occurrence.accident


def _product(occurrence: Occurrence) -> dict[str, Answer]:
    # A threshold comes from a safety plan, so a hazard that has one is taken to be in a plan.
    hazard = occurrence.hazard
    in_a_plan = hazard is not None and (hazard.threshold is not None or hazard.held_threshold is not None)
    processor_based, new_hazard = occurrence.processor_based, occurrence.new_hazard
    if in_a_plan and processor_based is None:
        processor_based = True
    if in_a_plan and new_hazard is None:
        new_hazard = False
    return {
        "ptc": occurrence.ptc,
        "not_ptc": None if occurrence.ptc is None else not occurrence.ptc,
        "processor_based": processor_based,
        "new_hazard": new_hazard,
        "over_threshold": exceeds(occurrence),
    }


def _harm(occurrence: Occurrence, accident: Answer, impact: Answer) -> dict[str, Answer]:
    killed, injured = occurrence.killed, occurrence.injured
    someone_died = True if occurrence.rider_or_worker_killed else _at_least(killed, 1)
    rider_or_worker_killed, hospitalized = occurrence.rider_or_worker_killed, occurrence.hospitalized
    if rider_or_worker_killed is None:
        rider_or_worker_killed = someone_died
    if hospitalized is None and _at_least(injured, 2) is False:
        hospitalized = False
    five_casualties: Answer = (killed or 0) + (injured or 0) >= 5
    if not five_casualties and None in (killed, injured):
        five_casualties = None
    harm = {
        "rider_or_worker_killed": rider_or_worker_killed,
        "killed_at_crossing": all_of([someone_died, impact]),
        "five_casualties": five_casualties,
        "hospitalized": hospitalized,
        "evacuated": occurrence.evacuated,
        "hazmat": occurrence.hazmat,
        "damage_150k": _at_least(occurrence.damage_usd, 150_000),
        "damage_25k": _at_least(occurrence.damage_usd, 25_000),
        "passenger_train": occurrence.passenger_train,
        "passenger_main": occurrence.passenger_main,
    }
    if accident:
        return harm
    return {name: all_of([accident, answer]) for name, answer in harm.items()}


def _at_least(number: int | None, least: int) -> Answer:
    return None if number is None else number >= least
