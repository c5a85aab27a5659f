import ast
import json
from datetime import datetime
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import call_command

from benchmarks import occupancy_accuracy as accuracy
from benchmarks import planting, traffic
from benchmarks.simulated import layouts, rails, running, scoring
from occupancy.logs.side_files import read_network

PUBLIC = accuracy.PUBLIC
public = pytest.mark.skipif(not PUBLIC.is_dir(), reason="RAILCASE_PUBLIC_FILES is not set")


@public
@pytest.mark.parametrize("form", ["raw_centrix.csv", "track_events.csv"])
def test_the_real_log_raises_few_alarms_and_shows_its_three_short_clears(form):
    out, folder = StringIO(), PUBLIC / "centrix"
    arguments = [str(folder / form), "--network", str(folder / "circuits.csv"), "--format", "json"]
    call_command("calc", "occupancy", *arguments, stdout=out, stderr=StringIO())
    events = json.loads(out.getvalue())
    assert sum(each["confidence"] == "high" for each in events) <= 20
    lasted = [
        (datetime.fromisoformat(each["end"]) - datetime.fromisoformat(each["start"])).total_seconds()
        for each in events
        if (each["kind"], each["circuit"]) == ("los", "TA-1")
    ]
    assert [round(seconds, 1) for seconds in lasted].count(2.5) == 3


@public
def test_faults_planted_in_the_real_log_are_found():
    score = accuracy.real(PUBLIC, 40, seed=1)
    assert score.planted == dict.fromkeys(planting.SHAPES, 40)
    assert score.share >= 0.99
    assert score.false_high == []


@pytest.mark.parametrize("network", [pytest.param("washington", marks=public), "invented"])
def test_faults_in_simulated_traffic_are_found_without_crying_wolf(network):
    real = network == "washington"
    track = traffic.washington(PUBLIC / "wmata/Track_Circuits.csv") if real else traffic.invented(1400)
    score, trains = accuracy.simulated(track, 200_000 if real else 100_000, 50 if real else 25, seed=1)
    assert len(trains.cases) == 7
    assert min(trains.cases.values()) >= 10
    assert score.planted.total() == (400 if real else 200)
    assert score.share >= 0.99
    assert len(score.false_high) <= trains.passages / 100_000


@public
@pytest.mark.parametrize("name", ["Track_Circuits.csv", "TrackCircuits.json"])
def test_washingtons_own_lists_serve_as_the_network(name):
    network, _ = read_network(PUBLIC / "wmata" / name)
    assert (len(network), len(network.territories())) == ((3315, 5) if name.endswith("csv") else (3486, 1))


def test_the_simulator_shares_no_code_with_the_detector():
    for module in (traffic, planting, layouts, rails, running, scoring):
        nodes = list(ast.walk(ast.parse(Path(module.__file__).read_text())))
        imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        imported |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
        assert imported and not {name.split(".")[0] for name in imported} & {"calculations", "occupancy"}
