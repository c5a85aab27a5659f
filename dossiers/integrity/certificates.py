"""The keys that sign dossiers: the agency's own, or generated ones that say so."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import Any

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs12
from django.conf import settings

from ledger.keys import kept
from records.errors import Refused

AGENCY = "agency.pem"
LEAST_RSA_BITS = 2048


@dataclass(frozen=True)
class Identity:
    """A private key, its certificate, then any intermediates."""

    key: Any
    chain: list[x509.Certificate]

    @property
    def certificate(self) -> x509.Certificate:
        return self.chain[0]

    @property
    def name(self) -> str:
        return name_of(self.certificate.subject)

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex()

    def private_bytes(self, encoding: Encoding) -> bytes:
        return self.key.private_bytes(
            encoding, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )

    def public_pem(self) -> bytes:
        return b"".join(each.public_bytes(Encoding.PEM) for each in self.chain)

    def pem(self) -> bytes:
        return self.private_bytes(Encoding.PEM) + self.public_pem()

    def refuse_if_out_of_date(self) -> None:
        start, end = self.certificate.not_valid_before_utc, self.certificate.not_valid_after_utc
        if not start <= datetime.now(UTC) <= end:
            raise Refused(
                f"The certificate of {self.name} is out of date: it holds from {start:%Y-%m-%d} to "
                f"{end:%Y-%m-%d}."
            )


def name_of(name: x509.Name) -> str:
    return ", ".join(str(part.value) for part in reversed(list(name)))


def fingerprint_of(content: bytes) -> str:
    """The SHA-256 of the first certificate in a PEM or DER file."""
    load = x509.load_pem_x509_certificate if b"-----BEGIN" in content else x509.load_der_x509_certificate
    try:
        return load(content).fingerprint(hashes.SHA256()).hex()
    except ValueError as error:
        raise Refused("It holds no certificate, as PEM or DER.") from error


@lru_cache(maxsize=4)
def _own(pem: bytes) -> Identity:
    """Kept, because loading an RSA key checks it, which is slow."""
    return read(pem)


def present(*, issuing: bool) -> Identity:
    """The identity for an issue or for a draft, whether or not it is in date."""
    if not issuing:
        return _own(kept("draft.pem", _draft_seal))
    if (settings.KEYS / AGENCY).exists():
        try:
            return _own((settings.KEYS / AGENCY).read_bytes())
        except Refused as error:
            raise Refused(
                f"{AGENCY} must hold an unencrypted private key and its certificate. {error}"
            ) from error
    return _own(
        kept("generated.pem", lambda: generate("Railcase issuing key (generated, self-signed)").pem())
    )


def in_use(*, issuing: bool) -> Identity:
    identity = present(issuing=issuing)
    identity.refuse_if_out_of_date()
    return identity


def read(content: bytes, passphrase: str = "") -> Identity:
    """From PEM or PKCS #12, with the certificates in any order."""
    password = passphrase.encode() or None
    try:
        if b"-----BEGIN" in content:
            key: Any = serialization.load_pem_private_key(content, password)
            chain = x509.load_pem_x509_certificates(content)
        else:
            key, own, others = pkcs12.load_key_and_certificates(content, password)
            chain = [own, *others] if own else others
    except (ValueError, TypeError, UnsupportedAlgorithm) as error:
        raise Refused(
            "No private key with a certificate could be read from it, as PEM or PKCS #12. "
            + ("Is the passphrase right?" if password else "Does it need a passphrase?")
        ) from error
    if not isinstance(key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise Refused("It must hold an RSA or elliptic-curve private key.")
    chain = sorted(dict.fromkeys(chain), key=lambda each: each.public_key() != key.public_key())
    if not chain or chain[0].public_key() != key.public_key():
        raise Refused("None of its certificates belongs to its private key.")
    return Identity(key, chain)


def refuse_if_unfit(identity: Identity) -> None:
    identity.refuse_if_out_of_date()
    if isinstance(identity.key, rsa.RSAPrivateKey) and identity.key.key_size < LEAST_RSA_BITS:
        raise Refused(f"Its RSA key has {identity.key.key_size} bits, and needs {LEAST_RSA_BITS}.")
    for extension in identity.certificate.extensions:
        usage = extension.value
        if isinstance(usage, x509.KeyUsage) and not (usage.digital_signature or usage.content_commitment):
            raise Refused("Its certificate's key usage does not allow signing documents.")


def _draft_seal() -> bytes:
    """Its key is elliptic, since making or loading an RSA key takes a large part of a draft's time."""
    key = ec.generate_private_key(ec.SECP256R1())
    return generate("Railcase draft seal (generated, self-signed)", key).pem()


def generate(common_name: str, key: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey | None = None) -> Identity:
    key = key or rsa.generate_private_key(65537, 3072)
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
    return Identity(key, [certificate])
