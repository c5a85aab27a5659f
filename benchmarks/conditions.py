"""What conditions and clearances cost, each against a baseline in the same run.

python -m benchmarks.conditions [--scale 0.1] [--home FOLDER]
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.agency import opened, seed


def seconds(work: Callable[[], object], tries: int = 3) -> float:
    """The least of several, since the first warms the caches."""
    taken = []
    for _ in range(tries):
        began = time.perf_counter()
        work()
        taken.append(time.perf_counter() - began)
    return min(taken)


def compare(title: str, work: Callable[[], object], against: str, baseline: Callable[[], object]) -> None:
    own, usual = seconds(work), seconds(baseline)
    print(f"{title}: {own * 1000:,.0f} ms, {own / usual:.1f} times {against}")


def measure() -> None:
    from assets.conditions import conditions_of
    from assets.models import Circuit, Setting
    from records.history.acts import acting, as_dry_run, catch_up

    circuits = Circuit.objects.select_related("line")
    for count in (50, circuits.count()):

        def read(count: int = count) -> list[Circuit]:
            return list(circuits.all()[:count])

        compare(f"Conditions of {count:,} circuits", lambda: conditions_of(read()), "reading them", read)
    compare("Catching up, with nothing due", catch_up, "reading one circuit", circuits.first)

    def take_out(compared: bool) -> None:
        with as_dry_run(), acting(None, "A benchmark") as act:
            act.measurement = not compared
            Setting.objects.create(asset=circuits.earliest("pk"), name="in_service", value="no")

    compare(
        "An outage", lambda: take_out(True), "the same with no search for clearances", lambda: take_out(False)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--home", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, opened(home := options.home or Path(folder)):
        seed(home, options.scale)
        measure()


if __name__ == "__main__":
    main()
