"""Reads the text of an attached file."""

import io
import logging
import re
import zipfile
from collections.abc import Iterator
from html import unescape
from pathlib import PurePath

from django.utils.html import strip_tags

from records.files import blobs

# PostgreSQL's limit on a document's words is 1 MB.
MOST_LETTERS = 400_000
MOST_UNPACKED = 30 * 2**20
PLAIN = (".txt", ".md", ".csv", ".tsv", ".log")
# The part of each office format that holds its words.
PACKED = {
    ".docx": "word/document.xml",
    ".odt": "content.xml",
    ".ods": "content.xml",
    ".xlsx": "xl/sharedStrings.xml",
}

log = logging.getLogger(__name__)


def is_readable(name: str) -> bool:
    return PurePath(name).suffix.lower() in (".pdf", *PLAIN, *PACKED)


def text_of(name: str, sha256: str) -> str:
    """Empty for a scan, or for a file that is damaged or encrypted."""
    with blobs.reaching("The stored files cannot be read"):
        if not blobs.is_intact(sha256):
            return ""
        with blobs.open_stored(sha256) as stored:
            content = stored.read()
    text = ""
    try:
        for piece in _pieces(PurePath(name).suffix.lower(), content):
            text += f"{piece}\n"
            if len(text) > MOST_LETTERS:
                break
    except Exception as error:  # Each format's reader has errors of its own.
        log.warning("The text of the file %s cannot be read: %s", sha256, type(error).__name__)
    return text[:MOST_LETTERS].replace("\x00", " ").encode(errors="replace").decode()


def _pieces(ending: str, content: bytes) -> Iterator[str]:
    if ending == ".pdf":
        from pypdf import PdfReader

        yield from (page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    elif ending in PACKED:
        with zipfile.ZipFile(io.BytesIO(content)) as package, package.open(PACKED[ending]) as part:
            xml = part.read(MOST_UNPACKED).decode(errors="replace")
        yield unescape(
            strip_tags(re.sub(r"</(w:p|text:p|text:h|si)>|<(w:tab|w:br|text:s)\b[^>]*>", " ", xml))
        )
    else:
        from charset_normalizer import from_bytes

        yield str(from_bytes(content[: 4 * MOST_LETTERS]).best() or "")
