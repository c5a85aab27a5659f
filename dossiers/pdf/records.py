"""Arranges the test records: each asset with its standing, and each test in words."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from assets.models.settings import unit_of
from dossiers.content import words
from dossiers.content.gathering.testing import REMARKS
from dossiers.document.railway import DueEntry, ProcedureEntry, Reading, TestEntry
from dossiers.pdf.context import Arranged, Context

# A long dossier is cut only between groups of an asset's tests, each of which is under the asset's name.
TESTS_TOGETHER = 20
CHECKED = ("pass", "fail")


@dataclass
class _Asset:
    due: list[DueEntry] = field(default_factory=list)
    tests: list[TestEntry] = field(default_factory=list)


def arrange(context: Context) -> Arranged:
    assets: dict[str, _Asset] = defaultdict(_Asset)
    for row in context["due"]:
        assets[row["asset"]].due.append(row)
    for test in context["tests"]:
        assets[test["asset"]].tests.append(test)
    conditions = {row["asset"]: row["condition"] for row in context["conditions"]}
    used = {test["procedure"] for test in context["tests"]}
    return {
        "assets": [
            {"code": code, "condition": conditions.get(code), **_asset(assets[code], context)}
            for code in sorted(assets)
        ],
        "key": [(code, each) for code, each in context["procedures"].items() if code in used],
    }


def _asset(asset: _Asset, context: Context) -> Arranged:
    # Where it was at its latest test. An earlier test says so if it was elsewhere then.
    site = next((test["site"] for test in reversed(asset.tests) if test["site"]), "")
    place = asset.tests[-1]["place"] if asset.tests else asset.due[0]["place"]
    tests = [(test, words.paragraph(_told(test, site, context))) for test in asset.tests]
    return {
        "place": site.partition(" at ")[2] or place,
        "dot_number": asset.tests[-1]["dot_number"] if asset.tests else "",
        "due": asset.due,
        "groups": [
            tests[start : start + TESTS_TOGETHER] for start in range(0, len(tests) or 1, TESTS_TOGETHER)
        ],
    }


def _told(test: TestEntry, site: str, context: Context) -> Iterator[str]:
    yield _readings(test, context["procedures"].get(test["procedure"]), context["measurements"])
    if test["verdict"] != "pass":
        yield words.readable(test["reason"])
    for name in REMARKS:
        if name in test:
            yield f"{name.replace('_', ' ')}: {test[name]}"
    if "corrected" in test:
        yield "This corrects an earlier entry"
    if "calibration_lapsed" in test:
        yield "The instrument's calibration had lapsed"
    if test["site"] not in ("", site):
        yield f"Then {test['site']}"


def _readings(test: TestEntry, procedure: ProcedureEntry | None, captions: dict[str, str]) -> str:
    """Measurements by name, then the numbers of the steps that passed. A failed step is given in full."""
    values = dict(reading.split(" ", 1) for reading in test["readings"])
    steps = procedure["steps"] if procedure else []
    told, passed = [], []
    for number, step in enumerate(steps, 1):
        if values.get(step["name"]) == "pass":
            passed.append(str(number))
            del values[step["name"]]
        elif step["name"] in values:
            told.append(_reading(step, values.pop(step["name"])))
    for name, value in values.items():
        if name == "result":
            told.append("only the overall result was recorded")
        else:
            title, unit = (captions[name], "") if name in captions else (words.setting(name), unit_of(name))
            told.append(_reading(Reading(name=name, title=title, unit=unit), value))
    if passed:
        told.append(f"{'steps' if passed[1:] else 'step'} {', '.join(passed)} passed")
    return "; ".join(told)


def _reading(step: Reading, value: str) -> str:
    title = words.uncapitalized(step["title"])
    if value in CHECKED:
        return f"{value}ed the step “{title}”"
    return f"{title} {value} {step['unit']}".strip().replace(" %", "%")
