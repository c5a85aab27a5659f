"""Screens of track circuits."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import pairwise

from django.db.models import Count, F, Max, Min, Q, Sum

from assets.mix import configurations
from assets.models import Alias, Asset, Kind, Manufacturer
from assets.models.periods import holds
from assets.models.settings import POWER
from knowledge.exposure.leads import Facts, Lead, unjudged
from maintenance.due.statuses import due_in_batches
from maintenance.due.trends import warnings
from maintenance.models import DueIndex
from occupancy.models import Event, Failure, LogDay, Policy, Traffic
from records import clock

# A log older than a quarter says no more of today than the last quarterly test does.
RECENT = timedelta(days=92)
# A rise this soon after a bond went in is taken as part of the same work.
SAME_WORK = timedelta(days=30)
BRIEF = timedelta(seconds=3)
FEW_PASSAGES_A_DAY = 2
# Each adjustment resets the baseline, so a slow fall is measured from the highest reading on record.
DECAYED = 0.75
LEVELS = {"receiver_v": "receiver", "transmit_v": "transmit"}
# Readings that are closer together than two quarterly tests cannot show a slow fall.
SHORTEST_TREND = timedelta(days=150)
# Type 3 is the shared transmitter's own oscillation, and type 4 comes from another transmitter.
BURSTS = 3
# A name with the word in it, such as cab_level_ma but not cable_ohms, whose check did not fail.
CAB_READING = Q(readings__regex=r'"([a-z0-9_]*_)?cab(_[a-z0-9_]*)?": (?!"fail")')
SHUNT_TESTS = ("TC-ADJUST", "TC-QUARTERLY")


def _passages_a_day(facts: Facts) -> dict[int, float]:
    """By circuit, for those in a recent log. A day with no train over a circuit has no row of traffic."""
    recent = (facts.now.date() - RECENT, facts.now.date())
    logged = LogDay.objects.filter(line=facts.line, day__range=recent).order_by().values("day").distinct()
    traffic = Traffic.objects.filter(circuit__line=facts.line, day__range=recent).order_by()
    days = max(logged.count(), 1)
    return {pk: passages / days for pk, passages in traffic.values_list("circuit").annotate(Sum("passages"))}


def _unwatched(facts: Facts, *, exposed: bool) -> Iterator[Lead]:
    yield from facts.needing(Kind.CIRCUIT)
    passages = _passages_a_day(facts)
    for circuit in facts.of_kind(Kind.CIRCUIT):
        if not passages.get(circuit.pk):
            yield Lead(
                circuit,
                f"No occupancy log of the last {RECENT.days} days has a clean passage over it.",
                exposed,
            )


def _seen(facts: Facts, words: str, **which: object) -> Iterator[Lead]:
    events = Event.objects.filter(line=facts.line, dismissed=False, start__lte=facts.now, **which).order_by()
    for circuit, count, last in events.values_list("circuit").annotate(Count("pk"), Max("start")):
        if circuit in facts.assets:
            times = "once" if count == 1 else f"{count:,} times"
            yield Lead(facts.assets[circuit], f"Logs show {words} {times}, last on {facts.day(last)}.")


def _failed_shunt_tests(facts: Facts) -> Iterator[Lead]:
    for lead in facts.open_findings("test_failed"):
        if any(word in lead.reason for word in (*SHUNT_TESTS, "shunt")):
            yield lead


def loss_of_shunt(facts: Facts) -> Iterator[Lead]:
    yield from _failed_shunt_tests(facts)
    yield from facts.open_trouble("train-not-detected", "bobbing")
    yield from _seen(facts, "a loss of shunt", kind="los")
    yield from _power_rises(facts)
    yield from _unwatched(facts, exposed=True)


def never_reporting(facts: Facts) -> Iterator[Lead]:
    yield from _seen(facts, "a passage that it missed", kind="nrb")
    yield from _failed_shunt_tests(facts)
    yield from facts.open_trouble("train-not-detected")
    shunted = facts.last_tested(*SHUNT_TESTS)
    for circuit in facts.of_kind(Kind.CIRCUIT):
        worked = max(filter(None, (row.installed for row in facts.installations[circuit.pk])), default=None)
        if worked and (circuit.pk not in shunted or shunted[circuit.pk] < worked):
            yield Lead(
                circuit,
                f"Its equipment changed on {facts.day(worked)}, and no shunt test is on record since.",
            )
    yield from _unwatched(facts, exposed=False)


def always_reporting(facts: Facts) -> Iterator[Lead]:
    yield from _seen(facts, "a false occupancy", kind="arb")
    yield from facts.open_trouble("false-occupancy", "bobbing")
    yield from _unwatched(facts, exposed=False)


def _last_change(facts: Facts, circuit: Asset) -> datetime | None:
    """Of a module or of the power level."""
    changes = [row.installed for row in facts.fitted(circuit, "module")]
    changes += [row.start for row in facts.settings[circuit.pk] if row.name == POWER]
    found = pairwise(facts.power_found.get(circuit.pk, ()))
    changes += [after.performed for before, after in found if after.value != before.value]
    return max(filter(None, changes), default=None)


def _untested_modules(facts: Facts) -> Iterator[Lead]:
    """The reports found it in GRS modules. They say nothing of other makers' designs."""
    grs = {
        *Alias.objects.filter(name__icontains="GRS").values_list("manufacturer", flat=True),
        *Manufacturer.objects.filter(name__icontains="GRS").values_list("pk", flat=True),
    }
    has_result = Q(readings__has_key="oscillation_type") | Q(stated="pass")
    tested = facts.last_tested("TC-OSCILLATION", holding=has_result)
    for circuit in facts.of_kind(Kind.CIRCUIT):
        makers = [row.unit.manufacturer_id for row in facts.fitted(circuit, "module")]
        changed = _last_change(facts, circuit)
        if circuit.pk not in tested:
            lack = "no oscillation test is on record"
        elif changed and tested[circuit.pk] < changed:
            lack = f"no oscillation test since its change on {facts.day(changed)}"
        else:
            continue
        if grs.intersection(makers):
            yield Lead(circuit, f"It has GRS modules, and {lack}.")
        elif len(makers) < 2 or None in makers:
            yield unjudged(circuit, "The maker of a module is not on record.")
        else:
            yield unjudged(circuit, "Its modules are untested, and the reports say nothing of their design.")


