"""Has SUMO drive trains over a layout, and gives where each one's body lay in every second."""

import hashlib
import random
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

import duckdb
import numpy as np
from numpy.typing import NDArray

from benchmarks.simulated.layouts import Layout, Stock

Floats = NDArray[np.float64]
CACHE = Path(gettempdir(), "railcase-simulated-traffic")
# Unlogged track at both ends of each route, on which the longest train fits.
LEAD = 2000.0
CLOSEST = 15.0
LOCOMOTIVE = 20.0
FLIGHT, BETWEEN_FLIGHTS_S = 50, 1800


@dataclass
class Body:
    """A train, or a part of one. `low` and `high` are its ends, in meters from the start of its route."""

    train: int
    route: list[str]
    times: Floats
    low: Floats
    high: Floats


def main_line(layout: Layout, trains: int, seed: int, close: bool) -> list[Body]:
    """Under fixed block, or with `close` on sight, where the branches take turns to send trains."""
    chance = random.Random(f"{layout.name} {seed} {close}")
    vehicles, plans, now = [], [], 0.0
    branches = sorted({route[0][0] for route in layout.routes})
    for number in range(trains):
        kind = chance.choices(range(len(layout.stock)), [each.share for each in layout.stock])[0]
        stock, route = layout.stock[kind], chance.choice(layout.routes)
        now += 20 + chance.expovariate(1 / layout.headway_s)
        if close:
            branch = branches[number // FLIGHT % len(branches)]
            route = chance.choice([each for each in layout.routes if each[0].startswith(branch)])
            now += BETWEEN_FLIGHTS_S * (number % FLIGHT == 0)
        stops = "".join(
            f'<stop lane="{each}_0" endPos="{layout.lengths[each] - chance.uniform(3, 15):.1f}" '
            f'duration="{_dwell(chance):.0f}"/>'
            for each in route
            if each in layout.stations and stock.calls and chance.random() < 0.9
        )
        vehicles.append(
            f'<vehicle id="{number}" type="t{kind}" depart="{now:.0f}" departPos="{LEAD - 400}" '
            'departSpeed="0">'
            f'<route edges="in{route[0]} {" ".join(route)} out{route[-1]}"/>{stops}</vehicle>'
        )
        plans.append((route, stock.length))
    runs = _drive(*_main_network(layout, close), _types(layout.stock, close) + "".join(vehicles))
    return [
        Body(number, route, runs[number][0], runs[number][1] - 400 - length, runs[number][1] - 400)
        for number, (route, length) in enumerate(plans)
    ]


def _dwell(chance: random.Random) -> float:
    return chance.uniform(120, 400) if chance.random() < 0.02 else chance.uniform(15, 45)


def _main_network(layout: Layout, close: bool) -> tuple[str, str]:
    """Each circuit is an edge, which ends at the node of its name."""
    nodes, edges, places = {}, [], {}
    merging = {each for each in layout.lengths for other in layout.right(each) if layout.left(other)[1:]}
    for route in layout.routes:
        first, last = route[0], route[-1]
        for at, name in enumerate([f"far{first}", f"in{first}", *route, f"out{last}"]):
            part = name.removeprefix("far").removeprefix("in").removeprefix("out")[0]
            places.setdefault(
                name, (at * 100 + 5000 * (part >= "M"), 300 * ((part in "BZ") - (part in "CX")))
            )
    for name, (x, y) in places.items():
        signal = not close and (name in merging or name in layout.signals or name.startswith("in"))
        nodes[name] = f'<node id="{name}" x="{x}" y="{y}" type="{"rail_signal" if signal else "priority"}"/>'

    def end_of(name: str) -> str:
        """The branches end at one node."""
        return min(merging) if name in merging else name

    def edge(name: str, start: str, length: float, speed: float) -> None:
        ends = f'from="{end_of(start)}" to="{end_of(name)}"'
        edges.append(f'<edge id="{name}" {ends} length="{length}" speed="{speed}" allow="rail custom1"/>')

    for name, length in layout.lengths.items():
        if name in layout.stub:
            continue
        edge(name, (layout.left(name) or [f"in{name}"])[0], length, layout.limits[name])
        if not layout.left(name):
            edge(f"in{name}", f"far{name}", LEAD, layout.limits[name])
        if not layout.right(name):
            edge(f"out{name}", name, LEAD, layout.limits[name])
    return "".join(node for name, node in nodes.items() if end_of(name) == name), "".join(edges)


def stub(layout: Layout, trains: int, seed: int) -> list[Body]:
    """One train at a time turns at the buffer stop, sets back, or leaves its cars and fetches them.

    SUMO drives each on a straight track, stopping at the end of each leg, and the legs are then folded.
    """
    chance = random.Random(f"{layout.name} {seed} stub")
    end = sum(layout.lengths[each] for each in layout.stub)
    fitting = [each._replace(top_speed=12) for each in layout.stock if each.length < end / 2]
    vehicles, plans = [], []
    for number in range(trains):
        kind = chance.randrange(len(fitting))
        length = fitting[kind].length
        points, uncoupled = _plan(chance, length, end)
        marks = [0.0, *accumulate(np.abs(np.diff(points)))]
        waits = [chance.uniform(30, 300) for _ in marks[1:-1]]
        stops = "".join(
            f'<stop lane="track_0" endPos="{LEAD + mark:.2f}" duration="{wait:.0f}"/>'
            for mark, wait in zip(marks[1:-1], waits, strict=True)
        )
        vehicles.append(
            f'<vehicle id="{number}" type="t{kind}" depart="{number * 3000}" departPos="{LEAD}" '
            f'departSpeed="0" arrivalPos="{LEAD + marks[-1]:.2f}"><route edges="track"/>{stops}</vehicle>'
        )
        plans.append((length, points, marks, uncoupled))
    nodes = '<node id="a" x="0" y="0"/><node id="b" x="60000" y="0"/>'
    track = '<edge id="track" from="a" to="b" speed="12" allow="rail"/>'
    runs = _drive(nodes, track, _types(fitting) + "".join(vehicles))
    bodies, now = [], 0.0
    for number, (length, points, marks, uncoupled) in enumerate(plans):
        times, run = runs[number]
        times = times - times[0] + now + chance.uniform(20, 300)
        now, high = times[-1], np.interp(run, marks, points)
        if uncoupled:
            # The locomotive is at the end nearer the main line, and goes off alone for two legs.
            cars = np.where((run > marks[1]) & (run < marks[3]), points[1], high)
            bodies.append(Body(number, layout.stub, times, cars - length + LOCOMOTIVE, cars))
            bodies.append(Body(number, layout.stub, times, high - length, high - length + LOCOMOTIVE))
        else:
            bodies.append(Body(number, layout.stub, times, high - length, high))
    return bodies


def _plan(chance: random.Random, length: float, end: float) -> tuple[list[float], bool]:
    """The points at which the train's far end stops, and whether it is divided."""
    outside, what = -150.0, chance.random()
    if what < 0.6:
        return [outside, end - chance.uniform(3, 12), outside], False
    stand = chance.uniform(length + 0.3 * (end - length), end - 5)
    if what < 0.8 or length < 3 * LOCOMOTIVE:
        back = chance.uniform(length, stand - 40)
        return [outside, stand, back, chance.uniform(back + 40, end), outside], False
    return [outside, stand, outside + length - LOCOMOTIVE, stand, outside], True


def _types(stock: list[Stock], close: bool = False) -> str:
    """SUMO keeps its rail vehicles a block apart, so trains that run on sight are of a class of their own."""
    vehicle_class = "custom1" if close else "rail"
    return "".join(
        f'<vType id="t{kind}" vClass="{vehicle_class}" carFollowModel="Krauss" sigma="0.2" '
        f'length="{each.length}" maxSpeed="{each.top_speed}" accel="{each.accel}" decel="{each.decel}" '
        f'minGap="{CLOSEST}" speedDev="0.1"/>'
        for kind, each in enumerate(stock)
    )


def _drive(nodes: str, edges: str, vehicles: str) -> dict[int, tuple[Floats, Floats]]:
    """Each vehicle's times, and how far it had run by each. Runs are kept, since they take a while."""
    kept = CACHE / f"{hashlib.sha256((nodes + edges + vehicles).encode()).hexdigest()[:20]}.npz"
    if not kept.exists():
        CACHE.mkdir(exist_ok=True)
        with TemporaryDirectory(dir=CACHE) as name:
            _simulate(Path(name), nodes, edges, vehicles).replace(kept)
    with np.load(kept) as stored:
        return dict(_by_vehicle(stored["vehicle"], stored["time"], stored["run"]))


def _by_vehicle(vehicles: Floats, times: Floats, run: Floats) -> Iterator[tuple[int, tuple[Floats, Floats]]]:
    numbers, firsts = np.unique(vehicles, return_index=True)
    for number, first, last in zip(numbers, firsts, [*firsts[1:], len(times)], strict=True):
        yield int(number), (times[first:last].astype(float), run[first:last].astype(float))


def _simulate(folder: Path, nodes: str, edges: str, vehicles: str) -> Path:
    tools = Path(import_module("sumo").SUMO_HOME, "bin")
    for name, content in (("nodes", nodes), ("edges", edges), ("routes", vehicles)):
        (folder / f"{name}.xml").write_text(f"<{name}>{content}</{name}>")
    commands = {
        "netconvert": "-n nodes.xml -e edges.xml -o net.xml --no-internal-links --no-turnarounds",
        "sumo": "-n net.xml -r routes.xml --fcd-output run.csv --fcd-output.attributes odometer "
        "--step-method.ballistic --time-to-teleport -1 --no-step-log --seed 1",
    }
    for tool, arguments in commands.items():
        command = [str(tools / tool), *arguments.split(), "--xml-validation", "never"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode or "collision" in done.stderr:
            raise SystemExit(f"{tool} failed: {done.stderr[:1000]}")
    with duckdb.connect() as database:
        columns = database.execute(
            """SELECT vehicle_id::INT AS vehicle, timestep_time::INT AS time, vehicle_odometer::FLOAT AS run
            FROM read_csv(?, all_varchar = true) WHERE vehicle_id IS NOT NULL ORDER BY 1, 2""",
            [str(folder / "run.csv")],
        ).fetchnumpy()
    np.savez(folder / "run.npz", vehicle=columns["vehicle"], time=columns["time"], run=columns["run"])
    return folder / "run.npz"
