"""Programs may lay out HTML and stylesheets of their own."""

from io import BytesIO

from pypdf import PdfReader

from dossiers.pdf import printing


def test_a_stylesheet_is_followed():
    pdf = printing.pdf_of("<style>@page { size: 300pt 600pt }</style><p>One</p>", {"a.txt": b"kept"})
    reader = PdfReader(BytesIO(pdf))
    assert (reader.pages[0].mediabox.width, reader.attachments["a.txt"]) == (300, [b"kept"])


def test_a_stylesheet_numbers_the_pages_of_parts():
    numbering = '@page { size: letter; @bottom-center { content: "Sheet " counter(page) } }'
    pdf = printing.pdf_of_parts("<p>One</p>", ["<p>Two</p>"], {}, numbering)
    assert "Sheet 2" in PdfReader(BytesIO(pdf)).pages[1].extract_text()
