"""Lays a dossier's data out as pages. It reads no database, so what is embedded is what is shown."""

import html
import re
from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from dossiers.content import summary
from dossiers.document.earlier import upgraded
from dossiers.document.whole import Control, Document
from dossiers.integrity import proof
from dossiers.pdf import appendices, folding, front, parts, printing, sections
from dossiers.pdf.context import Context
from dossiers.scope import SECTIONS, Kind
from records.discovery import discover

# Typst takes about 80 kB for a row. Two parts side by side leave half of 500 MB for the records.
ROWS_IN_A_PART = 1000
# Joining loses a PDF's tags, so a dossier is laid out whole up to this many parts' worth.
PARTS_IN_A_WHOLE, PARTS_IN_A_FULL_WHOLE = 8, 3
# A standard dossier prints this many rows of a table, worst first, and says how many more are embedded.
MOST_ROWS = 300
MOST_HAZARDS = 80
# Left open in a record, one of these would reverse the rest of its line, statuses and figures included.
_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")
# Gives the name and the meaning of each term that a text uses.
Glossary = Callable[[str], Iterable[tuple[str, str]]]


def render(
    data: Document,
    control: Control,
    rows_in_a_part: int = ROWS_IN_A_PART,
    *,
    logo: bytes = b"",
    inputs: Mapping[str, bytes] | None = None,
    progress: Callable[[float], None] = lambda fraction: None,
    glossary: Glossary | None = None,
) -> bytes:
    """`control` says when it was written, on what paper, and who issued it, if anyone."""
    context = context_of(data, control)
    context["logo"] = b64encode(logo).decode()
    body, attachments = body_of(context, glossary), proof.attachments(data, control, inputs)
    cut = parts.cut(body, rows_in_a_part)
    if len(cut) <= (PARTS_IN_A_FULL_WHOLE if data["full"] else PARTS_IN_A_WHOLE):
        return printing.pdf_of_parts(
            page_of(front_of(context, {}) + body, context), [], attachments, "", progress
        )
    return printing.pdf_of_parts(
        lambda pages: page_of(front_of(context, pages), context),
        [page_of(part, context) for part in cut],
        attachments,
        render_to_string("dossiers/numbers.html", context),
        progress,
    )


def context_of(data: Document, control: Control) -> Context:
    # Each app declares the tones of its statuses with its pages.
    discover("resources")
    reference, data = proof.reference(data), upgraded(data)
    subject, title = data["subject"], str(Kind(data["kind"]).label)
    if subject and data["kind"] == Kind.ASSET:
        title = f"{subject['noun']} dossier"
    told = data["summary"] if data["summary"]["headline"] else summary.of(data)
    folded = folding.empty_sections(data)
    numbered = [name for name in data["sections"] if name not in folded]
    return {
        **data,
        "control": control,
        "reference": reference,
        "title": title,
        "short_name": " ".join([data["line"]["code"], *([subject["code"]] if subject else [])]),
        "summary": summary.with_ledger_fault(told, control.get("verification")),
        "numbers": {name: number for number, name in enumerate(numbered, 1)},
        "folded": folded,
        "omitted": [SECTIONS[name].title for name in data["left_out"]],
        "most": None if data["full"] else MOST_ROWS,
        "most_hazards": None if data["full"] else MOST_HAZARDS,
        "logo": "",
    }


def front_of(context: Context, pages: Mapping[str, int]) -> str:
    """The first page, and the contents."""
    headings = {name: _heading(name, context) for name in context["numbers"]} | appendices.HEADINGS
    contents = [(name, heading, pages.get(name, "")) for name, heading in headings.items()]
    return render_to_string(
        "dossiers/dossier.html", {**context, **front.arrange(context), "contents": contents}
    )


def body_of(context: Context, glossary: Glossary | None = None) -> str:
    body = "".join(_section(name, context) for name in context["numbers"])
    terms = list(glossary(_words_of(front_of(context, {}) + body))) if glossary else []
    return body + render_to_string(
        "dossiers/appendices.html", {**context, **appendices.arrange(context), "terms": terms}
    )


def page_of(body: str, context: Context) -> str:
    return _OVERRIDES.sub("", render_to_string("dossiers/part.html", {**context, "body": mark_safe(body)}))


def _heading(name: str, context: Context) -> str:
    return f"{context['numbers'][name]}. {SECTIONS[name].title}"


def _section(name: str, context: Context) -> str:
    own = {"name": name, "heading": _heading(name, context)}
    return render_to_string(
        f"dossiers/sections/{name}.html", {**context, **own, **sections.ARRANGERS[name](context)}
    )


def _words_of(markup: str) -> str:
    """Each phrase once and without its digits, since a long dossier says the same things many times."""
    phrases = re.sub(r"\d{2,}", "", "\n".join(set(re.split(r"<[^>]*>", markup)))).splitlines()
    return html.unescape("\n".join({phrase.strip() for phrase in phrases}))
