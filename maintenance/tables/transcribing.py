"""Turns the rows of a `tests` table into transcribed records, and says what comes of them."""

from collections import defaultdict
from dataclasses import dataclass

from assets.models import Asset
from assets.models.periods import moment
from exchange.batches import Batch
from maintenance import baselines
from maintenance.copying import copy_tests
from maintenance.due.statuses import Status, due_in_batches
from maintenance.entry import recording
from maintenance.judging.catalog import Catalog
from maintenance.judging.series import judgements_of
from maintenance.judging.verdicts import Judgement
from maintenance.models import PeriodicTest
from maintenance.tables import notes
from maintenance.tables.readings import TEXTS, VERDICT, Readings, slip_between
from records.errors import Refused
from tabular import Row
from tabular.layouts import ROWS_NAMED

Occasion = tuple[int, str, float]


@dataclass
class Given:
    """A row, the record that it describes, and any verdict that it states beside its readings."""

    row: Row
    test: PeriodicTest
    said: str
    said_in: str
    # The test on record, or earlier in the file, that this row repeats.
    repeats: PeriodicTest | None = None


def transcribe(batch: Batch) -> None:
    on_line = Asset.objects.filter(line=batch.line).select_related("line", "location", "crossing")
    batch.resolve(
        "asset", {each.code: each for each in on_line.order_by()}, "There is no such asset on this line."
    )
    catalogue = Catalog()
    drafted = _drafted(batch, catalogue)
    new = _new(batch, drafted, catalogue)
    last_id = PeriodicTest.everything.order_by("-pk").values_list("pk", flat=True).first() or 0
    copy_tests(each.test for each in new)
    assets = list(dict.fromkeys(row["asset"] for row in batch))
    if batch.adopt_baseline:
        for test in baselines.adopt(batch.act, assets):
            batch.created("adopted baselines", f"{test.asset} on {test.day}")
    # Imports take turns, and COPY numbers its rows in order.
    copied = PeriodicTest.objects.filter(pk__gt=last_id, origin=PeriodicTest.Origin.TRANSCRIBED)
    for pk, each in zip(copied.order_by("pk").values_list("pk", flat=True), new, strict=True):
        each.test.pk = pk
        if not each.test.supersedes_id:
            batch.added(each.row, each.test)
    _report(batch, drafted, assets, catalogue)


def _drafted(batch: Batch, catalogue: Catalog) -> list[Given]:
    readings, drafted = Readings(batch, catalogue), []
    for row in batch:
        rules = catalogue.current[row["procedure"]]
        try:
            read = readings.of(row, rules)
            performed = moment(row["performed"], batch.zone)
            test = recording.draft(
                row["asset"], rules, performed, read.typed, stated=read.stated, **read.texts
            )
        except Refused as error:
            batch.blame(row, error, {})
        else:
            drafted.append(Given(row, test, read.said, read.said_in))
            # For the preview, which shows the row.
            row |= dict.fromkeys(readings.measured) | test.readings | read.texts
            row["result"] = test.readings.get("result") or test.stated or None
    readings.finish()
    return drafted


def _new(batch: Batch, drafted: list[Given], catalogue: Catalog) -> list[Given]:
    """Those that are not on record, in the file's order, which settles tests of the same moment."""
    stored, given = _stored([each.test for each in drafted]), defaultdict(list)
    for each in drafted:
        given[_occasion(each.test)].append(each)
    rivals, kept = [], set()
    for occasion, rows in given.items():
        known = list(stored.get(occasion, ()))
        # A row that differs from a stored test is a further test only if the file holds the stored one too.
        differs = bool(known) and not any(_on_record(batch, each, known) for each in rows)
        for each in rows:
            each.repeats = _on_record(batch, each, known)
            if each.repeats:
                batch.compared(each.row, each.test, {})
            elif differs:
                rivals.append((each, _standing(stored[occasion]), len(rows)))
            else:
                known.append(each.test)
                kept.add(id(each))
    contested = [test for _, standing, _ in rivals for test in standing]
    verdicts = judgements_of(contested, catalogue) if contested else {}
    for each, standing, alike in rivals:
        failed = any(verdicts[test][0].verdict == "fail" for test in standing if test in verdicts)
        if _takes_its_place(batch, each, standing, alike, failed):
            kept.add(id(each))
    return [each for each in drafted if id(each) in kept]


def _stored(tests: list[PeriodicTest]) -> dict[Occasion, list[PeriodicTest]]:
    if not tests:
        return {}
    assets, moments = {test.asset_id: test.asset for test in tests}, [test.performed for test in tests]
    stored = defaultdict(list)
    for test in PeriodicTest.objects.filter(
        asset__in=list(assets), performed__range=(min(moments), max(moments))
    ).order_by():
        test.asset = assets[test.asset_id]
        stored[_occasion(test)].append(test)
    return stored


def _occasion(test: PeriodicTest) -> Occasion:
    return test.asset_id, test.procedure, test.performed.timestamp()


def _standing(tests: list[PeriodicTest]) -> list[PeriodicTest]:
    superseded = {test.supersedes_id for test in tests}
    return [test for test in tests if test.pk not in superseded]


def _on_record(batch: Batch, given: Given, known: list[PeriodicTest]) -> PeriodicTest | None:
    return next((test for test in known if not _differences(batch, given, test)), None)


