"""The command line, run as a user runs it, with a data folder of its own."""

import csv
import io
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import requests

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("launcher") / "a folder with spaces"


def start(home, *arguments):
    return subprocess.Popen(
        [sys.executable, ROOT / "manage.py", *map(str, arguments)],
        env=os.environ | {"RAILCASE_HOME": str(home)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def railcase(home, *arguments, status=0):
    process = start(home, *arguments)
    out, err = process.communicate(timeout=240)
    assert process.returncode == status, err
    assert "Traceback" not in err
    return out if status == 0 else err


def exported(home, kind, *options):
    return list(csv.DictReader(io.StringIO(railcase(home, "export", kind, *options).lstrip("\ufeff"))))


@pytest.fixture(scope="module")
def demo(home):
    railcase(home, "demo", "--load-only")
    return home


def test_the_demo_writes_a_dossier_and_leaves_no_server(demo):
    assert (demo / "demo-dossier.pdf").read_bytes().startswith(b"%PDF")
    assert not (demo / "postgres/postmaster.pid").exists()


def test_loading_the_demo_again_adds_nothing(demo):
    count = ["shell", "-v0", "-c", "print(Change.objects.count())"]
    before = railcase(demo, *count)
    railcase(demo, "demo", "--load-only")
    assert railcase(demo, *count) == before


def test_one_block_closes_and_reopens_alone(demo, tmp_path):
    def braking():
        rows = exported(demo, "findings", "--line", "NHSL")
        return {row["subject"]: row["status"] for row in rows if row["rule"] == "braking"}

    def resize(length_ft):
        (tmp_path / "blocks.csv").write_text(f"block,length_ft\n1T-3T,{length_ft}\n")
        railcase(demo, "import", "blocks", tmp_path / "blocks.csv", "--line", "NHSL")

    at_first = braking()
    assert list(at_first.values()) == ["open"] * 23
    resize(640)
    railcase(demo, "analyze", "braking", "--line", "NHSL")
    assert braking() == at_first | {"1T-3T": "closed"}
    resize(370)
    assert braking() == at_first
    script = """
from records import history
finding = Finding.objects.get(rule="braking", subject="1T-3T")
for entry in reversed(history.of(finding, User.objects.get(username="auditor"))):
    print(*(step.what for step in entry.steps))"""
    told = railcase(demo, "shell", "-v0", "-c", script)
    assert re.findall("Fail|Pass|went stale", told) == ["Fail", "went stale", "Pass", "went stale"]


def test_wes_shows_what_trimet_stated_and_no_more(demo):
    rows = exported(demo, "coverage", "--line", "WES")
    statuses = {
        system: sorted(r["status"] for r in rows if r["system"] == system) for system in ("ATC", "E-ATC")
    }
    assert statuses["ATC"] == ["claimed"] * 6 + ["gap"] * 2 + ["not_assessed"] * 4
    assert statuses["E-ATC"] == ["claimed"] * 8 + ["not_assessed"] * 4


def test_two_commands_can_run_at_once(demo):
    both = [start(demo, "export", "lines") for _ in range(2)]
    assert all("NHSL" in process.communicate(timeout=120)[0] for process in both)
    assert not (demo / "postgres/postmaster.pid").exists()


def test_exit_statuses(demo):
    assert "NOWHERE" in railcase(demo, "dossier", "--line", "NOWHERE", "--out", demo / "x.pdf", status=1)
    assert "holds the demo" in railcase(demo, "serve", status=1)
    assert "no command" in railcase(demo, "frobnicate", status=2)


def test_the_site_serves_a_worker_writes_a_dossier_and_ctrl_c_stops_all(demo):
    process = start(demo, "demo", "--port", 0)
    try:
        printed = ""
        while "Railcase is at" not in printed:
            line = process.stdout.readline()
            assert line, process.stderr.read()
            printed += line
        site = re.search(r"http://\S+/", printed)[0]
        browser = requests.Session()
        browser.trust_env = False

        def post(path, **data):
            browser.get(site + path, timeout=60)
            return browser.post(
                site + path, {"csrfmiddlewaretoken": browser.cookies["csrftoken"], **data}, timeout=60
            )

        post("login/", username="manager", password=re.search(r"manager +(\S+)", printed)[1])
        job = post("dossiers/write/", line="WES").url
        deadline = time.monotonic() + 120
        while "/dossiers/" not in (page := browser.get(job, timeout=60)).url and time.monotonic() < deadline:
            time.sleep(0.5)
        assert browser.get(page.url + "pdf/", timeout=60).content.startswith(b"%PDF")
    finally:
        process.send_signal(signal.SIGINT)
        # The pipes close only when every child that shares them has ended.
        process.communicate(timeout=90)
    assert process.returncode == 0
    assert not (demo / "postgres/postmaster.pid").exists()
