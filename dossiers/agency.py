"""What makes a dossier the agency's own: its letterhead, and its signing certificate."""

import warnings
from io import BytesIO

from django.conf import settings
from django.core.files import File
from django.db import transaction

from dossiers.integrity import certificates
from dossiers.models import Certificate, Letterhead
from ledger.keys import replace
from records.errors import Refused
from records.files import blobs
from records.framework.forms import RecordForm
from records.history.acts import Act, advisory_lock
from records.roles import Role

KEEPERS = (Role.ADMINISTRATOR, Role.MANAGER)
MOST_BYTES = 5 * 2**20
MOST_PIXELS = 25_000_000
# Enough for 300 dpi at the size that the cover gives it.
LOGO_SIZE = (900, 240)


def _content(file: "File[bytes]", field: str) -> bytes:
    if file.size > MOST_BYTES:
        raise Refused(f"{file.name} is larger than the limit of {MOST_BYTES // 2**20} MB.", field=field)
    file.seek(0)
    return file.read()


def plain_logo(file: "File[bytes]") -> bytes:
    """The picture alone, on white, as a new PNG. SVG is not taken, because it can name other files."""
    from PIL import Image, ImageFile, ImageOps

    ImageFile.LOAD_TRUNCATED_IMAGES = False  # Importing WeasyPrint turns it on for the whole process.
    content = _content(file, "logo")
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(BytesIO(content), formats=["PNG", "JPEG"]) as given,
        ):
            if given.width * given.height > MOST_PIXELS:
                raise Refused(f"{file.name} has more than {MOST_PIXELS:,} pixels.", field="logo")
            picture = ImageOps.exif_transpose(given).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise Refused(f"{file.name} is not a PNG or JPEG picture that can be read.", field="logo") from error
    picture.thumbnail(LOGO_SIZE)
    paper = Image.new("RGB", picture.size, "white")
    paper.paste(picture, mask=picture)
    paper.save(saved := BytesIO(), "PNG", optimize=True)
    return saved.getvalue()


def save_letterhead(act: Act, form: RecordForm) -> Letterhead:
    act.require(*KEEPERS)
    if logo := form.cleaned_data["logo"]:
        form.instance.sha256 = blobs.store(BytesIO(plain_logo(logo)))
    elif form.cleaned_data["remove_logo"]:
        form.instance.sha256 = ""
    return form.save()


def letterhead_of(agency: str) -> tuple[str, bytes]:
    """Its address and logo, either of which may be empty."""
    found = Letterhead.objects.filter(agency=agency).first()
    if found is None or not found.sha256:
        return found.address if found else "", b""
    if not blobs.is_intact(found.sha256):
        raise Refused(
            f"The stored logo of {agency} is missing or was changed. Add it to the letterhead again."
        )
    with blobs.open_stored(found.sha256) as stored:
        return found.address, stored.read()


def install_certificate(act: Act, file: "File[bytes]", passphrase: str = "") -> Certificate:
    """Sign later issues with this key. The history keeps who installed it, and never the key."""
    act.require(Role.ADMINISTRATOR)
    content = _content(file, "file")
    try:
        identity = certificates.read(content, passphrase)
        certificates.refuse_if_unfit(identity)
    except Refused as error:
        raise Refused(f"{file.name} cannot sign dossiers. {error}", field="file") from error
    advisory_lock("certificate")
    transaction.on_commit(lambda: replace(certificates.AGENCY, identity.pem()))
    return Certificate.objects.create(
        subject=identity.name,
        issuer=certificates.name_of(identity.certificate.issuer),
        fingerprint=identity.fingerprint,
        expires_at=identity.certificate.not_valid_after_utc,
    )


def withdraw_certificate(act: Act, certificate: Certificate) -> None:
    """Destroy its private key here. Issues are signed with the generated key again."""
    act.require(Role.ADMINISTRATOR)
    advisory_lock("certificate")
    if certificate.withdrawn or certificate.fingerprint != installed_fingerprint():
        raise Refused("This certificate is not the one in use.")
    certificate.withdrawn = True
    certificate.save(update_fields=["withdrawn"])
    transaction.on_commit(lambda: (settings.KEYS / certificates.AGENCY).unlink(missing_ok=True))


def installed_fingerprint() -> str:
    """Of the agency's certificate in the keys folder, if it can be read."""
    try:
        return certificates.fingerprint_of((settings.KEYS / certificates.AGENCY).read_bytes())
    except (OSError, Refused):
        return ""
