"""Lays out HTML as PDF/A. Run as a script, it does so for each page of HTML that is piped to it.

It imports nothing of Railcase, so that a process starts quickly.
"""

import gc
import pickle
import sys
from collections.abc import Mapping
from io import BytesIO
from typing import Any

POINTS_IN_A_PIXEL = 0.75
# A page of the part, and a height on it in points.
Place = tuple[int, float]
# The PDF, its number of pages, the place of each id, and its bookmarks: level, label and place.
Part = tuple[bytes, int, dict[str, Place], list[tuple[int, str, Place]]]


def typeset(html: str, attachments: Mapping[str, bytes] | None = None) -> Part:
    from weasyprint import HTML, Attachment
    from weasyprint.urls import URLFetcher

    # Only data that the page itself holds is allowed, so nothing that a record names is ever fetched.
    document = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=("data",))).render()
    places: dict[str, Place] = {}
    bookmarks = []
    for number, page in enumerate(document.pages):
        for name, (_, top, *_) in page.anchors.items():
            places.setdefault(name, (number, (page.height - top) * POINTS_IN_A_PIXEL))
        for level, label, (_, top), _ in page.bookmarks:
            bookmarks.append((level, label, (number, (page.height - top) * POINTS_IN_A_PIXEL)))
        page.anchors, page.bookmarks = {}, []
    attached: list[Any] = [
        Attachment(file_obj=BytesIO(content), name=name, description=name, relationship="Data")
        for name, content in (attachments or {}).items()
    ]
    pdf = document.write_pdf(pdf_variant="pdf/a-3b", attachments=attached)
    return bytes(pdf), len(document.pages), places, bookmarks


def serve() -> None:
    """Ends when its input does, so that it never outlives the process that started it."""
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    # Layout frees almost nothing until it is done, so collecting before then is wasted time.
    gc.disable()
    while True:
        try:
            html = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        pickle.dump(typeset(html), replies)
        replies.flush()
        gc.collect()


if __name__ == "__main__":
    serve()
