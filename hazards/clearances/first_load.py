"""Tells an agency's history, arriving one file at a time, from an edit of what is on record.

Until the last file is in, a test can look late, or a failure uncleared, only because of the files' order.
"""

from collections.abc import Callable
from datetime import timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from assets.limits import Limit, declare_limit
from assets.models import Asset, Line, Location, Setting
from assets.models.settings import IN_SERVICE
from exchange.models import Import
from hazards.models import Finding
from hazards.models.clearances import Improvement
from records.models import Change

LOADING_TIME = declare_limit(
    Limit(
        name="first_load_days",
        label="Time in which a new line's history is loaded",
        default=7,
        unit="days",
        reason="Nobody publishes one. A week is enough to import each table once, and after it people "
        "have had time to rely on what the line shows.",
        most=90,
    )
)
IsFirst = Callable[[Import, Line], bool]
_first_files: dict[str, IsFirst] = {}


def first_file_of(kind: str) -> Callable[[IsFirst], IsFirst]:
    """For a table whose history comes in several files, `function(import, line)` says if this is a first."""

    def add(function: IsFirst) -> IsFirst:
        _first_files[kind] = function
        return function

    return add


def is_first_load(revision: int, line_id: int | None) -> bool:
    """Whether the act in hand only brings in another part of this line's history."""
    done = Import.objects.filter(revision=revision).first()
    if done is None or line_id is None:
        return False
    line = Line.everything.get(pk=line_id)
    if not _first_files.get(done.kind, _is_first_of_its_table)(done, line):
        return False
    if _rewrites_a_record(done) or _adds_only_outages(done):
        return False
    if Improvement.objects.filter(line=line).exists():
        return False
    return _is_being_loaded(line)


def added_by(done: Import, table: str) -> QuerySet[Change]:
    return _changes(done).filter(table_name=table, action=Change.Action.INSERT)


def _changes(done: Import) -> QuerySet[Change]:
    return Change.objects.filter(revision=done.revision, pk__lte=done.last_change)


def _is_first_of_its_table(done: Import, line: Line) -> bool:
    """An import with no line's code may have held rows of any line."""
    earlier = Import.objects.filter(kind=done.kind, line_code__in=[line.code, ""]).exclude(pk=done.pk)
    return not earlier.filter(revision__gt=_added(line).revision_id).exists()


def _rewrites_a_record(done: Import) -> bool:
    same_row = _changes(done).filter(table_name=OuterRef("table_name"), row_id=OuterRef("row_id"))
    altered = _changes(done).exclude(action=Change.Action.INSERT)
    return altered.exclude(Exists(same_row.filter(action=Change.Action.INSERT))).exists()


def _adds_only_outages(done: Import) -> bool:
    """Such a file cannot be told from an excuse that was dated back."""
    settings = added_by(done, Setting._meta.db_table)
    return done.kind == "settings" and not settings.exclude(data__name=IN_SERVICE).exists()


def _is_being_loaded(line: Line) -> bool:
    """It is new, and holds nothing but its rooms, what was imported, and what Railcase made of that."""
    added = _added(line)
    if timezone.now() - added.revision.at > timedelta(LOADING_TIME.on(line)):
        return False
    assets = list(Asset.everything.filter(line=line).values_list("pk", flat=True))
    on_line = Q(data__line_id=line.pk) | Q(data__own_line_id=line.pk)
    on_assets = Q(data__asset_id__in=assets) | Q(data__circuit_id__in=assets)
    follows = Q(table_name=Finding._meta.db_table) | Q(table_name__startswith="work_")
    otherwise = Change.objects.filter(on_line | on_assets, pk__gt=added.pk)
    otherwise = otherwise.exclude(revision__in=Import.objects.values("revision"))
    otherwise = otherwise.exclude(table_name=Location._meta.db_table)
    return not otherwise.exclude(follows, revision__user=None).exists()


def _added(line: Line) -> Change:
    own = Change.objects.filter(table_name=Line._meta.db_table, row_id=line.pk)
    return own.select_related("revision").get(action=Change.Action.INSERT)
