"""What holds the code together: types, no import circles, and every released name at its released path."""

import ast
import re
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path
from types import ModuleType

import grimp
import networkx
import pytest

from records import moved_names

ROOT = Path(__file__).parents[1]
PACKAGES = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["root_packages"]
RELEASED = sorted(
    {n for file in ROOT.glob("tests/railcase/releases/names-*") for n in file.read_text().split()}
)


def test_under_a_tenth_of_the_functions_take_or_return_any():
    files = [
        file for name in PACKAGES for file in (ROOT / name).rglob("*.py") if "migrations" not in file.parts
    ]
    signatures = [
        f"{ast.unparse(node.args)} {ast.unparse(node.returns)}"
        for file in files
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.FunctionDef) and node.returns
    ]
    # `Json` is the name of `dict[str, Any]`.
    untyped = [each for each in signatures if re.search(r"\b(Any|Json)\b", each)]
    assert len(signatures) > 4000
    assert len(untyped) < len(signatures) / 10


def test_no_modules_import_each_other_in_a_circle():
    found = grimp.build_graph(*PACKAGES, cache_dir=None, exclude_type_checking_imports=True)
    graph = networkx.DiGraph(
        (module, other)
        for module in found.modules
        for other in found.find_modules_directly_imported_by(module)
    )
    assert len(graph) > 400
    assert [
        sorted(circle) for circle in networkx.strongly_connected_components(graph) if len(circle) > 1
    ] == []


def test_every_released_name_is_at_its_released_path():
    assert len(RELEASED) > 400
    modules = set()
    for path in RELEASED:
        module, _, name = path.rpartition(".")
        if isinstance(getattr(import_module(module), name), ModuleType):
            modules.add(path)
    # A new file must not hide a released function of the same name.
    assert modules == {"dossiers.resources.agency"}


@pytest.mark.parametrize("old", moved_names.MODULES)
def test_a_moved_module_has_the_same_objects_at_both_paths(old):
    before, after = import_module(old), import_module(moved_names.MODULES[old])
    public = [
        name for name, value in vars(after).items() if getattr(value, "__module__", "") == after.__name__
    ]
    assert [name for name in public if getattr(before, name) is not getattr(after, name)] == []


def test_an_old_path_works_as_the_first_import_of_a_program():
    program = "from dossiers.parts import cut; from dossiers import parts; assert parts.cut is cut"
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


def test_a_name_that_never_existed_is_still_missing():
    with pytest.raises(ImportError):
        from records.jobs import nothing  # noqa: F401
