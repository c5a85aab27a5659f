"""Keeps the search index level with the ledger. A search brings it up to date, so it needs no worker."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

from django.db import connection, models, transaction
from django.db.models import Max, Q

from hazards.findings import rules
from hazards.models import Finding
from knowledge.library.modes import is_superseded
from knowledge.models import CONTROL, Case, FailureMode, SearchCursor, SearchEntry
from knowledge.search import files
from knowledge.search.words import key_of, keys_in, plain_words, unfolded, unpadded_key_of
from maintenance.models import PeriodicTest, Procedure
from records.django_internals.subqueries import among
from records.framework.resource import resources, resources_for
from records.history.acts import advisory_lock
from records.models import Attachment, Change, Evidence, Record, Seal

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
    return Seal.objects.aggregate(head=Max("position"))["head"] or 0


def is_behind() -> bool:
    return not SearchCursor.objects.filter(position=_head(), layout=_layout()).exists()


def catch_up() -> None:
    own, layout = _own_changes(), _layout()
    if not (is_behind() or own.exists()):
        return
    with transaction.atomic():
        advisory_lock("search index")
        head = _head()
        cursor = SearchCursor.objects.filter(layout=layout).first()
        if cursor is None:
            SearchEntry.objects.all().delete()
            for source in sources().values():
                _write(source, source.model.objects.all())
        else:
            _follow(cursor.position, own)
        SearchCursor.objects.update_or_create(pk=1, defaults={"position": head, "layout": layout})


def _own_changes() -> models.QuerySet[Change]:
    """Changes enter the ledger at commit, so those of the transaction in hand are not in it yet."""
    if not connection.in_atomic_block:
        return Change.objects.none()
    return Change.objects.filter(revision__seal=None)


def _follow(position: int, own: models.QuerySet[Change]) -> None:
    sealed = Change.objects.filter(revision__in=Seal.objects.filter(position__gt=position).values("revision"))
    changed = defaultdict(set)
    for changes in (sealed, own):
        for table, row in (
            changes.filter(table_name__in=sources()).values_list("table_name", "row_id").iterator()
        ):
            changed[table].add(row)
    # A file in use keeps the text that was read from it.
    read = SearchEntry.objects.filter(table_name=Attachment._meta.db_table, unread=False).values("row_id")
    if attached := changed.get(Attachment._meta.db_table):
        attached -= set(
            Attachment.objects.filter(pk__in=among(attached)).filter(pk__in=read).values_list("pk", flat=True)
        )
    # Approving or withdrawing one revision of a mode decides whether the others are superseded.
    if FailureMode._meta.db_table in changed:
        changed[FailureMode._meta.db_table].update(FailureMode.objects.values_list("pk", flat=True))
    for table, ids in changed.items():
        SearchEntry.objects.filter(table_name=table, row_id__in=among(ids)).delete()
        _write(sources()[table], sources()[table].model.objects.filter(pk__in=among(ids)))


def _write(source: Source, records: models.QuerySet[Record]) -> None:
    if source.model is FailureMode:
        records = records.filter(~is_superseded())
    has_text = Q(*(~Q(**{name: ""}) for name in source.fields), _connector=Q.OR)
    rows = records.filter(has_text).order_by().values_list("pk", *source.fields).iterator(ROWS_AT_ONCE)
    while some := list(islice(rows, ROWS_AT_ONCE)):
        _insert(source.model._meta.db_table, [_entry(source, pk, texts) for pk, *texts in some])
    if source.model is Attachment:
        readable = [
            pk for pk, name, _ in records.values_list("pk", *source.fields) if files.is_readable(name)
        ]
        SearchEntry.objects.filter(table_name=Attachment._meta.db_table, row_id__in=among(readable)).update(
            unread=True
        )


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
    with connection.cursor() as cursor:
        cursor.execute(
            """INSERT INTO knowledge_searchentry (table_name, row_id, text, unread, words)
            SELECT %s, id, text, false, setweight(to_tsvector('english', names), 'A')
                || setweight(to_tsvector('english', other_names), 'B')
                || setweight(to_tsvector('english', leading_text), 'C') || to_tsvector('english', rest)
                || keys::tsvector
            FROM unnest(%s::bigint[], %s::text[], %s::text[], %s::text[], %s::text[], %s::text[], %s::text[])
                AS entry (id, text, names, other_names, leading_text, rest, keys)
            ON CONFLICT (table_name, row_id)
            DO UPDATE SET text = excluded.text, words = excluded.words, unread = false""",
            [table, *map(list, zip(*entries, strict=True))],
        )


def unread_files() -> models.QuerySet[SearchEntry]:
    return SearchEntry.objects.filter(unread=True)


def read_files() -> None:
    """Reading can take long, so a page leaves it to a worker."""
    source = sources()[Attachment._meta.db_table]
    for file in Attachment.objects.filter(pk__in=unread_files().values("row_id")):
        entry = _entry(source, file.pk, [file.name, file.note], files.text_of(file.name, file.sha256))
        _insert(Attachment._meta.db_table, [entry])
