"""Readies the process for each run of a test."""

from hazards.occurrences import counting
from hazards.rules import conditions
from records.django_internals import inlining, subqueries


def pytest_runtest_setup():
    # What was worked out under one mutant must not reach the next.
    compiled = (subqueries._compiled, subqueries._ready, inlining._text)
    for cached in (*compiled, counting._kept_for, conditions.paths_to_blocks, conditions._records_of_fleets):
        cached.cache_clear()
