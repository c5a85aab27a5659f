"""Check run time and minimum headway against the timetable."""

from argparse import ArgumentParser, Namespace

from analyses import analyzers
from analyses.printing import Output


def add_arguments(parser: ArgumentParser) -> None:
    analyzers.add_what_if_arguments(parser)


def run(options: Namespace) -> Output:
    return analyzers.in_service_or_what_if("schedule", options)
