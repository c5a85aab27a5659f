"""Whether each past due date was met, for the inspector."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta, tzinfo
from typing import NamedTuple

from django.db.models import QuerySet

from assets.changes import Period
from assets.models import Asset
from assets.models.periods import holds, moment
from hazards.models.clearances import unconfirmed
from maintenance.due.scope import exemption_at
from maintenance.due.statuses import Due, due_in_batches
from maintenance.judging.catalog import Catalog
from maintenance.models import PeriodicTest
from records import clock

# The kind of bad news that a missed due date is.
LATENESS = "lateness"
HeldLate = dict[tuple[int, str], dict[date, int]]


@dataclass(frozen=True)
class Deadline:
    """`met` is None while the test is still awaited. Whole days out of service are not late."""

    asset: Asset
    procedure: str
    due: date
    met: date | None
    days_late: int


@dataclass(frozen=True)
class Rate:
    room: str
    quarter: str
    deadlines: int
    on_time: int

    @property
    def percent(self) -> float:
        # Rounded down, so that one late test never shows as 100%.
        return 1000 * self.on_time // self.deadlines / 10


class Spell(NamedTuple):
    """A time in which no pass could vouch for the asset: it had failed, or it needed a retest."""

    start: datetime
    end: PeriodicTest | None

    def taints(self, test: PeriodicTest) -> bool:
        if test is self.end or test.performed < self.start:
            return False
        return self.end is None or test.performed < self.end.performed


def intervals(row: Due, catalogue: Catalog) -> Iterator[tuple[date, date | None]]:
    """Each due date, and the day on which it was met.

    A pass meets none while a failure or a retest is waiting. The grace for a first test or a retest
    counts only where it was not kept, so that failures and changes cannot raise the rate.
    """
    if row.need.excuse:
        return
    spells = list(_spells(row))
    regular = list(_regular(row, catalogue, spells))
    found = regular[::-1]
    for start, due, met in _graces(row, spells):
        counted = any(start <= each <= due for each, _ in regular)
        exempt = exemption_at(row.need.exemptions, row.asset, clock.end_of(due, row.asset.zone))
        if counted or (exempt and not exempt.interval) or (due, met) in found:
            continue
        if met is None or met > due:
            found.append((due, met))
    for due, met in sorted(found, key=lambda pair: pair[0]):
        yield due, _unless_exempt(row, due, met)


def _regular(row: Due, catalogue: Catalog, spells: list[Spell]) -> Iterator[tuple[date, date | None]]:
    """By the interval in force at the pass, so that a longer one adopted later hides nothing."""
    passes = [test for test, judgement in row.series.judged.items() if judgement.verdict == "pass"]
    met = None
    for test in reversed(passes):
        rules = catalogue.in_force(row.procedure, test.performed)
        due = row.due_after(test, rules, None)
        if due and row.need.exemptions:
            exemption = exemption_at(row.need.exemptions, row.asset, clock.end_of(due, row.asset.zone))
            due = row.due_after(test, rules, exemption)
        if due:
            yield due, met
        if not any(spell.taints(test) for spell in spells):
            met = test.day


def _spells(row: Due) -> Iterator[Spell]:
    series = row.series
    for each in (*series.failure_spells, *series.doubt_spells):
        yield Spell(each.start.performed, each.end)
    ends = set()
    for change in sorted(row.calling_for_retest):
        end = next((proof for proof in series.proofs if series.register.follows(proof, change)), None)
        before_any_test = not series.proofs or end is series.proofs[0]
        if not before_any_test and end not in ends:
            ends.add(end)
            yield Spell(change.at, end)


def _graces(row: Due, spells: list[Spell]) -> Iterator[tuple[date, date, date | None]]:
    """The first and last day of each, and the day on which the test was made."""
    if row.rules.interval and (due := row.first_test_due):
        yield due, due, row.series.proofs[0].day if row.series.proofs else None
    for start, end in spells:
        yield row.day_of(start), row.retest_due_after(row.day_of(start)), end.day if end else None


def _unless_exempt(row: Due, due: date, met: date | None) -> date | None:
    """An exemption that is approved later ends the lateness on that day."""
    for each in row.need.exemptions:
        if each.approved_at and not each.interval and (day := row.day_of(each.approved_at)) > due:
            met = min(met or day, day)
    return met


def deadlines(rows: Iterable[Due], catalogue: Catalog, held: HeldLate | None = None) -> Iterator[Deadline]:
    """Those that were met or missed. Lateness that an edit took away counts until that is confirmed."""
    held = held_late() if held is None else held
    for row in rows:
        own = dict(held.get((row.asset.pk, row.procedure), {}))
        for each in recorded_deadlines(row, catalogue):
            yield replace(each, days_late=max(each.days_late, own.pop(each.due, 0)))
        for due, days in own.items():
            yield Deadline(row.asset, row.procedure, due, None, days)


def deadlines_of(assets: QuerySet[Asset]) -> Iterator[Deadline]:
    """Give the retired assets too: their lateness counts until their retirement is confirmed."""
    held, catalogue = held_late(), Catalog()
    for row in due_in_batches(assets.filter(retired=False), catalogue):
        yield from deadlines([row], catalogue, held)
        held.pop((row.asset.pk, row.procedure), None)
    unlisted = assets.select_related("line", "location").in_bulk({pk for pk, _ in held})
    for (pk, procedure), late in held.items():
        if pk in unlisted:
            yield from (Deadline(unlisted[pk], procedure, due, None, days) for due, days in late.items())


def recorded_deadlines(row: Due, catalogue: Catalog) -> Iterator[Deadline]:
    """One that is awaited while the asset is out of service is neither met nor missed."""
    for due, met in intervals(row, catalogue):
        late = days_late(row.outages, row.asset.zone, due, met or row.now.date())
        if met or late:
            yield Deadline(row.asset, row.procedure, due, met, late)


def held_late() -> HeldLate:
    """By asset id and procedure: the due dates whose lateness went away unconfirmed, with its days."""
    found: HeldLate = defaultdict(dict)
    waiting = unconfirmed().filter(kind=LATENESS).order_by("weight")
    for asset, part, days in waiting.values_list("about_id", "part", "weight"):
        procedure, _, due = part.partition(" ")
        if due and date.fromisoformat(due) < clock.today():
            found[asset, procedure][date.fromisoformat(due)] = int(days)
    return found


def days_late(outages: list[Period], zone: tzinfo, due: date, end: date) -> int:
    days = max(0, (end - due).days)
    return days - sum(_idle(outages, zone, due + timedelta(n + 1)) for n in range(days if outages else 0))


def first_late_day(row: Due, due: date, met: date | None) -> date | None:
    """None where it was met in time, or is awaited through an outage with no end."""
    if met and met <= due:
        return None
    zone, first = row.asset.zone, due + timedelta(1)
    returns = [stop.astimezone(zone).date() for _, stop in row.outages if stop]
    days = sorted(day for day in (first, *returns) if first <= day <= (met or date.max))
    return next((day for day in days if not _idle(row.outages, zone, day)), None)


def quarter_of(day: date) -> str:
    return f"{day.year} Q{(day.month + 2) // 3}"


def rates(found: Iterable[Deadline]) -> list[Rate]:
    """By quarter of the due date, newest first: the whole line, then each room."""
    groups = defaultdict(list)
    for deadline in found:
        for room in "", str(deadline.asset.location or "No room"):
            groups[room, quarter_of(deadline.due)].append(not deadline.days_late)
    listed = [Rate(*key, len(met), sum(met)) for key, met in sorted(groups.items())]
    return sorted(listed, key=lambda rate: rate.quarter, reverse=True)


def _idle(outages: list[Period], zone: tzinfo, day: date) -> bool:
    edges = moment(day, zone), clock.end_of(day, zone)
    return any(all(holds(start, stop, edge) for edge in edges) for start, stop in outages)
