from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command
from django.core.management.base import CommandParser

from assets.models import Line
from dossiers.models import Dossier
from railcase import demo, folders, processes


class Command(BaseCommand):
    help = "Load the demo, write a dossier, print new logins and serve the site on 127.0.0.1."
    examples = (
        "railcase demo",
        "railcase demo --port 8080 --reload",
        "railcase demo --load-only",
    )
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--load-only", action="store_true", help="do not serve")
        parser.add_argument("--port", type=int, default=8000, help="the port to listen on (default: 8000)")
        parser.add_argument(
            "--reload", action="store_true", help="for developers: restart when the code changes"
        )

    def handle(self, *args: Any, load_only: bool, port: int, **options: Any) -> None:
        if load_only:
            self.load()
            self.write_dossier()
            return
        processes.serve(
            processes.listen(port),
            lambda text: print(text, flush=True),
            reload=bool(options.get("reload")),
            meanwhile=self.load,
            afterward=self.write_dossier,
        )

    def tell(self, text: str) -> None:
        self.stderr.write(text, style_func=str)

    def load(self) -> None:
        self.tell(f"Loading the demo into {settings.RAILCASE_HOME}…")
        logins = demo.load(self.tell, draft=False)
        (settings.RAILCASE_HOME / folders.DEMO_MARK).touch()
        self.tell("These passwords replace those of the last start.")
        self.stdout.write(f"{'Username':<15}Password")
        for username, password in logins.items():
            self.stdout.write(f"{username:<15}{password}")

    def write_dossier(self) -> None:
        from railcase.demo.dossiers import write_draft

        if not Line.objects.filter(code="DEMO").exists():
            self.tell("No line in use has the code DEMO, so no dossier is written.")
            return
        path = settings.RAILCASE_HOME / folders.DEMO_DOSSIER
        self.tell("Writing a dossier…")
        if path.exists():
            call_command("dossier", line="DEMO", out=str(path))
            return
        draft = Dossier.objects.filter(line__code="DEMO").first() or write_draft()
        path.write_bytes(draft.pdf())
        self.tell(f"Wrote {path}")
