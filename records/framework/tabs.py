"""Sorts a record's panels into the reasons for its status, its overview, and tabs."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.text import slugify

REASONS, OVERVIEW = -90, 10
# The ids that the page has whatever its panels.
OWN_ANCHORS = ("main", "menu", "overview", "details", "signatures", "files", "included")


class Panel(NamedTuple):
    title: str
    anchor: str
    html: str

    @property
    def how_many(self) -> str:
        return getattr(self.html, "how_many", "")


class Parts(NamedTuple):
    reasons: list[Panel]
    overview: list[Panel]
    tabs: list[Panel]


def parts_of(panels: Sequence[tuple[int, str, str]]) -> Parts:
    """A record that has nothing else to open with opens with its first panel."""
    parts, taken = Parts([], [], []), set(OWN_ANCHORS)
    for at, (order, title, html) in enumerate(panels):
        anchor = slugify(title) if slugify(title) not in taken else f"{slugify(title)}-{at}"
        taken.add(anchor)
        if order <= REASONS:
            place = parts.reasons
        elif order <= OVERVIEW or at == 0:
            place = parts.overview
        else:
            place = parts.tabs
        place.append(Panel(title, anchor, html))
    return parts
