"""Against a timestamp authority of our own, on loopback."""

from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
from asn1crypto import keys, tsp
from asn1crypto.x509 import Certificate
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.sign.timestamps import DummyTimeStamper

from dossiers.integrity import certificates, proof, sealing
from dossiers.integrity.checking import check
from dossiers.models import Dossier, TimestampAuthority
from records.errors import Refused
from records.models import Job
from tests.conftest import PASSWORD
from tests.dossiers.reading import carrying
from webhooks.models import Target

OWN = certificates.generate("Example authority")


def granted(request):
    own = Certificate.load(OWN.certificate.public_bytes(Encoding.DER))
    stamper = DummyTimeStamper(own, keys.PrivateKeyInfo.load(OWN.private_bytes(Encoding.DER)))
    return 200, stamper.request_tsa_response(request).dump()


def of_something_else(request):
    request["message_imprint"]["hashed_message"] = bytes(32)
    return granted(request)


@pytest.fixture
def authority(line, unprinted, post):
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            server.asked += 1
            request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            status, body = server.reply(request)
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.reply, server.asked = granted, 0
        Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02}, daemon=True).start()
        origin = f"http://127.0.0.1:{server.server_port}"
        naming = {"url": "/api/v1/timestamp-authorities/", "name": "Ours", "address": f"{origin}/stamp"}
        assert "No administrator has allowed" in post("administrator", **naming).text
        Target.objects.create(origin=origin)
        assert post("administrator", **naming).status_code == 201
        post("safety", "/dossiers/write/", line="EX", sections=["mix"])
        yield server
        server.shutdown()


def issue(post):
    draft = Dossier.objects.get(draft=None)
    post("manager", f"/dossiers/{draft.pk}/issue/", version=1, why="For the board", password=PASSWORD)
    return Dossier.objects.filter(draft=draft).first()


def test_an_issue_carries_a_timestamp_that_cannot_be_changed_or_taken_out(authority, post):
    assert authority.asked == 0
    pdf = issue(post).pdf()
    (stamped,) = [told for told in check(pdf).lines if told.startswith("Timestamped")]
    assert "Example authority" in stamped and OWN.fingerprint in stamped
    day = stamped.split()[1].replace("-", "").encode().hex().upper().encode()
    with pytest.raises(Refused):
        check(pdf.replace(day, b"20010101".hex().upper().encode()))
    with pytest.raises(Refused, match="taken out"):
        check(sealing.seal(carrying(proof.embedded(pdf)), "manager"))


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (lambda request: (503, b""), "HTTP status 503"),
        (lambda request: (200, b"<html>"), "not a timestamp"),
        (of_something_else, "another signature"),
    ],
)
def test_nothing_is_issued_without_a_good_timestamp_until_the_authority_is_retired(
    authority, post, reply, words
):
    authority.reply = reply
    assert issue(post) is None
    assert words in str(Job.objects.filter(name="issue dossier").values().get())
    TimestampAuthority.objects.update(retired=True)
    assert not sealing.signer_of(issue(post).pdf()).timestamp
