from django.utils import timezone

from dossiers.models import Certificate, Dossier, TimestampAuthority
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
    drafted = Dossier.objects.filter(line__code="DEMO").earliest("pk")
    Dossier.objects.create(line=drafted.line, sha256=drafted.sha256)
