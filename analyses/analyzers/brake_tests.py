"""Check each design brake rate against the fleet's brake tests."""

from argparse import ArgumentParser, Namespace

from analyses import analyzers
from analyses.printing import Output


def add_arguments(parser: ArgumentParser) -> None:
    analyzers.add_file_arguments(parser)


def run(options: Namespace) -> Output:
    return analyzers.in_service("brake-tests", options)
