"""Test records: their list, entry and correction."""

from typing import Any

from django import forms

from assets.models import Asset, Circuit, Line
from maintenance import recording
from maintenance.models import MEASUREMENTS, PeriodicTest, Procedure, Shunt
from maintenance.verdicts import series_of
from records.forms import Form, MomentField, RecordField
from records.listing import Filters, RecordFilter
from records.resource import Action, Resource, Value, register

CORRECTABLE = ("procedure", "performed", *MEASUREMENTS, "note")


def _field(name: str, **options: Any) -> Any:
    return getattr(PeriodicTest, name).field.formfield(**options)


def _reading(name: str) -> Any:
    return _field(name, widget=forms.NumberInput({"inputmode": "decimal", "step": "any", "min": 0}))


def _shunt(name: str) -> Any:
    return _field(name, choices=[("", "Not tested"), *Shunt.choices])


class ReadingsForm(Form):
    procedure = forms.ChoiceField(
        choices=Procedure.choices, help_text="TC-ADJUST is a full adjustment, which sets the baseline."
    )
    power_pct = _reading("power_pct")
    receiver_v = _reading("receiver_v")
    shunt_tx = _shunt("shunt_tx")
    shunt_mid = _shunt("shunt_mid")
    shunt_rx = _shunt("shunt_rx")
    note = forms.CharField(required=False, max_length=5000, widget=forms.Textarea({"rows": 2}))


class EntryForm(ReadingsForm):
    asset = RecordField(Circuit.objects.all(), label="Circuit")
    performed = MomentField(required=False, help_text="Blank means now.")

    field_order = ["asset"]


class CorrectionForm(ReadingsForm):
    performed = MomentField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.record:
            self.initial = {name: getattr(self.record, name) for name in CORRECTABLE}


class TestFilters(Filters):
    line = RecordFilter("asset__line", queryset=Line.objects.all(), label="Line")

    class Meta:
        model = PeriodicTest
        fields = ["asset", "procedure", "origin"]


def add_verdicts(tests: list[Any]) -> None:
    series = series_of(Asset.everything.filter(pk__in={t.asset_id for t in tests}).select_related("line"))
    corrections = PeriodicTest.objects.filter(supersedes__in=tests).select_related("asset__line")
    replaced = {correction.supersedes_id: correction for correction in corrections}
    for test in tests:
        test.superseded_by = replaced.get(test.pk)
        if test.superseded_by:
            test.verdict, test.reason = "superseded", "A correction has replaced it."
        else:
            unjudged = ("unknown", "It was performed after the moment shown.")
            test.verdict, test.reason = series[test.asset_id].judged.get(test, unjudged)


TESTS = register(
    Resource(
        model=PeriodicTest,
        slug="tests",
        title="Test records",
        section="Tests",
        intro="Each verdict is worked out from the readings and the circuit's last full adjustment.",
        empty="None yet. Record a test, or import earlier ones.",
        rows=lambda: PeriodicTest.objects.select_related("asset__line", "supersedes__asset__line"),
        prepare=add_verdicts,
        columns=["performed", "asset", "procedure", "verdict", "receiver_v", "tester", "origin"],
        values=[
            Value("verdict", "Verdict", "status"),
            Value("reason", "Why"),
            Value("superseded_by", "Superseded by", "record"),
        ],
        filters=TestFilters,
        search=["asset__code", "tester", "note"],
        attachments=True,
        actions=[
            Action(
                name="record",
                label="Record a test",
                help="Shunt with 0.06 ohm at all three points. A test with a reading left out is incomplete.",
                run=recording.record,
                roles=recording.TESTERS,
                form=EntryForm,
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
        ],
    )
)
