"""The command line, run as a user runs it, with a data folder of its own."""

import re

import pytest

from tests.railcase.installations import Installation, eventually


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    made = Installation(tmp_path_factory.mktemp("launcher") / "a folder with spaces")
    made.run("demo", "--load-only")
    return made


def test_the_demo_writes_a_dossier_and_leaves_no_server(demo):
    assert (demo.home / "demo-dossier.pdf").read_bytes().startswith(b"%PDF")
    assert (demo.home / "demo").exists()
    assert not (demo.home / "postgres/postmaster.pid").exists()


def test_loading_the_demo_again_adds_nothing(demo):
    count = ["shell", "-v0", "-c", "print(Change.objects.count())"]
    before = demo.run(*count)
    demo.run("demo", "--load-only")
    assert demo.run(*count) == before


def test_one_block_closes_and_reopens_alone(demo, tmp_path):
    def braking():
        rows = demo.exported("findings", "--line", "NHSL")
        return {row["subject"]: row["status"] for row in rows if row["rule"] == "braking"}

    def resize(length_ft):
        (tmp_path / "blocks.csv").write_text(f"block,length_ft\n1T-3T,{length_ft}\n")
        demo.run("import", "blocks", tmp_path / "blocks.csv", "--line", "NHSL")

    at_first = braking()
    assert list(at_first.values()) == ["open"] * 23
    resize(640)
    demo.run("analyze", "braking", "--line", "NHSL")
    assert braking() == at_first | {"1T-3T": "closed"}
    resize(370)
    assert braking() == at_first
    script = """
from records import history
finding = Finding.objects.get(rule="braking", subject="1T-3T")
for entry in reversed(history.of(finding, User.objects.get(username="auditor"))):
    print(*(step.what for step in entry.steps))"""
    told = demo.run("shell", "-v0", "-c", script)
    assert re.findall("Fail|Pass|went stale", told) == ["Fail", "went stale", "Pass", "went stale"]


def test_wes_shows_what_trimet_stated_and_no_more(demo):
    every = demo.exported("coverage", "--line", "WES")
    rows = [row for row in every if row["requirement"].startswith("236.1005(a)")]
    assert {row["status"] for row in every if row not in rows} == {"not_assessed"}
    statuses = {
        system: sorted(r["status"] for r in rows if r["system"] == system) for system in ("ATC", "E-ATC")
    }
    assert statuses["ATC"] == ["claimed"] * 6 + ["gap"] * 2 + ["not_assessed"] * 4
    assert statuses["E-ATC"] == ["claimed"] * 8 + ["not_assessed"] * 4


def test_two_commands_can_run_at_once(demo):
    both = [demo.start("export", "lines") for _ in range(2)]
    assert all("NHSL" in process.communicate(timeout=120)[0] for process in both)
    assert not (demo.home / "postgres/postmaster.pid").exists()


def test_exit_statuses(demo):
    assert "NOWHERE" in demo.run("dossier", "--line", "NOWHERE", "--out", demo.home / "x.pdf", status=1)
    assert "holds the demo" in demo.run("serve", status=1)
    assert "no command" in demo.run("frobnicate", status=2)


def test_the_site_serves_a_worker_writes_a_dossier_and_ctrl_c_stops_all(demo):
    with demo.serving(command="demo") as site:
        manager = site.visitor("manager", re.search(r"manager +(\S+)", site.printed)[1])
        job = manager.post("dossiers/write/", line="WES").url
        eventually(lambda: "/dossiers/" in manager.get(job).url)
        assert manager.get(manager.get(job).url + "pdf/").content.startswith(b"%PDF")
    assert site.process.returncode == 0
    assert not (demo.home / "postgres/postmaster.pid").exists()
