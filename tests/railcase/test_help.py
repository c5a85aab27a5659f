"""What a newcomer meets first: the help, and where the data goes."""

import argparse
import re
import sys

import pytest

from railcase import folders
from railcase.help import load_command, overview, own_commands
from tests.railcase.installations import ROOT, Installation


def test_the_overview_lines_up_every_summary():
    rows = re.findall(r"^(  \w+ +)\S", overview(), re.MULTILINE)
    assert {row.strip() for row in rows} == {*own_commands(), "test"}
    assert len({len(row) for row in rows}) == 1


@pytest.mark.parametrize("name", own_commands())
def test_each_command_explains_its_arguments_and_has_an_example(name):
    parser = load_command(name).create_parser("railcase", name)
    assert [action.dest for action in parser._actions if not action.help] == []
    assert re.search(rf"(examples:\n  |\n  \$ )railcase {name}\b", parser.format_help())
    assert parser._option_string_actions["--pythonpath"].help == argparse.SUPPRESS
    assert "--skip-checks" not in parser.format_help()


@pytest.mark.parametrize("mark", [folders.DEMO_MARK, folders.DEMO_DOSSIER])
@pytest.mark.parametrize("order", [("demo", "serve"), ("serve", "demo")])
def test_the_demo_and_real_data_each_get_a_folder_and_other_commands_use_the_real_one(
    monkeypatch, tmp_path, order, mark
):
    def home_of(command):
        monkeypatch.setenv("RAILCASE_HOME", "")
        folders.choose_home(command)
        return folders.home()

    monkeypatch.setenv("HOME", str(tmp_path))
    homes = {}
    for command in order:
        home = homes[command] = home_of(command)
        home.mkdir(parents=True)
        (home / (mark if command == "demo" else folders.REAL_MARK)).touch()
        if command == order[0]:
            assert home_of("export") == home
    assert homes["demo"] != homes["serve"] == home_of("import") == home_of("serve")
    assert home_of("demo") == homes["demo"]


def test_a_dossier_verifies_without_what_windows_lacks(tmp_path):
    program = f"""
import builtins, signal, sys
plain = builtins.__import__
def guarded(name, globals=None, *rest, **named):
    file = (globals or {{}}).get("__file__", "")
    ours = file.startswith({str(ROOT)!r}) and "site-packages" not in file
    if name == "weasyprint" or ours and name in ("fcntl", "pwd", "grp", "resource", "termios"):
        raise ImportError(name)
    return plain(name, globals, *rest, **named)
builtins.__import__ = guarded
del signal.SIGHUP, signal.SIGKILL
sys.path.insert(0, {str(ROOT)!r})
from railcase.cli import main
main()"""
    auditor = Installation(tmp_path / "none", program=(sys.executable, "-c", program))
    assert "no database here" in auditor.run("verify", ROOT / "tests/dossiers/format-1.pdf")
    assert not auditor.home.exists()


def test_the_demo_needs_none_of_the_test_tools():
    own, tools = (
        {*re.findall(r"^\S+==\S+", (ROOT / name).read_text(), re.MULTILINE)}
        for name in ("requirements.txt", "requirements-dev.txt")
    )
    assert own and tools and not own & tools
    assert not [pin for pin in own if pin.startswith(("playwright", "mypy", "ruff", "moto", "pytest"))]


def test_a_long_command_says_that_it_is_at_work(tmp_path):
    script = "import records.jobs.long_commands as c; c.EVERY_S = 0.01; from railcase.cli import main; main()"
    (tmp_path / "other.zip").write_bytes(b"not a backup")
    command = Installation(
        tmp_path / "home", program=(sys.executable, "-c", script), variables={"PYTHONPATH": str(ROOT)}
    )
    assert "Restoring... " in command.run("restore", tmp_path / "other.zip", status=1)
