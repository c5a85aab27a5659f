"""Installations of Railcase with real processes, used from outside as an agency would."""

import csv
import io
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import psycopg
import requests

from railcase import postgres
from tests.conftest import PASSWORD

ROOT = Path(__file__).parents[2]


def eventually(check, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := check()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.1)
    return found


@dataclass
class Installation:
    home: Path
    variables: dict = field(default_factory=dict)
    program: tuple = (sys.executable, ROOT / "manage.py")

    def start(self, *arguments, stderr=subprocess.PIPE):
        own = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        return subprocess.Popen(
            [*self.program, *map(str, arguments)],
            env=own | {"RAILCASE_HOME": str(self.home)} | self.variables,
            cwd=self.home.parent,
            stdout=subprocess.PIPE,
            stderr=stderr,
            text=True,
        )

    def run(self, *arguments, status=0):
        """What it printed: its results, or else its refusal."""
        process = self.start(*arguments)
        out, err = process.communicate(timeout=300)
        assert process.returncode == status, err
        assert "Traceback" not in err
        return out if status == 0 else err

    def python(self, script):
        return self.run("shell", "-v0", "-c", script)

    def exported(self, kind, *options):
        return list(csv.DictReader(io.StringIO(self.run("export", kind, *options).lstrip("\ufeff"))))

    def copy(self, home, **variables):
        subprocess.run(["cp", "-a", self.home, home], check=True)
        return Installation(home, self.variables | variables, self.program)

    @contextmanager
    def database(self):
        if url := self.variables.get("DATABASE_URL"):
            with psycopg.connect(url, autocommit=True) as connection:
                yield connection
        else:
            with postgres.running(self.home), postgres.connect(self.home) as connection:
                yield connection

    def sql(self, statement, *values):
        with self.database() as connection:
            cursor = connection.execute(statement, values or None)
            return cursor.fetchall() if cursor.description is not None else None

    @contextmanager
    def serving(self, *options, command="serve"):
        log = self.home.parent / f"log-{time.monotonic_ns()}"
        with log.open("w") as errors:
            process = self.start(command, "--port", 0, *options, stderr=errors)
        try:
            printed = ""
            while "Ctrl-C" not in printed:
                line = process.stdout.readline()
                assert line, log.read_text()
                printed += line
            yield Service(process, printed, log)
        finally:
            process.send_signal(signal.SIGINT)
            # The pipe closes only when every child that shares it has ended.
            process.communicate(timeout=90)
            print(log.read_text()[-6000:])


@dataclass
class Service:
    process: subprocess.Popen
    printed: str
    log: Path

    @property
    def url(self):
        return re.search(r"Railcase is at (\S+)", self.printed)[1]

    def kill(self, word):
        """Kill outright the child whose command has this word, with its own children."""
        children = Path(f"/proc/{self.process.pid}/task/{self.process.pid}/children").read_text().split()
        (pid,) = [pid for pid in children if word in Path(f"/proc/{pid}/cmdline").read_text().split("\0")]
        os.killpg(int(pid), signal.SIGKILL)

    def visitor(self, username=None, password=PASSWORD):
        visitor = Visitor(self.url)
        if username:
            visitor.get("login/")
            assert visitor.post("login/", username=username, password=password).url == self.url
        return visitor


class Visitor:
    def __init__(self, site):
        self.site, self.session = site, requests.Session()
        self.session.trust_env = False
        self.session.headers["Connection"] = "close"

    def get(self, path):
        return self.session.get(self.site + path.removeprefix(self.site), timeout=120)

    def post(self, path, files=None, **data):
        headers = {"X-CSRFToken": self.session.cookies["csrftoken"]}
        return self.session.post(self.site + path, data, files=files, headers=headers, timeout=120)

    def start(self, path, **data):
        """Ask the API for a job, and return its id."""
        answer = self.post(f"api/v1/{path}/", **data)
        assert answer.status_code == 202, answer.text
        return answer.json()["id"]
