from io import BytesIO

from django.utils import timezone

from assets.models import Line
from dossiers.integrity import proof
from dossiers.models import Certificate, Dossier, TimestampAuthority
from dossiers.pdf import printing
from records.files import blobs
from tests.routes.expected.rights import EVERYONE, MANAGER, SAFETY, pages, resource

ADMINISTRATOR = {"administrator"}

pages(EVERYONE, "dossiers-pdf", "dossiers-bundle", "dossiers-certificate")
resource("dossiers", issue=MANAGER, reword=SAFETY | MANAGER)
pages(SAFETY | MANAGER, "dossiers-write", "dossiers-quarter")
resource("dossier-schedules", SAFETY | MANAGER)
resource("letterheads", ADMINISTRATOR | MANAGER)
resource("timestamp-authorities", ADMINISTRATOR)
resource("certificates", install=ADMINISTRATOR, withdraw=ADMINISTRATOR)
pages(EVERYONE, "ledger")
pages(SAFETY | MANAGER, "ledger-verify")


def add_samples():
    Certificate.objects.create(subject="Example Transit", fingerprint="0" * 64, expires_at=timezone.now())
    TimestampAuthority.objects.create(name="Example authority", address="https://tsa.example.org/")
    pdf = printing.pdf_of("<p>A page</p>", {proof.DATA: b'{"runs": [], "findings": []}'})
    Dossier.objects.create(line=Line.objects.get(code="DEMO"), sha256=blobs.store(BytesIO(pdf)))
