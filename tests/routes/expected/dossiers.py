from io import BytesIO

from django.utils import timezone

from assets.models import Line
from dossiers.integrity import proof
from dossiers.models import Certificate, Dossier
from dossiers.pdf import printing
from records.files import blobs
from tests.routes.expected.rights import EVERYONE, MANAGER, SAFETY, pages, resource

ADMINISTRATOR = {"administrator"}

pages(EVERYONE, "dossiers-pdf", "dossiers-bundle", "dossiers-certificate")
resource("dossiers", issue=MANAGER)
pages(SAFETY | MANAGER, "dossiers-write")
resource("dossier-schedules", SAFETY | MANAGER)
resource("letterheads", ADMINISTRATOR | MANAGER)
resource("certificates", install=ADMINISTRATOR, withdraw=ADMINISTRATOR)
pages(EVERYONE, "ledger")
pages(SAFETY | MANAGER, "ledger-verify")


def add_samples():
    Certificate.objects.create(subject="Example Transit", fingerprint="0" * 64, expires_at=timezone.now())
    pdf = printing.pdf_of("<p>A page</p>", {proof.DATA: b'{"runs": [], "findings": []}'})
    Dossier.objects.create(line=Line.objects.get(code="DEMO"), sha256=blobs.store(BytesIO(pdf)))
