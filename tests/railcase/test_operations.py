"""Installing, backing up, upgrading and running in production. One file, so that these share their set-up."""

import json
import subprocess
import sys
import sysconfig
import threading
import zipfile
from dataclasses import replace
from pathlib import Path

import psycopg
import pytest

from railcase import postgres
from tests.railcase.installations import ROOT, Installation, eventually
from tests.railcase.servers import Broker

RELEASES = sorted(Path(__file__).with_name("releases").glob("*.zip"))
# A backup notes in the last of these that it was made.
UNKEPT = {"django_migrations", "django_session", "records_duty"}


def every_row(installation):
    with installation.database() as database:
        database.execute("SET timezone = 'UTC'")
        tables = database.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'").fetchall()
        return {
            table: sorted(row for (row,) in database.execute(f"SELECT to_jsonb(t)::text FROM {table} t"))
            for (table,) in tables
            if table not in UNKEPT
        }


def every_file(installation):
    paths = (path for part in ("keys", "storage") for path in (installation.home / part).rglob("*"))
    return {path.relative_to(installation.home): path.read_bytes() for path in paths if path.is_file()}


def installed(folder, source, *, isolated=False):
    """`railcase` in an environment of its own. Unless isolated, it borrows this one's libraries."""
    subprocess.run(
        [sys.executable, "-m", "venv", *([] if isolated else ["--without-pip"]), folder], check=True
    )
    python = folder / "bin/python"
    options = [] if isolated else ["--no-deps", "--no-build-isolation", "--no-index"]
    if not isolated:
        (next(folder.glob("lib/*/site-packages")) / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    subprocess.run([python, "-m", "pip", "install", "-q", *options, source], check=True)
    return Installation(folder.parent / "installed home", {}, (folder / "bin/railcase",))


def test_a_backup_restores_into_an_installed_wheel(agency, backup, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    copy = installed(tmp_path / "environment", wheel)
    assert "The ledger verifies" in copy.run("restore", backup)
    assert every_row(copy) == every_row(agency)
    assert every_file(copy) == every_file(agency)
    assert "not empty" in copy.run("restore", backup, status=1)

    with copy.serving() as site:
        manager = site.visitor("manager")
        assert "L8" in manager.get("lines/").text
        assert manager.get("static/records/railcase.css").ok
        job = manager.start("dossiers/write", line="L1")
        eventually(lambda: manager.get(f"api/v1/jobs/{job}/").json()["state"] in ("done", "failed"))
        assert manager.get(manager.get(f"jobs/{job}/").url + "pdf/").content.startswith(b"%PDF")
        eventually(lambda: manager.get("health/").ok)
        assert copy.sql("SELECT login FROM records_revision ORDER BY id DESC LIMIT 1") == [("railcase_app",)]
    assert "railcase/fixtures" in copy.python("from django.conf import settings; print(settings.FIXTURES)")


@pytest.mark.slow
def test_a_git_url_installs_with_only_the_declared_dependencies(tmp_path):
    copy = installed(tmp_path / "environment", f"git+{ROOT.as_uri()}", isolated=True)
    copy.run("demo", "--load-only")
    assert "no fault found" in copy.run("verify")


def test_a_backup_is_consistent_while_others_write(installation, tmp_path):
    stop = threading.Event()

    def write():
        with installation.database() as database:
            while not stop.wait(0.005):
                database.execute("UPDATE assets_block SET length_ft = length_ft + 1 WHERE code = 'B1'")

    with postgres.running(installation.home):
        writer = threading.Thread(target=write)
        writer.start()
        try:
            installation.run("backup", tmp_path / "busy.zip")
        finally:
            stop.set()
            writer.join()
    copy = Installation(tmp_path / "copy")
    assert "The ledger verifies" in copy.run("restore", tmp_path / "busy.zip")
    length = "SELECT min(length_ft) FROM assets_block WHERE code = 'B1'"
    assert 450 < copy.sql(length)[0][0] < installation.sql(length)[0][0]
    assert (tmp_path / "busy.zip").stat().st_mode & 0o077 == 0


def test_a_backup_is_taken_before_migrating_and_a_later_schema_is_refused(installation):
    installation.sql("DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions'")
    installation.run("upgrade")
    (kept,) = (installation.home / "backups").iterdir()
    with zipfile.ZipFile(kept) as archive:
        assert "sessions" not in dict(json.loads(archive.read("manifest.json"))["migrations"])
        assert len(archive.read("tables/assets_block.tsv").splitlines()) == 160
    assert installation.sql("SELECT count(*) FROM django_session") == [(0,)]

    installation.sql("INSERT INTO django_migrations (app, name, applied) VALUES ('assets', '9999_x', now())")
    assert "A later Railcase" in installation.run("upgrade", status=1)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_what_a_release_stored_opens_whole(release, tmp_path):
    """These backups hold the demo of each release, without its keys."""
    copy = Installation(tmp_path / "home")
    assert "The ledger verifies" in copy.run("restore", release)
    with zipfile.ZipFile(release) as archive, copy.database() as database:
        for table in ("assets_asset", "hazards_hazard", "hazards_finding", "records_change", "records_seal"):
            stored = {int(line.split(b"\t")[0]) for line in archive.read(f"tables/{table}.tsv").splitlines()}
            column = json.loads(archive.read("manifest.json"))["tables"][table][0]
            assert stored and stored <= {pk for (pk,) in database.execute(f"SELECT {column} FROM {table}")}
    findings = copy.exported("findings", "--line", "NHSL")
    assert [row["status"] for row in findings if row["rule"] == "braking"] == ["open"] * 23


def test_another_postgresql_version_is_refused_untouched(installation):
    (installation.home / "postgres/PG_VERSION").write_text("17\n")
    assert "made by PostgreSQL 17" in installation.run("export", "lines", status=1)
    assert (installation.home / "postgres/PG_VERSION").read_text() == "17\n"


def test_backup_refuses_an_empty_home_and_a_file_of_another_kind(installation, tmp_path):
    assert "nothing to back up" in Installation(tmp_path / "none").run("backup", "x.zip", status=1)
    (tmp_path / "notes.txt").write_text("Mine")
    assert "not a Railcase backup" in installation.run("backup", tmp_path / "notes.txt", status=1)
    assert (tmp_path / "notes.txt").read_text() == "Mine"


def test_an_embedded_backup_moves_to_a_server(agency, production):
    before, after = every_row(agency), every_row(production[0])
    for table in ("assets_block", "assets_line", "records_user"):
        assert after[table] == before[table]
    assert set(before["records_seal"]) <= set(after["records_seal"])


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE records_change SET data = '{}'",
        "DELETE FROM records_seal",
        "INSERT INTO records_revision (at, why, login) VALUES (now(), '', '')",
        "DELETE FROM records_lapse",
        "TRUNCATE records_change CASCADE",
        "ALTER TABLE assets_block DISABLE TRIGGER USER",
        "DROP TRIGGER railcase_log_update ON assets_block",
        "SET session_replication_role = replica",
        "CREATE OR REPLACE FUNCTION railcase_head() RETURNS bigint LANGUAGE sql AS 'SELECT 0::bigint'",
        "CREATE TEMP TABLE t (id int); CREATE TRIGGER t AFTER INSERT ON t EXECUTE FUNCTION railcase_log()",
    ],
)
def test_the_application_role_cannot_alter_history(production, statement):
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        production[1].sql(statement)


