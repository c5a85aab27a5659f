"""The track diagram of a line, and the controls that zoom it."""

from urllib.parse import urlencode

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from assets.conditions import Level, Reason
from assets.line_plan import Plan, View
from assets.models import Asset, Line
from drawing.line_diagram import Stretch
from records.errors import Invalid
from records.framework.forms import Form
from records.pages.access import allow, looking
from records.roles import EVERYONE
from records.signed_in import SignedInRequest

WIDTH, ZOOM = 1100, 3
# Of the troubles in view, so many are shown; and more of them where they are unsafe.
TROUBLES_SHOWN, UNSAFE_SHOWN, TROUBLES_LISTED = 3, 6, 60


class Looking(Form):
    start = forms.FloatField(required=False, min_value=0, max_value=1e9)
    length = forms.FloatField(required=False, min_value=1, max_value=1e9)
    at = forms.CharField(required=False, max_length=300)
    width = forms.IntegerField(required=False, min_value=240, max_value=4000)


@allow(*EVERYONE)
def diagram_page(request: SignedInRequest, pk: int) -> HttpResponse:
    with looking(request.GET) as past:
        line = get_object_or_404(Line.objects, pk=pk)
        return render(request, "assets/diagram_page.html", diagram_of(request, line) | {"past": past})


def diagram_of(request: SignedInRequest, line: Line) -> dict[str, object]:
    """What `assets/diagram.html` shows."""
    form = Looking(request.GET)
    if not form.is_valid():
        raise Invalid(form)
    asked, plan = form.cleaned_data, Plan(line)
    found = plan.around(asked["at"]) if asked["at"] else None
    stretch = found or plan.within(asked["start"] or 0, asked["length"] or plan.whole.length)
    page = reverse("track-diagram", args=[line.pk])
    clocks = {name: request.GET[name] for name in ("as_of", "known_at") if request.GET.get(name)}

    def url(to: Stretch) -> str:
        return f"{page}?{urlencode({'start': round(to.start), 'length': round(to.length)} | clocks)}"

    def moved(by: float, times: float) -> str:
        """Empty where the view would not change."""
        length = stretch.length * times
        to = plan.within(stretch.start + by * stretch.length + (stretch.length - length) / 2, length)
        return url(to) if abs(to.start - stretch.start) + abs(to.length - stretch.length) > 2 else ""

    view = plan.view(stretch)
    troubles = _troubles(view)
    unsafe = sum(reason.level == Level.UNSAFE for reason, _ in troubles)
    shown = max(TROUBLES_SHOWN, min(unsafe, UNSAFE_SHOWN))
    return {
        "line": line,
        "page": page,
        "here": url(stretch),
        "clocks": clocks.items(),
        "view": view if plan.placed else None,
        "picture": view.svg(asked["width"] or WIDTH, lambda part: url(_widened(plan, part))),
        "not_found": "" if found else asked["at"],
        "troubles": troubles[:shown],
        "further_troubles": troubles[shown:TROUBLES_LISTED],
        "unlisted": len(troubles[TROUBLES_LISTED:]),
        "controls": [
            ("Zoom in", moved(0, 1 / ZOOM) if len(view.shown) > 1 else ""),
            ("Zoom out", moved(0, ZOOM)),
            ("Left", moved(-0.75, 1)),
            ("Right", moved(0.75, 1)),
            ("Whole line", url(plan.whole) if moved(0, ZOOM) else ""),
        ],
    }


def _troubles(view: View) -> list[tuple[Reason, list[Asset]]]:
    """Each worst reason once, with the circuits that share it. A circuit's own fault precedes a block's."""
    shared: dict[tuple[str, str], tuple[Reason, list[Asset]]] = {}
    ranks = {}
    for circuit, condition in view.troubled:
        worst = condition.reasons[0]
        shared.setdefault((worst.level, worst.text), (worst, []))[1].append(circuit)
        ranks[worst.level] = condition.rank
    return sorted(shared.values(), key=lambda pair: (ranks[pair[0].level], len(pair[1]) > 1))


def _widened(plan: Plan, part: Stretch) -> Stretch:
    """So that what lay at the edge of the part that was clicked is still in view."""
    return plan.within(part.start - part.length / 4, part.length * 1.5)
