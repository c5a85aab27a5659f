import pytest

from records.history.acts import acting
from tests.assets import make


@pytest.fixture
def circuit(builtin):
    with acting(None, "Test"):
        return make.circuit("E1-010")
