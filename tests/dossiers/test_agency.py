from datetime import timedelta
from io import BytesIO

import pytest
import time_machine
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.base import ContentFile
from django.utils import timezone
from PIL import Image
from pypdf import PdfReader

from dossiers.content.assembly import assemble
from dossiers.integrity import certificates, sealing
from dossiers.integrity.checking import check
from dossiers.models import Certificate, Dossier, Letterhead
from dossiers.writing import pdf_of
from records.errors import Refused
from records.models import Change, Signature
from tests.conftest import PASSWORD
from tests.dossiers.reading import carrying, pages_of

SIGNED = {"why": "Our own", "password": PASSWORD}


@pytest.fixture
def keys(settings, tmp_path):
    settings.KEYS = tmp_path
    return tmp_path


def certified(name, by=None, days=365, signs=True):
    key = ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    made = (
        x509.CertificateBuilder(by.certificate.subject if by else subject, subject, key.public_key(), 7)
        .not_valid_before(timezone.now() - timedelta(days=9))
        .not_valid_after(timezone.now() + timedelta(days=days))
        .add_extension(x509.KeyUsage(signs, False, True, *[False] * 6), critical=True)
        .sign(by.key if by else key, hashes.SHA256())
    )
    return certificates.Identity(key, [made, *(by.chain if by else [])])


def p12(identity):
    locked = serialization.BestAvailableEncryption(b"open sesame")
    own, *others = identity.chain
    return ContentFile(pkcs12.serialize_key_and_certificates(b"", identity.key, own, others, locked), "a.p12")


def test_an_installed_certificate_signs_issues_until_it_is_withdrawn(keys, post, as_role):
    identity = certified("Example Transit", certified("Example CA", certified("Example root")))
    post("administrator", "/certificates/install/", file=p12(identity), passphrase="open sesame", **SIGNED)
    installed = Certificate.objects.get()
    assert (installed.subject, installed.issuer) == ("Example Transit", "Example CA")
    assert (keys / "agency.pem").stat().st_mode & 0o077 == 0
    assert not any(
        "PRIVATE" in str(data) or "sesame" in str(data) for data in Change.objects.values_list("data")
    )
    assert sealing.signer_of(sealing.seal(carrying({}), "manager")).fingerprint == installed.fingerprint
    auditor = as_role("auditor")
    public = b"".join(auditor.get("/dossiers/certificate/").streaming_content)
    assert certificates.fingerprint_of(public) == identity.fingerprint and b"PRIVATE" not in public
    assert auditor.get(f"/api/v1/certificates/{installed.pk}/").json()["status"] == "current"
    post("administrator", f"/certificates/{installed.pk}/withdraw/", version=1, **SIGNED)
    assert not (keys / "agency.pem").exists()
    assert auditor.get(f"/api/v1/certificates/{installed.pk}/").json()["status"] == "withdrawn"


def test_a_file_that_cannot_sign_is_refused_and_changes_nothing(keys, post):
    good, other = certified("Example Transit"), certified("Another")
    mismatched = good.private_bytes(serialization.Encoding.PEM) + other.public_pem()
    for file, passphrase, words in (
        (p12(good), "wrong", "Is the passphrase right?"),
        (p12(good), "", "Does it need a passphrase?"),
        (ContentFile(good.public_pem(), "a.pem"), "", "No private key"),
        (ContentFile(mismatched, "a.pem"), "", "None of its certificates belongs"),
        (ContentFile(certified("Old", days=-1).pem(), "a.pem"), "", "out of date"),
        (ContentFile(certified("Web", signs=False).pem(), "a.pem"), "", "does not allow signing"),
    ):
        answer = post("administrator", "/certificates/install/", file=file, passphrase=passphrase, **SIGNED)
        assert answer.status_code == 400 and words in answer.text
    post(
        "administrator", "/certificates/install/", file=ContentFile(good.pem(), "a.pem"), preview="", **SIGNED
    )
    assert not Certificate.objects.exists() and not (keys / "agency.pem").exists()


def test_a_key_put_in_the_folder_by_hand_signs_and_a_bad_one_takes_no_signature(keys, line, post):
    (keys / "agency.pem").write_bytes(certified("Example Transit").pem())
    signed = sealing.seal(carrying({}), "manager")
    assert sealing.signer_of(signed).name == "Common Name: Example Transit"
    with pytest.raises(Refused, match="does not hold the data and manifest"):
        check(signed)
    with (
        time_machine.travel(timezone.now() + timedelta(days=400)),
        pytest.raises(Refused, match="out of date"),
    ):
        sealing.seal(carrying({}), "manager")
    (keys / "agency.pem").write_text("not a key")
    draft = Dossier.objects.create(line=line, sha256="0" * 64)
    answer = post("manager", f"/dossiers/{draft.pk}/issue/", version=1, **SIGNED)
    assert "must hold an unencrypted private key" in answer.text and not Signature.objects.exists()


def test_the_cover_bears_its_own_agencys_logo_and_no_other_kind_of_file(line, post):
    Image.new("RGBA", (1800, 240), (200, 0, 0, 0)).save(png := BytesIO(), "PNG")
    values = {"agency": "Example Transit", "address": "1 <Depot> Road"}
    for wrong, words in (
        ({"logo": ContentFile(b'<svg xmlns="http://www.w3.org/2000/svg"/>', "a.svg")}, "not a PNG or JPEG"),
        ({"logo": ContentFile(png.getvalue()[:200], "a.png")}, "not a PNG or JPEG"),
        ({"agency": "Example transit"}, "Lines name: Example Transit."),
    ):
        assert words in post("manager", "/letterheads/add/", **values | wrong).text
    assert not Letterhead.objects.exists()
    post("manager", "/letterheads/add/", **values, logo=ContentFile(png.getvalue(), "logo.png"))
    pdf = pdf_of(assemble(line, sections=["summary"]))
    (logo,) = PdfReader(BytesIO(pdf)).pages[0].images
    assert (logo.image.size, logo.image.getpixel((0, 0))) == ((900, 120), (255, 255, 255))
    assert "Example Transit 1 <Depot> Road" in pages_of(pdf)[0]
