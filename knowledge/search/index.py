"""Keeps the search index level with the ledger. A search brings it up to date, so it needs no worker."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from django.db import connection, models, transaction
from django.db.models import Q

from hazards.findings import rules
from hazards.models import Finding
from knowledge.library.modes import is_superseded
from knowledge.models import CONTROL, Case, FailureMode, SearchCursor, SearchEntry
from knowledge.search import files
from knowledge.search.words import key_of, keys_in, plain_words, unfolded, unpadded_key_of
from maintenance.models import PeriodicTest, Procedure
from records.django_internals.plans import Recurring
from records.django_internals.subqueries import among, given, given_ids, prepared_list
from records.evidence.snapshots import Snapshot
from records.framework.resource import resources, resources_for
from records.history.acts import advisory_lock
from records.models import Attachment, Change, Evidence, Record

# Raise it when the same records would be indexed differently.
VERSION = 4
ROWS_AT_ONCE = 2000
CODES = ("code", "serial", "external_id", "marker", "dot_number", "username")
NAMES = (*CODES, "title", "name", "subject")
OTHER_NAMES = ("also_called", "category")
# What says most of a record, after its names.
LEADING = ("mechanism", "signs", "summary", "meaning", "description")
# Evidence is found through its finding. The rest of a test is in the lists of tests, which can be filtered.
LEFT_OUT = (Evidence,)
# Names for programs, which no page shows.
UNSHOWN: dict[type[Record], tuple[str, ...]] = {
    FailureMode: ("code", "screen", "findings"),
    Case: ("code", "modes"),
}
TEST_REMARKS = ("note", "repairs", "replacements", "adjustments")
_CHANGED_SINCE = Recurring(
    """SELECT table_name, array_agg(row_id) FROM (
        SELECT revision_id FROM records_seal WHERE position > %(position)s ORDER BY position
    ) s, LATERAL (
        SELECT table_name, row_id FROM records_change WHERE revision_id = s.revision_id OFFSET 0
    ) c WHERE table_name = ANY (%(tables)s::text[]) GROUP BY 1"""
)
_REMOVE = Recurring(
    """DELETE FROM knowledge_searchentry
    WHERE table_name = %(table)s AND row_id = ANY (%(ids)s::bigint[]) RETURNING 1"""
)
_INSERT = Recurring(
    """INSERT INTO knowledge_searchentry (table_name, row_id, text, unread, words)
    SELECT %(table)s::text, id, text, false, setweight(to_tsvector('english', names), 'A')
        || setweight(to_tsvector('english', other_names), 'B')
        || setweight(to_tsvector('english', leading_text), 'C') || to_tsvector('english', rest)
        || keys::tsvector
    FROM unnest(
        %(row_id)s::bigint[], %(text)s::text[], %(names)s::text[], %(other_names)s::text[],
        %(leading)s::text[], %(rest)s::text[], %(keys)s::text[]
    ) AS entry (id, text, names, other_names, leading_text, rest, keys)
    ON CONFLICT (table_name, row_id)
    DO UPDATE SET text = excluded.text, words = excluded.words, unread = false RETURNING 1"""
)
_MOVE_CURSOR = Recurring(
    """INSERT INTO knowledge_searchcursor (id, position, layout) VALUES (1, %(position)s, %(layout)s)
    ON CONFLICT (id) DO UPDATE SET position = excluded.position, layout = excluded.layout RETURNING 1"""
)


class Source(NamedTuple):
    model: type[Record]
    fields: tuple[str, ...]


class Entry(NamedTuple):
    row_id: int
    text: str
    names: str
    other_names: str
    leading: str
    rest: str
    keys: str


@cache
def sources() -> dict[str, Source]:
    """By table: the text that a record's page shows."""
    found = {Attachment._meta.db_table: Source(Attachment, ("name", "note"))}
    for resource in resources().values():
        model = resource.model._meta.concrete_model
        if model not in LEFT_OUT and (fields := _text_fields(model)):
            found[model._meta.db_table] = Source(model, fields)
    return found


def _text_fields(model: type[Record]) -> tuple[str, ...]:
    if model is PeriodicTest:
        return TEST_REMARKS
    hidden = {"about_table", "sha256", *model.unlogged}.union(*(each.hidden for each in resources_for(model)))
    hidden.update(UNSHOWN.get(model, ()))
    own = [
        field.name
        for field in model._meta.concrete_fields
        if isinstance(field, models.CharField | models.TextField)
        and not field.choices
        and field.name not in hidden
    ]
    return (*own, "evidence__summary") if model is Finding else tuple(own)


@cache
def _layout() -> str:
    return hashlib.sha256(repr((VERSION, sorted(sources().items()))).encode()).hexdigest()


def _head() -> int:
    return Snapshot("").seen


def _position() -> int | None:
    """How far the index has followed the ledger. None where it must be made anew."""
    return next(iter(prepared_list(_cursor, also=[_layout()])), None)


def _cursor() -> models.QuerySet[SearchCursor, int]:
    return SearchCursor.objects.filter(layout=given(1, "text")).values_list("position", flat=True)


def is_behind() -> bool:
    return _position() != _head()


