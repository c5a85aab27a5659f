"""Writes a dossier, keeps it, and issues it."""

import json
from collections.abc import Mapping
from dataclasses import fields
from datetime import date
from io import BytesIO
from typing import Any
from zoneinfo import ZoneInfo

from django.utils import timezone

from assets.models import Line
from dossiers import agency, timestamping
from dossiers.content import changes
from dossiers.content.assembly import Progress, assemble, unreported
from dossiers.document.whole import STATEMENTS, Control, Document, Origin, Statement, Verification
from dossiers.integrity import certificates, proof, sealing
from dossiers.models import Dossier, Paper, TimestampAuthority
from dossiers.pdf.rendering import render
from dossiers.scope import Scope
from knowledge.library.glossary import terms_in
from ledger import checkpoints
from ledger.verification import last_report
from records.files import blobs
from records.framework.display import plain
from records.history.acts import acting
from records.models import Signature, User

# Files that runs read are embedded up to this total. The evidence bundle has them all.
MOST_EMBEDDED_BYTES = 10 * 2**20
# The share of the work that reading the records takes.
READING = 0.3


def pdf_of(
    data: Document,
    paper: str = Paper.LETTER,
    signature: Signature | None = None,
    *,
    origin: Origin | None = None,
    progress: Progress = unreported,
) -> bytes:
    """`origin` says when it was written, and for whom, where that was not just now by a command."""
    origin = origin or {}
    issuer = str(signature.user) if signature else None
    identity = certificates.in_use(issuing=bool(issuer))
    address, logo = agency.letterhead_of(data["line"]["agency"])
    authority = TimestampAuthority.objects.first() if issuer else None
    exchange = timestamping.Connection(authority).exchange if authority else None
    report = last_report()
    inputs, damaged = _inputs(data)
    zone = ZoneInfo(data["line"].get("time_zone", "UTC"))
    control: Control = {
        "written": origin.get("written") or plain(timezone.now(), zone),
        "author": origin.get("author") or "",
        "overtaken": origin.get("overtaken", []),
        "paper": paper,
        "address": address,
        "damaged": damaged,
        "installation": checkpoints.public_key(),
        "verification": Verification(at=report.at, fault=next(iter(report.faults), None)) if report else None,
        "certificate": {"name": identity.name, "fingerprint": identity.fingerprint},
        "timestamp_authority": str(authority or ""),
        "issued_by": issuer,
        "issued": f"{plain(signature.at, zone)}: {signature.why}" if signature else None,
    }

    def laying_out(fraction: float) -> None:
        progress(0.9 * fraction, "Laying out the pages" if fraction < 1 else "Numbering and signing")
        if fraction == 0:
            sealing.get_ready()

    progress(0, "Laying out the pages")
    pdf = render(data, control, logo=logo, inputs=inputs, progress=laying_out, glossary=glossary_of)
    return sealing.seal(pdf, issuer, identity, exchange)


def write(
    user: User | None,
    line: Line,
    as_of: date | None,
    full: bool,
    paper: str,
    job: int | None,
    progress: Progress = unreported,
    why: str = "Written",
    statements: Mapping[str, str] | None = None,
    **choices: Any,
) -> Dossier:
    """`choices` are the other fields of a `Scope`."""
    data = assemble(line, as_of, full, lambda done, step: progress(READING * done, step), **choices)
    add_statements(data, statements or {}, user)
    pdf = pdf_of(
        data,
        paper,
        origin={"author": plain(user)},
        progress=lambda done, step: progress(READING + (1 - READING) * done, step),
    )
    about = {"reference": proof.reference(data), "summary": data["summary"], "paper": paper, "job": job}
    sha256 = blobs.store(BytesIO(pdf))
    with acting(user, why):
        return Dossier.objects.create(line=line, as_of=as_of, full=full, sha256=sha256, **about, **choices)


def add_statements(data: Document, statements: Mapping[str, str], author: User | None) -> None:
    """The author's own words, by their names in `STATEMENTS`. Text that is unchanged keeps its author."""
    had, now = (
        {each["name"]: each for each in data["statements"]},
        plain(timezone.now(), ZoneInfo(data["line"]["time_zone"])),
    )
    data["statements"] = []
    for name in STATEMENTS:
        text = statements.get(name, "").replace("\r\n", "\n").strip()
        if name in had and had[name]["text"] == text:
            data["statements"].append(had[name])
        elif text:
            data["statements"].append(Statement(name=name, text=text, by=plain(author), at=now))


def reword(
    user: User | None,
    draft: Dossier,
    statements: Mapping[str, str],
    job: int,
    progress: Progress = unreported,
) -> Dossier:
    """A new draft of the very same records, with other words of its author's."""
    data, origin = _carried(draft)
    add_statements(data, statements, user)
    sha256 = blobs.store(BytesIO(pdf_of(data, draft.paper, origin=origin, progress=progress)))
    with acting(user, f"Added the author's words to dossier {draft.pk}"):
        return _copy(draft, data, sha256=sha256, job=job, written_at=draft.written_at)


def issue(signature: Signature, progress: Progress = unreported) -> Dossier:
    """Print the very data that the manager signed, without the draft marks, and say what has overtaken it."""
    draft = signature.about
    if issued := Dossier.objects.filter(draft=draft).first():
        return issued
    data, origin = _carried(draft)
    origin["overtaken"] = changes.since_draft(draft)
    sha256 = blobs.store(BytesIO(pdf_of(data, draft.paper, signature, origin=origin, progress=progress)))
    with acting(signature.user, signature.why):
        return _copy(draft, data, sha256=sha256, draft=draft)


def _carried(draft: Dossier) -> tuple[Document, Origin]:
    carried = proof.embedded(draft.pdf())
    control = json.loads(carried[proof.MANIFEST])["control"]
    return json.loads(carried[proof.DATA]), Origin(
        written=control.get("written"), author=control.get("author")
    )


def _copy(of: Dossier, data: Document, **own: object) -> Dossier:
    same = {name: getattr(of, name) for name in ("paper", "summary", *(f.name for f in fields(Scope)))}
    return Dossier.objects.create(reference=proof.reference(data), **same, **own)


def glossary_of(text: str) -> list[tuple[str, str]]:
    return [
        (", ".join(term.names[:1] + [n for n in term.names[1:] if n.isupper()]), term.meaning)
        for term in terms_in(text)
    ]


def _inputs(data: Document) -> tuple[dict[str, bytes], list[str]]:
    """The files that runs read, as far as there is room, and the names of those that are damaged."""
    embedded, damaged, room = {}, [], MOST_EMBEDDED_BYTES
    for sha256, name in {sha: name for run in data["runs"] for name, sha in run["files"].items()}.items():
        if not blobs.is_intact(sha256):
            damaged.append(name)
            continue
        with blobs.open_stored(sha256) as stored:
            if stored.size <= room:
                room -= stored.size
                embedded[proof.file_name(sha256, name)] = stored.read()
    return embedded, damaged
