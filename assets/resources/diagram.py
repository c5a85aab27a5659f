"""The track diagram, first on a line's page."""

from collections.abc import Iterator
from urllib.parse import urlencode

from django.template.loader import render_to_string
from django.urls import reverse

from assets.diagram_page import diagram_of
from assets.models import Asset, Circuit, Kind, Line
from records.framework import extensions
from records.framework.resource import Resource
from records.signed_in import SignedInRequest

# The diagram of a longer line follows its page, which would otherwise wait for every circuit's condition.
DRAWN_AT_ONCE = 300


@extensions.panel(Line, "Track diagram", order=-50)
def diagram(request: SignedInRequest, line: Line) -> str:
    if Circuit.objects.filter(line=line)[: DRAWN_AT_ONCE + 1].count() > DRAWN_AT_ONCE:
        return render_to_string("assets/diagram_later.html", {"line": line}, request)
    return render_to_string("assets/diagram.html", diagram_of(request, line))


@extensions.buttons
def on_the_diagram(request: SignedInRequest, resource: Resource, record: object) -> Iterator[extensions.Link]:
    if isinstance(record, Asset) and record.kind == Kind.CIRCUIT and not record.retired:
        page = reverse("track-diagram", args=[record.line_id])
        yield extensions.Link("Track diagram", f"{page}?{urlencode({'at': record.code})}")