def oscillation(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.CIRCUIT)
    yield from _untested_modules(facts)
    for pk, readings in facts.levels("oscillation_type").items():
        last = readings[-1]
        if pk in facts.assets and last.value >= BURSTS:
            found = f"oscillation of type {last.value:g}"
            yield Lead(facts.assets[pk], f"Its last test, on {facts.day(last.performed)}, found {found}.")
    for lead in facts.open_findings("test_failed"):
        if "TC-OSCILLATION" in lead.reason:
            yield lead
    yield from _seen(facts, "a fault put down to oscillation", cause=Event.Cause.OSCILLATION)


def _power_rises(facts: Facts) -> Iterator[Lead]:
    for circuit in facts.of_kind(Kind.CIRCUIT):
        levels = [row for row in facts.settings[circuit.pk] if row.name == POWER]
        for before, after in pairwise(levels):
            if before.number is None or after.number is None:
                continue
            if not after.start or after.number <= before.number:
                continue
            reason = (
                f"Its power was raised from {before.value}% to {after.value}% on {facts.day(after.start)}"
            )
            bond = _bond_change(facts, circuit, after.start - SAME_WORK, after.start)
            yield Lead(circuit, f"{reason}{bond}. {_power_now(facts, circuit)}")
        yield from _rises_found_by_tests(facts, circuit)


