"""A check's four terms, as pages state them."""

from typing import NamedTuple

from hazards.findings import Rule
from records.evidence.terms import Term
from records.models import Evidence


class Stated(NamedTuple):
    """One term of a check, and how some evidence falls short of it."""

    label: str
    text: str
    lacking: str


def terms_of(rule: Rule, evidence: Evidence | None = None) -> list[Stated]:
    lacking = evidence.lacking if evidence else {}
    if rule.terms is None:
        return []
    return [Stated(term.label, getattr(rule.terms, term), lacking.get(term, "")) for term in Term]
