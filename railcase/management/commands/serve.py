from argparse import ArgumentTypeError
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand
from django.core.management.base import CommandParser

from accounts import first_start
from assets.models import Line
from railcase import database, folders, grants, processes
from records.errors import Refused


def count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 256:
        raise ArgumentTypeError("must be a whole number from 1 to 256")
    return int(text)


class Command(BaseCommand):
    help = "Run the web server, a worker and the scheduler for real data."
    examples = (
        "railcase serve",
        "railcase serve --only web --host 0.0.0.0 --processes 4",
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="the port to listen on (default: 8000)")
        parser.add_argument(
            "--reload", action="store_true", help="for developers: restart when the code changes"
        )
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument("--only", action="append", choices=processes.PARTS, help="run this part alone")
        parser.add_argument("--processes", type=count, default=2, help="web processes, and jobs at once")

    def handle(self, *args: Any, port: int, host: str, only: list[str] | None, **options: Any) -> None:
        if Line.everything.filter(origin=Line.Origin.INVENTED, code="DEMO").exists():
            raise Refused(
                "This installation holds the demo. Set RAILCASE_HOME to another folder for real data."
            )
        if not database.embedded() and grants.is_owner():
            self.stderr.write(
                "This database role could alter history. "
                "`railcase upgrade --grant ROLE` sets up one that cannot."
            )
        (settings.RAILCASE_HOME / folders.REAL_MARK).touch()
        print(f"The data folder is {settings.RAILCASE_HOME}", flush=True)
        parts = list(dict.fromkeys(only or processes.PARTS))
        listener = processes.listen(port, host) if "web" in parts else None
        if listener and (link := first_start.link(processes.address(listener))):
            print(f"To set up the first administrator and line, open {link}", flush=True)
        processes.serve(
            listener,
            lambda text: print(text, flush=True),
            parts,
            options["processes"],
            reload=options.get("reload", False),
        )