def _differences(batch: Batch, given: Given, stored: PeriodicTest) -> dict[str, tuple[str, str]]:
    """A column that the file lacks makes no difference."""
    old, new = (
        {name: getattr(test, name) for name in TEXTS} | test.readings for test in (stored, given.test)
    )
    names = [
        name for name in old | new if new.get(name) or (batch.table.has(name) and not given.row.lacks(name))
    ]
    found = {
        name: (old.get(name, ""), new.get(name, ""))
        for name in names
        if old.get(name, "") != new.get(name, "")
    }
    if given.test.stated and given.test.stated != stored.stated:
        found["result"] = (stored.stated, given.test.stated)
    return found


def _takes_its_place(
    batch: Batch, given: Given, standing: list[PeriodicTest], alike: int, failed: bool
) -> bool:
    """Whether a row that differs from the stored test of its moment is kept, and supersedes that test."""
    test = given.test
    if test.stated and any(each.readings for each in standing):
        return _weigh_bare_result(batch, given, failed)
    if len(standing) != 1 or alike > 1 or standing[0].origin != PeriodicTest.Origin.TRANSCRIBED:
        return _refuse(batch, given, "Correct it on its page, or give a further test its time.")
    (original,) = standing
    differences = _differences(batch, given, original)
    rewrites = any(old for name, (old, _) in differences.items() if name not in TEXTS)
    if failed and (rewrites or original.stated) and test.stated != "fail" and not batch.correction:
        return _refuse(
            batch, given, "It failed. If that was a slip, give --correction; or give a further test its time."
        )
    test.supersedes = original
    test.readings = {
        name: text for name, text in original.readings.items() if name not in differences
    } | test.readings
    test.stated = "" if test.readings else test.stated or original.stated
    for name in TEXTS:
        if name not in differences:
            setattr(test, name, getattr(original, name))
    batch.compared(given.row, test, differences)
    return True


def _weigh_bare_result(batch: Batch, given: Given, failed: bool) -> bool:
    """Readings on record outrank a bare result, which must agree with them."""
    if failed != (given.test.stated == "fail"):
        return _refuse(
            batch, given, f"Its readings there do not {given.test.stated}. Give a further test its time."
        )
    batch.compared(given.row, given.test, {})
    return False


def _refuse(batch: Batch, given: Given, advice: str) -> bool:
    batch.table.refuse(given.row, "performed", f"{given.test} is on record with other values. {advice}")
    return False


def _report(batch: Batch, drafted: list[Given], assets: list[Asset], catalogue: Catalog) -> None:
    families = {catalogue.family(row["procedure"]) for row in batch}
    slips, lack_baseline = [], 0
    new, describing = {each.test.pk: each for each in drafted}, defaultdict(list)
    for each in drafted:
        describing[(each.repeats or each.test).pk].append(each)
    for due in due_in_batches(Asset.objects.filter(pk__in=[asset.pk for asset in assets]), catalogue):
        if due.procedure not in families:
            continue
        batch.count("Where the assets then stand", Status(due.status).label.lower().replace("ok", "in date"))
        last_passed = None
        for test, judgement in due.series.judged.items():
            for each in describing.get(test.pk, ()):
                _hold_against_file(batch, each, judgement)
            if given := new.get(test.pk):
                batch.count("Tests", f"{judgement.verdict}{', as stated' if test.stated else ''}")
                _hold_against_note(batch, given, judgement)
                slips += [(given.row, slip)] if (slip := slip_between(last_passed, test)) else []
                lack_baseline += judgement.verdict == "incomplete" and "baseline" in judgement.reason
            last_passed = test if judgement.verdict == "pass" and test.readings else last_passed
    for row, slip in slips[:ROWS_NAMED]:
        batch.table.warn(row, slip)
    if slips[ROWS_NAMED:]:
        batch.table.warn(None, f"More rows are as far from the last pass: {len(slips) - ROWS_NAMED:,}.")
    if lack_baseline and not batch.adopt_baseline:
        batch.table.warn(
            None,
            f"Tests that start no clock, for want of a baseline: {lack_baseline:,}. "
            "Import the full adjustments too, or adopt the earliest good reading (--adopt-baseline).",
        )


def _hold_against_file(batch: Batch, given: Given, judgement: Judgement) -> None:
    """A stated pass that merely lacks a reading is kept as incomplete. A stated failure is never lost."""
    says_fail, fails = given.said == "fail", judgement.verdict == "fail"
    if given.said and says_fail != fails:
        cause = f"The readings give the verdict {judgement.verdict}: {judgement.reason}"
        advice = f"Mend the row, or judge by the readings alone with --map {given.said_in}=."
        batch.table.refuse(given.row, given.said_in, f"{cause} {advice}")


def _hold_against_note(batch: Batch, given: Given, judgement: Judgement) -> None:
    """A verdict beside the note, as an export has, settles it."""
    note = given.test.note
    if judgement.verdict == "fail" or given.row.get(VERDICT) or not notes.casts_doubt(note):
        return
    is_denied = notes.denies_a_pass(note)
    if is_denied and (judgement.verdict == "pass" or "baseline" in judgement.reason):
        batch.table.refuse(
            given.row,
            "note",
            "The note says that the test failed or was not made, but the rest of the row would pass. "
            "Mend the row, delete it, or confirm it with “pass” in a column named verdict.",
        )
    else:
        batch.table.warn(given.row, f"It was not taken as a failure, but its note says: {note}")
