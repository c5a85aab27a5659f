import re
from datetime import date, datetime, timedelta
from io import StringIO

import pytest
import time_machine
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.utils import timezone

from dossiers.content.assembly import assemble
from ledger.live import file_faults
from occupancy import board
from occupancy.models import Log
from records.files import blobs
from records.history.acts import acting
from tests.assets import make
from tests.dossiers.reading import points, text_of
from tests.ledger.test_verification import seal
from tests.maintenance.make import adjustment, quarterly
from tests.occupancy.make import NAMES, text, train

JANUARY = {"since": date(2026, 1, 1), "until": date(2026, 1, 31)}


@pytest.fixture
def analyze(builtin, tmp_path):
    with acting(None, "Test"):
        make.circuits(*NAMES)

    def run(log, day):
        (path := tmp_path / f"{day}.csv").write_text(text(log, datetime(2026, 1, day, 8)))
        call_command("analyze", "occupancy", "--line", "EX", str(path), stdout=StringIO(), stderr=StringIO())
        seal()

    run(train(0) + train(600, D=[(60, 66), (74, 86)]) + train(1200), 5)
    return run


def test_a_lost_train_leads_the_summary_and_days_without_a_log_are_unknown(analyze):
    data = assemble(make.line(), **JANUARY)
    assert points(data, "bad")[:2] == [
        "1 track circuit lost a train, 1 time in all: D.",
        "Failed circuits: 1 with no restriction declared.",
    ]
    assert "Occupancy logs cover only 1 of 31 days." in points(data, "unknown")
    circuit = make.line().assets.get(code="D")
    with acting(None, "Declared") as act:
        board.declare(act, circuit, "los")
    own = assemble(make.line(), kind="asset", asset=circuit)
    assert "Failed circuits: 1 under restriction." in points(own, "bad")
    assert "No protected operation" in text_of(own) and "D LOS 2026-01-05 08:11 CST" in text_of(own)
    beside = assemble(make.line(), kind="asset", asset=make.line().assets.get(code="B"))
    assert not any(beside["occupancy"][name] for name in ("ranking", "failures", "events", "charts"))


def test_logs_that_arrive_later_do_not_alter_an_earlier_moment(analyze):
    moment = timezone.now()
    scopes = [{}, {"kind": "asset", "asset": make.line().assets.get(code="D")}]
    before = [assemble(make.line(), known_at=moment, **JANUARY, **scope) for scope in scopes]
    analyze(train(0) + train(600), 6)
    assert [assemble(make.line(), known_at=moment, **JANUARY, **scope) for scope in scopes] == before
    assert assemble(make.line(), **JANUARY)["occupancy"]["days_logged"] == 2


def test_verify_misses_no_file_of_a_log(analyze):
    default_storage.delete(blobs.path_of(Log.objects.get().parquet_sha256))
    assert "The file of occupancy log" in next(file_faults())


@pytest.fixture
def chain(db, person):
    return person("safety"), person("manager")


def test_the_first_page_tells_of_lost_trains_the_order_the_alert_and_the_test_that_passed(chain, analyze):
    circuit = make.line().assets.get(code="D")
    later = timezone.now() + timedelta(hours=3)
    with time_machine.travel(later):
        make.setting(circuit, "power_pct", 30, end="2026-01-04")
        make.setting(circuit, "power_pct", 55, start="2026-01-04")
        adjustment(circuit, "2026-01-04 03:00", power_pct=55)
        quarterly(circuit, "2026-01-06", power_pct=55)
        story = assemble(make.line())["summary"]["matters"][0]
    steps = [
        "On January 4, 2026, its power level was raised from 30% to 55%, and it passed the",
        "On January 5, 2026, the log showed 1 lost train",
        "On January 6, 2026, it passed the track circuit quarterly test, with its shunt test",
        r"work order W-\d+ was opened",
        r"nobody acknowledged A-\d+, so it was escalated to safety and manager",
        "It is still unsafe",
    ]
    assert re.search(".*".join(steps), story["wrong"]), story["wrong"]
    assert story["doing"].startswith("No restriction has been declared for it. Work order W-")
