"""The forms of the import and export pages. The API checks its input with the same ones."""

from datetime import date
from typing import Any

from django import forms

from exchange.importing import import_columns
from exchange.kinds import Kind, kind_named
from exchange.lines import all_lines
from exchange.models import Upload
from records.errors import Refused
from records.framework import moments
from records.framework.forms import Form
from tabular.headers import Vocabulary
from tabular.options import known_encoding

_LEFT_OUT, _CHOSEN = "-", "="
_FROM_FILE = ("", "As the file shows")


def _line_field(kind: Kind, form: forms.Form, blank: str) -> None:
    if kind.per_line:
        codes = all_lines().values_list("code", flat=True)
        form.fields["line"].choices = [("", blank), *((code, code) for code in codes)]  # type: ignore[attr-defined]
    else:
        del form.fields["line"]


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
    sheet = forms.CharField(max_length=100, required=False, help_text="Its name or number (--sheet).")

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
        _line_field(kind, self, "As in the file's line column")


class MappingForm(SettingsForm):
    """A choice of header for each field, and the settings."""

    line = forms.ChoiceField(required=False)

    def __init__(self, *args: Any, upload: Upload) -> None:
        super().__init__(*args, initial=upload.settings | {"line": upload.line})
        kind, mapping = kind_named(upload.kind), upload.mapping or {}
        _line_field(kind, self, "As in the file's line column")
        columns = import_columns(kind) if upload.headers else []
        found = Vocabulary(columns, {}).match(upload.name, upload.headers, None).positions
        for column in columns:
            automatic = upload.headers[found[column.name]] if column.name in found else "not found"
            self.fields[f"map_{column.name}"] = forms.ChoiceField(
                label=column.name,
                required=False,
                choices=[
                    ("", f"Automatic: {automatic}"),
                    *((_CHOSEN + header, header) for header in upload.headers),
                    *([] if column.required else [(_LEFT_OUT, "Leave out")]),
                ],
            )
            if column.name in mapping:
                header = mapping[column.name]
                self.initial[f"map_{column.name}"] = _CHOSEN + header if header else _LEFT_OUT

    def column_fields(self) -> list[Any]:
        return [field for field in self if field.name.startswith("map_")]

    def setting_fields(self) -> list[Any]:
        return [field for field in self if not field.name.startswith("map_")]

    def mapping(self) -> dict[str, str]:
        return {
            name.removeprefix("map_"): choice[1:]
            for name, choice in self.cleaned_data.items()
            if name.startswith("map_") and choice
        }


class ExportForm(Form):
    line = forms.ChoiceField(required=False)
    format = forms.ChoiceField(choices=[("xlsx", "Excel workbook"), ("csv", "CSV"), ("json", "JSON")])
    as_of = forms.CharField(required=False, help_text="As the railway was at the end of a day: 2026-03-31.")
    known_at = forms.CharField(required=False, help_text="As the records stood at the end of a day.")

    def __init__(self, *args: Any, kind: Kind, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _line_field(kind, self, "All lines")

    def clean_as_of(self) -> date | None:
        return _moment(self.cleaned_data["as_of"])

    def clean_known_at(self) -> date | None:
        return _moment(self.cleaned_data["known_at"])


def _moment(text: str) -> date | None:
    try:
        return moments.parse(text) if text else None
    except Refused as error:
        raise forms.ValidationError(str(error)) from error