def test_the_owner_cannot_be_the_restricted_role(production):
    owner, _ = production
    ((name,),) = owner.sql("SELECT current_user")
    assert "could alter history" in owner.run("upgrade", "--grant", name, status=1)


def test_two_workers_on_redis_share_a_batch_and_agree_with_one(production, installation, tmp_path):
    results = """SELECT l.code, r.results::text FROM analyses_run r JOIN assets_line l ON l.id = line_id
        ORDER BY 1"""
    findings = """SELECT line_id, subject, e.passed, e.summary FROM hazards_finding
        JOIN records_evidence e ON e.id = evidence_id WHERE rule = 'braking' ORDER BY 1, 2"""
    batch = """
from analyses.jobs import queue_analysis
for line in Line.objects.all():
    queue_analysis(None, line, "braking")"""
    installation.python(f"{batch}\nfrom records import jobs\nfor job in Job.objects.all(): jobs.run(job.pk)")

    with Broker("redis", tmp_path / "redis") as broker:
        variables = {"CELERY_BROKER_URL": broker.url, "RAILCASE_LOG_FORMAT": "json"}
        hosts = replace(production[1], variables=production[1].variables | variables)
        worker = ["--only", "worker", "--processes", 1]
        with hosts.serving(*worker) as first, hosts.serving(*worker) as second:
            with production[0].database() as gate, gate.transaction():
                # Hold both until each has a job, however long they take to start.
                gate.execute("LOCK analyses_run")
                hosts.python(batch)
                eventually(lambda: hosts.sql("SELECT FROM records_job WHERE state = 'running'")[1:])
            eventually(lambda: not hosts.sql("SELECT FROM records_job WHERE state IN ('queued', 'running')"))
    shares = [
        [entry["job"] for entry in map(json.loads, json_lines(each.log)) if "job" in entry]
        for each in (first, second)
    ]
    assert all(shares) and len({*shares[0], *shares[1]}) == len(shares[0] + shares[1]) == 8
    assert len(hosts.sql(results)) == 8 and hosts.sql(findings)
    assert (hosts.sql(results), hosts.sql(findings)) == (
        installation.sql(results),
        installation.sql(findings),
    )
    assert "no fault found" in hosts.run("verify")


def json_lines(log):
    return [line for line in log.read_text().splitlines() if line.startswith("{")]


def test_check_deploy_is_clean_behind_tls(agency):
    behind_tls = replace(agency, variables={"RAILCASE_URL": "https://railcase.example.org"})
    assert "no issues" in behind_tls.run("check", "--deploy", "--fail-level", "WARNING")
