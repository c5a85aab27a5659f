"""Opens a file and tells its format by its content, whatever its name says."""

import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import IO

from tabular.columns import Column
from tabular.delimited import read_delimited
from tabular.encodings import decode
from tabular.errors import refusal
from tabular.headers import Vocabulary
from tabular.limits import MB
from tabular.objects import read_objects
from tabular.options import Options
from tabular.sheet import Sheet
from tabular.workbooks import COMPOUND, ZIP, read_workbook

Source = str | PathLike[str] | bytes | IO[bytes]

JSON_START = re.compile(r'\s*(\[\s*[\[\]{"0-9]|\{\s*["}])')
_PACKED = (b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ", b"7z\xbc\xaf", b"\x28\xb5\x2f\xfd")
_OTHER_FILES: dict[tuple[bytes, ...], str] = {
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\x00", b"MM\x00*"): "a picture",
    (b"{\\rtf",): "a word processor's document",
    (b"SQLite format 3", b"\x00\x01\x00\x00Standard"): "a database",
}
_NOT_A_TABLE = re.compile(r"\s*%PDF-|\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)


def load_sheet(source: Source, columns: Sequence[Column], options: Options, name: str = "") -> Sheet:
    """The columns only help to find the table in the file. None of them need be there."""
    file = name or name_of(source)
    data = first_bytes(file, source, options.limits.file_bytes + 1)
    if len(data) > options.limits.file_bytes:
        raise refusal(file, f"It is larger than {options.limits.file_bytes // MB} MB. Split it.")
    vocabulary = Vocabulary.of(columns, options)
    if is_workbook(file, data):
        return read_workbook(file, data, vocabulary, options)
    text, _, warnings = decode(file, data, options.encoding)
    check_text(file, text)
    if JSON_START.match(text):
        sheet = read_objects(file, text, options.limits)
    else:
        sheet = read_delimited(file, text, vocabulary, options.limits)
    sheet.warnings += warnings
    return sheet


def is_workbook(file: str, data: bytes) -> bool:
    if data.startswith(_PACKED):
        raise refusal(file, "It is compressed. Unpack it first.")
    if b"%PDF-" in data[:8]:
        raise refusal(file, "It is a PDF, not a table. Ask for the spreadsheet that it was printed from.")
    for marks, kind in _OTHER_FILES.items():
        if data.startswith(marks):
            raise refusal(file, f"It is {kind}, not a table. Save the table as CSV or XLSX.")
    return data.startswith((ZIP, COMPOUND))


def check_text(file: str, text: str) -> None:
    if not text.strip():
        raise refusal(file, "It is empty.")
    if _NOT_A_TABLE.match(text):
        raise refusal(file, "It is a PDF, HTML or XML document. Save the table as CSV or XLSX.")


def name_of(source: Source) -> str:
    return str(source if isinstance(source, str | PathLike) else getattr(source, "name", "the file"))


def first_bytes(file: str, source: Source, count: int) -> bytes:
    try:
        if isinstance(source, str | PathLike):
            with Path(source).open("rb") as stream:
                return stream.read(count)
        return source[:count] if isinstance(source, bytes) else source.read(count)
    except OSError as error:
        raise refusal(file, f"It cannot be read: {error.strerror or error}.") from None
