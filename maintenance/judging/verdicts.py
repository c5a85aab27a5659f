"""Judges one test by the revision of the procedure that it was entered under."""

import operator
from copy import copy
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
    unit = f"% of the {_title(step, step.percent_of)}" if step.percent_of else step.unit
    words = [f"{WORDS[name]} {plain(bound)} {unit}".strip() for name, bound in step.bounds]
    if step.not_under:
        words.append(f"not under the {_title(step, step.not_under)}")
    if step.drift_pct is not None:
        words.append(f"within {plain(step.drift_pct)}% of the baseline")
    words = words if step.numeric else ["must pass"]
    return ", ".join([*words, "where recorded"] if step.optional else words)


def _title(step: Measurement, name: str) -> str:
    """That of another measurement of the same procedure."""
    return next((other.title.lower() for other in step.procedure.steps if other.name == name), name)


def judge(test: PeriodicTest, baseline: PeriodicTest | None) -> Judgement:
    """A failure outranks a missing measurement, and nothing passes without all of them."""
    if test.stated and not test.readings:
        return _as_stated(test)
    steps = required(test)
    if faults := [fault for step in steps if (fault := _fault(step, test, baseline))]:
        return Judgement("fail", " ".join(faults))
    missing = _missing(test, steps)
    if needed := [title for title, newer in missing.items() if test.signed or not newer]:
        return Judgement("incomplete", f"Not recorded: {'; '.join(needed)}.")
    if test.calibration_lapsed:
        return Judgement("incomplete", "It was made with an instrument that was out of calibration.")
    if test.qualification_lapsed:
        return Judgement("incomplete", "It must be repeated by a qualified tester.")
    for step in steps:
        if step.drift_pct is not None and not _drift(step, baseline):
            return Judgement(
                "incomplete", f"{step.title} has no baseline from a passing {test.judged_by.adjustment}."
            )
    if (changed := unsteady(test, baseline)) and not test.note.strip():
        return Judgement(
            "incomplete", f"{changed.title} has changed since the adjustment, and no note says why."
        )
    told = ["Every reading is within its limits.", *(step.advice for step in watched(test))]
    if missing:
        told[0] = f"Legacy pass: the record has no reading of: {'; '.join(missing)}."
    if baseline and baseline.adopted and test.judged_by.adjustment:
        told.append(adoption_label(baseline))
    return Judgement("pass", " ".join(told))


def adoption_label(baseline: PeriodicTest) -> str:
    return f"The baseline is adopted from the reading of {baseline.day}, not set by a full adjustment."


def is_legacy(test: PeriodicTest) -> bool:
    """Whether a pass rests on an old record's word, in place of readings that the procedure asks for."""
    return bool(test.stated and not test.readings) or (
        not test.signed and bool(_missing(test, required(test)))
    )


def failed_steps(test: PeriodicTest, baseline: PeriodicTest | None) -> set[str]:
    return {step.name for step in required(test) if _fault(step, test, baseline)}


def left_out(test: PeriodicTest, names: set[str]) -> list[Measurement]:
    """Of these measurements, those that the test could have held and does not."""
    return [
        step
        for step in test.judged_by.steps
        if step.name in names and step.name not in test.readings and not _ruled_out(step, test)
    ]


def eased_references(test: PeriodicTest, failure: PeriodicTest, names: set[str]) -> list[Measurement]:
    """The figures, such as a designed time, whose retyping alone lets one of these measurements pass."""
    steps = {step.name: step for step in test.judged_by.steps}
    eased = []
    for name in sorted(names & steps.keys()):
        reference = steps[name].percent_of or steps[name].not_under
        if reference not in steps or reference not in failure.readings:
            continue
        as_before = copy(test)
        as_before.readings = {**test.readings, reference: failure.readings[reference]}
        if _fault(steps[name], as_before, None):
            eased.append(steps[reference])
    return eased


def _as_stated(test: PeriodicTest) -> Judgement:
    if test.stated == PeriodicTest.Stated.FAIL:
        return Judgement("fail", "The old record states a failure, and gives no readings.")
    return Judgement("pass", "Legacy pass: the old record states a pass, and gives no readings.")


def _missing(test: PeriodicTest, steps: list[Measurement]) -> dict[str, bool]:
    """What it lacks, and for each whether a transcribed record may lack it."""
    missing = {step.title: bool(step.newer) for step in steps if step.name not in test.readings}
    for group in test.judged_by.alternatives:
        if not any(step.name in test.readings for step in group):
            missing[" or ".join(step.title for step in group)] = all(step.newer for step in group)
    return missing


def _ruled_out(step: Measurement, test: PeriodicTest) -> bool:
    """Another reading shows that there was nothing to measure."""
    name, _, value = step.only_when.partition("=")
    return bool(name) and test.number(name) not in (None, Decimal(value))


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
        was = baseline.readings.get(step.name) if baseline else None
        if was is not None and test.readings.get(step.name, was) != was:
            return step
    return None


def _drift(step: Measurement, baseline: PeriodicTest | None) -> list[tuple[str, Decimal]]:
    if step.drift_pct is None or not baseline or (level := baseline.number(step.name)) is None:
        return []
    reach = abs(level) * step.drift_pct / 100
    return [("least", level - reach), ("most", level + reach)]


def _short_of_other(step: Measurement, test: PeriodicTest) -> str:
    value, least = test.number(step.name), test.number(step.not_under)
    if value is None or least is None or value >= least:
        return ""
    return f"{step.title} is {plain(value)}, and must be at least {plain(least)} {step.unit}, as designed."


def _fault(step: Measurement, test: PeriodicTest, baseline: PeriodicTest | None) -> str:
    if not step.numeric:
        return f"The step “{step.title}” failed." if test.readings.get(step.name) == "fail" else ""
    if step.not_under and (fault := _short_of_other(step, test)):
        return fault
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
