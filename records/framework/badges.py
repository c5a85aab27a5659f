"""A status that stands beside a record's name wherever a table or a page names it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from records.models import Record

R = TypeVar("R", bound=Record)
# A status word, by table and id.
Badges = Mapping[tuple[str, int], str]
_sources: dict[str, Callable[..., Mapping[int, str]]] = {}


def add_badge(model: type[R], words: Callable[[list[R]], Mapping[int, str]]) -> None:
    """`words(records)` gives each id its word, in a fixed number of queries. Call this in `resources`."""
    _sources[model._meta.db_table] = words


def badges_for(records: Iterable[Record]) -> Badges:
    by_table: dict[str, dict[int, Record]] = defaultdict(dict)
    for record in records:
        if record._meta.db_table in _sources:
            by_table[record._meta.db_table][record.pk] = record
    return {
        (table, pk): word
        for table, own in by_table.items()
        for pk, word in _sources[table](list(own.values())).items()
    }
