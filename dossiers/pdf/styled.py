"""Lays out HTML that brings its own stylesheet, with WeasyPrint.

Dossiers have none, and go to Typst, which is far faster. Programs may give the same functions any HTML.
"""

from collections.abc import Mapping
from io import BytesIO

POINTS_IN_A_PIXEL = 0.75
Place = tuple[int, float]


def has_stylesheet(html: str) -> bool:
    return "<style" in html.lower()


def typeset_styled(
    html: str, attachments: Mapping[str, bytes]
) -> tuple[bytes, int, dict[str, Place], list[tuple[int, str, Place]]]:
    from weasyprint import HTML, Attachment
    from weasyprint.urls import URLFetcher

    # Only data that the page itself holds is allowed, so nothing is ever fetched.
    document = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=("data",))).render()
    places: dict[str, Place] = {}
    bookmarks = []
    for number, page in enumerate(document.pages):
        for name, (_, top, *_) in page.anchors.items():
            places.setdefault(name, (number, (page.height - top) * POINTS_IN_A_PIXEL))
        for level, label, (_, top), _ in page.bookmarks:
            bookmarks.append((level, label, (number, (page.height - top) * POINTS_IN_A_PIXEL)))
    attached = [
        Attachment(file_obj=BytesIO(content), name=name, description=name, relationship="Data")
        for name, content in attachments.items()
    ]
    pdf = document.write_pdf(pdf_variant="pdf/a-3b", attachments=attached)
    return bytes(pdf), len(document.pages), places, bookmarks
