"""Test records, instruments and deferrals."""

from collections.abc import Mapping
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.db import connection
from django.db.models import (
    BigIntegerField,
    BooleanField,
    Exists,
    Func,
    OuterRef,
    Q,
    QuerySet,
)
from django.db.models import Value as Literal
from django.db.models.functions import Cast
from django_filters import ChoiceFilter

from assets.models import Asset, Line, Location
from maintenance import baselines
from maintenance.entry import recording, voiding
from maintenance.entry.forms import CorrectionForm, DeferralForm, EntryForm, MoveForm
from maintenance.entry.particulars import shortfall
from maintenance.judging.catalog import Catalog
from maintenance.judging.series import judgements_of
from maintenance.judging.verdicts import limits_in_words
from maintenance.models import AdoptedBaseline, Deferral, Instrument, PeriodicTest, Procedure
from records.django_internals.relations import by_id, load_related
from records.django_internals.subqueries import given_ids, prepared_list
from records.framework import history
from records.framework.forms import Form, RecordField, form_for
from records.framework.listing import Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.models import Signature


class TestFilters(Filters):
    line = RecordFilter("asset__line", queryset=Line.objects.all(), label="Line")
    location = RecordFilter("asset__location", queryset=Location.objects.all(), label="Room")
    review = ChoiceFilter(
        label="Review",
        choices=[("waiting", "Signed, awaiting review"), ("done", "Reviewed")],
        method="by_review",
    )

    class Meta:
        model = PeriodicTest
        fields = ["asset", "procedure", "origin"]

    def by_review(self, tests: QuerySet[PeriodicTest], name: str, value: str) -> QuerySet[PeriodicTest]:
        reviewed = Exists(_reviews().filter(about_id=OuterRef("pk")))
        if value == "done":
            return tests.filter(reviewed)
        return tests.filter(~reviewed, origin=PeriodicTest.Origin.SIGNED, correction=None)


def _reviews() -> QuerySet[Signature]:
    return Signature.objects.filter(about_table=PeriodicTest._meta.db_table, meaning="Reviewed")


def matching(word: str) -> Q:
    """Assets and testers are few, and few tests have a note, so nothing has to read every test."""
    with connection.cursor() as cursor:
        cursor.execute(
            """WITH RECURSIVE testers (name) AS (
                SELECT min(tester) FROM maintenance_periodictest UNION ALL
                SELECT (SELECT min(tester) FROM maintenance_periodictest WHERE tester > name)
                FROM testers WHERE name IS NOT NULL
            ) SELECT name FROM testers WHERE strpos(upper(name), upper(%s)) > 0""",
            [word],
        )
        testers = [name for (name,) in cursor.fetchall()]
    assets = Asset.everything.filter(code__icontains=word).order_by().values_list("pk", flat=True)
    # As one array, which costs nothing to build and which the planner can still count.
    ids = Cast(Literal(f"{{{','.join(map(str, assets))}}}"), ArrayField(BigIntegerField()))
    of_assets = Func(
        "asset", ids, template="(%(expressions)s))", arg_joiner=" = ANY(", output_field=BooleanField()
    )
    return Q(of_assets) | Q(tester__in=testers) | (~Q(note="") & Q(note__icontains=word))


def _sited(test: PeriodicTest) -> PeriodicTest:
    """A record from before places were kept shows where its asset is now."""
    if test.site:
        return test
    present = PeriodicTest(asset=test.asset)
    present.keep_site()
    return present


def _unjudged(voided: str, is_replaced: bool) -> tuple[str, str]:
    if voided:
        return "voided", voided
    return ("superseded", "A correction replaced it.") if is_replaced else ("unknown", "")


def _corrections() -> QuerySet[PeriodicTest]:
    return PeriodicTest.everything.filter(supersedes__in=given_ids()).order_by()


def add_verdicts(tests: list[Any]) -> None:
    # Not joined, so that the database finds a page among a million rows before it looks anything up.
    assets = by_id(Asset, {test.asset_id for test in tests})
    load_related(list(assets.values()), "line", "location")
    for test in tests:
        test.asset = assets[test.asset_id]
        if test.place_id == test.asset.location_id:
            test.place = test.asset.location
    load_related(tests, "place", "instrument", "supersedes__asset__line")
    corrections = prepared_list(_corrections, [test.pk for test in tests])
    load_related(corrections, "asset__line")
    replaced = {correction.supersedes_id: correction for correction in corrections}
    catalogue = Catalog()
    judged = judgements_of(
        [test for test in tests if test.pk not in replaced and not test.retired], catalogue
    )
    for test in tests:
        test.judged_by = catalogue.revisions.get(test.judged_by_id) or test.judged_by
        test.superseded_by = replaced.get(test.pk)
        (test.verdict, test.reason), test.next_action = judged.get(
            test, (_unjudged(test.voided, test.pk in replaced), "")
        )
        if lacks := shortfall(test):
            test.reason += f" {lacks}"
        if test.calibration_lapsed:
            test.reason += f" The calibration of {test.instrument} had lapsed."
        if test.qualification_lapsed:
            test.reason += " The tester's qualification had lapsed."


