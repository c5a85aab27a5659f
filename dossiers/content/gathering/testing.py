"""Where each asset stands under each procedure, its tests, and how many were on time."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import Final

from dossiers.document.railway import DueEntry, Gap, ProcedureEntry, Punctuality, Rate, Reading, TestEntry
from dossiers.document.whole import Document
from dossiers.scope import Scope
from maintenance.due import on_time
from maintenance.due.statuses import RANKS, Due
from maintenance.judging.catalog import Catalog
from maintenance.judging.verdicts import Judgement
from maintenance.models import PeriodicTest
from records import clock
from records.framework.display import plain

# What 49 CFR 236.110(a) asks of a test record, beyond its results.
REMARKS: Final = ("repairs", "replacements", "adjustments", "condition_left", "note")


def gather(data: Document, scope: Scope, rows: Iterable[Due], catalog: Catalog) -> None:
    since, until = scope.period(clock.today(scope.line.zone))
    first, is_listed = since or date.min, "records" in scope.printed
    deadlines: list[on_time.Deadline] = []
    done = Counter[str]()
    held = on_time.held_late()
    for row in rows:
        if not row.asset.retired:
            data["due"].append(_due(row))
        # A retired asset awaits no test, but what it missed in service stays missed.
        dates = on_time.deadlines([row], catalog, held)
        unconfirmed = held.get((row.asset.pk, row.procedure), ())
        dates = (each for each in dates if each.met or not row.asset.retired or each.due in unconfirmed)
        deadlines += [each for each in dates if each.due <= until]
        for test, judgement in row.series.judged.items():
            if first <= test.day <= until:
                done.update([judgement.verdict, test.origin])
                if is_listed:
                    data["tests"].append(_test(test, judgement))
    data["due"].sort(
        key=lambda row: (RANKS[row["status"]], row["due"] or "9", row["asset"], row["procedure"])
    )
    data["tests"].sort(key=lambda test: (test["asset"], test["performed"]))
    codes = {each["procedure"] for each in data["due"]} | {each["procedure"] for each in data["tests"]}
    data["procedures"] = _procedures(catalog, codes)
    if "punctuality" not in scope.usual:
        return
    used = {reading.partition(" ")[0] for test in data["tests"] for reading in test["readings"]}
    data["measurements"] = {
        name: step.caption for name, step in catalog.measurements().items() if name in used
    }
    # A gap that opened before the period belongs to it for as long as it stayed open.
    gaps = [each for each in deadlines if each.days_late and (each.met or until) >= first]
    gaps.sort(key=lambda gap: (gap.met is not None, -gap.days_late, gap.asset.code, gap.procedure, gap.due))
    data["gaps"] = [_gap(each) for each in gaps]
    data["punctuality"] = _punctuality([each for each in deadlines if each.due >= first], done)


def _procedures(catalog: Catalog, codes: set[str]) -> dict[str, ProcedureEntry]:
    """With the steps of every revision, since an older test may have one that is gone."""
    steps: dict[str, dict[str, Reading]] = {code: {} for code in sorted(codes) if code in catalog.current}
    for revision in catalog.revisions.values():
        for step in revision.steps if revision.code in steps else []:
            steps[revision.code][step.name] = Reading(name=step.name, title=step.title, unit=step.unit)
    return {
        code: ProcedureEntry(title=catalog.current[code].title, steps=list(own.values()))
        for code, own in steps.items()
    }


def _due(row: Due) -> DueEntry:
    return DueEntry(
        asset=row.asset.code,
        place=plain(row.asset.location),
        procedure=row.procedure,
        last_passed=plain(row.last_passed),
        due=plain(row.due_by),
        status=row.status,
        reason=row.reason,
    )


def _gap(deadline: on_time.Deadline) -> Gap:
    return Gap(
        asset=deadline.asset.code,
        place=plain(deadline.asset.location),
        procedure=deadline.procedure,
        due=plain(deadline.due),
        met=plain(deadline.met),
        days_late=deadline.days_late,
    )


def _test(record: PeriodicTest, judgement: Judgement) -> TestEntry:
    entry = TestEntry(
        asset=record.asset.code,
        place=plain(record.asset.location),
        site=record.site,
        railroad=record.railroad or record.asset.line.agency,
        dot_number=record.dot_number if record.site else record.asset.dot_number,
        procedure=record.procedure,
        performed=plain(record.day),
        tester=record.tester,
        origin=str(record.origin),
        readings=[f"{name} {value}" for name, value in sorted(record.readings.items())],
        verdict=judgement.verdict,
        reason=judgement.reason,
    )
    for name in REMARKS:
        if text := getattr(record, name):
            entry[name] = text
    if record.supersedes_id:
        entry["corrected"] = True
    if record.calibration_lapsed:
        entry["calibration_lapsed"] = True
    return entry


def _punctuality(deadlines: list[on_time.Deadline], done: Counter[str]) -> Punctuality:
    rooms: dict[str, list[on_time.Rate]] = {}
    for rate in on_time.rates(deadlines):
        rooms.setdefault(rate.room, []).append(rate)
    quarters = rooms.pop("", [])
    return Punctuality(
        overall=_rate("", quarters) if quarters else None,
        quarters=[_rate(rate.quarter, [rate]) for rate in reversed(quarters)],
        rooms=sorted((_rate(*room) for room in rooms.items()), key=lambda r: (r["percent"], r["name"])),
        done=dict(done),
    )


def _rate(name: str, parts: list[on_time.Rate]) -> Rate:
    total = on_time.Rate("", "", sum(p.deadlines for p in parts), sum(p.on_time for p in parts))
    late = total.deadlines - total.on_time
    return Rate(name=name, deadlines=total.deadlines, late=late, percent=total.percent)
