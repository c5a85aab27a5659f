"""The choices that a dossier is written from, and the agency's settings for dossiers."""

from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.utils.html import format_html

from assets.models import Asset, Line, Location
from dossiers.content import changes
from dossiers.document.earlier import upgraded
from dossiers.document.whole import STATEMENTS
from dossiers.models import Dossier, Letterhead, Paper
from dossiers.schedules import last_quarter
from dossiers.scope import ALWAYS, SECTIONS, Kind
from hazards.models import Hazard
from records import clock
from records.errors import Refused
from records.framework.forms import DateField, Form, MomentField, RecordField, RecordForm

KINDS = {
    Kind.LINE: "The line's safety dossier",
    Kind.HAZARD: "One hazard",
    Kind.ASSET: "One circuit, car or other asset",
    Kind.TESTS: "Test records for a period",
    Kind.COVERAGE: "PTC coverage",
}


MOST_CHARACTERS = 4000
QUARTERS_OFFERED = 8


def _statement(name: str, help_text: str) -> forms.CharField:
    return forms.CharField(
        label=STATEMENTS[name],
        required=False,
        max_length=MOST_CHARACTERS,
        widget=forms.Textarea({"rows": 4}),
        help_text=f"{help_text} It is printed under your name.",
    )


class StatementsForm(Form):
    """The author's own words. On a draft, it starts with those that the draft has."""

    scope = _statement("scope", "Why it was written, and what it does and does not look at.")
    conclusion = _statement("conclusion", "What you make of it.")
    response = _statement("response", "What management will do, and by when.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.order_fields([name for name in self.fields if name not in STATEMENTS])
        if isinstance(self.record, Dossier) and not self.is_bound:
            self.initial.update(
                {each["name"]: each["text"] for each in upgraded(self.record.data())["statements"]}
            )


class QuarterForm(Form):
    line = RecordField(Line.objects.all())
    quarter = forms.CharField(
        required=False, max_length=20, help_text="Such as 2026 Q3. Blank means the last that has ended."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        last, *earlier = reversed(last_quarter(clock.today()).with_those_before(QUARTERS_OFFERED))
        choices = [("", f"The last that has ended ({last})"), *((str(each), str(each)) for each in earlier)]
        self.fields["quarter"].widget = forms.Select(choices=choices)
        if not self.is_bound:
            self.fields["quarter"].help_text = ""
            if len(lines := Line.objects.all()[:2]) == 1:
                self.initial["line"] = lines[0].pk


class IssueForm(Form):
    """It has no field. Its page says what has changed since the draft, before the manager signs."""

    @cached_property
    def preface(self) -> str:
        if self.record is None or self.record.status != "draft":
            return ""
        try:
            found = changes.since_draft(self.record)
        except Refused as error:
            return format_html('<p class="note bad">{}</p>', error)
        return render_to_string("dossiers/overtaken.html", {"changes": found})


class WriteForm(StatementsForm):
    line = RecordField(Line.objects.all())
    kind = forms.ChoiceField(
        choices=[("", "By what is chosen below; otherwise the line's safety dossier"), *KINDS.items()],
        required=False,
    )
    hazard = RecordField(Hazard.objects.all(), required=False, help_text="For a dossier of one hazard.")
    asset = RecordField(
        Asset.objects.all(),
        required=False,
        help_text="For a dossier of one asset, or its test records alone.",
    )
    location = RecordField(Location.objects.all(), required=False, help_text="For one room's test records.")
    since = DateField(
        label="Period from",
        required=False,
        help_text="For tests and logs. Blank means a year; for one asset or with every record, all time.",
    )
    until = DateField(label="Period to", required=False, help_text="Blank means the day that it shows.")
    as_of = DateField(required=False, help_text="The end of that day, as recorded then. Blank means now.")
    known_at = forms.CharField(
        label="As recorded at",
        required=False,
        widget=MomentField.widget,
        help_text="Alone, the very moment to show. With “As of”, the last moment whose entries count.",
    )
    sections = forms.MultipleChoiceField(
        choices=[(name, section.title) for name, section in SECTIONS.items()],
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Tick none for all that the kind has. The summary and the missing data are always printed.",
    )
    full = forms.BooleanField(
        label="List every record", required=False, help_text="Cuts no table short, and adds every test."
    )
    paper = forms.ChoiceField(choices=Paper.choices, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        ticks = self.fields["sections"].widget
        ticks.choices = [choice for choice in ticks.choices if choice[0] not in ALWAYS]

    def clean_known_at(self) -> date | None:
        """Left as a date or a time, because a date here means its end."""
        return MomentField().to_python(self.cleaned_data["known_at"])

    def _clean_fields(self) -> None:
        """A code is looked for on the chosen line first, because another line may have the same one."""
        try:
            line = self.fields["line"].clean(self.data.get("line"))
        except forms.ValidationError:
            line = None
        for name in ("hazard", "asset", "location") if line else ():
            field: Any = self.fields[name]
            if isinstance(code := self.data.get(name), str) and "#" not in code:
                field.queryset = field.queryset.filter(line=line)
        super()._clean_fields()


class LetterheadForm(RecordForm):
    logo = forms.FileField(required=False, help_text="A PNG or JPEG, printed on the cover up to 18 mm high.")
    remove_logo = forms.BooleanField(label="Remove the logo", required=False)

    class Meta:
        model = Letterhead
        fields = ["agency", "address"]

    def clean_agency(self) -> str:
        agency, known = self.cleaned_data["agency"], set(Line.objects.values_list("agency", flat=True)) - {""}
        if agency not in known:
            raise forms.ValidationError(
                f"No line names this agency. Lines name: {', '.join(sorted(known)) or 'none yet'}."
            )
        return str(agency)


class CertificateForm(Form):
    file = forms.FileField(help_text="PKCS #12 (.p12, .pfx) or PEM: the private key and its certificates.")
    passphrase = forms.CharField(
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "off"}),
        help_text="The file's own, if it has one. It is not kept.",
    )
