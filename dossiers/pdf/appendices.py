"""Arranges the appendices: what each check read, the files behind it, and how to check the dossier."""

import re
from collections import defaultdict

from dossiers.content.words import readable
from dossiers.document.casework import FindingEntry
from dossiers.integrity import proof
from dossiers.pdf.context import Arranged, Context, listing

HEADINGS = {
    "glossary": "Appendix A. Glossary",
    "inputs": "Appendix B. Inputs and files",
    "checking": "Appendix C. How to check this dossier",
}
MOST_INPUTS = 60


def arrange(context: Context) -> Arranged:
    about = {file["sha256"]: file["about"] for file in context["files"]}
    files = [
        {"name": name, "sha256": sha256, "about": about.get(sha256, "read by a check")}
        for sha256, name in proof.stored_files(context).items()
    ]
    shown = listing(context["findings"], None if context["full"] else MOST_INPUTS)
    by_check = defaultdict(list)
    for finding in shown.rows:
        by_check[finding["check"]].append(finding)
    return {
        "headings": HEADINGS,
        "stored": listing(files, context["most"]),
        "reads": [_reads(check, findings) for check, findings in by_check.items()],
        "more_reads": shown.more,
    }


def _reads(check: str, findings: list[FindingEntry]) -> Arranged:
    """Inputs that every finding of a check read are printed once."""
    reads = [list(dict.fromkeys(map(_input, each["checks"][-1]["read"]))) for each in findings]
    shared = set.intersection(*map(set, reads)) if len(reads) > 1 else set()
    return {
        "check": check,
        "shared": [each for each in reads[0] if each in shared],
        "rows": [
            (finding, [each for each in read if each not in shared])
            for finding, read in zip(findings, reads, strict=True)
        ],
    }


def _input(label: str) -> str:
    return readable(re.sub(r"^method \S+,", "its method,", label))
