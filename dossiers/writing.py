"""Writes a dossier, keeps it, and issues it."""

import json
from dataclasses import fields
from datetime import date
from io import BytesIO
from typing import Any
from zoneinfo import ZoneInfo

from django.utils import timezone

from assets.models import Line
from dossiers import agency
from dossiers.content.assembly import Progress, assemble, unreported
from dossiers.integrity import certificates, proof, sealing
from dossiers.integrity.proof import Json
from dossiers.models import Dossier, Paper
from dossiers.pdf.rendering import render
from dossiers.scope import Scope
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
    data: Json,
    paper: str = Paper.LETTER,
    signature: Signature | None = None,
    *,
    origin: Json | None = None,
    progress: Progress = unreported,
) -> bytes:
    """`origin` says when it was written, and for whom, where that was not just now by a command."""
    issuer = str(signature.user) if signature else None
    identity = certificates.in_use(issuing=bool(issuer))
    address, logo = agency.letterhead_of(data["line"]["agency"])
    report = last_report()
    inputs, damaged = _inputs(data)
    zone = ZoneInfo(data["line"].get("time_zone", "UTC"))
    control = {
        "written": plain(timezone.now(), zone),
        **(origin or {}),
        "paper": paper,
        "address": address,
        "damaged": damaged,
        "installation": checkpoints.public_key(),
        "verification": report and {"at": report.at, "fault": next(iter(report.faults), None)},
        "certificate": {"name": identity.name, "fingerprint": identity.fingerprint},
        "issued_by": issuer,
        "issued": f"{plain(signature.at, zone)}: {signature.why}" if signature else None,
    }

    def laying_out(fraction: float) -> None:
        progress(0.9 * fraction, "Laying out the pages" if fraction < 1 else "Numbering and signing")

    laying_out(0)
    pdf = render(data, control, logo=logo, inputs=inputs, progress=laying_out)
    return sealing.seal(pdf, issuer, identity)


def write(
    user: User | None,
    line: Line,
    as_of: date | None,
    full: bool,
    paper: str,
    job: int | None,
    progress: Progress = unreported,
    why: str = "Written",
    **choices: Any,
) -> Dossier:
    """`choices` are the other fields of a `Scope`."""
    data = assemble(line, as_of, full, lambda done, step: progress(READING * done, step), **choices)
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


def issue(signature: Signature, progress: Progress = unreported) -> Dossier:
    """Print the very data that the manager signed, without the draft marks."""
    draft = signature.about
    if issued := Dossier.objects.filter(draft=draft).first():
        return issued
    carried = proof.embedded(draft.pdf())
    data, control = json.loads(carried[proof.DATA]), json.loads(carried[proof.MANIFEST])["control"]
    origin = {name: control.get(name) for name in ("written", "author")}
    sha256 = blobs.store(BytesIO(pdf_of(data, draft.paper, signature, origin=origin, progress=progress)))
    same = {name: getattr(draft, name) for name in ("paper", "summary", *(f.name for f in fields(Scope)))}
    with acting(signature.user, signature.why):
        return Dossier.objects.create(draft=draft, sha256=sha256, reference=proof.reference(data), **same)


def _inputs(data: Json) -> tuple[dict[str, bytes], list[str]]:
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
