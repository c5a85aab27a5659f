"""Lays a document out whole, or a long one in parts, side by side, so that its memory stays bounded."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from dossiers.pdf.typesetter import Part, typeset

# More would be quicker on more cores, but each takes over 100 MB.
MOST_PROCESSES = 2
Front = str | Callable[[Mapping[str, int]], str]


def pdf_of(html: str, attachments: Mapping[str, bytes] | None = None) -> bytes:
    return typeset(html, attachments)[0]


def pdf_of_parts(
    first: Front,
    rest: Sequence[str],
    attachments: Mapping[str, bytes],
    numbering: str,
    progress: Callable[[float], None] = lambda fraction: None,
) -> bytes:
    """One PDF of all the parts.

    `numbering` prints the number on an empty page: it is a stylesheet, the HTML head of a dossier, or empty.
    `first` may be a function of the page number of each id in the rest, for a table of contents.
    For a document of one part, `progress` is given 0 while another process lays it out.
    """
    if not rest:
        page = first({}) if callable(first) else first
        pdf = typeset(page, attachments, meanwhile=lambda: progress(0))[0]
        progress(1)
        return pdf
    from dossiers.pdf import joining

    parts = []
    for part in _side_by_side(rest):
        parts.append(part)
        progress(len(parts) / len(rest))
    parts.insert(0, _front(first, parts, attachments))
    if numbering and not numbering.lstrip().startswith("<"):
        numbering = f"<style>{numbering} .new-page {{ break-before: page }}</style>"
    empty_pages = '<p class="new-page">&nbsp;</p>' * sum(part[1] for part in parts)
    numbers = typeset(f"{numbering}<body>{empty_pages}", is_part=True)[0] if numbering else None
    return joining.join(parts, numbers)


def _side_by_side(pages: Sequence[str]) -> Iterator[Part]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with ThreadPoolExecutor(min(cores, MOST_PROCESSES)) as pool:
        yield from pool.map(partial(typeset, is_part=True), pages)


def _front(first: Front, parts: list[Part], attachments: Mapping[str, bytes]) -> Part:
    """The contents name pages that come after them, so a front of unexpected length is laid out again."""
    from dossiers.pdf.joining import places_in

    length = 2
    while True:
        pages = {name: page + length + 1 for name, (page, _) in places_in(parts).items()}
        front = typeset(first(pages) if callable(first) else first, attachments, is_part=True)
        if front[1] == length or not callable(first):
            return front
        length = front[1]
