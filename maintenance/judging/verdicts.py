"""Judges one test by the revision of the procedure that it was entered under."""

import operator
from decimal import Decimal, InvalidOperation
from typing import Literal, NamedTuple

from maintenance.models import Measurement, PeriodicTest
from records.errors import Refused
from records.framework.display import plain

COMPARISONS = {"least": operator.ge, "above": operator.gt, "most": operator.le, "below": operator.lt}
WORDS = {"least": "at least", "above": "above", "most": "at most", "below": "below"}
LARGEST_ENTRY = Decimal(10**12)


class Judgement(NamedTuple):
    verdict: Literal["pass", "fail", "incomplete"]
    reason: str


def reading_of(step: Measurement, typed: str) -> str:
    """The reading as it is stored. What no instrument could show is refused, not failed."""
    if not step.numeric:
        if typed not in ("pass", "fail"):
            raise Refused(f"{step.name} is pass or fail.", field=step.name)
        return typed
    lowest, highest = step.lowest_entry or 0, step.highest_entry or LARGEST_ENTRY
    try:
        number = Decimal(typed)
        possible = (
            "_" not in typed
            and lowest <= number <= highest
            and number == round(number, 0 if step.whole else 9)
        )
    except InvalidOperation:
        possible = False
    if not possible:
        kind = "a whole number" if step.whole else "a number"
        raise Refused(f"{step.name} must be {kind} from {lowest:,.0f} to {highest:,.0f}.", field=step.name)
    return f"{abs(number).normalize() if not number else number.normalize():f}"


def limits(step: Measurement, baseline: PeriodicTest | None) -> list[tuple[str, Decimal]]:
    """Each a comparison and its bound: a percentage where the step has `percent_of`, else in its unit."""
    return step.bounds + _drift(step, baseline)


def limits_in_words(step: Measurement) -> str:
    unit = f"% of {step.percent_of}" if step.percent_of else step.unit
    words = [f"{WORDS[name]} {plain(bound)} {unit}".strip() for name, bound in step.bounds]
    if step.drift_pct is not None:
        words.append(f"within {plain(step.drift_pct)}% of the baseline")
    words = words if step.numeric else ["must pass"]
    return ", ".join([*words, "where recorded"] if step.optional else words)


def judge(test: PeriodicTest, baseline: PeriodicTest | None) -> Judgement:
    """A failure outranks a missing measurement, and nothing passes without all of them."""
    steps = required(test)
    if faults := [fault for step in steps if (fault := _fault(step, test, baseline))]:
        return Judgement("fail", " ".join(faults))
    if missing := [step.title for step in steps if step.name not in test.readings]:
        return Judgement("incomplete", f"Not recorded: {'; '.join(missing)}.")
    for step in steps:
        if step.drift_pct is not None and not _drift(step, baseline):
            return Judgement(
                "incomplete", f"{step.title} has no baseline from a passing {test.judged_by.adjustment}."
            )
    if (changed := unsteady(test, baseline)) and not test.note.strip():
        return Judgement(
            "incomplete", f"{changed.title} has changed since the adjustment, and no note says why."
        )
    return Judgement(
        "pass", " ".join(["Every reading is within its limits.", *(s.advice for s in watched(test))])
    )


def required(test: PeriodicTest) -> list[Measurement]:
    """An optional step counts once it is recorded, and then so does the one that it is a percentage of."""
    steps = test.judged_by.steps

    def applies(step: Measurement) -> bool:
        name, _, value = step.only_when.partition("=")
        if name and test.number(name) != Decimal(value):
            return False
        wanted = (step, *(other for other in steps if other.percent_of == step.name))
        return not step.optional or any(each.name in test.readings for each in wanted)

    return [step for step in steps if not (step.only_when or step.optional) or applies(step)]


def watched(test: PeriodicTest) -> list[Measurement]:
    return [
        step
        for step in test.judged_by.watched_steps
        if (value := test.number(step.name)) is not None
        and (step.watch_from or 0) <= value < (step.watch_below or 0)
    ]


def unsteady(test: PeriodicTest, baseline: PeriodicTest | None) -> Measurement | None:
    """A setting that was found other than as the adjustment left it."""
    for step in test.judged_by.steady_steps:
        if baseline and test.readings.get(step.name) not in (None, baseline.readings.get(step.name)):
            return step
    return None


def _drift(step: Measurement, baseline: PeriodicTest | None) -> list[tuple[str, Decimal]]:
    if step.drift_pct is None or not baseline or (level := baseline.number(step.name)) is None:
        return []
    reach = abs(level) * step.drift_pct / 100
    return [("least", level - reach), ("most", level + reach)]


def _fault(step: Measurement, test: PeriodicTest, baseline: PeriodicTest | None) -> str:
    if not step.numeric:
        return f"Failed: {step.title}." if test.readings.get(step.name) == "fail" else ""
    if not step.bounds and step.drift_pct is None:
        return ""
    value, whole = test.number(step.name), test.number(step.percent_of)
    if value is None or (step.percent_of and whole is None):
        return ""
    for name, limit in limits(step, baseline):
        bound = limit if whole is None else limit * whole / 100
        if not COMPARISONS[name](value, bound):
            wanted = f"{WORDS[name]} {plain(bound)} {step.unit}".strip()
            if baseline and (name, limit) in _drift(step, baseline):
                level = baseline.readings[step.name]
                wanted += f": within {plain(step.drift_pct)}% of the {level} set on {baseline.day}"
            return f"{step.title} is {plain(value)}, and must be {wanted}."
    return ""