def _rises_found_by_tests(facts: Facts, circuit: Asset) -> Iterator[Lead]:
    """Those that the register does not tell of."""
    readings = facts.power_found.get(circuit.pk, [])
    levels = [row.number or 0 for row in facts.settings[circuit.pk] if row.name == POWER]
    registered = {after for before, after in pairwise(levels) if after > before}
    rises = [(before, after) for before, after in pairwise(readings) if after.value > before.value]
    for before, after in rises:
        if after.value not in registered:
            bond = _bond_change(facts, circuit, before.performed, after.performed)
            yield Lead(
                circuit,
                f"Tests found its power at {before.value:g}% on {facts.day(before.performed)}, "
                f"and at {after.value:g}% on {facts.day(after.performed)}{bond}.",
            )
    present = facts.present_settings(circuit).get(POWER)
    if rises or not (readings and present and present.number):
        return
    last = readings[-1]
    if last.value > present.number and holds(present.start, present.end, last.performed):
        yield Lead(
            circuit,
            f"A test found its power at {last.value:g}% on {facts.day(last.performed)}, "
            f"and the register has {present.value}%.",
        )


def _bond_change(facts: Facts, circuit: Asset, since: datetime, raised: datetime) -> str:
    bonds = [at for at in facts.bond_changes(circuit) if since <= at <= raised + timedelta(days=1)]
    return f", after a bond change on {facts.day(bonds[-1])}" if bonds else ""


def _power_now(facts: Facts, circuit: Asset) -> str:
    level = facts.present_settings(circuit).get(POWER)
    return f"It is now {level.value}%." if level else "Its present level is not on record."


def power_raised(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.CIRCUIT)
    yield from _power_rises(facts)
    for circuit in facts.of_kind(Kind.CIRCUIT):
        levels = [row for row in facts.settings[circuit.pk] if row.name == POWER]
        if POWER not in facts.present_settings(circuit):
            yield unjudged(circuit, "Its power level is not in the register.")
        elif any(row.number is None for row in levels):
            yield unjudged(circuit, "One of its power levels in the register is not a number.")
        elif len(levels) == 1 and circuit.pk not in facts.power_found:
            yield unjudged(circuit, "The register has one power level, and no test to compare it with.")


def corrugation(facts: Facts) -> Iterator[Lead]:
    yield from _seen(
        facts, f"a loss of shunt of {BRIEF.seconds} s or less", kind="los", end__lte=F("start") + BRIEF
    )
    yield from _seen(facts, "a fault put down to corrugation", cause=Event.Cause.CORRUGATION)
    yield from _unwatched(facts, exposed=False)


def mixed(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.CIRCUIT)
    found = configurations(facts.line)
    for circuit in facts.of_kind(Kind.CIRCUIT):
        configuration = found[circuit.pk]
        if configuration.mixed is not False:
            yield Lead(circuit, f"{configuration}.", exposed=bool(configuration.mixed))


def untested_middle(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.CIRCUIT)
    shunted = facts.last_tested(*SHUNT_TESTS)
    in_middle = facts.last_tested(*SHUNT_TESTS, holding=Q(readings__has_key="shunt_mid"))
    for circuit in facts.of_kind(Kind.CIRCUIT):
        if circuit.pk not in shunted:
            yield Lead(circuit, "No shunt test is on record.")
        elif in_middle.get(circuit.pk) != shunted[circuit.pk]:
            yield Lead(
                circuit,
                f"Its last shunt test, on {facts.day(shunted[circuit.pk])}, has no shunt in the middle.",
            )
    for lead in (*facts.open_findings("los", "nrb"), *facts.open_trouble("train-not-detected")):
        if lead.subject.pk in shunted:
            yield Lead(lead.subject, f"It has been shunt tested, and yet has missed trains. {lead.reason}")


