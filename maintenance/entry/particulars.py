"""What a record must show besides its readings, and what follows from the condition it was left in."""

import re
from collections.abc import Iterator

from django.db.models import Q

from assets.changes import Histories
from assets.models import Kind, Line, Setting
from assets.models.periods import covering
from assets.models.settings import IN_SERVICE
from maintenance.models import PeriodicTest
from records.errors import Refused

_OUT = re.compile(
    r"\b(out[ -]of[ -]service|o\.?o\.?s|not (back )?in service"
    r"|(removed|taken|withdrawn) (out )?from service)\b",
    re.IGNORECASE,
)
_IN = re.compile(r"\b(in|(returned|restored|back) (in)?to) service\b", re.IGNORECASE)


def lacking(test: PeriodicTest) -> Iterator[tuple[str, str, str]]:
    """What 236.110(a) or 234.273(a) asks and the record does not show: the field, its name and the remedy."""
    asset = test.asset
    if not (test.site and test.judged_by.federal and asset.line.regime == Line.Regime.FRA):
        return
    if not test.railroad.strip():
        yield "asset", "the railroad's name", f"Enter the agency of line {asset.line}."
    at_a_crossing = asset.kind == Kind.CROSSING or test.procedure.startswith("234.")
    if at_a_crossing and not test.dot_number:
        remedy = f"Enter it on {asset}." if asset.kind == Kind.CROSSING else f"Tie {asset} to its crossing."
        yield "asset", "the DOT inventory number", remedy
    if not test.condition_left.strip():
        yield "condition_left", "the condition in which it was left", "Say so."


def refuse_if_short_of_the_rule(test: PeriodicTest) -> None:
    for field, name, remedy in lacking(test):
        raise Refused(f"A record of {test.procedure} must show {name}. {remedy}", field=field)


def shortfall(test: PeriodicTest) -> str:
    """For a record that is kept all the same: a failure, or one that was transcribed."""
    names = [name for _, name, _ in lacking(test)]
    return f"The record does not show {' or '.join(names)}, as the rule requires." if names else ""


def left_in_service(test: PeriodicTest) -> bool | None:
    """None where the record does not say. Where it says both, the last word counts."""
    out = [found.end() for found in _OUT.finditer(test.condition_left)]
    back = [found.end() for found in _IN.finditer(test.condition_left)]
    if not out and not back:
        return None
    return max(back, default=0) > max(out, default=0)


def follow_condition_left(test: PeriodicTest) -> bool:
    """Take the asset out of service, or return it, as its latest record says. True if it was taken out."""
    if (in_service := left_in_service(test)) is None:
        return False
    if in_service and IN_SERVICE not in Histories([test.asset_id]).settings[test.asset_id]:
        return False
    at, periods = test.performed, Setting.objects.filter(asset=test.asset, name=IN_SERVICE)
    overtaken = PeriodicTest.objects.filter(asset=test.asset, performed__gt=at, correction=None).exists()
    if overtaken or periods.filter(Q(start__gt=at) | Q(end__gt=at, end__lte=test.entered)).exists():
        return False
    held, value = periods.filter(covering(at)).first(), "yes" if in_service else "no"
    if value == (held.value if held else "yes"):
        return False
    if held and held.start == at:
        held.retired = True
    elif held:
        held.end = at
    if held:
        held.save()
    Setting.objects.create(asset=test.asset, name=IN_SERVICE, value=value, start=at, note=_as_left_by(test))
    return not in_service


def take_back_return(test: PeriodicTest) -> None:
    """A test that was never made on an asset did not return it to service."""
    periods = Setting.objects.filter(asset=test.asset, name=IN_SERVICE)
    returned = periods.filter(value="yes", start=test.performed, note=_as_left_by(test)).first()
    if returned is None:
        return
    periods.filter(pk=returned.pk).update(retired=True)
    periods.filter(value="no", end=returned.start).update(end=returned.end)


def _as_left_by(test: PeriodicTest) -> str:
    return f"As left by the {test.procedure} of {test.day}"
