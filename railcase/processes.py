"""Runs the web server, a worker and the scheduler together, and stops them together."""

import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from django.conf import settings

from records.errors import Refused


def listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        raise Refused(f"Port {port} cannot be used ({error}). Choose another with --port.") from error


def serve(listener: socket.socket, announce: Callable[[str], object]) -> None:
    url = f"http://127.0.0.1:{listener.getsockname()[1]}"
    celery = ["celery", "--app=railcase.celery", "--quiet"]
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    web = [f"--bind=fd://{listener.fileno()}", "--workers=2", "--threads=4", "--timeout=120", "--preload"]
    commands = {
        "web server": ["gunicorn", "railcase.wsgi", *web, "--no-control-socket", "--log-level=warning"],
        "worker": [*celery, "worker", "--concurrency=2", "--loglevel=error", *alone],
        "scheduler": [*celery, "beat", "--scheduler=celery.beat:Scheduler"],
    }
    environment = {"RAILCASE_URL": url, **os.environ}
    environment["RAILCASE_HOME"] = str(settings.RAILCASE_HOME)
    children: dict[str, subprocess.Popen[bytes]] = {}
    try:
        for name, command in commands.items():
            children[name] = subprocess.Popen(
                [sys.executable, "-m", *command],
                cwd=Path(__file__).resolve().parents[1],
                env=environment,
                pass_fds=[listener.fileno()] if name == "web server" else [],
                start_new_session=True,
            )
        announce(f"Railcase is at {url}/ (Ctrl-C stops it)")
        while not (ended := [name for name, child in children.items() if child.poll() is not None]):
            time.sleep(0.3)
        raise Refused(f"The {ended[0]} stopped unexpectedly.")
    except KeyboardInterrupt:
        pass
    finally:
        _stop(list(children.values()))


def _stop(children: "list[subprocess.Popen[bytes]]") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # A second Ctrl-C must not leave processes behind.
    for child in children:
        child.terminate()
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.wait(8)
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()
