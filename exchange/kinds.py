"""The kinds of table that can be imported and exported. Each app registers its own in `tables`.

FIELDS = {"curve": "code", "degrees": "degrees"}  # A model field for each column.

def apply(batch: Batch) -> None:
    upsert(batch, Curve.objects, FIELDS, key=["curve"], within={"line": batch.line})

register(
    Kind(
        "curves",
        "Curves",
        columns=[Text("curve", required=True), Number("degrees", unit="deg", above=0)],
        rows=lambda scope: values(Curve.objects.filter(line=scope.line), FIELDS),
        apply=apply,
        importers=(Role.ENGINEER,),
        resource="curves",
    )
)
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from django.db import models

from exchange.batches import Batch, Scope
from exchange.formats import Format
from records.discovery import discover
from records.errors import Refused
from records.models import User
from records.roles import EVERYONE, Roles
from tabular import Column
from tabular.sheet import Sheet


@dataclass(frozen=True)
class Kind:
    """Without `apply` it is for export only.

    `rows` yields a mapping for each row that `scope.user` may see. `derived` names the fields that it adds
    to the columns, and that an import passes over. A `per_line` kind is called for one line at a time.
    `resource` is the slug of the list page that links to it. `extras` are columns that an import reads but an
    export does not write. `reshape` rearranges each sheet before its headers are matched. `switches` names
    the options of `Batch` that it heeds.
    """

    name: str
    label: str
    _: KW_ONLY
    rows: Callable[[Scope], Iterable[Mapping[str, Any]]]
    columns: Sequence[Column] | Callable[[], Sequence[Column]] = ()
    derived: Sequence[str] = ()
    apply: Callable[[Batch], None] | None = None
    importers: Roles = ()
    readers: Roles = EVERYONE
    per_line: bool = True
    formats: Sequence[Format] = ()
    resource: str = ""
    help: str = ""
    extras: Sequence[Column] = ()
    reshape: Callable[[Sheet], Sheet] | None = None
    switches: Sequence[str] = ()

    def own_columns(self) -> list[Column]:
        return list(self.columns() if callable(self.columns) else self.columns)

    def imported_by(self, user: User | None) -> bool:
        return self.apply is not None and (user is None or user.holds(*self.importers))

    def read_by(self, user: User | None) -> bool:
        return user is None or user.holds(*self.readers)


_kinds: dict[str, Kind] = {}


def register(kind: Kind) -> Kind:
    _kinds[kind.name] = kind
    return kind


def all_kinds() -> dict[str, Kind]:
    discover("tables")
    return dict(sorted(_kinds.items()))


def kind_named(name: str) -> Kind:
    kinds = all_kinds()
    if name not in kinds:
        raise Refused(f'There is no kind of table "{name}". Use one of: {", ".join(kinds)}.', field="kind")
    return kinds[name]


class Tagged(dict[str, Any]):
    """A row of an export that knows its record, so that a list's filter can be applied to it."""

    def __init__(self, model: type[models.Model], pk: int, cells: Mapping[str, object]) -> None:
        super().__init__(cells)
        self.model, self.pk = model, pk

    def __or__(self, more: Mapping[str, object]) -> "Tagged":  # type: ignore[override]
        return Tagged(self.model, self.pk, {**self, **more})


def values(records: models.QuerySet[Any], paths: Mapping[str, str]) -> Iterable[dict[str, Any]]:
    """Rows for an export, from a lookup such as `location__code` for each column."""
    if records.query.distinct:
        return (dict(zip(paths, row, strict=True)) for row in records.values_list(*paths.values()))
    return (
        Tagged(records.model, pk, dict(zip(paths, row, strict=True)))
        for pk, *row in records.values_list("pk", *paths.values())
    )
