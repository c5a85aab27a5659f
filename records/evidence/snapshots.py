"""Keeps the outcome of a check together with all that it read.

    snapshot = Snapshot(BRAKING)          # before the first query
    ...
    snapshot.keep([Result(passed, "4 ft to spare", [block, all_of(Setting, settings, asset=fleet)])])

From then on, the history triggers mark the evidence stale as soon as any of that changes.
"""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.db import models

from records.discovery import discover
from records.django_internals.plans import Recurring
from records.evidence.terms import Severity, Size, Term
from records.models import Evidence, Method, Pin, Record

_HEAD = Recurring("SELECT railcase_head()")
_methods: dict[str, int] = {}


def method(name: str, version: int) -> str:
    """Declare a check, in the app's `rules`. Raise the version when its results may change."""
    _methods[name] = version
    return name


def corrected_methods() -> list[str]:
    """The checks that are new in this code, or of another version than the one on record."""
    discover("rules")
    stored = dict(Method.objects.values_list("name", "revision"))
    return [name for name, version in _methods.items() if stored.get(name) != version]


def update_methods() -> None:
    """Record the versions that this code runs, which makes the evidence of other versions stale."""
    for name in corrected_methods():
        Method.objects.update_or_create(name=name, defaults={"revision": _methods[name]})


@dataclass(frozen=True)
class Input:
    table_name: str
    column_name: str
    key: int
    label: str
    versions: dict[str, int]


def all_of(model: type[models.Model], rows: Iterable[Any] = (), **owner: models.Model) -> Input:
    """Pin a set, so that a row which joins or leaves it counts as a change too.

    `all_of(Installation, rows, circuit=circuit)` is a circuit's installations; with no owner it is the whole
    table. `rows` are the ones that were read, whose versions are listed.
    """
    label = f"all {model._meta.verbose_name_plural}"
    versions = {str(row.pk): getattr(row, "version", 1) for row in rows}
    if not owner:
        return Input(model._meta.db_table, "*", 0, label, versions)
    ((name, record),) = owner.items()
    column = next(field.column for field in model._meta.concrete_fields if field.name == name)
    return Input(model._meta.db_table, str(column), record.pk, f"{label} of {record}", versions)


def _input(read: Record | Input) -> Input:
    if isinstance(read, Input):
        return read
    label = f"{read._meta.verbose_name} {read}"
    return Input(read._meta.db_table, "id", read.pk, label, {str(read.pk): read.version})


@dataclass
class Result:
    """`passed` is None where the check could not tell. `source` is the run or test to look at for more.

    `lacking` says how each term of the check is not met; with any, a pass becomes inconclusive.
    `severity` takes the place of the rule's own. `since` is when this became so on the railway.
    `measured` holds the new signed tests or logs that earn a pass by themselves, and so need no clearance.
    `withdrawn` says that what failed is no longer on record or in use.
    """

    passed: bool | None
    summary: str
    inputs: Sequence[Record | Input]
    details: dict[str, Any] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    expires_at: datetime | None = None
    source: Record | None = None
    lacking: Mapping[Term, str] = field(default_factory=dict)
    size: Size | None = None
    severity: Severity | None = None
    since: datetime | None = None
    measured: Sequence[Record] = ()
    withdrawn: bool = False

    def __post_init__(self) -> None:
        if self.passed and self.lacking:
            self.passed = None


class Snapshot:
    """Make one before reading the inputs: what others commit from then on makes the evidence stale."""

    def __init__(self, method_name: str) -> None:
        self.method = method_name
        self.seen: int = _HEAD.value()

    def under(self, method_name: str) -> "Snapshot":
        """For another check that reads from the same moment on."""
        other = copy(self)
        other.method = method_name
        return other

    def keep(self, results: Sequence[Result]) -> list[Evidence]:
        """Store the results, inside an act."""
        if not results:
            return []
        version = _methods[self.method]
        used, _ = Method.objects.get_or_create(name=self.method, defaults={"revision": version})
        if used.revision != version:
            update_methods()
        pinned = Input(Method._meta.db_table, "id", used.pk, f"{used}, version {version}", {})
        kept = Evidence.objects.bulk_create([self._evidence(result, version) for result in results], 2000)
        pins = [
            Pin(evidence=evidence, **vars(read))
            for evidence, result in zip(kept, results, strict=True)
            for read in (*map(_input, result.inputs), pinned)
        ]
        Pin.objects.bulk_create(pins, 2000)
        return kept

    def _evidence(self, result: Result, version: int) -> Evidence:
        return Evidence(
            method=self.method,
            method_version=version,
            passed=result.passed,
            summary=result.summary,
            details=result.details,
            files=result.files,
            expires_at=result.expires_at,
            lacking=dict(result.lacking),
            size=result.size.amount if result.size else None,
            size_unit=result.size.unit if result.size else "",
            severity=result.severity or "",
            since=result.since,
            seen=self.seen,
            source_table=result.source._meta.db_table if result.source else "",
            source_id=result.source.pk if result.source else None,
        )
