"""The line as a whole: what its register holds, its track diagram, and its indicators."""

from django.db.models import Count

from assets.conditions import Condition
from assets.line_plan import Plan, View
from assets.models import Asset, Line
from compliance.indicators.periods import period_of
from compliance.indicators.report import indicators
from compliance.models.targets import Measured
from dossiers.document.casework import IndicatorEntry
from dossiers.document.railway import Layout
from dossiers.scope import Scope
from records import clock

QUARTERS = 4
DIAGRAM_WIDTH = 900


def layout(line: Line, conditions: dict[int, Condition]) -> Layout:
    assets = Asset.objects.filter(line=line).order_by()
    counts = dict(assets.values_list("kind").annotate(Count("pk")))
    plan = Plan(line)
    view = View(plan, plan.whole, plan.placed, conditions)
    return Layout(
        counts={str(kind.label): counts[kind] for kind in Asset.Kind if kind in counts},
        tracks=sorted(set(assets.exclude(track="").values_list("track", flat=True))),
        locations=line.locations.count(),
        diagrams=[str(view.svg(DIAGRAM_WIDTH))] if plan.placed else [],
        caveats=view.caveats,
    )


def indicators_of(scope: Scope) -> list[IndicatorEntry]:
    """By quarter, up to the one in which the dossier's period ends."""
    _, until = scope.period(clock.today(scope.line.zone))
    return [
        IndicatorEntry(
            indicator=series.indicator.label,
            unit=series.indicator.unit,
            quarters=[each.period.label + " so far" * each.is_running for each in series.figures],
            values=[each.number for each in series.figures],
            working=series.latest.working,
            target=series.latest.target_in_words,
            status=series.latest.status,
            trend=series.trend,
        )
        for series in indicators(scope.line, until=period_of(until, "quarter"), count=QUARTERS)
        # This one rests on an index with no history. The section on gaps works it out for any moment.
        if not (scope.dated and series.indicator.name == Measured.TESTS_ON_TIME)
    ]
