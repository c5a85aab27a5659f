import pytest

from assets.models import Asset
from records.framework import pickers
from records.framework.listing import filters_of
from records.framework.resource import resources
from records.history.acts import acting
from tests.assets import make


@pytest.fixture
def assets(db):
    with acting(None, "Test"):
        for kind in ("circuit", "fleet", "crossing", "timer"):
            Asset.objects.create(line=make.line(), code=f"{kind.upper()}-1", kind=kind)


def test_a_filter_named_for_a_kind_of_asset_offers_only_that_kind(assets):
    offered = {
        (slug, name): {asset.kind for asset in each.field.queryset}
        for slug, resource in resources().items()
        for name, each in filters_of(resource).base_filters.items()
        if name in Asset.Kind.values and issubclass(getattr(each, "queryset", Asset.objects).model, Asset)
    }
    assert {"circuit", "fleet"} <= {name for _, name in offered}
    assert {key: kinds for key, kinds in offered.items() if kinds != {key[1]}} == {}


def test_a_box_with_suggestions_keeps_to_the_kind_too(assets, as_role, monkeypatch):
    monkeypatch.setattr(pickers, "MENU_LIMIT", 0)
    client, url = as_role("engineer"), "/suggest/assets.asset/fleet/"
    assert f'data-suggest="{url}"' in client.get("/braking-models/").text
    assert [name for _, name in client.get(f"{url}?q=-1").json()] == ["FLEET-1"]
