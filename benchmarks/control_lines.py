"""Proposes and checks a chart for 3,315 invented circuits, and for ten times as many."""

import argparse
import csv
import random
from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from analyses.calculators.control_lines import read_territory
from analyses.control_lines import files
from analyses.input_files import read_codes, read_model
from benchmarks.braking import timed
from calculations.control_lines import Chart, Fleet, Network, Review, Territory, check, propose
from tabular import Options

CASE = Path(__file__).parents[1] / "fixtures/cases/nhsl"
CODES, MODEL = str(CASE / "codes.csv"), str(CASE / "model.toml")
CIRCUITS = 3315
CROSSOVER_EVERY = 40


def write_circuits(path: Path, count: int) -> None:
    """Two tracks signaled both ways, with crossovers, rolling grades, and a curve on one circuit in 25."""
    chance, each = random.Random(1), count // 2
    with path.open("w", newline="") as file:
        out = csv.writer(file)
        out.writerow(["circuit", "track", "length_ft", "grade_pct", "left", "right", "limit_mph"])
        grade = 0.0
        for place in range(count - each):
            grade = max(-2.5, min(2.5, grade * 0.9 + chance.uniform(-0.8, 0.8)))
            limit = chance.choice((30, 45)) if chance.random() < 0.04 else ""
            for track, size in ((1, count - each), (2, each)):
                left = [f"{track}-{place - 1}"] if place else []
                right = [f"{track}-{place + 1}"] if place + 1 < size else []
                if place % CROSSOVER_EVERY == CROSSOVER_EVERY // 2 and place + 1 < each:
                    right.append(f"{3 - track}-{place + 1}")
                if place < size:
                    length = chance.randrange(300, 1300)
                    out.writerow(
                        [
                            f"{track}-{place}",
                            track,
                            length,
                            f"{grade:.2f}",
                            *map(";".join, (left, right)),
                            limit,
                        ]
                    )


def write_chart(path: Path, chart: Chart) -> None:
    with path.open("w", newline="") as file:
        out = csv.writer(file)
        out.writerow(["shunt", "train", "code_ppm"])
        out.writerows(
            (shunt, train, f"{ppm:g}") for shunt, line in chart.items() for train, ppm in line.items()
        )


def measure(folder: Path, count: int, repeats: int) -> float:
    network, chart_file = folder / "circuits.csv", folder / "chart.csv"
    write_circuits(network, count)
    unheard: list[str] = []
    options = Namespace(
        network=str(network),
        codes=CODES,
        model=[MODEL],
        freight_model=[],
        limits=None,
        set=[],
        warn=unheard.append,
    )
    known = read_territory(options)
    write_chart(chart_file, propose(known))

    def read_the_rest() -> object:
        return files.read_circuits(str(network), unheard.append), read_codes(CODES, print), read_model(MODEL)

    def read_the_chart() -> Chart:
        return files.chart_of(
            files.read_chart_table(chart_file, known.network.circuits, known.aspects, Options())
        )

    rest_s, ((circuits, limits), codes, model) = timed(read_the_rest, repeats)
    chart_s, _ = timed(read_the_chart, repeats)

    def propose_and_check() -> Review:
        territory = Territory(Network(circuits, limits), codes, [Fleet("N-5", model)])
        return check(territory, propose(territory))

    work_s, review = timed(propose_and_check, repeats)
    assert not review.gaps
    assert all(row.verdict == "pass" for row in review.rows)
    print(
        f"{count:,} circuits, {len(review.rows):,} rows: read in {rest_s + chart_s:.2f} s "
        f"({chart_s:.2f} for the chart), proposed and checked in {work_s:.2f} s, "
        f"{work_s / (rest_s + chart_s):.1f} times the reading"
    )
    return work_s


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    count = int(CIRCUITS * options.scale)
    print("In CPU seconds")
    with TemporaryDirectory() as folder:
        small, large = (measure(Path(folder), size, options.repeats) for size in (count, 10 * count))
    print(f"Ten times the circuits take {large / small:.1f} times as long")


if __name__ == "__main__":
    main()
