from collections.abc import Iterable
from dataclasses import fields
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from assets.models import Asset, Line, Location
from dossiers.content.assembly import assemble
from dossiers.document.whole import STATEMENTS
from dossiers.integrity.bundles import bundle_of
from dossiers.models import Paper
from dossiers.scope import SECTIONS, Kind, Scope
from dossiers.writing import add_statements, pdf_of, write
from hazards.models import Hazard
from records.errors import Refused
from records.files.saving import save_whole
from records.framework import moments
from records.jobs.long_commands import telling

SUBJECTS: dict[str, Any] = {"hazard": Hazard, "asset": Asset, "location": Location}


class Command(BaseCommand):
    help = "Write a dossier as a PDF: of a line, a hazard or an asset, of test records, or of PTC coverage."
    examples = (
        "railcase dossier --line RED --out red.pdf",
        "railcase dossier --line RED --as-of 2026-09-30 --full --out q3.pdf",
    )
    # The checks of routes and templates would build the whole site, which a dossier does not use.
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        day: dict[str, Any] = {"type": date.fromisoformat, "metavar": "DATE"}
        parser.add_argument("--line", required=True, metavar="CODE", help="the line that it is about")
        parser.add_argument("--kind", choices=Kind.values, help="by default, that of the subject, or line")
        parser.add_argument("--hazard", metavar="CODE", help="for the dossier of one hazard")
        parser.add_argument("--asset", metavar="CODE", help="a circuit, a car or any other")
        parser.add_argument("--location", metavar="CODE", help="for one room's test records")
        parser.add_argument(
            "--from", dest="since", help="the first day of the period of tests and logs", **day
        )
        parser.add_argument("--to", dest="until", help="its last day", **day)
        parser.add_argument("--as-of", help="the end of this day, as it was recorded then", **day)
        parser.add_argument("--known-at", metavar="TIME", help="the last moment whose entries count")
        parser.add_argument(
            "--sections", default="", metavar="A,B", help=f"only these of: {', '.join(SECTIONS)}"
        )
        parser.add_argument("--full", action="store_true", help="list every asset, test and check")
        parser.add_argument(
            "--paper", choices=Paper.values, default=Paper.LETTER.value, help="the size of its pages"
        )
        for name, heading in STATEMENTS.items():
            parser.add_argument(f"--{name}", default="", metavar="TEXT", help=f"your own {heading.lower()}")
        parser.add_argument("--keep", action="store_true", help="also keep it on the site, as a draft")
        parser.add_argument("--bundle", metavar="FILE", help="also write the evidence bundle, a ZIP")
        parser.add_argument("--out", required=True, metavar="FILE", help="where to write the PDF")

    def handle(
        self, *args: Any, paper: str, keep: bool, out: str, bundle: str | None, **options: Any
    ) -> None:
        scope = _scope(options)
        targets = [Path(name) for name in (out, bundle) if name]
        for target in targets:
            if target.is_dir() or not target.parent.is_dir():
                raise Refused(f"{target} cannot be written: it is a folder, or its folder does not exist.")
        if len({target.resolve() for target in targets}) < len(targets):
            raise Refused("--out and --bundle name the same file.")
        choices = {field.name: getattr(scope, field.name) for field in fields(Scope)}
        statements = {name: options.get(name, "") for name in STATEMENTS}
        with telling(self.tell, "Reading the records") as progress:
            if keep:
                kept = write(None, paper=paper, job=None, progress=progress, statements=statements, **choices)
                pdf, data = kept.pdf(), kept.data()
                self.tell(f"Kept as dossier {kept.pk}")
            else:
                add_statements(data := assemble(progress=progress, **choices), statements, None)
                pdf = pdf_of(data, paper, progress=progress)
        if data["unrecorded"] or (data["recorded_later"] and not scope.known_at):
            warning = (
                f"{scope.subject} was first recorded after {scope.as_of}. Tests and equipment are worked "
                "out for that day from later records; its hazards, findings and coverage are not known."
            )
            self.tell(warning)
        self.save(Path(out), [pdf])
        if bundle:
            self.save(Path(bundle), bundle_of(pdf))

    def tell(self, text: str) -> None:
        self.stderr.write(text, style_func=str)

    def save(self, target: Path, pieces: Iterable[bytes]) -> None:
        save_whole(target, pieces)
        self.tell(f"Wrote {target}")


def _scope(options: dict[str, Any]) -> Scope:
    line = Line.objects.filter(code=options["line"]).first()
    if line is None:
        raise Refused(f"There is no line “{options['line']}”.")
    choices = {name: options[name] for name in ("kind", "as_of", "full", "since", "until")}
    for name, model in SUBJECTS.items():
        if (code := options[name]) is not None:
            choices[name] = model.objects.filter(line=line, code=code).first()
            if choices[name] is None:
                raise Refused(f"{line} has no {name} “{code}”.")
    if options["known_at"]:
        choices["known_at"] = moments.parse(options["known_at"])
    return Scope.of(line, sections=options["sections"].replace(",", " ").split(), **choices)
