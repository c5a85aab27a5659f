"""Checks a dossier's file, with no database."""

import json
import math
from dataclasses import dataclass
from typing import Any

from analyses import methods
from dossiers import proof, sealing
from dossiers.proof import Json
from records.errors import Refused


@dataclass(frozen=True)
class Checked:
    manifest: Json
    lines: list[str]


def check(pdf: bytes) -> Checked:
    signer = sealing.signer_of(pdf)
    files = proof.embedded(pdf)
    try:
        manifest, data = json.loads(files.pop(proof.MANIFEST)), json.loads(files[proof.DATA])
        if manifest["format"] > proof.FORMAT:
            raise Refused("A later release of Railcase wrote it.")
        listed = manifest["files"], manifest["evidence"], manifest["head"]
        if listed != (proof.hashes(files), proof.evidence_hashes(data), data["head"]):
            raise Refused("Its embedded files do not match its manifest.")
        issuer = manifest["control"]["issued_by"]
        lines = [
            f"Dossier of {data['line']['code']}, as of {data['as_of']}.",
            f"It says that {issuer} issued it." if issuer else "It is a draft: nobody issued it.",
            f"Unaltered since it was signed by: {signer.name}.",
            f"Compare the certificate's SHA-256 with the one that the agency gives you: {signer.fingerprint}",
            f"Embedded files that match the manifest: {len(files)}.",
            *map(_repeat, data["runs"]),
        ]
    except (KeyError, ValueError, TypeError) as error:
        raise Refused("It is signed, but does not hold the data and manifest of a dossier.") from error
    return Checked(manifest, lines)


def _repeat(run: Json) -> str:
    if methods.VERSIONS.get(run["service"]) != run["method_version"]:
        return f"{run['title']}: not repeated, because this release has another version of the method."
    if run["service"] == "recorder":
        return f"{run['title']}: not repeated, because its logs are not embedded."
    if not _agree(methods.compute(run["service"], run["inputs"]), run["results"]):
        raise Refused(f"{run['title']} gives other results when it is repeated from its inputs.")
    return f"{run['title']}: repeated, with the same results."


def _agree(one: Any, other: Any) -> bool:
    """Another machine's arithmetic may differ in the last digits."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_agree(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_agree, one, other))
    if isinstance(one, float) and isinstance(other, float | int):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-9)
    return bool(one == other)
