"""Chooses rows of the due list. The index finds and ranks them; what is shown is always worked out afresh."""

from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import Count, F, Q, QuerySet

from assets.models import Asset, Line, Location
from maintenance.due import RANKS, Due, Status, due_for
from maintenance.models import Crew, Standing
from maintenance.rules import catch_up
from records.errors import Invalid
from records.forms import DateField, Form, RecordField

URGENCY = ("rank", F("due").asc(nulls_last=True), "asset", "procedure")


class Choice(Form):
    line = RecordField(Line.objects.all(), required=False)
    location = RecordField(Location.objects.all(), required=False, label="Room")
    crew = RecordField(Crew.objects.all(), required=False)
    status = forms.ChoiceField(choices=[("", ""), *Status.choices], required=False)
    week = DateField(label="Work for the week of", required=False)
    page = forms.IntegerField(min_value=1, max_value=100_000, required=False, widget=forms.HiddenInput)

    def rows(self, size: int, past: bool = False) -> tuple[list[Due], int]:
        """A page of rows, and how many there are in all."""
        if not self.is_valid():
            raise Invalid(self)
        start = ((self.cleaned_data["page"] or 1) - 1) * size
        if past:
            rows = [row for row in due_for(_loaded(self._assets())) if self._wanted(row)]
            return rows[start : start + size], len(rows)
        catch_up()
        index = self._index()
        return rows_at(list(index.order_by(*URGENCY)[start : start + size])), index.count()

    def _assets(self) -> QuerySet[Asset]:
        paths = {"line": "line", "location": "location", "crew": "location__crews"}
        return Asset.objects.filter(
            **{path: v for name, path in paths.items() if (v := self.cleaned_data[name])}
        )

    def _sunday(self) -> Any:
        day = self.cleaned_data["week"]
        return day and day + timedelta(min(6 - day.weekday(), (day.max - day).days))

    def _wanted(self, row: Due) -> bool:
        sunday = self._sunday()
        in_week = not sunday or row.rank < RANKS["due_soon"] or (row.due and row.due <= sunday)
        return bool(in_week) and self.cleaned_data["status"] in ("", row.status)

    def _index(self) -> QuerySet[Standing]:
        index = Standing.objects.filter(asset__in=self._assets())
        if status := self.cleaned_data["status"]:
            index = index.filter(rank=RANKS[status])
        if sunday := self._sunday():
            index = index.filter(Q(rank__lt=RANKS["due_soon"]) | Q(due__lte=sunday))
        return index


def rows_at(standings: list[Standing]) -> list[Due]:
    wanted = {(standing.asset_id, standing.procedure) for standing in standings}
    rows = due_for(_loaded(Asset.objects.filter(pk__in={asset for asset, _ in wanted})))
    return [row for row in rows if (row.asset.pk, row.procedure) in wanted]


def counts() -> dict[str, int]:
    catch_up()
    by_rank = dict(Standing.objects.values_list("rank").annotate(Count("id")))
    return {status: by_rank.get(rank, 0) for status, rank in RANKS.items()}


def _loaded(assets: QuerySet[Asset]) -> QuerySet[Asset]:
    return assets.select_related("line", "location")
