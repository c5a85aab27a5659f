"""Check each time code change point's timer against the longest safe delay."""

from argparse import ArgumentParser, Namespace

from analyses import analyzers
from analyses.printing import Output


def add_arguments(parser: ArgumentParser) -> None:
    """It takes only the line."""


def run(options: Namespace) -> Output:
    return analyzers.in_service("change-points", options)
