"""Lays a dossier's data out as pages. It reads no database, so what is embedded is what is shown."""

from base64 import b64encode
from collections.abc import Callable, Mapping

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from dossiers.content import summary
from dossiers.integrity import proof
from dossiers.integrity.proof import Json
from dossiers.pdf import parts, printing, sections
from dossiers.scope import SECTIONS, Kind

# Small enough that a process stays far below 500 MB, large enough that few pages end early.
ROWS_IN_A_PART = 1500
# A standard dossier prints this many rows of a table, worst first, and says how many more are embedded.
MOST_ROWS = 300
MOST_HAZARDS = 80
# Left open in a record, one of these would reverse the rest of its line, statuses and figures included.
_OVERRIDES = dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)])


def render(
    data: Json,
    control: Json,
    rows_in_a_part: int = ROWS_IN_A_PART,
    *,
    logo: bytes = b"",
    inputs: Mapping[str, bytes] | None = None,
    progress: Callable[[float], None] = lambda fraction: None,
) -> bytes:
    """`control` says when it was written, on what paper, and who issued it, if anyone."""
    context = context_of(data, control) | {"logo": b64encode(logo).decode()}
    return printing.pdf_of_parts(
        lambda pages: page_of(front_of(context, pages), context),
        [page_of(part, context) for part in parts.cut(body_of(context), rows_in_a_part)],
        proof.attachments(data, control, inputs),
        render_to_string("dossiers/page.css", context | {"numbered": True}),
        progress,
    )


def context_of(data: Json, control: Json) -> Json:
    reference, data = proof.reference(data), proof.upgraded(data)
    subject, title = data["subject"], Kind(data["kind"]).label
    if data["kind"] == Kind.ASSET:
        title = f"{subject['noun']} dossier"
    return data | {
        "control": control,
        "reference": reference,
        "title": title,
        "short_name": " ".join([data["line"]["code"], *([subject["code"]] if subject else [])]),
        "summary": summary.with_ledger_fault(
            data.get("summary") or summary.of(data), control.get("verification")
        ),
        "numbers": {name: number for number, name in enumerate(data["sections"], 1)},
        "omitted": [SECTIONS[name].title for name in data["left_out"]],
        "most": None if data["full"] else MOST_ROWS,
        "most_hazards": None if data["full"] else MOST_HAZARDS,
    }


def front_of(context: Json, pages: Mapping[str, int]) -> str:
    contents = [(name, SECTIONS[name].title, pages.get(name, "")) for name in context["sections"]]
    return render_to_string("dossiers/dossier.html", context | {"contents": contents})


def body_of(context: Json) -> str:
    return "".join(_section(name, context) for name in context["sections"])


def page_of(body: str, context: Json) -> str:
    return render_to_string("dossiers/part.html", context | {"body": mark_safe(body.translate(_OVERRIDES))})


def _section(name: str, context: Json) -> str:
    own = {"name": name, "heading": f"{context['numbers'][name]}. {SECTIONS[name].title}"}
    if name in context["unrecorded"]:
        return render_to_string("dossiers/section.html", context | own)
    arranged = sections.ARRANGERS[name](context)
    return render_to_string(f"dossiers/sections/{name}.html", context | own | arranged)
