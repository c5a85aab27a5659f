"""Lays out HTML as PDF/A, with Typst. Each job runs in a new process: this file, as a script.

Typst keeps caches that would otherwise stay in a worker's memory. As a script this imports nothing of
Railcase, so that it starts quickly.
"""

import json
import pickle
import subprocess
import sys
from collections.abc import Callable, Mapping
from mimetypes import MimeTypes
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import NamedTuple

# A page of the part, and a height on it in points.
Place = tuple[int, float]
# The PDF, its number of pages, the place of each id, and its bookmarks: level, label and place.
Part = tuple[bytes, int, dict[str, Place], list[tuple[int, str, Place]]]
# `style.typ` leaves these. It measures down from the top of a page.
PLACES = """(
    query(<end>).first().location().page(),
    query(<place>).map(each => (each.value, each.location().page() - 1, each.location().position().y.pt())),
)"""
HEIGHTS = {"a4": 841.89, "letter": 792.0}
ABOVE_A_PLACE = 16


class Job(NamedTuple):
    """`files` has `main.typ` and all that it names. Only a whole document is tagged."""

    files: dict[str, bytes]
    paper: str
    is_whole: bool


def typeset(
    html: str,
    attachments: Mapping[str, bytes] | None = None,
    *,
    is_part: bool = False,
    meanwhile: Callable[[], object] | None = None,
) -> Part:
    """`meanwhile` is work for this process while the other lays out the pages."""
    from dossiers.pdf import styled
    from records.errors import Refused

    if styled.has_stylesheet(html):
        return styled.typeset_styled(html, attachments or {})
    with TemporaryFile() as job:
        pickle.dump(tuple(_job_of(html, attachments, is_part=is_part)), job)
        job.seek(0)
        with subprocess.Popen([sys.executable, "-P", __file__], stdin=job, stdout=subprocess.PIPE) as process:
            try:
                if meanwhile:
                    meanwhile()
                part, _ = process.communicate()
            finally:
                process.kill()
    if process.returncode or not part:
        raise Refused("A process that lays out pages was stopped, perhaps for lack of memory.")
    return pickle.loads(part)


def _job_of(html: str, attachments: Mapping[str, bytes] | None = None, *, is_part: bool = False) -> Job:
    from dossiers.pdf.markup import Source, literal

    source, kinds = Source(html, is_part=is_part), MimeTypes()
    for number, (name, content) in enumerate((attachments or {}).items()):
        kind = kinds.guess_type(name)[0] or "application/octet-stream"
        about = f'relationship: "data", mime-type: {literal(kind)}, description: {literal(name)}'
        source.files[f"{number}.bin"] = content
        attach = f'\n#pdf.attach({literal(name)}, read("{number}.bin", encoding: none), {about});'
        source.files["main.typ"] += attach.encode()
    return Job(source.files, source.paper, not is_part)


def _run(job: Job) -> Part:
    import typst

    # Typst can read nothing outside this folder.
    with TemporaryDirectory(prefix="railcase-") as folder:
        for name, content in job.files.items():
            Path(folder, name).write_bytes(content)
        compiler = typst.Compiler(Path(folder, "main.typ"), root=Path(folder))
        try:
            pdf = compiler.compile(pdf_standards="a-3a" if job.is_whole else "a-3b", pdf_tags=job.is_whole)
        except typst.TypstError:
            # PDF/A forbids a character that no font has. An ordinary PDF prints a box for it.
            pdf = compiler.compile(pdf_standards="1.7", pdf_tags=job.is_whole)
        pages, marks = json.loads(compiler.eval(PLACES))
    places: dict[str, Place] = {}
    bookmarks = []
    for mark, page, down in marks:
        place = (page, HEIGHTS[job.paper] - down + ABOVE_A_PLACE)
        if "id" in mark:
            places[mark["id"]] = place
        else:
            bookmarks.append((mark["level"], mark["words"], place))
    assert isinstance(pdf, bytes)
    return pdf, pages, places, bookmarks


if __name__ == "__main__":
    pickle.dump(_run(Job(*pickle.load(sys.stdin.buffer))), sys.stdout.buffer)
