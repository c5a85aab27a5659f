"""The form under a preview: which column holds each field, one value for every row, and the options."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from django import forms
from django.http import QueryDict
from django.utils.text import capfirst

from exchange.forms import SWITCHES, SettingsForm, line_field
from exchange.importing import import_columns
from exchange.kinds import kind_named
from exchange.models import Upload
from exchange.outcomes import FileColumn, SheetLayout
from tabular import Choice, Column, Number
from tabular.cells import spelled

_LEFT_OUT, _CHOSEN = "-", "="
ALWAYS_SHOWN = 4


@dataclass(frozen=True)
class FieldRow:
    """`source` says where a field comes from, if not from a column."""

    column: Column
    choice: forms.BoundField
    fill: forms.BoundField | None
    samples: list[str]
    source: str
    is_missing: bool
    is_shown: bool


class MappingForm(SettingsForm):
    line = forms.ChoiceField(required=False)
    sheet_as = forms.ChoiceField(label="Each sheet's name is", required=False)  # type: ignore[assignment]
    ignored = forms.MultipleChoiceField(required=False, widget=forms.CheckboxSelectMultiple)
    adopt_baseline = forms.BooleanField(
        label="Adopt the earliest good reading as the baseline",
        required=False,
        help_text="Only where there is none. It is labeled as adopted until the next full adjustment.",
    )
    correction = forms.BooleanField(
        label="These rows correct the records",
        required=False,
        help_text="Otherwise, an undated row that differs from the record is a change made now.",
    )
    every_row = forms.BooleanField(
        label="Every row is a record", required=False, help_text="None is a total, a heading or a footer."
    )

    def __init__(self, data: QueryDict | None, upload: Upload) -> None:
        super().__init__(data, initial=upload.settings | {"line": upload.line})
        kind, self.upload = kind_named(upload.kind), upload
        self.layout: SheetLayout | None = upload.outcome.get("layout") or None
        self.in_file = self.layout["columns"] if self.layout else []
        self.columns = import_columns(kind) if self.layout else []
        line_field(kind, self)
        for name in {"adopt_baseline", "correction"} - set(kind.switches):
            del self.fields[name]
        named = [(column.name, capfirst(column.caption)) for column in import_columns(kind)[:12]]
        self.fields["sheet_as"].choices = [("", "Not a value"), *named]  # type: ignore[attr-defined]
        self.left_out = [each for each in self.in_file if not each["field"]]
        self.fields["ignored"].choices = [(self._handle(each), each["header"]) for each in self.left_out]  # type: ignore[attr-defined]
        for column in self.columns:
            self._add_choice(column)
            if column.required or column.name in ("location", "tester", *upload.settings.get("fill", ())):
                self._add_fill(column)
            if isinstance(column, Number) and column.unit and self._held_in(column):
                self.fields[f"unit_{column.name}"] = forms.CharField(
                    label=f"Unit in the file: {column.caption}", max_length=20, required=False
                )
                self.initial[f"unit_{column.name}"] = upload.settings.get("units", {}).get(column.name)

    def _handle(self, column: FileColumn) -> str:
        """Its header, or its letter where the header does not tell it from another."""
        is_alone = Counter(each["header"] for each in self.in_file)[column["header"]] == 1
        return column["header"] if column["header"] and is_alone else column["letter"]

    def _held_in(self, column: Column) -> list[FileColumn]:
        return [each for each in self.in_file if each["field"] == column.name]

    def _add_choice(self, column: Column) -> None:
        mapping = self.upload.mapping or {}
        found = ", ".join(each["header"] for each in self._held_in(column)) or "none"
        choices = [("", "Automatic" if column.name in mapping else f"Automatic: {found}")]
        for each in self.in_file:
            handle = self._handle(each)
            label = handle if handle == each["header"] else f"{each['header']} (column {handle})"
            choices.append((_CHOSEN + handle, label))
        choices.append((_LEFT_OUT, "Leave out"))
        self.fields[f"map_{column.name}"] = forms.ChoiceField(
            label=column.caption, required=False, choices=choices
        )
        if column.name in mapping:
            header = mapping[column.name]
            self.initial[f"map_{column.name}"] = _CHOSEN + header if header else _LEFT_OUT

    def _add_fill(self, column: Column) -> None:
        name, label = f"fill_{column.name}", f"One {column.caption} for every row"
        self.initial[name] = self.upload.settings.get("fill", {}).get(column.name)
        if not isinstance(column, Choice):
            self.fields[name] = forms.CharField(label=label, required=False, max_length=200)
            return
        titles = column.choices if isinstance(column.choices, Mapping) else {}
        choices = [
            (
                spelled(value),
                f"{spelled(value)}: {title}"
                if isinstance(title := titles.get(value), str)
                else spelled(value),
            )
            for value in column.choices
        ]
        self.fields[name] = forms.ChoiceField(
            label=label, required=False, choices=[("", "Choose one"), *choices]
        )

    def field_rows(self) -> list[FieldRow]:
        rows = []
        for at, column in enumerate(self.columns):
            held, source = self._held_in(column), self._source(column)
            is_chosen = column.name in (self.upload.mapping or {})
            rows.append(
                FieldRow(
                    column,
                    self[f"map_{column.name}"],
                    self[f"fill_{column.name}"]
                    if f"fill_{column.name}" in self.fields and not held
                    else None,
                    held[0]["samples"] if held else [],
                    "" if held else source,
                    is_missing=self.layout is not None and column.name in self.layout["missing"],
                    is_shown=bool(at < ALWAYS_SHOWN or column.required or held or source or is_chosen),
                )
            )
        return rows

    def _source(self, column: Column) -> str:
        assert self.layout
        if column.name == self.upload.settings.get("sheet_as"):
            return f"The sheets' names: {', '.join(self.layout['sheets'][:3])}"
        if label := self.layout["labels"].get(column.name):
            return f"The label above the table: {label}"
        is_filled = column.name in self.upload.settings.get("fill", ())
        is_across = column.across and column.name not in self.layout["missing"] and not is_filled
        return "The columns' headers" if is_across else ""

    def needed(self) -> list[str]:
        return [row.column.caption for row in self.field_rows() if row.is_missing]

    def left_out_rows(self) -> list[tuple[FileColumn, object]]:
        return list(zip(self.left_out, self["ignored"], strict=True))

    def main_options(self) -> list[forms.BoundField]:
        several = self.layout is not None and len(self.layout["sheets"]) > 1
        names = ["line", *(["sheet_as"] if several else []), "adopt_baseline", "correction"]
        return [self[name] for name in names if name in self.fields]

    def other_options(self) -> list[forms.BoundField]:
        taken = {"ignored", *(field.name for field in self.main_options())}
        return [
            each for each in self if each.name not in taken and not each.name.startswith(("map_", "fill_"))
        ]

    def mapping(self) -> dict[str, str]:
        return {name: choice[1:] for name, choice in self._prefixed("map_").items()}

    def all_settings(self) -> dict[str, object]:
        given = self.cleaned_data
        lists = {
            "fill": self._prefixed("fill_"),
            "units": self._prefixed("unit_"),
            "ignored": given["ignored"],
        }
        return {**self.settings(), **lists, **{name: given[name] for name in SWITCHES if name in given}}

    def _prefixed(self, prefix: str) -> dict[str, str]:
        given = self.cleaned_data.items()
        return {
            name.removeprefix(prefix): value for name, value in given if name.startswith(prefix) and value
        }
