from functools import partial

import pytest
from django.urls import reverse

from hazards.findings import rules
from tests.wrong_passes.close_calls.stand_ins import stand_in


@pytest.fixture
def stub(monkeypatch):
    # Every rule and page is imported first, so that none keeps a stand-in for good.
    rules()
    reverse("due-list")
    return partial(stand_in, monkeypatch)
