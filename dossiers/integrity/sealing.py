"""PAdES signatures. A draft is sealed against alteration; only an issue bears the agency's certificate."""

import logging
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from io import BytesIO
from typing import Any

from cryptography.hazmat.primitives.serialization import Encoding

from dossiers.integrity import certificates
from records.errors import Refused

TIMESTAMP = "signature_time_stamp_token"
DIGEST = "sha256"
SCHEMES = {"rsa": "sha256_rsa", "ec": "sha256_ecdsa"}
# pyHanko imports DSA, which nothing here uses.
warnings.filterwarnings("ignore", "DSA is deprecated")


@dataclass(frozen=True)
class Signer:
    name: str
    fingerprint: str
    # Who vouches for the time of signing, in a sentence, if anyone does.
    timestamp: str = ""


def get_ready() -> None:
    """pyHanko takes far longer to import than to sign, so import it while waiting for something else."""
    import_module("pyhanko.sign")


def seal(
    pdf: bytes,
    issuer: str | None,
    identity: certificates.Identity | None = None,
    exchange: Callable[[bytes], bytes] | None = None,
) -> bytes:
    """`exchange` sends a request to a timestamp authority, and gives its reply."""
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    about = signers.PdfSignatureMetadata(
        field_name="Dossier",
        md_algorithm=DIGEST,
        subfilter=fields.SigSeedSubFilter.PADES,
        reason=f"Issued by {issuer}" if issuer else "A draft, issued by nobody",
    )
    signer = _signer(identity or certificates.in_use(issuing=bool(issuer)))
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    if exchange is None:
        return signers.sign_pdf(writer, about, signer).getvalue()
    from pyhanko.sign.timestamps import TimestampRequestError

    from dossiers.integrity.timestamps import Stamper

    try:
        sealed = signers.sign_pdf(writer, about, signer, timestamper=Stamper(exchange)).getvalue()
    except (TimestampRequestError, ValueError, TypeError, LookupError) as error:
        raise Refused(
            "The timestamp authority refused, or its answer is not a timestamp. Nothing was issued."
        ) from error
    # A timestamp that does not hold would make the whole file fail verification.
    signer_of(sealed)
    return sealed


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
    stamped = ""
    if status.timestamp_validity:
        from dossiers.integrity import timestamps

        stamped = timestamps.in_words(status.timestamp_validity)
    return Signer(certificate.subject.human_friendly, certificate.sha256.hex(), stamped)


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
    if stamps := [each for each in given["unsigned_attrs"] if each["type"].native == TIMESTAMP]:
        signer["unsigned_attrs"] = stamps[:1]
    signed = {
        "version": "v1",
        "digest_algorithms": [digest],
        "encap_content_info": {"content_type": "data"},
        "certificates": [certificate, *signature.other_embedded_certs],
        "signer_infos": [signer],
    }
    content = cms.ContentInfo({"content_type": "signed_data", "content": signed}).dump()
    return b"<" + content.hex().upper().encode().ljust(size - 2, b"0") + b">"


def _signer(identity: certificates.Identity) -> Any:
    from asn1crypto import keys
    from asn1crypto.x509 import Certificate
    from pyhanko.sign.signers import SimpleSigner
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    own, *chain = (Certificate.load(each.public_bytes(Encoding.DER)) for each in identity.chain)
    private = keys.PrivateKeyInfo.load(identity.private_bytes(Encoding.DER))
    return SimpleSigner(own, private, SimpleCertificateStore.from_certs(chain))
