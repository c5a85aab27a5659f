"""Joins parts that were laid out apart as one PDF, with its links, bookmarks and page numbers."""

import logging
from collections.abc import Iterator, Mapping
from io import BytesIO

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    Destination,
    DictionaryObject,
    Fit,
    IndirectObject,
    NameObject,
    PdfObject,
    StreamObject,
)

from dossiers.pdf.markup import GOTO
from dossiers.pdf.typesetter import Part, Place


def join(parts: list[Part], numbers: bytes | None) -> bytes:
    """`numbers` is a PDF with as many pages, each of which is drawn over the page that it numbers."""
    # It warns that a clone has more objects than its source, which the file does not suffer from.
    logging.getLogger("pypdf._writer").setLevel(logging.ERROR)
    # Cloned rather than appended, which keeps its attachments and PDF/A metadata.
    writer = PdfWriter(clone_from=BytesIO(parts[0][0]), keep_initial_header=True)
    for pdf, *_ in parts[1:]:
        writer.append(BytesIO(pdf), import_outline=False)
    _link(writer, places_in(parts))
    _bookmark(writer, parts)
    if numbers:
        for page, number in zip(writer.pages, PdfReader(BytesIO(numbers)).pages, strict=True):
            _overlay(writer, page, number)
    writer.write(joined := BytesIO())
    return joined.getvalue()


def places_in(parts: list[Part]) -> dict[str, Place]:
    return {
        name: (start + page, top)
        for start, part in _with_starts(parts)
        for name, (page, top) in part[2].items()
    }


def _with_starts(parts: list[Part]) -> Iterator[tuple[int, Part]]:
    start = 0
    for part in parts:
        yield start, part
        start += part[1]


def _link(writer: PdfWriter, places: Mapping[str, Place]) -> None:
    """Point each link at its page. One whose target is not printed goes."""
    pages = list(writer.pages)
    for page in pages:
        kept = ArrayObject()
        for reference in page.pop("/Annots", ArrayObject()).get_object():
            link = reference.get_object()
            target = str(link.pop("/A", {}).get("/URI", ""))
            place = places.get(target.removeprefix(GOTO))
            if place and (there := pages[place[0]].indirect_reference):
                link[NameObject("/Dest")] = Destination("", there, Fit.xyz(0, place[1])).dest_array
                kept.append(reference)
        if kept:
            page[NameObject("/Annots")] = kept


def _bookmark(writer: PdfWriter, parts: list[Part]) -> None:
    parents: dict[int, IndirectObject] = {}
    for start, part in _with_starts(parts):
        for level, label, (page, top) in part[3]:
            parents[level] = writer.add_outline_item(
                title=label,
                page_number=start + page,
                parent=parents.get(level - 1),
                fit=Fit.xyz(0, top),
                is_open=False,
            )
    writer.page_mode = "/UseOutlines"


def _overlay(writer: PdfWriter, page: PageObject, over: PageObject) -> None:
    """Draw one page over another as a form, which spares the parsing that `merge_page` does."""

    def stream(content: bytes, **entries: PdfObject) -> IndirectObject:
        made = StreamObject()
        made.set_data(content)
        made.update({NameObject(f"/{key}"): value for key, value in entries.items()})
        return writer._add_object(made.flate_encode())

    form = stream(
        over.raw_get("/Contents").get_object().get_data(),
        Subtype=NameObject("/Form"),
        BBox=over.mediabox,
        Resources=over.raw_get("/Resources").clone(writer),
    )
    # The pages of a part may share their resources, so each form needs a name of its own.
    name = NameObject(f"/Over{form.idnum}")
    resources = page.raw_get("/Resources").get_object()
    resources.setdefault(NameObject("/XObject"), DictionaryObject()).get_object()[name] = form
    own = page.raw_get("/Contents").get_object()
    own.set_data(b"q\n" + own.get_data() + b"\nQ\n" + name.encode() + b" Do")
