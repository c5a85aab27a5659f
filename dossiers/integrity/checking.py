"""Checks a dossier's file, or its evidence bundle, with no database."""

import hashlib
import json
import math
import shutil
import zipfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from analyses import methods
from analyses.kinds import ANALYSES
from analyses.methods import earlier
from calculations.checks import BadInput
from dossiers.document.casework import Json, RunEntry
from dossiers.document.whole import FORMAT, Document
from dossiers.integrity import bundles, proof, sealing
from records.errors import Refused
from tabular import TableError

# Opens each file that is at hand, by its SHA-256.
AtHand = Mapping[str, Callable[[], IO[bytes]]]


@dataclass(frozen=True)
class Checked:
    manifest: Json
    lines: list[str]
    sha256: str = ""


def check_file(path: Path, fingerprint: str = "") -> Checked:
    with path.open("rb") as file:
        if file.read(2) != b"PK":
            return check(path.read_bytes(), fingerprint)
    try:
        with zipfile.ZipFile(path) as archive:
            if bundles.PDF not in archive.namelist():
                raise Refused(f"It is a ZIP without {bundles.PDF}, and so not an evidence bundle.")
            return check(archive.read(bundles.PDF), fingerprint, archive)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise Refused(f"The bundle is damaged: {error}.") from error


def check(pdf: bytes, fingerprint: str = "", bundle: zipfile.ZipFile | None = None) -> Checked:
    """`fingerprint` is the SHA-256 of the certificate that must have signed it, where the reader has one."""
    signer = sealing.signer_of(pdf)
    if fingerprint and fingerprint != signer.fingerprint:
        raise Refused(f"Another certificate signed it: {signer.name}, with SHA-256 {signer.fingerprint}.")
    files = proof.embedded(pdf)
    try:
        manifest, data = json.loads(files.pop(proof.MANIFEST)), json.loads(files[proof.DATA])
        if manifest["format"] > FORMAT:
            raise Refused("A later release of Railcase wrote it.")
        hashes, stored = proof.hashes(files), proof.stored_files(data)
        listed = manifest["files"], manifest["evidence"], manifest["head"], manifest.get("stored", stored)
        if listed != (hashes, proof.evidence_hashes(data), data["head"], stored):
            raise Refused("Its embedded files do not match its manifest.")
        at_hand: dict[str, Callable[[], IO[bytes]]] = {
            hashes[name]: partial(BytesIO, files[name]) for name in files
        }
        lines = _told(data, manifest, signer, bool(fingerprint))
        if fault := (manifest["control"].get("verification") or {}).get("fault"):
            lines.append(f"Warning: it says that its ledger had failed verification. {fault}")
        if signer.timestamp:
            lines.append(signer.timestamp)
        elif manifest["control"].get("timestamp_authority"):
            raise Refused("It says that its signature has a timestamp, and that was taken out.")
        if overtaken := manifest["control"].get("overtaken"):
            lines.append(
                f"It says that events had overtaken it when it was issued. Changes: {len(overtaken)}."
            )
        lines.append(f"Embedded files that match the manifest: {len(files)}.")
        if bundle:
            members = bundles.read(bundle, pdf, data)
            at_hand |= {sha256: partial(bundle.open, name) for sha256, name in members.items()}
            lines.append(f"The bundle is complete. Files that match the dossier's hashes: {len(members)}.")
        lines += [_repeat(run, at_hand) for run in data["runs"]]
    except (LookupError, ValueError, TypeError, AttributeError) as error:
        raise Refused("It is signed, but does not hold the data and manifest of a dossier.") from error
    # What a file says of itself must not be able to draw lines of its own on the terminal.
    printable = ["".join(each if each.isprintable() else " " for each in line) for line in lines]
    return Checked(manifest, printable, hashlib.sha256(pdf).hexdigest())


def _told(data: Document, manifest: Json, signer: sealing.Signer, expected: bool) -> list[str]:
    issuer, subject = manifest["control"]["issued_by"], data.get("subject")
    about = f"{subject['code']} on " if subject else ""
    return [
        f"Dossier of {about}{data['line']['code']}, as of {data['as_of']}.",
        f"It says that {issuer} issued it." if issuer else "It is a draft: nobody issued it.",
        f"Unaltered since it was signed by: {signer.name}.",
        "That is the certificate that you named."
        if expected
        else f"Compare the certificate's SHA-256 with the one that the agency gives: {signer.fingerprint}",
    ]


class _NotAtHand(Exception):
    pass


class _Copies(dict[str, Path]):
    """The files at hand, each put on the disk when a method asks for it."""

    def __init__(self, at_hand: AtHand, folder: str) -> None:
        self.at_hand, self.folder = at_hand, folder

    def __bool__(self) -> bool:
        return True

    def __missing__(self, sha256: str) -> Path:
        if sha256 not in self.at_hand:
            raise _NotAtHand
        self[sha256] = Path(self.folder, str(len(self)))
        with self.at_hand[sha256]() as source, self[sha256].open("wb") as copy:
            shutil.copyfileobj(source, copy)
        return self[sha256]


def _repeat(run: RunEntry, at_hand: AtHand) -> str:
    analysis = ANALYSES.get(run["service"])
    if analysis is None or run["method_version"] not in (1, analysis.version):
        return f"{run['title']}: not repeated, because this release has another version of the method."
    is_earlier = run["method_version"] != analysis.version
    try:
        with TemporaryDirectory() as folder:
            compute = earlier.repeat if is_earlier else methods.compute
            results = compute(run["service"], run["inputs"], _Copies(at_hand, folder))
    except _NotAtHand:
        return f"{run['title']}: not repeated, because its logs are not embedded. Verify the evidence bundle."
    except (BadInput, TableError) as error:
        raise Refused(f"{run['title']} cannot be repeated from its inputs. {error}") from error
    stored = run["results"]
    if is_earlier and not _agree(earlier.figures(results, stored), earlier.figures(stored, stored)):
        return f"Warning: {run['title']} gives other results with this release's corrected method."
    if not is_earlier and not _agree(results, stored):
        raise Refused(f"{run['title']} gives other results when it is repeated from its inputs.")
    return f"{run['title']}: repeated, with the same results."


def _agree(one: object, other: object) -> bool:
    """Another machine's arithmetic may differ in the last digits."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_agree(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_agree, one, other))
    if isinstance(one, float) and isinstance(other, float | int):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-9)
    return bool(one == other)
