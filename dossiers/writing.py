"""Renders a line's dossier as a PDF, and keeps it."""

from datetime import date
from io import BytesIO

from django.template.loader import render_to_string
from django.utils import timezone

from assets.models import Line
from dossiers.assembly import assemble
from dossiers.models import Dossier
from records import clock, files
from records.acts import acting
from records.errors import Refused
from records.models import Seal, User


def html_of(line: Line, as_of: date | None = None, full: bool = False) -> str:
    """As of a date, on both clocks: later edits and back-dated entries do not alter what it says."""
    if as_of and as_of > clock.today(line.zone):
        raise Refused(f"{as_of} is in the future.", field="as_of")
    known = clock.end_of(as_of, line.zone) if as_of else None
    with clock.known_at(known):
        recorded_then = Line.objects.filter(pk=line.pk).exists()
    with clock.as_of(as_of), clock.known_at(known if recorded_then else None):
        context = assemble(Line.objects.get(pk=line.pk), full) | {
            "as_of": as_of,
            "recorded_later": not recorded_then,
            "written": timezone.now(),
            "head": Seal.objects.order_by("position").last(),
        }
        return render_to_string("dossiers/dossier.html", context)


def pdf_of(html: str) -> bytes:
    from weasyprint import HTML
    from weasyprint.urls import URLFetcher

    # With no protocol allowed, nothing that a record names is ever fetched.
    return bytes(HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=())).write_pdf())


def write(user: User | None, line: Line, as_of: date | None, full: bool, job: int | None = None) -> Dossier:
    sha256 = files.store(BytesIO(pdf_of(html_of(line, as_of, full))))
    with acting(user, "Written"):
        return Dossier.objects.create(line=line, as_of=as_of, full=full, sha256=sha256, job=job)
