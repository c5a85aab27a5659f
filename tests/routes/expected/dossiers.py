from io import BytesIO

from django.utils import timezone

from assets.models import Line
from dossiers.content.assembly import assemble
from dossiers.models import Certificate, Dossier, TimestampAuthority
from dossiers.writing import pdf_of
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
    line = Line.objects.get(code="DEMO")
    Dossier.objects.create(line=line, sha256=blobs.store(BytesIO(pdf_of(assemble(line)))))
