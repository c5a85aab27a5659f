"""The files that a dossier carries: its data, as JSON and CSV, and a manifest of their hashes."""

import hashlib
import json
import re
from collections.abc import Mapping
from io import BytesIO
from typing import Any

from compliance.coverage import FUNCTIONS
from records.framework.display import tone_of
from tabular import text_table

Json = dict[str, Any]
FORMAT = 2
DATA, MANIFEST = "dossier.json", "manifest.json"
TABLES = {
    "hazards": "hazard title category rating risk status owner",
    "findings": "finding rule subject status evidence severity confirmed size",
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
_SECTION_OF = {"due": "tests", "gaps": "punctuality", "configurations": "mix", "tests": "records"}


def blank() -> Json:
    """The data of a dossier in which nothing has been gathered."""
    lists = (
        "hazards matrices findings runs due gaps tests configurations systems unassessed documents "
        "recommendations flaws loose_ends files conditions clearances"
    )
    absent = "matrix equipment occupancy punctuality subject period recorded_at changes reporting"
    return {name: [] for name in lists.split()} | dict.fromkeys(absent.split()) | {"measurements": {}}


def upgraded(data: Json) -> Json:
    """Data of any format, with the fields of the present one."""
    if data["format"] > 1:
        return blank() | data
    sections = "summary changes hazards findings sheets tests mix coverage recommendations limits"
    still_open = {each["finding"] for each in data["findings"] if each["status"] == "open"}
    hazards = [
        each
        | {"tone": tone_of(each["risk"] or ""), "grave": each["risk"] in ("High", "Serious")}
        | {"open_findings": [code for code in each["findings"] if code in still_open]}
        for each in data["hazards"]
    ]
    drawn = [
        (label, [(s + p, level, tone_of(level), count) for s, p, level, count in cells])
        for label, cells in data["matrix"]["rows"]
    ]
    return (
        blank()
        | data
        | {"kind": "line", "left_out": [], "unrecorded": []}
        | {"sections": sections.split() + ["records"] * data["full"]}
        | {"systems": [each | {"catalogue": FUNCTIONS} for each in data["systems"]]}
        | {"hazards": hazards, "matrices": [data["matrix"] | {"title": "MIL-STD-882E", "drawn": drawn}]}
    )


def reference(data: Json) -> str:
    """Names the data, so a draft and its issue share it."""
    return f"{data['line']['code']}-{data['as_of'][:10]}-{hashlib.sha256(_json(data)).hexdigest()[:8]}"


def attachments(data: Json, control: Json, inputs: Mapping[str, bytes] | None = None) -> dict[str, bytes]:
    """`inputs` are further files, by name: those that runs read."""
    rows = upgraded(data) | {"coverage": [row for system in data["systems"] for row in system["coverage"]]}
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


def evidence_hashes(data: Json) -> dict[str, str]:
    return hashes({str(check["evidence"]): _json(check) for f in data["findings"] for check in f["checks"]})


def stored_files(data: Json) -> dict[str, str]:
    """The name of each file that the dossier rests on, by its SHA-256."""
    readers = [*data["runs"], *(check for finding in data["findings"] for check in finding["checks"])]
    read = {sha256: name for reader in readers for name, sha256 in reader["files"].items()}
    return read | {file["sha256"]: file["name"] for file in data.get("files", [])}


def file_name(sha256: str, name: str) -> str:
    """A name that is safe on any system, and that no other content has."""
    return f"{sha256[:12]}-{re.sub(r'[^A-Za-z0-9._-]+', '_', name)[-80:].rstrip('.')}"


def embedded(pdf: bytes) -> dict[str, bytes]:
    from pypdf import PdfReader

    return {each.name: each.content for each in PdfReader(BytesIO(pdf)).attachment_list}


def _json(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False, sort_keys=True, allow_nan=False).encode()
