"""Railcase against what an agency puts around it: a pooler, TLS, and brokers with limits of their own."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

import pytest

from railcase import folders, postgres
from tests.railcase.certificates import self_signed
from tests.railcase.installations import ROOT, eventually
from tests.railcase.servers import Broker, free_port

PASSWORD = "two words'and\\more"
SEND = """
import django; django.setup()
from railcase.celery import app
try:
    app.send_task("records.tasks.run_job", [0])
    print("sent")
except Exception as error:
    print("refused", error)"""


def script(code, home, **variables):
    """Runs with the settings that these variables give, and no database of its own."""
    variables |= {"DJANGO_SETTINGS_MODULE": "railcase.settings", "RAILCASE_HOME": str(home)}
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | variables, cwd=ROOT, capture_output=True, text=True
    )
    return done.stdout + done.stderr


@contextmanager
def listening(command, port):
    def answers():
        assert process.poll() is None, "It did not start."
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return True

    if not (program := shutil.which(command[0], path=f"{os.environ['PATH']}:/usr/sbin")):
        pytest.skip(f"{command[0]} is not installed.")
    with subprocess.Popen([program, *map(str, command[1:])], stdout=subprocess.DEVNULL) as process:
        try:
            eventually(answers)
            yield
        finally:
            process.kill()


@contextmanager
def pgbouncer(installation):
    """In session mode, with TLS and a password, before the embedded server. Yields a good and a bad URL."""
    with TemporaryDirectory() as name, postgres.running(installation.home):
        folder, port = Path(name), free_port()
        folder.chmod(0o755)  # It refuses to run as root.
        own, other = self_signed(folder, "own"), self_signed(folder, "other")
        (folder / "users").write_text(f'"railcase" "{PASSWORD}"\n')
        (folder / "ini").write_text(f"""
[databases]
postgres = host={folders.socket(installation.home)} port=5432
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
pool_mode = session
auth_type = scram-sha-256
auth_file = {folder}/users
client_tls_sslmode = require
client_tls_cert_file = {own.certificate}
client_tls_key_file = {own.key}
""")
        url = f"postgresql://railcase:{quote(PASSWORD)}@127.0.0.1:{port}/postgres?sslmode=verify-full&sslrootcert="
        with listening(["pgbouncer", "-q", *(["-u", "nobody"] * (os.geteuid() == 0)), folder / "ini"], port):
            yield url + str(own.certificate), url + str(other.certificate)


def test_the_database_and_its_queue_work_through_pgbouncer_and_verify_its_certificate(installation):
    with pgbouncer(installation) as (trusted, untrusted):
        show = "from django.db import connection as c; print(c.cursor().execute('SHOW jit').fetchone())"
        pooled = replace(installation, variables={"DATABASE_URL": trusted})
        assert pooled.python(f"{show}\n{SEND}").split() == ["('off',)", "sent"]
        printed = script(SEND, installation.home, DATABASE_URL=untrusted)
        assert "refused" in printed and "certificate verify failed" in printed and "words" not in printed
        assert installation.sql("SELECT count(*) FROM pgmq.q_celery") == [(1,)]


def test_rediss_refuses_a_certificate_that_nobody_vouches_for(tmp_path):
    port, (certificate, key) = free_port(), self_signed(tmp_path, "redis")
    tls = [
        "--tls-port",
        port,
        "--tls-cert-file",
        certificate,
        "--tls-key-file",
        key,
        "--tls-auth-clients",
        "no",
    ]
    url = f"rediss://127.0.0.1:{port}/0"
    with listening(["redis-server", "--bind", "127.0.0.1", "--port", 0, "--save", "", *tls], port):
        assert "CERTIFICATE_VERIFY_FAILED" in script(SEND, tmp_path, CELERY_BROKER_URL=url)
        assert script(SEND, tmp_path, CELERY_BROKER_URL=f"{url}?ssl_ca_certs={certificate}") == "sent\n"


def test_another_store_is_sent_no_checksum_that_it_may_refuse(tmp_path):
    code = """
import django, json; django.setup()
from django.core.files.storage import default_storage
config = default_storage.connection.meta.client.meta.config
waits = (config.connect_timeout + config.read_timeout) * config.retries["total_max_attempts"]
print(json.dumps([config.request_checksum_calculation, waits]))"""
    login = dict.fromkeys(["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "RAILCASE_S3_BUCKET"], "test")
    checksums, waits = json.loads(script(code, tmp_path, RAILCASE_S3_ENDPOINT="http://127.0.0.1:9", **login))
    assert checksums == "when_required" and waits < 60


@contextmanager
def three_long_jobs(installation):
    """Two take every slot, and the third waits its turn."""
    with installation.database() as gate, gate.transaction():
        gate.execute("LOCK analyses_run IN SHARE MODE")
        installation.python(
            "from analyses.jobs import queue_analysis\n"
            "for line in Line.objects.all()[:3]: queue_analysis(None, line, 'braking')"
        )
        eventually(lambda: installation.sql("SELECT FROM records_job WHERE state = 'running'")[1:])
        yield
    eventually(lambda: not installation.sql("SELECT FROM records_job WHERE state <> 'done'"), 240)


@pytest.mark.slow
def test_long_jobs_hold_up_neither_duties_nor_urgent_jobs(installation):
    ticked = "SELECT ran_at FROM records_duty WHERE name = 'worker'"
    with installation.serving(), three_long_jobs(installation):
        before = installation.sql(ticked)
        installation.python(
            "import webhooks.jobs\n"
            "from records.jobs.runner import enqueue\nenqueue('webhooks', 'Urgent', None)"
        )
        eventually(
            lambda: installation.sql("SELECT FROM records_job WHERE title = 'Urgent' AND state = 'done'")
        )
        eventually(lambda: installation.sql(ticked) != before)


@pytest.mark.slow
def test_a_job_that_outlasts_rabbitmqs_consumer_timeout_leaves_the_worker_running(installation, tmp_path):
    limits = "-rabbit consumer_timeout 3000 -rabbit channel_tick_interval 1000"
    with Broker("rabbitmq", tmp_path / "broker", limits) as broker:
        installation.variables["CELERY_BROKER_URL"] = broker.url
        with installation.serving() as site:
            with three_long_jobs(installation):
                time.sleep(10)
            log = site.log.read_text()
    assert "Unrecoverable" not in log and "process ended" not in log
    assert installation.sql("SELECT DISTINCT attempts FROM records_job WHERE name = 'analysis'") == [(1,)]
