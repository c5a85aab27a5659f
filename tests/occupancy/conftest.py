import json
from datetime import datetime
from io import StringIO

import pytest
from django.core.management import call_command

from records.history.acts import acting
from tests.assets import make
from tests.occupancy.make import NAMES, text


@pytest.fixture
def circuits(builtin):
    with acting(None, "Test"):
        return dict(zip(NAMES, make.circuits(*NAMES), strict=True))


@pytest.fixture
def analyze(circuits, tmp_path):
    """`analyze(rows, "2026-01-05 08:00")` keeps a log on the line EX, and gives the events of its period."""

    def run(log=None, start="2026-01-05 08:00", *options):
        out, path = StringIO(), tmp_path / "log.csv"
        if log:
            path.write_text(log if isinstance(log, str) else text(log, datetime.fromisoformat(start)))
        arguments = ["--line", "EX", *([str(path)] if log else []), "--format", "json", *options]
        call_command("analyze", "occupancy", *arguments, stdout=out, stderr=StringIO())
        return json.loads(out.getvalue())

    return run
