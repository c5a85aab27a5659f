"""Each asset's condition, as a table for export."""

from collections.abc import Iterator

from assets.conditions import conditions_of
from assets.models import Asset
from exchange.batches import Scope
from exchange.kinds import Kind, register


def condition_rows(scope: Scope) -> Iterator[dict[str, object]]:
    assets = list(Asset.objects.filter(line=scope.line))
    conditions = conditions_of(assets)
    for asset in assets:
        condition = conditions[asset.pk]
        yield {"asset": asset.code, "condition": str(condition), "reasons": condition.in_words}


register(
    Kind(
        "conditions",
        "Conditions of assets",
        derived=["asset", "condition", "reasons"],
        rows=condition_rows,
        resource="circuits",
    )
)
