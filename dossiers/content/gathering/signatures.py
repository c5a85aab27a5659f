"""The signatures on many records, read in one query for each table."""

from collections import defaultdict
from collections.abc import Iterable

from records.framework.display import plain
from records.models import Record, Signature


class Signatures:
    def __init__(self, records: Iterable[Record]) -> None:
        ids = defaultdict(list)
        for record in records:
            ids[record._meta.db_table].append(record.pk)
        self._given: dict[tuple[str, int], list[Signature]] = defaultdict(list)
        for table, pks in ids.items():
            for each in Signature.objects.filter(about_table=table, about_id__in=pks).select_related("user"):
                self._given[table, each.about_id].append(each)

    def on(self, record: Record) -> list[str]:
        given = self._given[record._meta.db_table, record.pk]
        return [f"{each} on {plain(each.at, record.zone)}: {each.why}" for each in given]
