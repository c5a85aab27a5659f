"""Turns HTML into PDF/A. Long tables are laid out in parts, each in a process of its own."""

import logging
import os
import subprocess
import sys
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from typing import Any

MOST_PROCESSES = 4


def pdf_of(html: str, attachments: Mapping[str, bytes] | None = None) -> bytes:
    from weasyprint import HTML, Attachment
    from weasyprint.urls import URLFetcher

    # With no protocol allowed, nothing that a record names is ever fetched.
    page = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=()))
    attached = [
        Attachment(file_obj=BytesIO(content), name=name, description=name, relationship="Data")
        for name, content in (attachments or {}).items()
    ]
    return bytes(page.write_pdf(pdf_variant="pdf/a-3b", attachments=attached))


def pdf_of_parts(first: str, rest: Sequence[str], attachments: Mapping[str, bytes], numbering: str) -> bytes:
    """One PDF of all the parts. `numbering` is a stylesheet that prints page numbers, on an empty page."""
    from pypdf import PdfReader, PdfWriter

    # It warns that a clone has more objects than its source, which the file does not suffer from.
    logging.getLogger("pypdf._writer").setLevel(logging.ERROR)
    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_PROCESSES)) as pool:
        others = pool.map(_in_a_process, rest)
        # Cloned rather than appended, which keeps its attachments and PDF/A metadata.
        writer = PdfWriter(clone_from=BytesIO(pdf_of(first, attachments)), keep_initial_header=True)
        for part in others:
            writer.append(BytesIO(part))
    empty = '<div style="break-after: page; height: 1px"></div>' * len(writer.pages)
    numbers = PdfReader(BytesIO(pdf_of(f"<style>{numbering}</style>{empty}")))
    for page, number in zip(writer.pages, numbers.pages, strict=True):
        _overlay(writer, page, number)
    writer.write(joined := BytesIO())
    return joined.getvalue()


def _in_a_process(html: str) -> bytes:
    """A new interpreter, because a Celery worker may not use multiprocessing. Its memory ends with it."""
    command = [sys.executable, "-P", __file__]
    return subprocess.run(command, input=html.encode(), stdout=subprocess.PIPE, check=True).stdout


def _overlay(writer: Any, page: Any, over: Any) -> None:
    """Draw one page over another as a form, which spares the parsing that `merge_page` does."""
    from pypdf.generic import DictionaryObject, NameObject, StreamObject

    def stream(content: bytes, **entries: Any) -> Any:
        made = StreamObject()
        made.set_data(content)
        made.update({NameObject(f"/{key}"): value for key, value in entries.items()})
        return writer._add_object(made.flate_encode())

    form = stream(
        over["/Contents"].get_data(),
        Subtype=NameObject("/Form"),
        BBox=over.mediabox,
        Resources=over["/Resources"].clone(writer).indirect_reference,
    )
    # The pages of a part share their resources, so each form needs a name of its own.
    name = NameObject(f"/Over{form.idnum}")
    page["/Resources"].setdefault(NameObject("/XObject"), DictionaryObject()).get_object()[name] = form
    own = page["/Contents"]
    drawn = b"q\n" + own.get_data() + b"\nQ\n" + name.encode() + b" Do"
    own.set_data(drawn)


if __name__ == "__main__":
    sys.stdout.buffer.write(pdf_of(sys.stdin.buffer.read().decode()))
