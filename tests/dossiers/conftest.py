from datetime import timedelta

import pytest

from hazards.models import Hazard
from records import clock
from tests.assets import make
from tests.dossiers.reading import MARKUP, carrying
from tests.ledger.test_verification import seal
from tests.maintenance.make import adjustment, quarterly


@pytest.fixture
def line(builtin):
    circuit = make.circuit("E1-016", line=make.line(regime="FTA"))
    today = clock.today(circuit.zone)
    adjustment(circuit, today - timedelta(days=80))
    quarterly(circuit, today - timedelta(days=2), shunt_mid="fail")
    Hazard.objects.create(line=circuit.line, code="H-1", title=MARKUP, severity="1", probability="C")
    seal()
    return circuit.line


@pytest.fixture
def unprinted(monkeypatch):
    """Lays out no page, which is the slow part, and still embeds and signs the data."""
    from dossiers.pdf import printing

    def blank(first, rest, attachments, numbering, progress):
        progress(1)
        return carrying(attachments)

    monkeypatch.setattr(printing, "pdf_of_parts", blank)


@pytest.fixture
def post(as_role, django_capture_on_commit_callbacks):
    """`post("manager", url, **values)` also runs the jobs that it queues."""

    def send(role, url, **values):
        options = {"content_type": "application/json"} if "/api/" in url and "file" not in values else {}
        with django_capture_on_commit_callbacks(execute=True):
            return as_role(role).post(url, values, **options)

    return send
