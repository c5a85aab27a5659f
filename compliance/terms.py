"""The terms on which a requirement is met: what bears on it, what it must cover, and for how long."""

from django.db import models

from analyses.kinds import ANALYSES
from analyses.models import ChangePoint
from assets.limits import Limit, declare_limit
from assets.models import Block, Curve, Kind, Line
from compliance.models import Requirement
from hazards.log.categories import Category, category_named
from records.evidence.terms import Terms

# What an analysis covers, as against the assets that a test covers.
DESIGNED: dict[str, type[models.Model]] = {"block": Block, "curve": Curve, "change_point": ChangePoint}
KINDS = {each.value: str(each.label).lower() for each in Kind} | {
    kind: str(model._meta.verbose_name) for kind, model in DESIGNED.items()
}

TEST_AGE = declare_limit(
    Limit(
        name="claim_test_age_days",
        label="Age up to which a test with no interval supports a claim",
        default=366,
        unit="days",
        reason="Such a test never falls due, but a claim speaks of today. A year is the interval at which "
        "49 CFR 673.27 has safety performance assessed.",
        least=1,
        most=3653,
    )
)
ACCIDENT_AGE = declare_limit(
    Limit(
        name="claim_accident_days",
        label="Time for which an accident contradicts a claim",
        default=366,
        unit="days",
        reason="An accident shows that the function failed in service. After a year, each yearly test has "
        "been made again.",
        least=30,
        most=3653,
    )
)


def category_of(requirement: Requirement) -> Category:
    """The findings that speak to it: those of its categories and of its analyses."""
    named = [known for name in requirement.categories if (known := category_named(name))]
    checks = {ANALYSES[name].rule for name in requirement.analyses if name in ANALYSES}
    return Category(
        frozenset(checks.union(*(each.checks for each in named))),
        frozenset[str]().union(*(each.failed_tests_of for each in named)),
    )


def kind_covered_by(analysis: str) -> str | None:
    """A run that passes has judged every one of its subjects on the line."""
    subject = ANALYSES[analysis].subject
    return next((kind for kind, model in DESIGNED.items() if model._meta.label == subject), None)


def bearing_in_words(requirement: Requirement) -> str:
    kinds = {
        "the analyses": [f"“{ANALYSES[name].label}”" for name in requirement.analyses if name in ANALYSES],
        "the tests": requirement.procedures,
        "findings of": requirement.categories,
    }
    told = [f"{words} {', '.join(names)}" for words, names in kinds.items() if names]
    return "; ".join([*told, *["approved documents"] * requirement.documents])


def covers_in_words(requirement: Requirement) -> str:
    return ", ".join(f"every {KINDS.get(kind, kind)}" for kind in requirement.covers)


def terms_of(requirement: Requirement, line: Line | None) -> Terms:
    covers, bearing = covers_in_words(requirement), bearing_in_words(requirement)
    counts = f"These bear on it: {bearing}. Other evidence" if bearing else "Evidence"
    return Terms(
        covers=f"Of what is in service on the line: {covers}." if covers else "It names no assets.",
        enough=f"All that the claim names must pass. {counts} counts once a second person signs that it is "
        "relevant.",
        lasts="An analysis lasts until an input changes, a document until it expires, and a test until it is "
        f"due. A test with no interval lasts {TEST_AGE.on(line):,.0f} days.",
        contradicted_by="An open finding or failed test that bears on it, an uncontrolled hazard, an "
        f"accident in the last {ACCIDENT_AGE.on(line):,.0f} days, or a change that nobody has confirmed.",
    )
