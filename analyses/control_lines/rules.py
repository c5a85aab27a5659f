"""The findings that control lines add: a typed block that is wrong, and a chart that left its drawing."""

from collections.abc import Iterator
from functools import partial

from analyses.control_lines import findings, stored, typed_blocks
from analyses.gathering import Pins
from analyses.models.control_lines import ChartRevision, ControlLine, TrackLayout
from assets.conditions import source_of_reasons
from assets.models import Asset, Block, CabCode, Circuit, Line, Link
from calculations.control_lines.report import row_name
from calculations.control_lines.service import Difference, differences
from hazards.finding_order import add_danger
from hazards.findings import Outcome, Rule, declare, recheck, report, rules
from records.evidence.snapshots import Result, Snapshot, all_of
from records.evidence.terms import Severity, Size, Terms
from records.framework.editing import touch
from records.history.acts import Act, Changed, before_commit

DIFFERENCES_NAMED = 3
OUT_OF_DATE = "Documentation out of date"

add_danger(findings.arrival_mph)
source_of_reasons(findings.short_rows)

BLOCKS = declare(
    Rule(
        typed_blocks.RULE,
        "Block disagrees with its circuits",
        1,
        typed_blocks.compare_blocks,
        {
            Block: "id",
            Link: typed_blocks.blocks_beside_links,
            **{model: partial(typed_blocks.blocks_beside, model) for model in (Asset, CabCode, ControlLine)},
        },
        terms=Terms(
            covers="Each typed block whose train and shunt are circuits, with a route between them.",
            enough="A length and a grade for every circuit on that route.",
            lasts="Until the block, its circuits, their links, its row of the chart or a cab code changes.",
            contradicted_by="A length more than 1 ft off, a grade more than 0.01% off, or another speed.",
        ),
        category=OUT_OF_DATE,
        subjects=lambda: typed_blocks.comparable().values_list("pk", flat=True),
    )
)


def compare_with_drawings(ids: set[int]) -> Iterator[Outcome]:
    for line in Line.objects.filter(pk__in=ids):
        if not (drawing := stored.drawing_of_record(line)):
            continue
        pins: Pins = [drawing, all_of(ControlLine, line=line)]
        if not (changed := list(differences(drawing.chart, stored.chart_in_service(line)))):
            yield Outcome(line, Result(True, f"The chart in service is as drawn in {drawing.drawing}.", pins))
            continue
        named = "; ".join(map(_in_words, changed[:DIFFERENCES_NAMED]))
        more = f"; and {len(changed) - DIFFERENCES_NAMED:,} more" if changed[DIFFERENCES_NAMED:] else ""
        summary = f"The chart in service differs from drawing {drawing.drawing}: {named}{more}."
        size = Size(len(changed), "row changed" if len(changed) == 1 else "rows changed")
        yield Outcome(line, Result(False, summary, pins, size=size))


def _in_words(change: Difference) -> str:
    drawn, sent = (
        "no row" if ppm is None else f"{ppm:g} ppm" for ppm in (change.before_ppm, change.after_ppm)
    )
    return f"{row_name(change.train, change.shunt)} has {sent}, drawn as {drawn}"


declare(
    Rule(
        "chart_drawing",
        "Control lines changed after their drawing",
        1,
        compare_with_drawings,
        {ControlLine: "line_id", ChartRevision: "line_id"},
        terms=Terms(
            covers="Every row of the chart in service, on a line that has a drawing of record.",
            enough="An approved drawing with the same rows and the same codes.",
            lasts="Until a row is added, changed or retired, or another drawing takes its place.",
            contradicted_by="Any row that differs from the drawing.",
        ),
        severity=Severity.COMPLIANCE,
        category=OUT_OF_DATE,
        subjects=lambda: ChartRevision.objects.values_list("line", flat=True),
    )
)


@before_commit
def note_new_links(act: Act, changed: Changed) -> None:
    """A link can open a route that no earlier check saw."""
    if Link not in changed:
        return
    lines = Circuit.everything.filter(pk__in=changed.ids(Link, "circuit_id")).values("line")
    for layout in TrackLayout.objects.filter(line__in=lines):
        touch(layout)
        recheck(
            act, BLOCKS, typed_blocks.comparable().filter(line=layout.line_id).values_list("pk", flat=True)
        )


@before_commit
def note_retired_rows(act: Act, changed: Changed) -> None:
    """Retiring a row closes nothing. Its finding gets current evidence, so that it can be dismissed."""
    if ControlLine not in changed:
        return
    words = (
        "The row is no longer in the chart, so it is not checked. A safety officer may dismiss the finding."
    )
    retired = ControlLine.everything.filter(pk__in=changed.ids(ControlLine), retired=True)
    if outcomes := [
        Outcome(row, Result(None, words, [row])) for row in retired.select_related("shunt", "train")
    ]:
        report(act, rules()[findings.RULE], Snapshot(findings.RULE), outcomes)
