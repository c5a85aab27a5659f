from types import SimpleNamespace

import pytest

from maintenance.models import Crew
from records.history.acts import acting
from tests.assets import make
from tests.maintenance.make import adjustment
from tests.occupancy.make import NAMES
from tests.work.make import days_ago
from work.models import Member


@pytest.fixture
def circuits(builtin):
    """Seven in a row, in one room."""
    with acting(None, "Test"):
        return dict(zip(NAMES, make.circuits(*NAMES, location=make.location("R1")), strict=True))


@pytest.fixture
def team(circuits, person):
    """The room's crew of a supervisor and a maintainer, and one account of each other role that is told."""
    people = SimpleNamespace(
        boss=person("maintainer", "boss"),
        maintainer=person("maintainer"),
        **{role: person(role) for role in ("engineer", "safety", "manager")},
    )
    with acting(None, "Test"):
        people.crew = Crew.objects.create(name="Nights")
        people.crew.locations.add(circuits["A"].location)
        Member.objects.create(crew=people.crew, user=people.boss, supervisor=True)
        Member.objects.create(crew=people.crew, user=people.maintainer)
    return people


@pytest.fixture
def circuit(circuits):
    """D, which passed its adjustment a week ago."""
    adjustment(circuits["D"], days_ago(7))
    return circuits["D"]
