"""A typed block against the circuits that it names."""

from typing import NamedTuple

from calculations.braking import Block, grades
from calculations.braking.model import same_speed
from calculations.control_lines.stretches import Route

# Tables give lengths to the foot and grades to a hundredth of a percent.
SAME_LENGTH_FT = 1
SAME_GRADE_PCT = 0.01


class Disagreement(NamedTuple):
    """It `flatters` where the typed value makes the block look safer than it is."""

    words: str
    flatters: bool


def disagreements(block: Block, route: Route, sent_mph: float | None) -> list[Disagreement]:
    """`sent_mph` is the speed of the code that the chart sends, where it has the row."""
    found = []
    if abs(block.length_ft - route.length_ft) > SAME_LENGTH_FT:
        words = (
            f"Its length is typed as {block.length_ft:,g} ft, but its circuits have {route.length_ft:,g} ft."
        )
        found.append(Disagreement(words, block.length_ft > route.length_ft))
    grade_pct = _average_grade_pct(block)
    if abs(grade_pct - route.grade_pct) > SAME_GRADE_PCT:
        words = f"Its grade is typed as {grade_pct:.2f}%, but its circuits average {route.grade_pct:.2f}%."
        found.append(Disagreement(words, grade_pct > route.grade_pct))
    if sent_mph is not None and not same_speed(block.authorized_mph, sent_mph):
        words = f"Its speed is typed as {block.authorized_mph:g} mph, but the chart sends {sent_mph:g} mph."
        found.append(Disagreement(words, block.authorized_mph < sent_mph))
    return found


def _average_grade_pct(block: Block) -> float:
    if not block.profile:
        return block.grade_pct
    return (
        sum(length * grade for length, grade in grades.cut_to(block.profile, block.length_ft))
        / block.length_ft
    )
