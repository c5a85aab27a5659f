"""Ways to read a dossier back."""

import html
import re
from io import BytesIO

from pypdf import PdfReader, PdfWriter

from dossiers.pdf import rendering

MARKUP = '<img src="x"><b>Loss</b> of shunt'
CONTROL = {"written": "", "paper": "a4", "issued_by": None}


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]


def text_of(data):
    """What the pages would say, without laying them out."""
    context = rendering.context_of(data, CONTROL)
    return _words(rendering.front_of(context, {}) + rendering.body_of(context))


def first_page_of(data):
    return _words(rendering.front_of(rendering.context_of(data, CONTROL), {})).partition("Contents")[0]


def _words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def points(data, tone):
    return [point["text"] for point in data["summary"]["points"] if point["tone"] == tone]


def carrying(attachments):
    writer = PdfWriter()
    writer.add_blank_page(width=100, height=100)
    for name, content in attachments.items():
        writer.add_attachment(filename=name, data=content)
    writer.write(saved := BytesIO())
    return saved.getvalue()
