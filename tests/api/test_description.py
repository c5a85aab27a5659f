from pathlib import Path

import pytest
from django.urls import path
from rest_framework.views import APIView

from records.api.description import document
from records.errors import Refused

COMMITTED = Path(__file__).parents[2] / "docs" / "openapi.yaml"


def test_the_committed_file_is_what_the_routes_give(described):
    same = COMMITTED.read_text(encoding="utf-8") == described  # Apart, since a diff of the two takes minutes.
    assert same, "The API has changed. Run: ./run openapi --out docs/openapi.yaml"


class Undescribed(APIView):
    def get(self, request):
        pass


urlpatterns = [path("api/v1/undescribed/", Undescribed.as_view())]


@pytest.mark.urls(__name__)
def test_a_route_that_the_generator_must_guess_at_is_refused():
    with pytest.raises(Refused, match="Undescribed"):
        document()
