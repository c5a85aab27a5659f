"""Runs the same benchmark in a checkout of a release, on an agency that the release seeds for itself."""

import argparse
import re
import subprocess
import sys
from pathlib import Path


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--release", type=Path, help="a checkout of the release to compare with")
    parser.add_argument("--release-home", type=Path, help="its data folder; by default HOME-release")
    parser.add_argument("--release-scale", type=float, help="by default the same as --scale")


def figure(options: argparse.Namespace, benchmark: str, arguments: list[str], pattern: str) -> list[float]:
    """The numbers that `pattern` finds in what the release's benchmark prints."""
    home = options.release_home or Path(f"{options.home}-release")
    scale = options.release_scale or options.scale
    command = ["-m", f"benchmarks.{benchmark}", "--home", str(home.resolve()), "--scale", str(scale)]
    done = subprocess.run(
        [sys.executable, *command, *arguments], cwd=options.release, stdout=subprocess.PIPE, text=True
    )
    print(f"The release, at scale {scale:g}:\n{done.stdout}", flush=True)
    if not (found := re.search(pattern, done.stdout)):
        sys.exit("The release's benchmark gave no figure.")
    return [float(number) for number in found.groups()]
