"""The rows of a sheet that are not records: totals, headings, footnotes and signature lines."""

import re
from collections.abc import Iterator, Sequence

from tabular.cells import is_blank, spelled, tidy
from tabular.headers import Vocabulary
from tabular.meanings import simplified
from tabular.sheet import Sheet

TOTALS, HEADING, REMARK, HEADER = (
    "a row of totals",
    "a heading",
    "a note or a signature line",
    "a repeated header",
)
SECOND_TABLE = "the header of another table"

_SUMMARY = r"(grand |sub[- ]?|overall )?(totals?|averages?)|median|(min|max)imum|(std|standard)\.? ?dev\w*\.?"
_SUMMARY_ALONE = re.compile(rf"({_SUMMARY}):?", re.IGNORECASE)
# Each of these could be a station's code.
_SHORT_SUMMARY = re.compile(r"(sum|avg\.?|mean|min\.?|max\.?|count|sd|stdev):?", re.IGNORECASE)
_SUMMARY_OF = re.compile(rf"({_SUMMARY}|avg|mean|sum)[ ,:(].*|.* ({_SUMMARY}|avg|mean):?", re.IGNORECASE)
_FIGURE = re.compile(r"[-+0-9.,% ]*[0-9][-+0-9.,% ]*[^\d\s]{0,8}")
_FOOTER = re.compile(
    r"(prepared|checked|approved|reviewed|signed|tested|inspected|submitted|verified|compiled) by\b"
    r"|signature( ?[:_]| of |$)|end of (report|list|data)"
    r"|(signed|supervisor|foreman|date|notes?|source|legend|key) ?:|_{3}|page \d+( of \d+)?$"
    r"|(printed|generated|exported|revised|updated)( on| at| by|:| \d)|\(?continued|\(?\d+ (rows|records)\b",
    re.IGNORECASE,
)
_REMARK = re.compile(r"[*†‡]|# |\(\w\) |[-=]{3}|[^:]+: |.*:$|(\S+ ){4}")
_SECTION = re.compile(
    r"(track|trk|room|section|line|zone|area|part|division) \S+$|(north|south|east|west|in|out)bound\b",
    re.IGNORECASE,
)
_PLAIN_CODE = re.compile(r"[A-Za-z]{0,3}[-0-9][-\w./:+]*|\d{4}-\d\d-\d\d[ T][-+\d:.Z]+")
_DIGIT = re.compile(r"\d")


def labels_in(row: Sequence[object]) -> Iterator[tuple[str, object]]:
    """Pairs such as "Circuit: 101T", in one cell or in two."""
    cells = [tidy(cell) if isinstance(cell, str) else cell for cell in row if not is_blank(cell)]
    for cell, following in zip(cells, [*cells[1:], ""], strict=False):
        label, colon, value = spelled(cell).partition(":")
        if colon and isinstance(cell, str):
            yield label, value.strip() or ("" if str(following).endswith(":") else following)


class Asides:
    """`identity` is the position of the column that names a row, if the sheet has one."""

    def __init__(self, sheet: Sheet, vocabulary: Vocabulary, identity: int | None) -> None:
        self.sheet, self.vocabulary, self.identity = sheet, vocabulary, identity
        self.headers = [simplified(header) for header in sheet.headers if header]
        self.titles = [texts for row in sheet.above if (texts := _filled(row))]
        sample = [row for row in sheet.rows[:200] if len(_filled(row)) > 1]
        names = [tidy(spelled(row[identity])) for row in sample] if identity is not None else []
        self.names = [
            name
            for name in names
            if name and not _SUMMARY_ALONE.fullmatch(name) and not _SHORT_SUMMARY.fullmatch(name)
        ]
        self.numbered = 2 * sum(bool(_DIGIT.search(name)) for name in self.names) > len(self.names)

    def find(self) -> dict[int, str]:
        """What each such row is, by its index."""
        found = {}
        for index, row in enumerate(self.sheet.rows):
            name = row[self.identity or 0] if row else ""
            is_plain = type(name) is not str or bool(_PLAIN_CODE.fullmatch(name))
            if is_plain and self.identity and type(row[0]) is str:
                is_plain = not _SUMMARY_ALONE.fullmatch(row[0])
            if is_plain and name is not None and self.sheet.numbers[index] not in self.sheet.banners:
                continue
            if kind := self._kind(index, row):
                found[index] = kind
        return found

    def _kind(self, index: int, row: Sequence[object]) -> str:
        texts = _filled(row)
        if not texts:
            return ""
        label, *others = texts
        name = tidy(spelled(row[self.identity])) if self.identity is not None else ""
        if [simplified(text) for text in texts] == self.headers:
            return HEADER
        if self.sheet.numbers[index] in self.sheet.banners or texts in self.titles:
            return HEADING
        if len(texts) > 1 and all(map(self.vocabulary.subject_of, texts)):
            return SECOND_TABLE if self.vocabulary.count_known(texts) > 1 else ""
        if self._is_summary(name or label, [text for text in texts if text != (name or label)], index):
            return TOTALS
        if _SUMMARY_ALONE.fullmatch(label) and all(map(_FIGURE.fullmatch, others)):
            return TOTALS
        if _FOOTER.match(name or label):
            return REMARK
        if label.endswith(":") or ": " in label:
            first, _ = next(labels_in(row), ("", ""))
            if self.vocabulary.meanings.of(first):
                return HEADING
        return "" if others or len(self.headers) < 2 else self._lone(label, is_name=label == name)

    def _is_summary(self, label: str, others: list[str], index: int) -> bool:
        if _SUMMARY_ALONE.fullmatch(label):
            return True
        figures = [bool(_FIGURE.fullmatch(text)) for text in others]
        if _SHORT_SUMMARY.fullmatch(label):
            is_last = 0 < index == len(self.sheet.rows) - 1
            return self.numbered or (is_last and bool(figures) and all(figures))
        return bool(_SUMMARY_OF.fullmatch(label)) and any(figures) and (all(figures) or self.numbered)

    def _lone(self, text: str, is_name: bool) -> str:
        """A row with one cell is a record only if that cell could name one."""
        spaced = any(" " in name for name in self.names)
        if _REMARK.match(text) and (is_name or text[0] in "*†‡" or self.identity is None):
            return REMARK
        if _SECTION.match(text) and not any(map(_SECTION.match, self.names)):
            return HEADING
        unlike_the_rest = self.numbered and ((" " in text and not spaced) or not _DIGIT.search(text))
        return HEADING if is_name and unlike_the_rest else ""


def _filled(row: Sequence[object]) -> list[str]:
    return [tidy(spelled(cell)) for cell in row if not is_blank(cell)]
