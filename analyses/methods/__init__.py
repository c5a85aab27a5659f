"""Each analysis as a pure function of JSON inputs and hashed files. Nothing here needs the database.

A method's module has `COLUMNS`, `compute(inputs, files)` and `sheet(inputs, results)`. Its results
hold `rows`: one for each subject, in order, with a `verdict` (pass, fail or unknown) and a `summary`.
"""

import json
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, Protocol, cast

from analyses.kinds import analysis_named
from analyses.methods.sheets import Sheet

Json = dict[str, Any]
Files = Mapping[str, Path]


class Method(Protocol):
    COLUMNS: Sequence[str]

    def compute(self, inputs: Json, files: Files) -> Json: ...

    def sheet(self, inputs: Json, results: Json) -> Sheet: ...


def method_of(service: str) -> Method:
    return cast(Method, import_module(f"analyses.methods.{analysis_named(service).module}"))


def as_json(value: Json) -> Json:
    return json.loads(json.dumps(value, allow_nan=False, default=lambda moment: moment.isoformat()))


def compute(service: str, inputs: Json, files: Files | None = None) -> Json:
    """The results of a run, from its stored inputs. `files` gives the path of each by its SHA-256."""
    return as_json(method_of(service).compute(inputs, files or {}))
