from typing import Any

from django.core.management import BaseCommand

from assets.models import Line
from railcase import processes
from records.errors import Refused
from records.models import User


class Command(BaseCommand):
    help = "Run the web server, a worker and the scheduler for real data."

    def add_arguments(self, parser: Any) -> None:
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        if Line.everything.filter(origin=Line.Origin.INVENTED, code="DEMO").exists():
            raise Refused(
                "This installation holds the demo. Set RAILCASE_HOME to another folder for real data."
            )
        if not User.objects.exists():
            self.stderr.write("There is no account yet. Add one with `railcase account NAME --role ROLE`.")
        processes.serve(processes.listen(port), lambda text: print(text, flush=True))
