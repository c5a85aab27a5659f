"""Which checks speak to which category of hazard, however the category is spelled."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache

from django.conf import settings

from hazards.findings import rules

FAILED_TEST = "test_failed"


@dataclass(frozen=True)
class Category:
    checks: frozenset[str]
    failed_tests_of: frozenset[str] = frozenset()

    def holds(self, rule: str, asset_kind: str | None) -> bool:
        """Whether a finding of this rule, on an asset of this kind, is of the category."""
        return rule in self.checks or (rule == FAILED_TEST and asset_kind in self.failed_tests_of)


def category_named(name: str) -> Category | None:
    """None for a blank, and for a name that no check speaks to."""
    return _categories(len(rules())).get(_key(name))


def is_general(rule: str) -> bool:
    """Whether its findings say that an asset is faulty without saying of which hazard."""
    listed = any(rule in entry["checks"] for entry in _listed().values())
    return rule == FAILED_TEST or not (listed or (rule in rules() and rules()[rule].category))


def names() -> list[str]:
    return list(_listed())


@cache
def _listed() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads((settings.FIXTURES / "hazard-categories.toml").read_text("utf-8"))


@cache
def _categories(rules_declared: int) -> dict[str, Category]:
    """Worked out again when a program declares a further rule."""
    found: dict[str, Category] = {}
    for name, entry in _listed().items():
        keys = {_key(each) for each in (name, *entry.get("names", ()))}
        declared = {rule.name for rule in rules().values() if _key(rule.category) in keys} - {FAILED_TEST}
        category = Category(
            frozenset({*entry["checks"], *declared}), frozenset(entry.get("failed_tests_of", ()))
        )
        found |= dict.fromkeys(keys, category)
    for rule in rules().values():
        for key in {_key(rule.category), _key(rule.label)} - {""} - found.keys():
            alike = (each.name for each in rules().values() if key in (_key(each.category), _key(each.label)))
            found[key] = Category(frozenset(alike))
    return found


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())
