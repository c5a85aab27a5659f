"""The pages of search and of exposure."""

from dataclasses import dataclass
from itertools import groupby

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from assets.conditions import conditions_of
from assets.models import Asset, Line
from hazards.models import Hazard
from knowledge.exposure.screening import SCREENS, screen, screen_all
from knowledge.library import considering, explaining, modes
from knowledge.models import FailureMode
from knowledge.search import index
from knowledge.search.ranking import Answer, answer
from records.errors import Invalid, Refused
from records.framework.forms import Form, RecordField
from records.framework.resource import resources
from records.pages.access import SignedInRequest, allow, looking
from records.remembering import reading
from records.roles import EVERYONE

LISTED = 300
LISTS_TO_TRY = ("circuits", "tests", "findings", "hazards")


class ExposureChoice(Form):
    line = RecordField(Line.objects.all(), required=False)
    mode = forms.CharField(required=False, widget=forms.HiddenInput)

    def chosen(self) -> tuple[Line | None, FailureMode | None]:
        if not self.is_valid():
            raise Invalid(self)
        code = self.cleaned_data["mode"]
        mode = modes.in_force().filter(code=code).first()
        if code and mode is None:
            raise Refused(f"The library has no failure mode “{code}”.", field="mode")
        return self.cleaned_data["line"], mode


class AssetChoice(Form):
    asset = RecordField(Asset.objects.all(), required=False)


@dataclass
class Tally:
    mode: FailureMode
    exposed: int
    unjudged: int
    # Something could not be judged of the line as a whole, which no count of assets would show.
    line_unjudged: bool
    hazards: list[Hazard]


def tallies(line: Line) -> list[Tally]:
    """What the log has not considered comes first, most exposed first."""
    hazards = considering.hazards_by_mode(line)
    found = [
        Tally(
            mode,
            exposed=len({lead.subject for lead in leads if lead.exposed}),
            unjudged=len({lead.subject for lead in leads if not lead.exposed}),
            line_unjudged=any(lead.subject == line and not lead.exposed for lead in leads),
            hazards=hazards.get(mode.code, []),
        )
        for mode, leads in screen_all(line)
    ]
    return sorted(found, key=lambda tally: (bool(tally.hazards), -tally.exposed))


@allow(*EVERYONE)
def exposure(request: SignedInRequest) -> HttpResponse:
    choice = ExposureChoice(request.GET, user=request.user)
    with looking(request.GET) as past:
        line, mode = choice.chosen()
        lines = list(Line.objects.all())
        line = line or (lines[0] if len(lines) == 1 else None)
        context: dict[str, object] = {"line": line, "lines": lines, "mode": mode, "past": past}
        if line and mode:
            context |= _leads(mode, line)
        elif line:
            found = tallies(line)
            context |= {"tallies": found, "unconsidered": sum(not tally.hazards for tally in found)}
        return render(request, "knowledge/exposure.html", context)


def _leads(mode: FailureMode, line: Line) -> dict[str, object]:
    leads = screen(mode, line)
    exposed = [lead for lead in leads if lead.exposed]
    conditions = conditions_of([lead.asset for lead in exposed[:LISTED] if lead.asset])
    doubts = sorted((lead for lead in leads if not lead.exposed), key=lambda lead: lead.reason)
    return {
        "method": SCREENS.get(mode.screen),
        "exposed": [(lead, conditions[lead.asset.pk] if lead.asset else None) for lead in exposed[:LISTED]],
        "more": max(len(exposed) - LISTED, 0),
        "unjudged": [
            (reason, [lead.subject for lead in group])
            for reason, group in groupby(doubts, lambda lead: lead.reason)
        ],
    }


@allow(*EVERYONE)
@reading()
def search_page(request: SignedInRequest) -> HttpResponse:
    text = request.GET.get("q", "").replace("\x00", " ").strip()
    hits, missing = answer(text, request.user) if text else Answer([], [])
    conditions = conditions_of([hit.record for hit in hits if isinstance(hit.record, Asset)])
    context = {
        "searched": text,
        "hits": [(hit, conditions[hit.record.pk] if isinstance(hit.record, Asset) else None) for hit in hits],
        "missing": missing,
        "unread": text and index.has_unread_files(),
        "lists": [resources()[slug] for slug in LISTS_TO_TRY],
    }
    return render(request, "knowledge/search.html", context)


@allow(*EVERYONE)
def mode_named(request: SignedInRequest, name: str) -> HttpResponse:
    """A lasting address for the revision in force, by the mode's short name or a finding rule's."""
    found = [*modes.in_force().filter(code=name), *modes.explaining(name)]
    return redirect(found[0] if found else reverse("failure-modes-list"))


@allow(*EVERYONE)
def behind(request: SignedInRequest) -> HttpResponse:
    """The modes that could explain what is open on an asset, for a crew that is standing at it."""
    choice = AssetChoice(request.GET, user=request.user)
    if not choice.is_valid():
        raise Invalid(choice)
    asset = choice.cleaned_data["asset"]
    found = explaining.of_asset(asset) if asset else []
    return render(request, "knowledge/behind.html", {"asset": asset, "modes": found})
