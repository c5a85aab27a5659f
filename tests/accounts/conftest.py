import pytest

from tests.accounts.provider import CLIENT, SECRET, Provider
from tests.accounts.servers import on_loopback


@pytest.fixture
def provider(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with on_loopback(Provider) as server:
        Provider.prepare(server)
        roles = "safety=rail-safety;maintainer=CN=Signals,OU=Rail; engineer=rail-design;auditor=visitors"
        settings.SITE_URL = "http://testserver"
        settings.OIDC = settings.OIDC | {
            "issuer": server.url,
            "client_id": CLIENT,
            "client_secret": SECRET,
            "roles": roles,
        }
        yield server