def catch_up() -> None:
    own = _own_changes()
    if not (own or is_behind()):
        return
    with transaction.atomic():
        advisory_lock("search index")
        head, position = _head(), _position()
        if position is None:
            SearchEntry.objects.all().delete()
            for source in sources().values():
                _write(source, _with_text(source).values_list("pk", flat=True))
        else:
            _follow(position, own)
        _MOVE_CURSOR.rows(position=head, layout=_layout())


def _own_changes() -> list[tuple[str, int]]:
    """Changes enter the ledger at commit, so those of the transaction in hand are not in it yet."""
    if not connection.in_atomic_block:
        return []
    own = Change.objects.filter(revision__seal=None, table_name__in=sources())
    return list(own.values_list("table_name", "row_id"))


def _follow(position: int, own: list[tuple[str, int]]) -> None:
    changed = defaultdict(set)
    for table, rows in _CHANGED_SINCE.rows(position=position, tables=list(sources())):
        changed[table].update(rows)
    for table, row in own:
        changed[table].add(row)
    if attached := changed.get(Attachment._meta.db_table):
        # A file in use keeps the text that was read from it.
        read = SearchEntry.objects.filter(table_name=Attachment._meta.db_table, unread=False).values("row_id")
        attached -= set(
            Attachment.objects.filter(pk__in=among(attached)).filter(pk__in=read).values_list("pk", flat=True)
        )
    # Approving or withdrawing one revision of a mode decides whether the others are superseded.
    if FailureMode._meta.db_table in changed:
        changed[FailureMode._meta.db_table].update(FailureMode.objects.values_list("pk", flat=True))
    for table, ids in changed.items():
        _REMOVE.rows(table=table, ids=list(ids))
        _write(sources()[table], ids)


def _write(source: Source, ids: Iterable[int]) -> None:
    waiting = iter(ids)
    while some := list(islice(waiting, ROWS_AT_ONCE)):
        rows = prepared_list(_texts, some, source)
        if entries := [_entry(source, pk, texts) for pk, *texts in rows]:
            _insert(source.model._meta.db_table, entries)
        if source.model is Attachment:
            readable = [pk for pk, name, _ in rows if files.is_readable(name)]
            own = SearchEntry.objects.filter(table_name=Attachment._meta.db_table, row_id__in=among(readable))
            own.update(unread=True)


def _with_text(source: Source) -> models.QuerySet[Record]:
    records = source.model.objects.filter(Q(*(~Q(**{name: ""}) for name in source.fields), _connector=Q.OR))
    return (records.filter(~is_superseded()) if source.model is FailureMode else records).order_by()


def _texts(source: Source) -> models.QuerySet[Record, tuple[Any, ...]]:
    return _with_text(source).filter(pk__in=given_ids()).values_list("pk", *source.fields)


def _entry(source: Source, pk: int, texts: Sequence[str], more: str = "") -> Entry:
    values = {name: text for name, text in zip(source.fields, texts, strict=True) if text}
    if source.model is Finding:
        rule = rules().get(values["rule"])
        values |= {
            "code": Finding(pk=pk).code,
            "rule": rule.label if rule else "",
            "category": values["rule"],
        }
    if source.model is FailureMode and "controls" in values:
        values["controls"] = CONTROL.sub(r"\2", values["controls"])
    if source.model is Procedure:
        # Its title names only what is tested, and people ask for the test.
        values["category"] = "Test procedure"
    values["file"] = unfolded(more)
    text = "\n".join(values.values())
    codes = [values[name] for name in CODES if name in values]
    names, other_names, leading = (
        " ".join(values.pop(name) for name in group if name in values)
        for group in (NAMES, OTHER_NAMES, LEADING)
    )
    keys = [
        *_lexemes(map(key_of, codes), "A"),
        *_lexemes([*keys_in(names), *map(unpadded_key_of, codes)], "B"),
        *_lexemes(keys_in(text), "D"),
    ]
    rest = plain_words(" ".join(values.values()))
    return Entry(
        pk, text, plain_words(names), plain_words(other_names), plain_words(leading), rest, " ".join(keys)
    )


def _lexemes(keys: Iterable[str], weight: str) -> list[str]:
    """Keys hold only letters and digits, so they need no quoting. The # keeps them apart from stems."""
    return [f"#{key}:1{weight}" for key in islice(dict.fromkeys(keys), 5000) if key]


def _insert(table: str, entries: list[Entry]) -> None:
    columns = dict(zip(Entry._fields, map(list, zip(*entries, strict=True)), strict=True))
    _INSERT.rows(table=table, **columns)


def unread_files() -> models.QuerySet[SearchEntry]:
    return SearchEntry.objects.filter(unread=True)


def has_unread_files() -> bool:
    return bool(prepared_list(_first_unread))


def _first_unread() -> models.QuerySet[SearchEntry, int]:
    """In order, so that it is looked for in the index of such files."""
    return unread_files().order_by("pk").values_list("pk", flat=True)[:1]


def read_files() -> None:
    """Reading can take long, so a page leaves it to a worker."""
    source = sources()[Attachment._meta.db_table]
    for file in Attachment.objects.filter(pk__in=unread_files().values("row_id")):
        entry = _entry(source, file.pk, [file.name, file.note], files.text_of(file.name, file.sha256))
        _insert(Attachment._meta.db_table, [entry])