def decay(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.CIRCUIT)
    circuits = Asset.objects.filter(line=facts.line, kind=Kind.CIRCUIT)
    if not clock.is_past():
        # Judging every test of a large line takes long, and the index knows which have a warning.
        circuits = circuits.filter(
            pk__in=DueIndex.objects.filter(summary__warnings__0__isnull=False).values("asset")
        )
    for row in due_in_batches(circuits):
        yield from (Lead(row.asset, text) for text in warnings(row) if "fallen" in text)
    yield from _sunken(facts)
    tests = facts.tests().filter(readings__has_key="receiver_v").order_by().values_list("asset")
    spans = tests.annotate(Count("pk"), Min("performed"), Max("performed"))
    trended = {pk for pk, count, first, last in spans if count >= 3 and last - first >= SHORTEST_TREND}
    for circuit in facts.of_kind(Kind.CIRCUIT):
        if circuit.pk not in trended:
            yield unjudged(
                circuit,
                f"It lacks three readings of its receiver level that span {SHORTEST_TREND.days} days.",
            )


def _sunken(facts: Facts) -> Iterator[Lead]:
    """A fall that is not steady, or that adjustments have hidden."""
    for name, side in LEVELS.items():
        for pk, readings in facts.levels(name, spread=1 / DECAYED).items():
            highest, last = max(readings, key=lambda reading: reading.value), readings[-1]
            if pk in facts.assets and last.value < DECAYED * highest.value:
                yield Lead(
                    facts.assets[pk],
                    f"Its {side} level was {highest.value:g} V on {facts.day(highest.performed)}, "
                    f"and {last.value:g} V on {facts.day(last.performed)}.",
                )


def poor_shunting(facts: Facts) -> Iterator[Lead]:
    causes = (Event.Cause.CONTAMINATION, Event.Cause.VEHICLE)
    yield from _seen(facts, "a fault put down to the rail's surface or a vehicle", cause__in=causes)
    for circuit, passages in _passages_a_day(facts).items():
        if 0 < passages < FEW_PASSAGES_A_DAY and circuit in facts.assets:
            yield Lead(
                facts.assets[circuit], f"Its trains average only {passages:.2g} a day, so its rail may rust."
            )
    yield from _unwatched(facts, exposed=False)


def cable_coupling(facts: Facts) -> Iterator[Lead]:
    yield from _seen(facts, "a loss of shunt with no known cause", kind="los", cause="")
    yield from _seen(facts, "a loss of shunt put down to wiring", kind="los", cause=Event.Cause.WIRING)
    yield unjudged(facts.line, "The register does not hold how cables are routed.")


def cars_left(facts: Facts) -> Iterator[Lead]:
    failures = Failure.objects.filter(line=facts.line, declared__lte=facts.now).exclude(ended__lte=facts.now)
    for failure in failures.select_related("circuit"):
        yield Lead(
            failure.circuit, f"It has been on the failed-circuit board since {facts.day(failure.declared)}."
        )
    yield from _unwatched(facts, exposed=False)
    if not Policy.objects.filter(line=facts.line).exists():
        yield unjudged(facts.line, "The line has no policy on record for running over a failed circuit.")


def cab_levels(facts: Facts) -> Iterator[Lead]:
    yield from facts.needing(Kind.CIRCUIT)
    yield from facts.open_trouble("no-speed-commands")
    measured = facts.last_tested(holding=CAB_READING)
    for circuit in facts.of_kind(Kind.CIRCUIT):
        changes = facts.bond_changes(circuit)
        if not facts.fitted(circuit, "bond"):
            yield unjudged(circuit, "Its bonds are not in the register.")
        elif not changes and circuit.pk not in measured:
            yield unjudged(circuit, "The register does not say when its bonds were put in.")
        elif changes and (circuit.pk not in measured or measured[circuit.pk] < changes[-1]):
            yield Lead(
                circuit,
                f"A bond was put in on {facts.day(changes[-1])}, and no test since has a cab signal reading.",
            )
