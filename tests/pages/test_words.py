"""The check that `tests/routes/test_every_route.py` makes of each page."""

import pytest

from tests.pages.words import unfit_words


@pytest.mark.parametrize(
    "html",
    ["<td>power_pct</td>", "<text>to_verify</text>", "Catalogue", "Every 1 months", "{&quot;a&quot;: 1}"],
)
def test_it_finds(html):
    assert unfit_words(html)


@pytest.mark.parametrize(
    "html", ['<input name="power_pct">', "<code>time_zone</code>", "America/New_York", "31 days", "log_a.csv"]
)
def test_it_lets_pass(html):
    assert unfit_words(html) == []
