"""Indicators, as a table for export."""

from collections.abc import Iterator

from compliance.indicators.periods import MONTHS_IN
from compliance.indicators.report import indicators
from exchange.batches import Scope
from exchange.kinds import Kind, register


def indicator_rows(scope: Scope) -> Iterator[dict[str, object]]:
    """A value is blank where there is no data."""
    for by in MONTHS_IN:
        for series in indicators(scope.line, by):
            unit = "%" if series.indicator.higher_is_better else series.indicator.unit or "count"
            for figure in series.figures:
                yield {
                    "indicator": series.indicator.name.value,
                    "period": str(figure.period),
                    "value": figure.rounded,
                    "target": figure.target,
                    "unit": unit,
                    "status": figure.status,
                }


register(
    Kind(
        "indicators",
        "Safety indicators",
        derived=["indicator", "period", "value", "target", "unit", "status"],
        rows=indicator_rows,
        resource="targets",
    )
)
