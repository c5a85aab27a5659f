"""Tells how an asset came to be unsafe: its changes, tests and faults, in the order that they happened."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from django.db.models import F

from assets.models import Asset, Setting
from assets.models.settings import IN_SERVICE
from dossiers.content import words
from maintenance.due.statuses import due_for
from maintenance.judging.catalog import Catalog
from maintenance.judging.verdicts import Judgement
from maintenance.models import PeriodicTest
from occupancy.models import Event
from occupancy.models.events import FAULT
from records import clock

# A change this long before the trouble began is told, since it may be the cause.
LOOK_BACK = timedelta(days=365)
MOST_CHANGES = 4
Tested = tuple[PeriodicTest, Judgement]


class Happening(NamedTuple):
    at: datetime
    clause: str


class Fault(NamedTuple):
    start: datetime
    kind: str
    bobs: int


def tell(
    asset: Asset, catalog: Catalog, has_lost_trains: bool, responses: Sequence[Happening] = ()
) -> list[str]:
    """A sentence for each day. `responses` are what people did about it, such as orders and alerts."""
    now = clock.now(asset.zone)
    rows = due_for([asset], catalog)
    tests = sorted((pair for row in rows for pair in row.series.judged.items()), key=lambda p: p[0].performed)
    failures = [test for row in rows for test in row.series.failures]
    faults = _faults(asset, now) if has_lost_trains else []
    began = min([*(each.start for each in faults[:1]), *(test.performed for test in failures)], default=None)
    if began is None:
        return []
    changes = sorted(each for each in _changes(asset) if began - LOOK_BACK <= each.at <= now)
    before = [each for each in changes if each.at <= began][-MOST_CHANGES:]
    after = [each for each in changes if each.at > began][-MOST_CHANGES:]
    telling = _telling_tests(tests, failures, before[-1].at if before else began, began)
    happenings = [*before, *after, *(_tested(*each, catalog) for each in telling), *_logged(faults, asset)]
    happenings = sorted([*happenings, *responses], key=lambda each: each.at)
    days = groupby(happenings, lambda each: each.at.astimezone(asset.zone).date())
    return [f"On {words.day(day)}, {_clauses([each.clause for each in same])}." for day, same in days]


def _faults(asset: Asset, now: datetime) -> list[Fault]:
    """Those of the year up to its last one, however long ago that was."""
    events = Event.objects.filter(FAULT, circuit=asset, start__lte=now).order_by("start")
    if (last := events.values_list("start", flat=True).last()) is None:
        return []
    return [
        Fault(*row) for row in events.filter(start__gte=last - LOOK_BACK).values_list("start", "kind", "bobs")
    ]


def _clauses(clauses: list[str]) -> str:
    """A clause may hold an “and” of its own, so semicolons part them."""
    clauses = list(dict.fromkeys(clauses))
    return f"{'; '.join(clauses[:-1])}; and {clauses[-1]}" if len(clauses) > 2 else ", and ".join(clauses)


def _changes(asset: Asset) -> Iterator[Happening]:
    fitted = asset.installations.order_by("slot", F("installed").asc(nulls_first=True))
    for old, new in pairwise(fitted):
        if old.slot == new.slot and new.installed:
            yield Happening(new.installed, f"its {new.get_slot_display().lower()} was replaced")
    settings = asset.settings.order_by("name", F("start").asc(nulls_first=True))
    for before, after in pairwise(settings):
        if before.name == after.name and after.start and before.value != after.value:
            yield Happening(after.start, _setting_changed(before, after))
    for modification in asset.modifications.all():
        if modification.made_at:
            yield Happening(modification.made_at, f"it was modified ({modification.title.rstrip('.')})")


def _setting_changed(before: Setting, after: Setting) -> str:
    if after.name == IN_SERVICE:
        return "it was put back in service" if after.value == "yes" else "it was taken out of service"
    verb = "changed"
    if before.number is not None and after.number is not None:
        verb = "raised" if after.number > before.number else "lowered"
    name = words.setting(after.name)
    return f"its {name} was {verb} from {before.shown} to {after.shown}".replace(" %", "%")


def _telling_tests(
    tests: list[Tested], failures: list[PeriodicTest], changed: datetime, began: datetime
) -> list[Tested]:
    """The test that followed the change, the first and last failures that stand, and the latest test."""
    since_change = [each for each in tests if each[0].performed >= changed]
    failed = [each for each in tests if each[0] in failures]
    since_trouble = [each for each in tests if each[0].performed >= began]
    return list(dict.fromkeys([*since_change[:1], *failed[:1], *failed[-1:], *since_trouble[-1:]]))


def _tested(test: PeriodicTest, judgement: Judgement, catalog: Catalog) -> Happening:
    title = words.uncapitalized(catalog.current[test.procedure].title)
    if judgement.verdict == "pass":
        is_shunted = any(name.startswith("shunt") for name in test.readings)
        return Happening(test.performed, f"it passed the {title}" + (", with its shunt test" * is_shunted))
    reason = words.prose(judgement.reason).rstrip(".")
    outcome = "failed" if judgement.verdict == "fail" else "had an incomplete record of"
    return Happening(test.performed, f"it {outcome} the {title} ({words.uncapitalized(reason)})")


def _logged(faults: list[Fault], asset: Asset) -> Iterator[Happening]:
    """The first day of faults, and then all the rest together."""
    if not faults:
        return
    first_day = faults[0].start.astimezone(asset.zone).date()
    first = [each for each in faults if each.start.astimezone(asset.zone).date() == first_day]
    yield Happening(first[0].start, f"the log showed {_faults_in_words(first)}")
    if len(first) < len(faults):
        yield Happening(faults[-1].start, f"the log showed more, making {_faults_in_words(faults)} in all")


def _faults_in_words(faults: list[Fault]) -> str:
    kinds = Counter(each.kind for each in faults)
    told = []
    if kinds["arb"]:
        bobbing = " (bobbing)" if any(each.bobs for each in faults) else ""
        told.append(words.count(kinds["arb"], "false occupancy", "false occupancies") + bobbing)
    if lost := kinds["los"] + kinds["nrb"]:
        told.append(words.count(lost, "lost train"))
    return words.joined(told)
