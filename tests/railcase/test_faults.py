"""Kills real processes on each kind of queue. `./run test -m slow` runs the whole set.

A lock on a table holds the work at a known point until the fault has happened.
"""

import json
import os
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import psycopg
import pytest
import requests

from tests.railcase.installations import ROOT, Installation, Service, eventually
from tests.railcase.servers import Broker

pytestmark = pytest.mark.slow
WAITING = "SELECT FROM pg_locks WHERE NOT granted"
LEDGER = "SELECT pg_advisory_xact_lock(hashtext('railcase ledger'), 0)"


@dataclass
class Running:
    installation: Installation
    service: Service
    broker: Broker | None

    def count(self, rows, *values):
        return self.installation.sql(f"SELECT count(*) FROM {rows}", *values)[0][0]

    def runs_on(self, line):
        return self.count("analyses_run JOIN assets_line l ON l.id = line_id WHERE l.code = %s", line)

    def analyze(self, line):
        return self.service.visitor("engineer").start("runs/start", line=line, service="braking")

    def ending(self, job):
        """The job's state and attempts, once it has ended."""
        query = "SELECT state, attempts FROM records_job WHERE id = %s AND state IN ('done', 'failed')"
        return eventually(lambda: self.installation.sql(query, job), 240)[0]

    @contextmanager
    def holding(self, lock):
        """Yields a function that waits until something is stuck behind the lock."""
        with self.installation.database() as gate, gate.transaction():
            gate.execute(lock)
            yield lambda: eventually(lambda: self.installation.sql(WAITING))


