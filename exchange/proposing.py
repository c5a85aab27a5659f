"""Proposes what each sheet of a workbook is, and how to read several together. The user confirms it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from exchange.importing import read_columns
from exchange.kinds import Kind, all_kinds
from records.models import User
from tabular import Options
from tabular.cells import printable
from tabular.headers import Vocabulary
from tabular.layouts import Layout
from tabular.loading import is_workbook, load_sheet
from tabular.meanings import identity_of
from tabular.sheet import Sheet
from tabular.workbooks import are_alike, grids_of, sheets_of

# Each of these names records of those before it.
ORDER = (
    "lines", "locations", "circuits", "wayside", "fleets", "cars", "installations", "settings", "tests",
    "hazards",
)  # fmt: skip
_NAMELESS = re.compile(r"(sheet|table|page|data|list)? ?\d*|circuits?", re.IGNORECASE)
_TRACK = re.compile(r"(track|trk)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Proposal:
    """`kind` is blank where none fits."""

    sheet: str
    kind: str
    headers: list[str]
    rows: int


def order_of(name: str) -> int:
    return ORDER.index(name) if name in ORDER else len(ORDER)


def importable(user: User) -> list[Kind]:
    kinds = [kind for kind in all_kinds().values() if kind.imported_by(user)]
    return sorted(kinds, key=lambda kind: (order_of(kind.name), kind.label))


def propose(file: str, content: bytes, kinds: Sequence[Kind]) -> list[Proposal]:
    grids = grids_of(file, content, Options()) if is_workbook(file, content) else None
    best: dict[str, tuple[int, Proposal]] = {}
    text = (
        None
        if grids is not None
        else load_sheet(content, [c for k in kinds for c in k.own_columns()[:6]], Options(), file)
    )
    for kind in kinds:
        vocabulary = Vocabulary(read_columns(kind), {})
        for sheet in [text] if text else sheets_of(file, grids or {}, vocabulary):
            score = _fit(sheet, vocabulary)
            headers = [printable(header) for header in sheet.headers if header]
            if sheet.name not in best or score > best[sheet.name][0]:
                best[sheet.name] = (
                    score,
                    Proposal(sheet.name, kind.name if score else "", headers, len(sheet.rows)),
                )
    return [proposal for _, proposal in best.values()]


def _fit(sheet: Sheet, vocabulary: Vocabulary) -> int:
    """How many headers are understood, less the fields that are needed and missing. Too few count as none."""
    known = vocabulary.count_known(sheet.headers)
    if known < 2 or 3 * known < len(list(filter(None, sheet.headers))):
        return 0
    missing = len(Layout(sheet, vocabulary, Options()).missing())
    return max(2 * (known - missing) - missing, 0)


def sheets_to_read(kind: Kind, file: str, content: bytes, chosen: Sequence[str] = ()) -> dict[str, str]:
    """The settings that read the chosen sheets, or all that are alike, and make use of their names."""
    if not is_workbook(file, content):
        return {}
    vocabulary = Vocabulary(read_columns(kind), {})
    every = sheets_of(file, grids_of(file, content, Options()), vocabulary)
    sheets = [sheet for sheet in every if sheet.name in chosen]
    if not chosen and every:
        nearest = max(every, key=lambda sheet: _fit(sheet, vocabulary))
        sheets = [sheet for sheet in every if are_alike(sheet, nearest)]
    if len(sheets) < 2:
        return {"sheet": chosen[0]} if chosen else {}
    names = [sheet.name for sheet in sheets]
    settings = {"sheet": "all" if len(sheets) == len(every) and not chosen else "/".join(names)}
    return settings | {"sheet_as": _named_field(sheets[0], names, vocabulary)}


def _named_field(sheet: Sheet, names: list[str], vocabulary: Vocabulary) -> str:
    layout = Layout(sheet, vocabulary, Options())
    identity = identity_of(list(vocabulary.columns.values()))
    if identity and identity.name in layout.missing():
        return identity.name
    if any(_NAMELESS.fullmatch(name.strip()) for name in names):
        return ""
    field = "track" if all(map(_TRACK.match, names)) else "location"
    is_wanted = field in vocabulary.columns and identity is not None and identity.name in ("circuit", "asset")
    return field if is_wanted and field not in layout.found() and "left" in vocabulary.columns else ""
