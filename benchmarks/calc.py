"""Times `calc` on small files, against a checkout of an earlier release on the same machine."""

import argparse
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).parents[1]
NHSL, SAMPLES = HERE / "fixtures/cases/nhsl", HERE / "fixtures/cases/samples"
CALCULATIONS: dict[str, list[Path | str]] = {
    "braking": [NHSL / "blocks.csv", "--model", NHSL / "model.toml"],
    "curves": [SAMPLES / "curves.csv"],
    "brake-tests": [SAMPLES / "brake-tests.csv"],
    "recorder": [SAMPLES / "recorder.csv", "--codes", NHSL / "codes.csv"],
    "occupancy": [SAMPLES / "occupancy.csv", "--network", SAMPLES / "circuits.csv"],
}


def _processor_s() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def timed(checkout: Path, name: str) -> tuple[float, float]:
    """Seconds on the clock, and of the processor, which a busy machine disturbs less."""
    command = [sys.executable, "manage.py", "calc", name, *map(str, CALCULATIONS[name])]
    clock, processor = time.perf_counter(), _processor_s()
    subprocess.run(command, cwd=checkout, check=True, capture_output=True)
    return time.perf_counter() - clock, _processor_s() - processor


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="The folder of the checkout to compare with.")
    parser.add_argument("--repeats", type=int, default=7)
    options = parser.parse_args()
    for name in CALCULATIONS:
        # In turns, so that both meet the same load. The first pair only warms the caches.
        pairs = [(timed(options.release, name), timed(HERE, name)) for _ in range(options.repeats + 1)][1:]
        figures = []
        for measure, label in enumerate(("clock", "processor")):
            before, now = (statistics.median(pair[side][measure] for pair in pairs) for side in (0, 1))
            figures.append(f"{label} {now:.2f} s against {before:.2f} s, ratio {now / before:.2f}")
        print(f"{name:<12}{'; '.join(figures)}")


if __name__ == "__main__":
    main()
