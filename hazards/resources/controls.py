"""The pages and API of controls, and a hazard's bow-tie."""

from itertools import pairwise
from typing import Any

from django.utils.html import format_html

import drawing
from hazards.life_cycle import VERIFIERS, rests_on_procedures, verify, withdraw
from hazards.models import Control, Hazard
from records import shell
from records.forms import form_for
from records.resource import Action, Resource, Value, register
from records.roles import Role

register(
    Resource(
        model=Control,
        slug="controls",
        columns=["title", "hazard", "precedence", "status", "owner", "due"],
        values=[
            Value("status", "Status", "status", lambda each: "verified" if each.verified_at else "proposed")
        ],
        filters=["hazard"],
        writers=VERIFIERS,
        form=form_for(Control, "hazard", "title", "precedence", "owner", "due", "severity", "probability"),
        locked=lambda each: "Withdraw its verification before changing it." if each.verified_at else None,
        parent="hazard",
        attachments=True,
        actions=[
            Action(
                name="verify",
                label="Verify",
                help="As the reason, say how you checked that it is in place and works.",
                run=verify,
                roles=VERIFIERS,
                signed=True,
                offered=lambda each: not each.verified_at,
            ),
            Action(
                name="withdraw",
                label="Withdraw the verification",
                run=withdraw,
                roles=(Role.SAFETY,),
                needs_reason=True,
                offered=lambda each: each.verified_at,
            ),
        ],
    )
)


@shell.panel(Hazard, "Controls", order=20)
def controls(request: Any, hazard: Hazard) -> str:
    table = shell.related(request, "controls", add=True, hazard=hazard)
    if rests_on_procedures(hazard):
        warning = "A catastrophic or critical hazard should not rest on procedures alone."
        return format_html('<p class="note warn">{}</p>{}', warning, table)
    return table


@shell.panel(Hazard, "Bow-tie", order=10)
def bow_tie(request: Any, hazard: Hazard) -> str | None:
    causes, effects = (list(filter(str.strip, text.splitlines())) for text in (hazard.causes, hazard.effects))
    if not causes and not effects:
        return None
    layers = [causes, [hazard.title], effects, [hazard.mishap] if hazard.mishap else []]
    keys = [[f"{layer}-{n}" for n in range(len(texts))] for layer, texts in enumerate(layers)]
    boxes = [
        drawing.Box(key, text, layer=n)
        for n in range(4)
        for key, text in zip(keys[n], layers[n], strict=True)
    ]
    arrows = [
        drawing.Arrow(a, b) for left, right in pairwise(filter(None, keys)) for a in left for b in right
    ]
    headings = ["Causes", "Hazard", "Effects", "Mishap"]
    svg = drawing.diagram(
        f"Bow-tie of {hazard.code}", "Its causes and effects.", boxes, arrows, headings=headings
    )
    return format_html('<div class="scroll">{}</div>', svg)
