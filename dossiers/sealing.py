"""PAdES signatures. A draft is sealed against alteration; only an issue bears the agency's certificate."""

import logging
import warnings
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from io import BytesIO
from typing import Any

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from django.conf import settings

from ledger.keys import kept
from records.errors import Refused

AGENCY = "agency.pem"
DIGEST = "sha256"
SCHEMES = {"rsa": "sha256_rsa", "ec": "sha256_ecdsa"}
# pyHanko imports DSA, which nothing here uses.
warnings.filterwarnings("ignore", "DSA is deprecated")


@dataclass(frozen=True)
class Signer:
    name: str
    fingerprint: str


def seal(pdf: bytes, issuer: str | None) -> bytes:
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    about = signers.PdfSignatureMetadata(
        field_name="Dossier",
        md_algorithm=DIGEST,
        subfilter=fields.SigSeedSubFilter.PADES,
        reason=f"Issued by {issuer}" if issuer else "A draft, issued by nobody",
    )
    return signers.sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), about, _signer(issuer)).getvalue()


def signer_of(pdf: bytes) -> Signer:
    """Refuse a file that is not exactly as it was signed. Trust in the signer is the reader's to give."""
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    for talkative in "pyhanko", "pyhanko_certvalidator":
        logging.getLogger(talkative).setLevel(logging.CRITICAL)
    try:
        (signature,) = PdfFileReader(BytesIO(pdf)).embedded_signatures
        certificate = signature.signer_cert
        status = validate_pdf_signature(
            signature, ValidationContext(trust_roots=[certificate]), skip_diff=True
        )
        _, start, end, _ = signature.byte_range
        # No signature covers its own slot, so the slot must hold nothing else.
        slot = _slot(signature, end - start)
    except Exception as error:  # A damaged file can break the parser in any way.
        raise Refused("It is damaged, or is not a PDF with one signature.") from error
    whole = status.coverage == SignatureCoverageLevel.ENTIRE_FILE and pdf[start:end] == slot
    if not (status.intact and status.valid and whole):
        raise Refused("It was altered after it was signed.")
    return Signer(certificate.subject.human_friendly, certificate.sha256.hex())


def _slot(signature: Any, size: int) -> bytes:
    """The slot as `seal` fills it, rebuilt from the parts that the signature does vouch for."""
    from asn1crypto import cms

    certificate, given = signature.signer_cert, signature.signer_info
    digest = {"algorithm": DIGEST}
    serial = {"issuer": certificate.issuer, "serial_number": certificate.serial_number}
    signer = {
        "version": "v1",
        "sid": cms.SignerIdentifier({"issuer_and_serial_number": serial}),
        "digest_algorithm": digest,
        "signed_attrs": given["signed_attrs"],
        "signature_algorithm": {"algorithm": SCHEMES[certificate.public_key.algorithm]},
        "signature": given["signature"].native,
    }
    signed = {
        "version": "v1",
        "digest_algorithms": [digest],
        "encap_content_info": {"content_type": "data"},
        "certificates": [certificate, *signature.other_embedded_certs],
        "signer_infos": [signer],
    }
    content = cms.ContentInfo({"content_type": "signed_data", "content": signed}).dump()
    return b"<" + content.hex().upper().encode().ljust(size - 2, b"0") + b">"


def _signer(issuer: str | None) -> Any:
    from asn1crypto import keys
    from asn1crypto.x509 import Certificate
    from pyhanko.sign.signers import SimpleSigner
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    if not issuer:
        pem = kept("draft.pem", lambda: _generate("Railcase draft seal (generated, self-signed)"))
    elif (settings.KEYS / AGENCY).exists():
        pem = (settings.KEYS / AGENCY).read_bytes()
    else:
        pem = kept("generated.pem", lambda: _generate("Railcase issuing key (generated, self-signed)"))
    try:
        key = serialization.load_pem_private_key(pem, None)
        chain = x509.load_pem_x509_certificates(pem)
    except (ValueError, TypeError) as error:
        raise Refused(
            f"{AGENCY} must hold an unencrypted private key and its certificate, as PEM."
        ) from error
    if chain[0].public_key() != key.public_key():
        raise Refused(f"The first certificate in {AGENCY} does not belong to its private key.")
    if not chain[0].not_valid_before_utc <= datetime.now(UTC) <= chain[0].not_valid_after_utc:
        raise Refused(f"The certificate {chain[0].subject.rfc4514_string()} is out of date.")
    certificates = [Certificate.load(each.public_bytes(serialization.Encoding.DER)) for each in chain]
    if certificates[0].public_key.algorithm not in SCHEMES:
        raise Refused(f"The key in {AGENCY} must be an RSA or elliptic-curve key.")
    private = keys.PrivateKeyInfo.load(_private_bytes(key, serialization.Encoding.DER))
    return SimpleSigner(certificates[0], private, SimpleCertificateStore.from_certs(certificates[1:]))


def _generate(common_name: str) -> bytes:
    key = rsa.generate_private_key(65537, 3072)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, common_name)])
    now = datetime.now(UTC)
    # Digital signature and non-repudiation only.
    usage = x509.KeyUsage(True, True, *[False] * 7)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + timedelta(days=30 * 365))
        .add_extension(usage, critical=True)
        .sign(key, hashes.SHA256())
    )
    return _private_bytes(key, serialization.Encoding.PEM) + certificate.public_bytes(
        serialization.Encoding.PEM
    )


def _private_bytes(key: Any, encoding: serialization.Encoding) -> bytes:
    return key.private_bytes(encoding, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
