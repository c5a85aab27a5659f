"""Check each block against its fleets' approved braking models."""

from argparse import ArgumentParser, Namespace

from analyses import analyzers
from analyses.printing import Output
from calculations.braking.model import FITTED_NOTE


def add_arguments(parser: ArgumentParser) -> None:
    analyzers.add_what_if_arguments(parser)


def run(options: Namespace) -> Output:
    options.warn(FITTED_NOTE)
    return analyzers.in_service_or_what_if("braking", options)
