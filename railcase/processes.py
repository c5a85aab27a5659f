"""Runs the web server, a worker and the scheduler, starts again any that dies, and stops them together."""

import ctypes
import logging
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.db import connections

from railcase import database, grants, postgres
from records.errors import Refused

PARTS = ("web", "worker", "scheduler")
URGENT = "urgent worker"
LONGEST_PAUSE_S = 15
PR_SET_PDEATHSIG = 1

log = logging.getLogger(__name__)


@dataclass
class Child:
    name: str
    command: list[str]
    environment: dict[str, str]
    descriptors: list[int]
    pause: float = 0
    restart_at: float | None = None

    def start(self) -> None:
        self.started_at, self.restart_at = time.monotonic(), None
        self.process = subprocess.Popen(
            [sys.executable, "-m", *self.command],
            cwd=Path(__file__).resolve().parents[1],
            env=self.environment,
            pass_fds=self.descriptors,
            start_new_session=True,
            preexec_fn=_end_with_parent,
        )

    def kill(self) -> None:
        if self.restart_at:
            return
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def keep_running(self) -> None:
        """It is never given up, because it may be dying of an outage that will end."""
        now = time.monotonic()
        if self.restart_at is None and self.process.poll() is not None:
            self.kill()
            self.pause = 1 if now - self.started_at > 60 else min(2 * self.pause + 1, LONGEST_PAUSE_S)
            self.restart_at = now + self.pause
            log.warning("The %s process ended with status %s", self.name, self.process.returncode)
        if self.restart_at and self.restart_at <= now:
            self.start()


def listen(port: int, host: str = "127.0.0.1") -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise Refused(
            f"Port {port} of {host} cannot be used ({error}). Choose another with --port."
        ) from error


def address(listener: socket.socket | None) -> str:
    """Where users find the site."""
    if listener is None or os.environ.get("RAILCASE_URL"):
        return str(settings.SITE_URL)
    return f"http://127.0.0.1:{listener.getsockname()[1]}"


def serve(
    listener: socket.socket | None,
    announce: Callable[[str], object],
    parts: Collection[str] = PARTS,
    processes: int = 2,
    *,
    reload: bool = False,
    meanwhile: Callable[[], object] | None = None,
    afterward: Callable[[], object] | None = None,
) -> None:
    """`processes` is the number of web processes, and of jobs that run at once.

    With `reload`, every part starts again when a source file or template is saved. `meanwhile` runs while
    the web server starts, and `afterward` once the site has been announced. The other parts start only
    after both, so that their start-up does not hold up the first pages.
    """
    environment = os.environ | {
        "RAILCASE_URL": address(listener),
        "RAILCASE_HOME": str(settings.RAILCASE_HOME),
        "RAILCASE_BACKUPS": str(settings.BACKUPS),
    }
    if database.embedded():
        environment["RAILCASE_EMBEDDED_ROLE"] = grants.embedded_role()
    connections.close_all()
    # A shell starts a background command with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    descriptors = [listener.fileno()] if listener else []
    children: list[Child] = []

    def start(name: str) -> None:
        command = _command(name, descriptors, processes)
        child = Child(name, command, environment, descriptors if name == "web" else [])
        child.start()
        children.append(child)

    try:
        if "web" in parts:
            start("web")
        if meanwhile:
            meanwhile()
        running = f"Railcase is at {address(listener)}/" if listener else f"Running: {', '.join(parts)}"
        announce(f"{running} (Ctrl-C stops it)")
        if afterward:
            afterward()
        for name in (*parts, *([URGENT] if "worker" in parts else [])):
            if name != "web":
                start(name)
        connections.close_all()
        saved = reload and _last_saved()
        while True:
            time.sleep(1)
            if reload and saved != (saved := _last_saved()):
                announce("The code has changed. Starting again…")
                for child in children:
                    child.kill()
                    child.start()
            if database.embedded() and postgres.revive(settings.RAILCASE_HOME):
                log.warning("The embedded database had stopped, and was started again")
            for child in children:
                child.keep_running()
    except KeyboardInterrupt:
        pass
    finally:
        _stop(children)


def _command(part: str, descriptors: list[int], processes: int) -> list[str]:
    celery = ["celery", "--app=railcase.celery", "--quiet"]
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    if part == "worker":
        return [*celery, "worker", "--queues=celery", f"--concurrency={processes}", *alone]
    if part == URGENT:
        return ["railcase.urgent_worker", *alone]
    if part == "scheduler":
        return [*celery, "beat", "--scheduler=celery.beat:Scheduler"]
    web = [f"--bind=fd://{descriptors[0]}", f"--workers={processes}", "--threads=4", "--timeout=120"]
    return ["gunicorn", "railcase.wsgi", *web, "--preload", "--no-control-socket", "--log-level=warning"]


def _last_saved() -> float:
    root = Path(__file__).resolve().parents[1]
    folders = [Path(app.path) for app in apps.get_app_configs() if Path(app.path).parent == root]
    folders += [root / name for name in ("calculations", "drawing", "tabular")]
    times = [0.0]
    for path in (path for folder in folders for kind in ("*.py", "*.html") for path in folder.rglob(kind)):
        with suppress(FileNotFoundError):  # An editor may be replacing it.
            times.append(path.stat().st_mtime)
    return max(times)


def _end_with_parent() -> None:
    """Even where the parent is killed outright."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)


def _stop(children: list[Child]) -> None:
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.SIG_IGN)  # A second Ctrl-C must not leave processes behind.
    for child in children:
        child.process.terminate()
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.process.wait(8)
        child.kill()
