"""Finds the encoding of a text file."""

import codecs
import re

from tabular.errors import refusal, shortened

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]")
# Western text has few characters outside ASCII, each beside ASCII ones. Other scripts come in runs.
_NOT_WESTERN = re.compile(
    rb"[\x81\x83\x8d\x8f\x90\x9d]|[\xa1-\xff]{4}|(?<![\w\x80-\xff])[\xc0-\xff]{2,3}(?![\w\x80-\xff])"
    rb"|[A-Za-z][\xb3\xb9\xbf][a-z]"
)
_FOREIGN_WORD = re.compile(rb"\w{0,20}[\x80-\xff][\w\x80-\xff]*")


def decode(file: str, data: bytes, chosen: str = "", *, whole: bool = True) -> tuple[str, str, list[str]]:
    """The text, its encoding and any warnings. Unless it is `whole`, the data may end in mid-character."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    encoding = marked or chosen or _wide(data)
    try:
        text = codecs.getincrementaldecoder(encoding or "utf-8")().decode(data, whole)
        return text.removeprefix("\ufeff"), encoding or "utf-8", []
    except UnicodeError as error:
        start = getattr(error, "start", 0)
    row = data.count(b"\n", 0, start) + 1
    if encoding:
        raise refusal(file, f"It is not valid {encoding}. Save it as UTF-8, or give another --encoding.", row)
    if b"\x00\x00" in data[:4096]:
        raise refusal(file, "It is not a CSV, TSV, XLSX, XLS, ODS or JSON file.")
    if _NOT_WESTERN.search(data):
        raise refusal(file, f"Its encoding is neither UTF-8 nor Western. {_advice(data)}", row)
    if _UTF8_LETTER.search(data):
        raise refusal(file, "It mixes UTF-8 with another encoding. Retype this row, or give --encoding.", row)
    word = _FOREIGN_WORD.search(data, max(start - 20, 0))
    sample = shortened(word[0].decode("cp1252") if word else "", 40)
    warning = f'It is not UTF-8, and was read as Windows-1252. If "{sample}" looks wrong, give --encoding.'
    return data.decode("cp1252"), "cp1252", [warning]


def _wide(data: bytes) -> str:
    """UTF-16 without its mark, known by the zero in every other byte."""
    even, odd = data[0:200:2], data[1:200:2]
    if odd.count(0) > len(odd) * 0.7 and not even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) * 0.7 and not odd.count(0) else ""


def _advice(data: bytes) -> str:
    from charset_normalizer import from_bytes

    words = b" ".join(_FOREIGN_WORD.findall(data[:200_000]))
    guesses = [match.encoding for match in from_bytes(words, cp_isolation=_CODE_PAGES)][:3]
    examples = " or ".join(guesses) or "cp1251"
    return f"Save it as UTF-8, or give its code page with --encoding, such as {examples}."
