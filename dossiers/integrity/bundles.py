"""The evidence bundle: a dossier, the files that it rests on, and each run's inputs, as one ZIP.

The bundle has no signature of its own. The dossier's signed data fixes every other member.
"""

import hashlib
import json
import zipfile
from collections.abc import Iterator
from io import BytesIO

from dossiers.document.whole import Document
from dossiers.integrity import proof
from records.errors import Refused
from records.files import blobs

PDF, SUMS = "dossier.pdf", "SHA256SUMS"


def stored_members(data: Document) -> dict[str, str]:
    """The SHA-256 of each stored file, by its place in the bundle."""
    return {f"files/{proof.file_name(sha, name)}": sha for sha, name in proof.stored_files(data).items()}


def written_members(pdf: bytes, data: Document) -> dict[str, bytes]:
    members = {PDF: pdf}
    for run in data["runs"]:
        for part, content in ("inputs", run["inputs"]), ("results", run["results"]):
            text = json.dumps(content, ensure_ascii=False, sort_keys=True, indent=1)
            members[f"runs/{run['run']}-{run['service']}/{part}.json"] = text.encode()
    sums = proof.hashes(members) | stored_members(data)
    return members | {SUMS: "".join(f"{sha}  {name}\n" for name, sha in sums.items()).encode()}


def bundle_of(pdf: bytes) -> Iterator[bytes]:
    """The ZIP in pieces, so that no file is ever all in memory. It refuses before the first piece."""
    data = json.loads(proof.embedded(pdf)[proof.DATA])
    for sha256, name in proof.stored_files(data).items():
        if not blobs.is_intact(sha256):
            raise Refused(f"The stored copy of {name} is missing or no longer matches its hash.")
    return _zipped(written_members(pdf, data), stored_members(data))


def read(archive: zipfile.ZipFile, pdf: bytes, data: Document) -> dict[str, str]:
    """Refuse a bundle with a member changed, missing or added. Gives its stored files' places, by hash."""
    expected = proof.hashes(written_members(pdf, data)) | stored_members(data)
    names = [name for name in archive.namelist() if not name.endswith("/")]
    if missing := expected.keys() - names:
        raise Refused(f"The bundle lacks {min(missing)}.")
    if added := [name for name in names if name not in expected or names.count(name) > 1]:
        raise Refused(f"The bundle holds {added[0]}, which the dossier does not name.")
    for name, sha256 in expected.items():
        with archive.open(name) as member:
            if hashlib.file_digest(member, "sha256").hexdigest() != sha256:  # type: ignore[arg-type]
                raise Refused(f"In the bundle, {name} is not the file that the dossier names.")
    return {sha256: name for name, sha256 in stored_members(data).items()}


class _Outlet(BytesIO):
    """Collects what is written until it is taken. It cannot seek, so the ZIP is written straight through."""

    def tell(self) -> int:
        raise OSError

    def take(self) -> bytes:
        taken = self.getvalue()
        self.seek(self.truncate(0))
        return taken


def _zipped(written: dict[str, bytes], stored: dict[str, str]) -> Iterator[bytes]:
    outlet = _Outlet()
    with zipfile.ZipFile(outlet, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in written.items():
            archive.writestr(name, content)
        for name, sha256 in stored.items():
            with blobs.open_stored(sha256) as source, archive.open(name, "w", force_zip64=True) as member:
                for chunk in source.chunks(2**20):
                    member.write(chunk)
                    yield outlet.take()
    yield outlet.take()
