import pytest

from tests.assets import make


@pytest.fixture
def circuit(db):
    return make.circuit("E1-010")
