"""Previews a change by making it, comparing the derived statuses, and undoing it."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from django.db.models import Model

from records.history.acts import as_dry_run

Statuses = Callable[[], Iterable[tuple[Any, str]]]
_watched: list[tuple[Statuses, Any, str]] = []


class Effect(NamedTuple):
    name: str
    before: str
    after: str


def watch(statuses: Statuses, model: type[Model] | None = None, noun: str = "") -> None:
    """`statuses()` pairs each record with its status; or, given their `model`, each id, which is far cheaper.

    `noun` introduces the record in the preview, where the name of its kind would not do.
    """
    _watched.append((statuses, model, noun))


def of(change: Callable[[], object]) -> list[Effect]:
    with as_dry_run():
        earlier = [dict(statuses()) for statuses, _, _ in _watched]
        change()
        effects = []
        for (statuses, model, noun), before in zip(_watched, earlier, strict=True):
            moved = {key: after for key, after in statuses() if before.get(key) != after}
            records = model._base_manager.in_bulk(moved) if model else {record: record for record in moved}
            effects += [
                Effect(
                    f"{noun or record._meta.verbose_name.capitalize()} {record}",
                    before.get(key, ""),
                    moved[key],
                )
                for key, record in sorted(records.items(), key=lambda pair: pair[1].pk)
            ]
        return effects
