import pytest

from tests.railcase.installations import Installation
from tests.railcase.servers import server_database


@pytest.fixture(scope="session")
def agency(tmp_path_factory):
    """A stopped installation with a few lines. Tests work on copies of it."""
    made = Installation(tmp_path_factory.mktemp("agency") / "home")
    made.python("from tests.railcase.agency import fill; fill()")
    return made


@pytest.fixture(scope="session")
def backup(agency):
    agency.run("backup", path := agency.home.parent / "agency.zip")
    return path


@pytest.fixture
def installation(agency, tmp_path):
    return agency.copy(tmp_path / "home")


@pytest.fixture(scope="session")
def production(backup, tmp_path_factory):
    """The agency, moved to a PostgreSQL server: as the database's owner, and as the application's role."""
    home = tmp_path_factory.mktemp("production") / "home"
    with server_database() as (owner_url, application_url, role):
        owner = Installation(home, {"DATABASE_URL": owner_url})
        assert "The ledger verifies" in owner.run("restore", backup)
        owner.run("upgrade", "--grant", role)
        yield owner, Installation(home, {"DATABASE_URL": application_url})
