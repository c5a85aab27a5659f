"""Every address here is either a server of the test's own, or is given only to mocks that open no socket."""

import socket
import ssl
from datetime import datetime, timedelta
from unittest.mock import Mock

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from records.errors import Refused
from tests.accounts.make import JSON, act_on
from tests.accounts.servers import on_loopback
from tests.assets import make
from tests.webhooks.conftest import SECRET, Receiver, answering, listening, told, work
from webhooks import transport
from webhooks.models import Delivery, Target

pytestmark = pytest.mark.django_db
NAME = "receiver.invalid"


def outcome():
    return Delivery.objects.last().attempts[-1]["outcome"]


@pytest.fixture
def no_network(monkeypatch):
    """`no_network(*addresses)` makes every name lead there, and gives the mock that stands for connecting."""
    connect = Mock(side_effect=ConnectionRefusedError)
    monkeypatch.setattr(socket, "create_connection", connect)

    def lead_to(*addresses):
        monkeypatch.setattr(
            socket, "getaddrinfo", lambda *_, **__: [(0, 0, 0, "", (each, 0)) for each in addresses]
        )
        return connect

    lead_to()
    return lead_to


@pytest.mark.parametrize(
    "address",
    [
        "https://other.invalid/hook",
        f"http://{NAME}/hook",
        f"https://{NAME}:8443/hook",
        f"https://{NAME}.other.invalid/hook",
        f"https://{NAME}@other.invalid/hook",
        f"https://{NAME}\\@other.invalid/hook",
        f"https://name:password@{NAME}/hook",
        f"https://{NAME}/hook?key=secret",
        f"https://{NAME}/hook\r\nHost: other.invalid",
        f"https://{NAME}:99999/",
        "file:///etc/hostname",
    ],
)
def test_only_an_allowed_server_can_be_named(as_role, no_network, address):
    Target.objects.create(origin=f"https://{NAME}")
    body = {"name": "Orders", "address": address, "kinds": ["lines"], "new_secret": SECRET}
    assert "address" in as_role("engineer").post("/api/v1/webhooks/", body, JSON).json()["errors"]
    body["address"] = f"HTTPS://{NAME.upper()}:443/hook"
    assert as_role("engineer").post("/api/v1/webhooks/", body, JSON).status_code == 201


@pytest.mark.parametrize(
    "body",
    [
        {"origin": each}
        for each in ("http://169.254.0.1", "http://[fe80::1]", "http://0.0.0.0", f"https://{NAME}/a")
    ]
    + [{"origin": f"https://{NAME}", "network": "10.0.0.1/8"}],
)
def test_what_is_no_server_cannot_be_allowed(as_role, no_network, body):
    assert as_role("administrator").post("/api/v1/webhook-targets/", body, JSON).status_code == 400


@pytest.mark.parametrize(
    ("network", "leads_to"),
    [
        ("", "127.0.0.1"),
        ("", "10.1.2.3"),
        ("", "100.64.0.1"),
        ("", "::1"),
        ("", "::ffff:10.1.2.3"),
        ("", "64:ff9b::a01:203"),
        ("", "224.0.0.1"),
        ("10.20.0.0/16", "10.21.0.1"),
        ("0.0.0.0/0", "169.254.0.1"),
    ],
)
def test_a_name_that_leads_somewhere_not_allowed_is_not_connected_to(no_network, network, leads_to):
    Target.objects.create(origin=f"https://{NAME}", network=network)
    connect = no_network(leads_to)
    with pytest.raises(Refused, match="does not allow"):
        transport.post(f"https://{NAME}/hook", b"", {})
    connect.assert_not_called()


def test_the_connection_goes_to_the_address_that_was_checked(no_network):
    Target.objects.create(origin=f"https://{NAME}", network="10.20.0.0/16")
    connect = no_network("10.21.0.1", "10.20.0.7")
    with pytest.raises(ConnectionRefusedError):
        transport.post(f"https://{NAME}/hook", b"", {})
    assert [call.args[0] for call in connect.call_args_list] == [("10.20.0.7", 443)]


def test_retiring_a_target_stops_its_webhooks(receiver, subscribe, as_role):
    subscribe(receiver.url, "lines")
    make.line()
    act_on(as_role("administrator"), f"/api/v1/webhook-targets/{Target.objects.get().pk}/retire/")
    assert told(receiver) == [] and "No administrator has allowed" in outcome()


@pytest.mark.parametrize("status", [302, 307])
def test_neither_a_redirect_nor_a_proxy_is_followed(receiver, subscribe, monkeypatch, status):
    with on_loopback(Receiver) as other:
        monkeypatch.setenv("http_proxy", listening(other).url)
        monkeypatch.setenv("no_proxy", "")
        subscribe(receiver.url, "lines")
        receiver.answer = answering(status, Location=other.url)
        make.line()
        work()
    assert (len(receiver.heard), other.heard, Delivery.objects.get().state) == (1, [], "pending")
    assert "Redirects are not followed" in outcome()


def certificate(path, host):
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string(f"CN={host}")
    day = timedelta(days=1)
    draft = x509.CertificateBuilder(
        name, name, key.public_key(), 1, datetime.now() - day, datetime.now() + day
    )
    signed = draft.add_extension(x509.SubjectAlternativeName([x509.DNSName(host)]), False).sign(
        key, hashes.SHA256()
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    path.write_bytes(signed.public_bytes(pem) + private)
    return path


@pytest.mark.parametrize(
    ("host", "trusted", "expected"),
    [("localhost", True, "Answered 204"), ("localhost", False, "not trusted"), (NAME, True, "not trusted")],
)
def test_the_certificate_must_be_trusted_and_for_the_name(
    subscribe, tmp_path, monkeypatch, host, trusted, expected
):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(pem := certificate(tmp_path / "server.pem", host))
    monkeypatch.setenv("SSL_CERT_FILE", str(pem if trusted else certificate(tmp_path / "other.pem", host)))
    with on_loopback(Receiver, tls) as server:
        subscribe(f"https://localhost:{listening(server).server_port}", "lines", network="127.0.0.1")
        make.line()
        work()
    assert expected in outcome() and bool(server.heard) == (expected == "Answered 204")
