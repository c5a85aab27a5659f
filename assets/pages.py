"""The strip map, the data-quality report and printable labels."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.safestring import mark_safe

from assets import quality, strip_map
from assets.colorings import colourings
from assets.models import Asset, Circuit, Line, Location
from assets.strip_map import SHEET
from records.errors import Refused
from records.models import Record
from records.pages.access import allow, looking
from records.roles import EVERYONE
from records.signed_in import SignedInRequest

FLAWS_SHOWN = 50


def _number(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 19 else None


@allow(*EVERYONE)
def map_page(request: SignedInRequest, pk: int) -> HttpResponse:
    with looking(request.GET) as past:
        line = get_object_or_404(Line.objects, pk=pk)
        circuits = Circuit.objects.filter(line=line)
        tracks = sorted(
            circuits.order_by().values_list("track", flat=True).distinct(), key=lambda t: (not t, t)
        )
        chosen = circuits.filter(pk=_number(request.GET.get("at", "")) or 0).first()
        track = chosen.track if chosen else request.GET.get("track", next(iter(tracks), ""))
        offered = colourings()
        coloring = offered.get(request.GET.get("colour", next(iter(offered))))
        if coloring is None or (tracks and track not in tracks):
            raise Refused("This line has no such track, or the map has no such coloring.")
        context = {
            "line": line,
            "tracks": tracks,
            "track": track,
            "colourings": offered.values(),
            "past": past,
        }
        context["colouring"] = coloring
        if tracks:
            context |= _sheet(request, line, track, coloring, chosen.pk if chosen else None)
        return render(request, "assets/map.html", context)


def _sheet(
    request: SignedInRequest, line: Line, track: str, coloring: Any, chosen: int | None
) -> dict[str, Any]:
    stops = strip_map.lay_out(line, track)
    ids = [stop.pk for stop in stops]
    statuses = dict.fromkeys(ids, "unknown")
    statuses |= {
        pk: word for pk, word in coloring.statuses(line, ids, request.user).items() if pk in statuses
    }
    sheets = -(-len(stops) // SHEET)
    sheet = ids.index(chosen) // SHEET + 1 if chosen else _number(request.GET.get("sheet", "1"))
    if not sheet or sheet > sheets:
        raise Http404

    def url(number: int) -> str:
        clocks = {name: request.GET[name] for name in ("as_of", "known_at") if name in request.GET}
        return "?" + urlencode({"track": track, "colour": coloring.name, "sheet": number} | clocks)

    part = stops[(sheet - 1) * SHEET : sheet * SHEET]
    return {
        "counts": Counter(statuses.values()).most_common(),
        "overview": sheets > 1 and strip_map.overview(stops, statuses, sheet, url),
        "strip": strip_map.strip(part, statuses, f"{line}, track {track}", chosen),
        "sheet": sheet,
        "sheets": sheets,
        "earlier": sheet > 1 and url(sheet - 1),
        "later": sheet < sheets and url(sheet + 1),
    }


@allow(*EVERYONE)
def quality_page(request: SignedInRequest, pk: int) -> HttpResponse:
    line = get_object_or_404(Line.objects, pk=pk)
    found = defaultdict(list)
    for flaw in quality.flaws(line):
        found[flaw.flaw].append(flaw)
    groups = [(label, len(found[name]), found[name][:FLAWS_SHOWN]) for name, label in quality.FLAWS.items()]
    context = {"line": line, "groups": groups, "circuits": Circuit.objects.filter(line=line).count()}
    return render(request, "assets/quality.html", context)


@allow(*EVERYONE)
def asset_label(request: SignedInRequest, pk: int) -> HttpResponse:
    asset = get_object_or_404(Asset.objects, pk=pk)
    return _labels(request, asset, [asset])


@allow(*EVERYONE)
def location_labels(request: SignedInRequest, pk: int) -> HttpResponse:
    location = get_object_or_404(Location.objects, pk=pk)
    return _labels(request, location, list(location.assets.select_related("line", "location")))


def _labels(request: SignedInRequest, subject: Record, assets: Sequence[Asset]) -> HttpResponse:
    import segno

    labels = []
    for asset in assets:
        # A fixed mask saves trying all eight, which is most of the work.
        code = segno.make_qr(request.build_absolute_uri(asset.get_absolute_url()), error="q", mask=2)
        labels.append((asset, mark_safe(code.svg_inline(scale=3, title="QR code of this asset's page"))))
    return render(request, "assets/labels.html", {"subject": subject, "labels": labels})
