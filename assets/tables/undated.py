"""Rows with no dates, in a table of periods. One that differs from the record is a change made now."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Generic, TypeVar

from django.db import models
from django.utils import timezone

from assets.models import Installation, Setting
from assets.models.periods import covering
from exchange.batches import Batch
from tabular import Row

P = TypeVar("P", Installation, Setting)


@dataclass(frozen=True)
class Periods(Generic[P]):
    """`fields` gives the model's field for each column. The others each name a column."""

    stored: models.QuerySet[P]
    fields: Mapping[str, str]
    owner: str
    label: str
    start: str
    end: str

    def date_rows(self, batch: Batch, differs: Callable[[Row, P], bool]) -> dict[int, P]:
        """Give each undated row the start of its period. Returns those that were ended, by `id(row)`."""
        now, ended = timezone.now(), {}
        for row, current in self._undated(batch, now):
            is_change = differs(row, current) and not batch.correction
            row[self.start] = now if is_change else getattr(current, self.fields[self.start])
            if is_change:
                ended[id(row)] = current
        for row in batch:
            row.setdefault(self.start, None)
        batch.table.headers.setdefault(self.start, self.start)
        if ended:
            ids = [period.pk for period in ended.values()]
            self.stored.model.objects.filter(pk__in=ids).update(**{self.fields[self.end]: now})
            batch.table.warn(
                None,
                f"Undated rows that differ from the record were taken as changes made now: {len(ended):,}. "
                "If the record was wrong all along, give --correction.",
            )
        return ended

    def _undated(self, batch: Batch, now: datetime) -> Iterator[tuple[Row, P]]:
        """Each with the period in force. A row that is part of a history in the file is taken as it is."""
        start, end = self.fields[self.start], self.fields[self.end]
        in_force = self.stored.filter(covering(now, start, end), **{end: None})
        current = {
            (each.serializable_value(self.fields[self.owner]), getattr(each, self.fields[self.label])): each
            for each in in_force
        }
        rows_of = Counter(map(self._key, batch))
        for row in batch:
            is_undated = not (row.get(self.start) or row.get(self.end))
            if is_undated and rows_of[self._key(row)] == 1 and self._key(row) in current:
                yield row, current[self._key(row)]

    def _key(self, row: Row) -> tuple[int, Hashable]:
        return row[self.owner].pk, row[self.label]
