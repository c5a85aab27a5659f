"""The files that a dossier carries: its data, as JSON and CSV, and a manifest of their hashes."""

import hashlib
import json
import re
from collections.abc import Mapping
from io import BytesIO
from typing import cast

from dossiers.document.casework import Json
from dossiers.document.earlier import upgraded
from dossiers.document.whole import Control, Document
from tabular import text_table

DATA, MANIFEST = "dossier.json", "manifest.json"
TABLES = {
    "occurrences": "at kind description hazard asset place injured killed cause investigator investigated",
    "hazards": "hazard title category rating risk status owner",
    "findings": "finding rule subject status evidence severity confirmed size",
    "orders": "order title asset finding priority status opened owner due closed cause remedy",
    "conditions": "asset condition reasons",
    "clearances": "clearance by at why effects status",
    "due": "asset procedure last_passed due status reason place",
    "gaps": "asset place procedure due met days_late",
    "configurations": "circuit manufacturers status",
    "coverage": "system requirement status means reason catalogue",
    "recommendations": "recommendation title hazards open_findings status",
    "tests": "asset procedure performed tester origin readings verdict reason place site railroad dot_number "
    "repairs replacements adjustments condition_left note corrected calibration_lapsed",
}
_SECTION_OF = {
    "orders": "work",
    "due": "tests",
    "gaps": "punctuality",
    "configurations": "mix",
    "tests": "records",
}


def reference(data: Document) -> str:
    """Names the data, so a draft and its issue share it."""
    return f"{data['line']['code']}-{data['as_of'][:10]}-{hashlib.sha256(_json(data)).hexdigest()[:8]}"


def attachments(
    data: Document, control: Control, inputs: Mapping[str, bytes] | None = None
) -> dict[str, bytes]:
    """`inputs` are further files, by name: those that runs read."""
    rows = cast(Json, {**upgraded(data)})
    rows["coverage"] = [row for system in data["systems"] for row in system["coverage"]]
    files = {DATA: _json(data), **(inputs or {})}
    for name, columns in TABLES.items():
        if _SECTION_OF.get(name, name) in rows["sections"]:
            files[f"{name}.csv"] = text_table(columns.split(), rows[name], "csv").encode()
    manifest = {
        "format": data["format"],
        "control": control,
        "head": data["head"],
        "files": hashes(files),
        "evidence": evidence_hashes(data),
        "stored": stored_files(data),
    }
    return files | {MANIFEST: _json(manifest)}


def hashes(files: dict[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}


def evidence_hashes(data: Document) -> dict[str, str]:
    return hashes({str(check["evidence"]): _json(check) for f in data["findings"] for check in f["checks"]})


def stored_files(data: Document) -> dict[str, str]:
    """The name of each file that the dossier rests on, by its SHA-256."""
    lists = [run["files"] for run in data["runs"]]
    lists += [check["files"] for finding in data["findings"] for check in finding["checks"]]
    read = {sha256: name for files in lists for name, sha256 in files.items()}
    return read | {file["sha256"]: file["name"] for file in data.get("files", [])}


def file_name(sha256: str, name: str) -> str:
    """A name that is safe on any system, and that no other content has."""
    return f"{sha256[:12]}-{re.sub(r'[^A-Za-z0-9._-]+', '_', name)[-80:].rstrip('.')}"


def embedded(pdf: bytes) -> dict[str, bytes]:
    from pypdf import PdfReader

    return {each.name: each.content for each in PdfReader(BytesIO(pdf)).attachment_list}


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, sort_keys=True, allow_nan=False).encode()
