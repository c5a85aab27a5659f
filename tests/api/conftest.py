import pytest

from records.api.description import document


@pytest.fixture(scope="session")
def described():
    return document()