TESTS = register(
    Resource(
        model=PeriodicTest,
        slug="tests",
        title="Test records",
        section="Tests",
        intro="Each verdict is worked out from the readings and the procedure's limits.",
        empty="None yet. Record a test, or import earlier ones.",
        prepare=add_verdicts,
        columns=["performed", "asset", "procedure", "verdict", "tester", "origin"],
        values=[
            Value("verdict", "Verdict", "status"),
            Value("reason", "Why"),
            Value("next_action", "Next action"),
            Value(
                "limits",
                "Limits",
                "json",
                lambda test: {s.name: limits_in_words(s) for s in test.judged_by.steps},
            ),
            Value("superseded_by", "Superseded by", "record"),
            Value("railroad", "Railroad", get=lambda test: _sited(test).railroad),
            Value("place", "Place", "record", lambda test: _sited(test).place),
            Value("dot_number", "DOT inventory number", get=lambda test: _sited(test).dot_number),
        ],
        facts=[
            "verdict",
            "reason",
            "next_action",
            "superseded_by",
            "asset",
            "dot_number",
            "railroad",
            "place",
            "site",
            "judged_by",
            "performed",
            "entered",
            "tester",
            "origin",
            "stated",
            "instrument",
            *recording.REMARKS,
            "supersedes",
        ],
        filters=TestFilters,
        search=["asset__code", "tester", "note"],
        matching=matching,
        attachments=True,
        actions=[
            Action(
                name="record",
                label="Record a test",
                help="A test with a reading left out is kept as incomplete.",
                run=recording.record,
                roles=recording.TESTERS,
                form=EntryForm,
                usual_reason="Performed as recorded",
                signed=True,
                on_list=True,
            ),
            Action(
                name="correct",
                label="Correct",
                help="For a mistake in the record, not for a repair. The original stays on file.",
                run=recording.correct,
                roles=recording.TESTERS,
                form=CorrectionForm,
                signed=True,
                offered=lambda test: not test.superseded_by,
            ),
            Action(
                name="move",
                label="Move to another asset",
                help="For a test entered on the wrong asset. Its readings, time and photos go with it. "
                "A second person must confirm any bad news that this takes away.",
                run=voiding.move,
                roles=recording.TESTERS,
                form=MoveForm,
                signed=True,
                offered=lambda test: not test.superseded_by,
            ),
            Action(
                name="void",
                label="Void",
                help="For a test that was never made, or was entered twice. It stays on file and counts for "
                "nothing. A second person must confirm any bad news that this takes away.",
                run=voiding.void,
                roles=recording.TESTERS,
                signed=True,
                offered=lambda test: not test.superseded_by,
            ),
            Action(
                name="review",
                label="Review",
                run=recording.review,
                usual_reason="Reviewed as supervisor",
                roles=recording.SUPERVISORS,
                signed=True,
                bulk=True,
            ),
        ],
    )
)


class AdoptionForm(Form):
    asset = RecordField(Asset.objects.select_related("line"))


register(
    Resource(
        model=AdoptedBaseline,
        slug="adopted-baselines",
        section="Tests",
        intro="Where no full adjustment is on record, drift is measured from the earliest good reading.",
        empty="None. Adopt one where an asset's routine tests have no adjustment before them.",
        rows=lambda: AdoptedBaseline.objects.select_related("asset__line", "test__asset__line"),
        rows_are_steady=True,
        columns=["label", "asset", "test"],
        filters=["asset"],
        actions=[
            Action(
                name="adopt",
                label="Adopt a baseline",
                help="It is labeled until the next full adjustment, and clears no failure.",
                run=baselines.adopt_for,
                roles=recording.TESTERS,
                form=AdoptionForm,
                needs_reason=True,
                on_list=True,
            )
        ],
    )
)

register(
    Resource(
        model=Instrument,
        slug="instruments",
        empty="None yet. Add each meter with the end of its calibration, so that tests can warn of a lapse.",
        section="Tests",
        columns=["code", "name", "calibrated_until"],
        writers=recording.TESTERS,
        form=form_for(Instrument, "code", "name", "calibrated_until"),
        attachments=True,
    )
)

register(
    Resource(
        model=Deferral,
        slug="deferrals",
        empty="None. A safety officer or manager signs one with Defer a test.",
        section="Tests",
        intro="A deferred test still shows as late. It is only kept out of the escalation to managers.",
        rows=lambda: Deferral.objects.select_related("asset__line"),
        rows_are_steady=True,
        columns=["procedure", "asset", "due", "until"],
        actions=[
            Action(
                name="defer",
                label="Defer a test",
                run=recording.defer,
                roles=recording.DEFERRERS,
                form=DeferralForm,
                signed=True,
                on_list=True,
            )
        ],
    )
)


def _readings_in_words(test: Mapping[str, Any]) -> dict[str, str]:
    """In the order of the procedure's steps, with their units."""
    readings, steps = test["readings"], Procedure.everything.get(pk=test["judged_by_id"]).steps
    return {
        step.title: f"{readings[step.name]} {step.unit}".strip() for step in steps if step.name in readings
    }


history.declare_parts(PeriodicTest, "readings", _readings_in_words)
