"""Previews a change by making it, comparing the derived statuses, and undoing it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from records.acts import rehearsal
from records.models import Record

Statuses = Callable[[], Iterable[tuple[Record, str]]]
_watched: list[Statuses] = []


class Effect(NamedTuple):
    name: str
    before: str
    after: str


def watch(statuses: Statuses) -> None:
    _watched.append(statuses)


def of(change: Callable[[], object]) -> list[Effect]:
    with rehearsal():
        before = _snapshot()
        change()
        return [
            Effect(f"{str(record._meta.verbose_name).capitalize()} {record}", before.get(record, ""), after)
            for record, after in _snapshot().items()
            if before.get(record) != after
        ]


def _snapshot() -> dict[Record, str]:
    return {record: status for statuses in _watched for record, status in statuses()}
