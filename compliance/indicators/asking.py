"""What the pages and the API of indicators are asked."""

from itertools import islice

from django import forms
from django.http import Http404

from assets.models import Line
from compliance.indicators.counting import Row
from compliance.indicators.definitions import INDICATORS
from compliance.indicators.periods import MONTHS_IN, period_named
from compliance.indicators.report import Figure, Series, indicators
from records.errors import Invalid
from records.framework.forms import Form, RecordField

PAGE_ROWS = 100


class Question(Form):
    line = RecordField(Line.objects.all(), required=False)
    by = forms.ChoiceField(choices=[(by, by.capitalize()) for by in MONTHS_IN], required=False)
    period = forms.CharField(required=False, max_length=20)
    page = forms.IntegerField(min_value=1, max_value=10_000, required=False)

    def answer(self, only: str = "", count: int = 0) -> list[Series]:
        if only and only not in INDICATORS:
            raise Http404
        if not self.is_valid():
            raise Invalid(self)
        line, by, period = (self.cleaned_data[name] for name in ("line", "by", "period"))
        until = period_named(period) if period else None
        return indicators(line, by or "quarter", until=until, only=only, count=count)

    @property
    def page_number(self) -> int:
        return self.cleaned_data["page"] or 1

    def page_of(self, figure: Figure) -> tuple[list[Row], bool]:
        """Some of the figure's rows, and whether more follow."""
        first = (self.page_number - 1) * PAGE_ROWS
        rows = list(islice(figure.rows(), first, first + PAGE_ROWS + 1))
        return rows[:PAGE_ROWS], len(rows) > PAGE_ROWS
