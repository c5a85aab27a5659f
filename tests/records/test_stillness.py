from datetime import date

from django.urls import reverse

from records import clock
from records.framework.resource import list_url, resources
from records.history import past
from records.history.stillness import WorkedOut, standing_still


def test_a_result_is_reused_only_in_the_same_block_view_and_moment(db):
    results = WorkedOut[str, int]()
    with past.known_at(None), clock.as_of(date(2024, 1, 1)):
        with standing_still():
            results.so_far()["a"] = 1
            assert (results.so_far(), WorkedOut().so_far()) == ({"a": 1}, {})
            for other in clock.as_of(date(2024, 1, 2)), clock.as_recorded(), past.known_at(None):
                with other:
                    assert results.so_far() == {}
        results.so_far()["b"] = 2
        assert results.so_far() == {}
        with standing_still():
            assert results.so_far() == {}


def test_a_lists_address_is_that_of_its_route():
    assert [list_url(slug) for slug in resources()] == [reverse(f"{slug}-list") for slug in resources()]
