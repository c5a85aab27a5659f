"""What is being done about a finding or a hazard, by whom and by when; or that nothing is."""

from dossiers.content import words
from dossiers.document.casework import ControlEntry, FindingEntry, HazardEntry
from dossiers.document.whole import Document

NOBODY = "No work order, control or corrective action for it is open."
MOST_CONTROLS = 2


def to_findings(data: Document, findings: list[FindingEntry]) -> list[str]:
    """The most direct that there is: work orders, or else the plans of the hazards that take them in."""
    if "work" in data["left_out"]:
        return ["The author left out the work orders"]
    if orders := _orders(data, findings):
        return orders
    codes = {code for each in findings for code in each["hazard_codes"]}
    hazards = [each for each in data["hazards"] if each["hazard"] in codes and "hazards" in data["sections"]]
    told = [
        f"Under hazard {each['hazard']}, {step}"
        for each in hazards[:2]
        for step in _controls(each, most=1)[:1]
    ]
    for plan in data["recommendations"] if "recommendations" in data["sections"] else []:
        if codes.intersection(plan["hazards"]) and plan["status"] != "closed" and len(told) < 2:
            step = words.assignment(plan["title"], plan["responsible"], plan["due"])
            told.append(f"Under recommendation {plan['recommendation']}, {step}")
    owners = [f"Hazard {each['hazard']} is owned by {each['owner']}" for each in hazards[:1] if each["owner"]]
    return ["No work order is open", *told] if told else [NOBODY, *owners]


def to_hazard(hazard: HazardEntry) -> list[str]:
    owner = f"Its owner is {hazard['owner']}" if hazard["owner"] else "It has no owner"
    if not hazard["controls"]:
        return [owner, "No control is on record"]
    return [owner, *(_controls(hazard, MOST_CONTROLS) or ["No further control is planned"])]


def _orders(data: Document, findings: list[FindingEntry]) -> list[str]:
    """The order of the worst finding that has one is told, and the rest are counted."""
    place = {each["finding"]: index for index, each in enumerate(findings)}
    orders = [each for each in data["orders"] if each["finding"] in place and not each["closed"]]
    if not orders:
        return []
    first, *rest = sorted(orders, key=lambda each: place[each["finding"]])
    has_several_subjects = len({each["subject"] for each in findings}) > 1
    which = f", for {findings[place[first['finding']]]['subject']}," if has_several_subjects else ""
    told = [
        f"Work order {first['order']}{which} {words.assigned(first['owner'], first['due'], first['status'])}"
    ]
    if rest:
        told.append(words.count(len(rest), "more order is", "more orders are") + " open")
    if without := len(place.keys() - {each["finding"] for each in orders}):
        told.append(words.count(without, "finding has", "findings have") + " no open order")
    return told


def _controls(hazard: HazardEntry, most: int) -> list[str]:
    """Those still to be verified, the soonest due first. One that nobody has taken on is only counted."""
    waiting = [
        each for each in hazard["controls"] if not each["verified"] and each["status"] != "not_selected"
    ]
    taken = sorted(filter(_is_taken_on, waiting), key=lambda each: each["due"] or "9")
    told = [
        words.assignment(each["title"], each["owner"], each["due"], each["status"]) for each in taken[:most]
    ]
    if taken[most:]:
        told.append(
            words.count(len(taken[most:]), "more control is", "more controls are") + " not yet verified"
        )
    if untaken := len(waiting) - len(taken):
        told.append(
            words.count(untaken, "proposed control has", "proposed controls have") + " no owner or due date"
        )
    return told


def _is_taken_on(control: ControlEntry) -> bool:
    return bool(control["owner"] or control["due"])
