"""An asset's condition: first on its page, and beside its name in every table."""

from django.template.loader import render_to_string

from assets.conditions import condition_of, conditions_of
from assets.models import Asset
from records.framework import extensions
from records.framework.badges import add_badge
from records.signed_in import SignedInRequest


def words(assets: list[Asset]) -> dict[int, str]:
    conditions = conditions_of(asset for asset in assets if not asset.retired)
    return {asset.pk: "retired" if asset.retired else str(conditions[asset.pk]) for asset in assets}


add_badge(Asset, words)


@extensions.panel(Asset, "Condition", order=-100)
def reasons(request: SignedInRequest, asset: Asset) -> str:
    condition = getattr(asset, "condition", None) or condition_of(asset)
    return render_to_string("assets/condition.html", {"condition": condition})
