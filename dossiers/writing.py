"""Writes a dossier, keeps it, and issues it."""

from datetime import date
from io import BytesIO

from django.utils import timezone

from assets.models import Line
from dossiers import sealing
from dossiers.assembly import assemble
from dossiers.models import Dossier, Paper
from dossiers.proof import Json
from dossiers.rendering import render
from ledger import checkpoints
from records import files
from records.acts import acting
from records.display import plain
from records.models import Signature, User


def pdf_of(data: Json, paper: str = Paper.LETTER, signature: Signature | None = None) -> bytes:
    issuer = str(signature.user) if signature else None
    control = {
        "written": plain(timezone.now()),
        "paper": paper,
        "installation": checkpoints.public_key(),
        "issued_by": issuer,
        "issued": f"{plain(signature.at)}: {signature.why}" if signature else None,
    }
    return sealing.seal(render(data, control), issuer)


def write(
    user: User | None, line: Line, as_of: date | None, full: bool, paper: str, job: int | None
) -> Dossier:
    sha256 = files.store(BytesIO(pdf_of(assemble(line, as_of, full), paper)))
    with acting(user, "Written"):
        return Dossier.objects.create(line=line, as_of=as_of, full=full, paper=paper, sha256=sha256, job=job)


def issue(signature: Signature) -> Dossier:
    """Print the very data that the manager signed, without the draft marks."""
    draft = signature.about
    if issued := Dossier.objects.filter(draft=draft).first():
        return issued
    sha256 = files.store(BytesIO(pdf_of(draft.data(), draft.paper, signature)))
    same = {name: getattr(draft, name) for name in ("line", "as_of", "full", "paper")}
    with acting(signature.user, signature.why):
        return Dossier.objects.create(draft=draft, sha256=sha256, **same)
