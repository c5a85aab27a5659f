"""The forms of the import and export pages. The API checks its input with the same ones."""

from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict

from exchange.kinds import Kind
from exchange.lines import all_lines
from exchange.proposing import Proposal
from records.errors import Refused
from records.framework import moments
from records.framework.forms import Form
from tabular.options import known_encoding

SWITCHES = ("every_row", "correction", "adopt_baseline")
_FROM_FILE = ("", "As the file shows")


def line_field(kind: Kind, form: forms.Form, blank: str = "As in the file's line column") -> None:
    if kind.per_line:
        _offer_lines(form, blank)
    else:
        del form.fields["line"]


def _offer_lines(form: forms.Form, blank: str = "As in the file's line column") -> None:
    codes = list(all_lines().values_list("code", flat=True))
    form.fields["line"].choices = [("", blank), *((code, code) for code in codes)]  # type: ignore[attr-defined]
    form.fields["line"].initial = codes[0] if len(codes) == 1 else ""


class SettingsForm(Form):
    date_order = forms.ChoiceField(
        choices=[_FROM_FILE, ("mdy", "Month first"), ("dmy", "Day first")],
        required=False,
        help_text="For dates such as 03/04/2025 (--date-order).",
    )
    decimal = forms.ChoiceField(
        label="Decimal mark",
        choices=[_FROM_FILE, ("point", "Point: 1,234.5"), ("comma", "Comma: 1.234,5")],
        required=False,
        help_text="For numbers such as 1,234 (--decimal).",
    )
    encoding = forms.CharField(max_length=40, required=False, help_text="Such as cp1251 (--encoding).")
    sheet = forms.CharField(
        max_length=20_000,
        required=False,
        help_text="Its name or number, several joined by /, or all (--sheet).",
    )
    sheet_as = forms.CharField(
        max_length=60, required=False, help_text="The field that each sheet's name is."
    )

    def clean_encoding(self) -> str:
        try:
            return self.cleaned_data["encoding"] and known_encoding(self.cleaned_data["encoding"])
        except ValueError as error:
            raise forms.ValidationError(str(error)) from error

    def settings(self) -> dict[str, str]:
        return {name: self.cleaned_data[name] for name in SettingsForm.base_fields}


class UploadForm(Form):
    file = forms.FileField(help_text="CSV, TSV, XLSX, XLS, ODS or JSON. Nothing is kept until you confirm.")
    line = forms.ChoiceField(required=False)
    why = forms.CharField(
        label="Reason", max_length=500, required=False, help_text="It goes into the history."
    )

    def __init__(self, *args: Any, kind: Kind, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        line_field(kind, self)


class SheetsForm(Form):
    """What each sheet of a workbook is."""

    line = forms.ChoiceField(required=False)

    def __init__(self, data: QueryDict | None, proposals: list[Proposal], kinds: list[Kind]) -> None:
        super().__init__(data)
        self.proposals = proposals
        _offer_lines(self)
        choices = [("", "Leave it out"), *((kind.name, kind.label) for kind in kinds)]
        for at, each in enumerate(proposals):
            self.fields[f"sheet_{at}"] = forms.ChoiceField(
                label=each.sheet or "The file", choices=choices, required=False, initial=each.kind
            )

    def rows(self) -> list[tuple[Proposal, forms.BoundField]]:
        return [(each, self[f"sheet_{at}"]) for at, each in enumerate(self.proposals)]

    def clean(self) -> None:
        if not self.chosen():
            raise forms.ValidationError("Say what at least one sheet is.")

    def chosen(self) -> dict[str, list[str]]:
        """The names of the sheets of each kind."""
        found: dict[str, list[str]] = {}
        for at, each in enumerate(self.proposals):
            if name := self.cleaned_data.get(f"sheet_{at}"):
                found.setdefault(name, []).append(each.sheet)
        return found


class FileForm(Form):
    file = forms.FileField(label="Workbook", help_text="XLSX, XLS, ODS or CSV, as it is kept today.")


class ExportForm(Form):
    line = forms.ChoiceField(required=False)
    format = forms.ChoiceField(choices=[("xlsx", "Excel workbook"), ("csv", "CSV"), ("json", "JSON")])
    as_of = forms.CharField(required=False, help_text="As the railroad was at the end of a day: 2026-03-31.")
    known_at = forms.CharField(required=False, help_text="As the records stood at the end of a day.")
    filter = forms.CharField(required=False, max_length=4000, widget=forms.HiddenInput)

    def __init__(self, *args: Any, kind: Kind, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        line_field(kind, self, "All lines")

    def clean_as_of(self) -> date | None:
        return _moment(self.cleaned_data["as_of"])

    def clean_known_at(self) -> date | None:
        return _moment(self.cleaned_data["known_at"])


def _moment(text: str) -> date | None:
    try:
        return moments.parse(text) if text else None
    except Refused as error:
        raise forms.ValidationError(str(error)) from error