@pytest.fixture(scope="module", params=["embedded", "redis", "rabbitmq"])
def service(request, agency, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    installation, broker = agency.copy(folder / "home"), None
    with ExitStack() as stack:
        if request.param != "embedded":
            broker = stack.enter_context(Broker(request.param, folder / "broker"))
            installation.variables["CELERY_BROKER_URL"] = broker.url
        running = Running(installation, stack.enter_context(installation.serving()), broker)
        eventually(lambda: running.service.visitor().get("health/").ok)
        yield running


@pytest.fixture
def site(service):
    """After each fault, no job is left unfinished, everything is healthy, and the ledger verifies."""
    yield service
    eventually(lambda: not service.count("records_job WHERE state IN ('queued', 'running')"), 240)
    eventually(lambda: service.service.visitor().get("health/").ok)
    assert service.installation.run("verify").count("no fault found") >= 4


def test_a_worker_killed_in_mid_analysis(site):
    with site.holding("LOCK hazards_finding IN SHARE MODE") as stuck:
        job = site.analyze("L1")
        stuck()
        site.service.kill("worker")
    assert (site.ending(job), site.runs_on("L1")) == (("done", 2), 1)


def test_a_worker_killed_as_its_analysis_commits(site):
    engineer = site.service.visitor("engineer")
    with site.holding(LEDGER) as stuck:
        job = engineer.start("runs/start", line="L2", service="braking")
        stuck()
        site.service.kill("worker")
    assert (site.ending(job)[0], site.runs_on("L2")) == ("done", 1)


@pytest.mark.parametrize("lock", ["LOCK dossiers_dossier IN SHARE MODE", LEDGER], ids=["before", "at commit"])
def test_a_worker_killed_in_mid_dossier(site, lock):
    manager, before = site.service.visitor("manager"), site.count("dossiers_dossier")
    with site.holding(lock) as stuck:
        job = manager.start("dossiers/write", line="L3")
        stuck()
        site.service.kill("worker")
    assert (site.ending(job)[0], site.count("dossiers_dossier")) == ("done", before + 1)
    assert manager.get(manager.get(f"jobs/{job}/").url + "pdf/").content.startswith(b"%PDF")


def test_a_worker_killed_while_judging_an_occupancy_log(site):
    engineer, samples = site.service.visitor("engineer"), ROOT / "fixtures/cases/samples"
    network = [samples / "occupancy.csv", "--network", samples / "circuits.csv", "--format", "json"]
    expected = json.loads(site.installation.run("calc", "occupancy", *network))
    site.installation.run("import", "circuits", samples / "circuits.csv", "--line", "L8")
    with site.holding("LOCK occupancy_event IN SHARE MODE") as stuck:
        log = {"file": ("log.csv", (samples / "occupancy.csv").read_bytes())}
        engineer.start("occupancy-logs/upload", files=log, line="L8")
        stuck()
        site.service.kill("worker")
    eventually(lambda: not site.count("records_job WHERE state IN ('queued', 'running')"))
    assert site.count("occupancy_event") == len(expected) > 0


def test_the_web_server_killed_in_mid_import(site):
    engineer = site.service.visitor("engineer")
    table = "circuit,location\n" + "".join(f"T{number},Room {number % 5}\n" for number in range(200))

    def imported():
        on_line = "JOIN assets_line l ON l.id = line_id WHERE l.code = 'L4'"
        return site.count(f"assets_asset {on_line} AND kind = 'circuit'"), site.count(
            f"assets_location {on_line}"
        )

    def send():
        return engineer.post("api/v1/tables/circuits/import/", {"file": ("c.csv", table)}, line="L4")

    with ThreadPoolExecutor() as pool, site.holding("LOCK assets_asset IN SHARE MODE") as stuck:
        cut_off = pool.submit(send)
        stuck()
        site.service.kill("gunicorn")
        with pytest.raises(requests.ConnectionError):
            cut_off.result()
    assert imported() == (0, 0)
    assert [send().json()["outcome"]["added"] for _ in range(2)] == [200, 0]
    assert imported() == (200, 5)


def test_postgresql_killed_in_mid_analysis(site):
    engineer = site.service.visitor("engineer")
    assert engineer.post("api/v1/cab-codes/", line="L5", code_ppm=75, passenger_mph=15).status_code == 201
    pid_file = site.installation.home / "postgres/postmaster.pid"
    with pytest.raises(psycopg.OperationalError), site.holding("LOCK hazards_finding IN SHARE MODE") as stuck:
        job = engineer.start("runs/start", line="L5", service="braking")
        stuck()
        before = pid_file.read_text().split()[0]
        os.kill(int(before), signal.SIGQUIT)  # PostgreSQL's crash stop: it recovers from its log.
        eventually(lambda: not pid_file.exists() or pid_file.read_text().split()[:1] != [before])
    eventually(lambda: engineer.get("health/ready/").ok)
    assert (site.ending(job), site.runs_on("L5")) == (("done", 2), 1)
    assert site.count("assets_cabcode") == 1


def test_the_broker_lost_for_a_while(site):
    if site.broker:
        site.broker.kill()
    else:
        site.installation.sql("ALTER SCHEMA pgmq RENAME TO away")
    job = site.analyze("L6")
    assert site.count("records_job WHERE id = %s AND state = 'queued'", job) == 1
    engineer = site.service.visitor("engineer")
    eventually(lambda: "has not been heard from" in engineer.get("").text, 180)
    assert engineer.get("health/").status_code == 503
    assert engineer.get("health/ready/").ok
    if site.broker:
        site.broker.start()
    else:
        site.installation.sql("ALTER SCHEMA away RENAME TO pgmq")
    assert (site.ending(job), site.runs_on("L6")) == (("done", 1), 1)


def test_a_task_delivered_twice_during_and_after_its_run(site):
    with site.holding("LOCK analyses_run IN SHARE MODE") as stuck:
        job = site.analyze("L7")
        stuck()
        again = f"from records.tasks import run_job; run_job.delay({job})"
        site.installation.python(again)
    site.ending(job)
    site.installation.python(again)
    assert site.ending(site.analyze("L8")) == ("done", 1)
    assert (site.ending(job), site.runs_on("L7")) == (("done", 1), 1)


@contextmanager
def small_disk(folder):
    """The folder's content on a file system of 8 MB, put back afterwards."""
    aside = shutil.copytree(folder, folder.with_name("aside"))
    if subprocess.run(
        ["mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", folder], capture_output=True
    ).returncode:
        pytest.skip("Mounting a small disk needs root.")
    try:
        shutil.copytree(aside, folder, dirs_exist_ok=True)
        yield
    finally:
        shutil.copytree(folder, aside, dirs_exist_ok=True)
        subprocess.run(["umount", "--lazy", folder], check=True)
        shutil.copytree(aside, folder, dirs_exist_ok=True)
        shutil.rmtree(aside)


def test_the_storage_filled(site):
    manager, storage = site.service.visitor("manager"), site.installation.home / "storage"
    photo = {"file": ("photo.jpg", os.urandom(300_000))}
    before = site.count("records_attachment"), site.count("dossiers_dossier")
    with small_disk(storage):
        (storage / "filler").write_bytes(bytes(shutil.disk_usage(storage).free - 8192))
        refused = manager.post("api/v1/lines/1/attach/", photo)
        assert (refused.status_code, "No space left" in refused.text) == (503, True)
        job = manager.start("dossiers/write", line="L1")
        assert site.ending(job) == ("failed", 1)
        assert "No space left" in manager.get(f"jobs/{job}/").text
        assert manager.get("health/ready/").json()["storage"] == "failing"
        assert (site.count("records_attachment"), site.count("dossiers_dossier")) == before
        assert not list(storage.rglob(".draft-*"))
        (storage / "filler").unlink()
        assert manager.post("api/v1/lines/1/attach/", photo).ok
