"""The files that a dossier carries: its data, as JSON and CSV, and a manifest of their hashes."""

import hashlib
import json
from io import BytesIO
from typing import Any

from tabular import text_table

Json = dict[str, Any]
FORMAT = 1
DATA, MANIFEST = "dossier.json", "manifest.json"
TABLES = {
    "hazards": ["hazard", "title", "category", "rating", "risk", "status", "owner"],
    "findings": ["finding", "rule", "subject", "status", "evidence"],
    "due": ["asset", "procedure", "last_passed", "due", "status", "reason"],
    "configurations": ["circuit", "manufacturers", "status"],
    "coverage": ["system", "requirement", "status", "means", "reason"],
    "recommendations": ["recommendation", "title", "hazards", "open_findings", "status"],
}


def attachments(data: Json, control: Json) -> dict[str, bytes]:
    rows = data | {"coverage": [row for system in data["systems"] for row in system["coverage"]]}
    tables = TABLES | ({"tests": list(data["tests"][0])} if data["tests"] else {})
    files = {DATA: _json(data)}
    files |= {f"{name}.csv": text_table(names, rows[name], "csv").encode() for name, names in tables.items()}
    manifest = {
        "format": data["format"],
        "control": control,
        "head": data["head"],
        "files": hashes(files),
        "evidence": evidence_hashes(data),
    }
    return files | {MANIFEST: _json(manifest)}


def hashes(files: dict[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}


def evidence_hashes(data: Json) -> dict[str, str]:
    return hashes({str(check["evidence"]): _json(check) for f in data["findings"] for check in f["checks"]})


def embedded(pdf: bytes) -> dict[str, bytes]:
    from pypdf import PdfReader

    return {each.name: each.content for each in PdfReader(BytesIO(pdf)).attachment_list}


def _json(value: Any) -> bytes:
    return json.dumps(value, ensure_ascii=False, sort_keys=True, allow_nan=False).encode()
