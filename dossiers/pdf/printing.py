"""Lays a long document out in parts, side by side, and joins them as one PDF/A."""

import logging
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from io import BytesIO
from queue import SimpleQueue
from typing import Any

from dossiers.pdf import typesetter
from dossiers.pdf.typesetter import Part, Place, typeset
from records.errors import Refused

MOST_PROCESSES = 4
# A link to an id in any part. WeasyPrint would drop an ordinary one whose target is in another.
GOTO = "goto:"


def pdf_of(html: str, attachments: Mapping[str, bytes] | None = None) -> bytes:
    return typeset(html, attachments)[0]


def pdf_of_parts(
    first: str | Callable[[Mapping[str, int]], str],
    rest: Sequence[str],
    attachments: Mapping[str, bytes],
    numbering: str,
    progress: Callable[[float], None] = lambda fraction: None,
) -> bytes:
    """One PDF of all the parts. `numbering` is a stylesheet that prints page numbers, on an empty page.

    `first` may be a function of the page number of each id in the rest, for a table of contents.
    """
    from pypdf import PdfReader, PdfWriter

    parts = []
    for part in _side_by_side(rest):
        parts.append(part)
        progress(len(parts) / len(rest))
    parts.insert(0, _front(first, parts, attachments))
    # It warns that a clone has more objects than its source, which the file does not suffer from.
    logging.getLogger("pypdf._writer").setLevel(logging.ERROR)
    # Cloned rather than appended, which keeps its attachments and PDF/A metadata.
    writer = PdfWriter(clone_from=BytesIO(parts[0][0]), keep_initial_header=True)
    for pdf, *_ in parts[1:]:
        writer.append(BytesIO(pdf), import_outline=False)
    _link(writer, _places(parts))
    _bookmark(writer, parts)
    empty = '<div style="break-after: page; height: 1px"></div>' * len(writer.pages)
    numbers = PdfReader(BytesIO(pdf_of(f"<style>{numbering}</style>{empty}")))
    for page, number in zip(writer.pages, numbers.pages, strict=True):
        _overlay(writer, page, number)
    writer.write(joined := BytesIO())
    return joined.getvalue()


def _side_by_side(pages: Sequence[str]) -> Iterator[Part]:
    """In new interpreters, because a Celery worker may not use multiprocessing."""
    if len(pages) < 2:
        yield from map(typeset, pages)
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = min(cores, MOST_PROCESSES, len(pages))
    idle: SimpleQueue[Any] = SimpleQueue()

    def ask(html: str) -> Part:
        process = idle.get()
        try:
            pickle.dump(html, process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            raise Refused("A process that lays out pages was stopped, perhaps for lack of memory.") from error
        finally:
            idle.put(process)

    with ExitStack() as stack, ThreadPoolExecutor(count) as pool:
        for _ in range(count):
            command = [sys.executable, "-P", typesetter.__file__]
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            stack.callback(process.communicate)
            stack.callback(process.kill)
            idle.put(process)
        yield from pool.map(ask, pages)


def _front(first: Any, parts: list[Part], attachments: Mapping[str, bytes]) -> Part:
    """The contents name pages that come after them, so a front of unexpected length is laid out again."""
    length = 2
    while True:
        pages = {name: page + length + 1 for name, (page, _) in _places(parts).items()}
        front = typeset(first(pages) if callable(first) else first, attachments)
        if front[1] == length or not callable(first):
            return front
        length = front[1]


def _with_starts(parts: list[Part]) -> Iterator[tuple[int, Part]]:
    start = 0
    for part in parts:
        yield start, part
        start += part[1]


def _places(parts: list[Part]) -> dict[str, Place]:
    return {
        name: (start + page, top)
        for start, part in _with_starts(parts)
        for name, (page, top) in part[2].items()
    }


def _link(writer: Any, places: Mapping[str, Place]) -> None:
    """Point each link at its page. Any other link goes: a dossier leads nowhere but to itself."""
    from pypdf.generic import ArrayObject, Destination, Fit, NameObject

    pages = list(writer.pages)
    for page in pages:
        kept = ArrayObject()
        for reference in page.pop("/Annots", ArrayObject()).get_object():
            link = reference.get_object()
            target = str(link.pop("/A", {}).get("/URI", ""))
            if target.startswith(GOTO) and (place := places.get(target.removeprefix(GOTO))):
                view = Destination("", pages[place[0]].indirect_reference, Fit.xyz(0, place[1]))
                link[NameObject("/Dest")] = view.dest_array
                kept.append(reference)
        if kept:
            page[NameObject("/Annots")] = kept


def _bookmark(writer: Any, parts: list[Part]) -> None:
    from pypdf.generic import Fit

    parents = {0: None}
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
