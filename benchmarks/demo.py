"""Times `demo` in an empty data folder, up to the manager's home page, against an earlier release.

python -m benchmarks.demo RELEASE
"""

import argparse
import os
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.site import Browser

HERE = Path(__file__).parents[1]


def seconds_to_first_page(checkout: Path) -> float:
    with tempfile.TemporaryDirectory() as home:
        began = time.perf_counter()
        demo = subprocess.Popen(
            [sys.executable, "manage.py", "demo", "--port", "0"],
            cwd=checkout,
            env=os.environ | {"RAILCASE_HOME": home},
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        try:
            assert demo.stdout
            printed = ""
            while "Ctrl-C" not in printed:
                line = demo.stdout.readline()
                assert line, "The demo ended before it served."
                printed += line
            site = re.findall(r"http://[^/]+", printed)[0]
            password = re.findall(r"manager +(\S+)", printed)[0]
            assert "DEMO" in Browser(site, "manager", password).send("get", "/").text
            return time.perf_counter() - began
        finally:
            demo.send_signal(signal.SIGINT)
            demo.wait()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("release", type=Path, help="the folder of the checkout to compare with")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    pairs = [[*map(seconds_to_first_page, (options.release, HERE))] for _ in range(options.repeats)]
    before, now = map(statistics.median, zip(*pairs, strict=True))
    print(f"{now:.1f} s against {before:.1f} s, ratio {now / before:.2f}")


if __name__ == "__main__":
    main()
