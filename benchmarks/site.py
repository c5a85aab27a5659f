"""The invented agency behind a real web server, with 5,000 hazards and one of every other record."""

import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import requests

from benchmarks import agency

HAZARDS = 5000
# `railcase serve` refuses a folder that holds the demo's lines.
SERVE = "from railcase import processes as p; p.serve(p.listen(0), lambda text: print(text, flush=True))"


def seed(home: Path, scale: float) -> None:
    """Call it inside `agency.opened`."""
    from django.db import connection

    from assets.models import Line
    from benchmarks import hazards
    from railcase import demo
    from records.models import User
    from records.roles import Role

    if Line.everything.filter(code="DEMO").exists():
        return
    agency.seed(home, scale)
    lines = list(Line.objects.all())
    for line in lines:
        hazards.grow(line, -(-round(HAZARDS * scale) // len(lines)))
    demo.add_records({role: User.objects.get(username=role) for role in Role})
    connection.cursor().execute("VACUUM ANALYZE")


@contextmanager
def served(home: Path) -> Iterator[str]:
    from knowledge.search import index
    from ledger import checkpoints
    from records.jobs import heartbeat

    # As on a site that has been running: all is indexed and signed, and the day's verification is not due.
    index.catch_up()
    checkpoints.make()
    heartbeat.beat("ledger.jobs.verify_daily")
    manage = Path(__file__).parents[1] / "manage.py"
    server = subprocess.Popen(
        [sys.executable, manage, "shell", "-v0", "-c", SERVE],
        env=os.environ | {"RAILCASE_HOME": str(home)},
        stdout=subprocess.PIPE,
        text=True,
    )
    try:
        assert server.stdout
        yield re.findall(r"http://[^/]+", server.stdout.readline())[0]
    finally:
        server.send_signal(signal.SIGINT)
        server.wait()


class Browser:
    def __init__(self, site: str, username: str, password: str) -> None:
        self.site, self.password, self.session = site, password, requests.Session()
        self.session.trust_env = False
        # A proxy opens a connection for each request, too.
        self.session.headers["Connection"] = "close"
        self.send("get", "/login/")
        answer = self.send("post", "/login/", data={"username": username, "password": password})
        assert answer.status_code == 302, f"{username} could not sign in."

    def send(self, method: str, path: str, **body: object) -> requests.Response:
        self.session.headers["X-CSRFToken"] = self.session.cookies.get("csrftoken") or ""
        return self.session.request(method, self.site + path, allow_redirects=False, timeout=300, **body)  # type: ignore[arg-type]


def percentile(seconds: list[float], percent: int) -> float:
    """By nearest rank, in milliseconds."""
    return 1000 * sorted(seconds)[-(-percent * len(seconds) // 100) - 1]


def await_quiet() -> None:
    """A site that has just started runs each daily duty at once. Wait until its worker has finished those."""
    from django.db import connection
    from django.utils import timezone

    from records.jobs import heartbeat
    from records.models import Duty

    with connection.cursor() as cursor:
        started, idle = timezone.now(), 0
        while idle < 3:
            time.sleep(1)
            cursor.execute(
                """SELECT FROM records_job WHERE state IN ('queued', 'running') UNION ALL
                SELECT FROM pg_stat_activity WHERE state <> 'idle' AND now() - xact_start > '0.5 s'
                AND backend_type = 'client backend'"""
            )
            has_ticked = Duty.objects.filter(name=heartbeat.WORKER, ran_at__gt=started).exists()
            idle = idle + 1 if has_ticked and not cursor.rowcount else 0
