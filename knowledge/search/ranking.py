"""Ranks what the index holds against a question, and gives only what the user may open.

A record need not hold every word. Rare words count for more than common ones, and words in a name for more
than those in the text.
"""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db import connection, transaction
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from knowledge.library.modes import in_force
from knowledge.models import Case, FailureMode, Term
from knowledge.search import index
from knowledge.search.words import COMPOUND, MARKER, PART, key_of, keys_asked, plain_words
from records.framework.resource import may_open, resource_of
from records.models import Attachment, Record, User
from records.roles import EVERYONE

SHOWN = 30
MOST_WORDS = 16
# A word in more records than this is common, and is not counted further.
COMMON = 400
# So that a thousand like findings do not crowd out the one hazard that holds them.
MOST_OF_A_KIND = 10
LIBRARY = [model._meta.db_table for model in (FailureMode, Case, Term)]
START, STOP, BRACKETS = "\x02", "\x03", "\x04\x05"


class Want(NamedTuple):
    """One thing that the question asks for, as a tsquery, with its worth beside an ordinary word."""

    query: str
    worth: float = 1
    is_code: bool = False


@dataclass
class Hit:
    record: Record
    # The record whose page it is on: an attached file's owner, and otherwise itself.
    owner: Record
    kind: str
    extract: str = ""

    @property
    def title(self) -> str:
        return str(self.record) if self.record is self.owner else f"{self.record}, attached to {self.owner}"

    @property
    def url(self) -> str:
        return self.owner.get_absolute_url()

    @property
    def plain_extract(self) -> str:
        return self.extract.replace(START, "").replace(STOP, "")

    @property
    def marked_extract(self) -> SafeString:
        return mark_safe(escape(self.extract).replace(START, "<mark>").replace(STOP, "</mark>"))


def search(question: str, user: User | None, *, only: type[Record] | None = None) -> list[Hit]:
    """Best first. With no user, as for a command, it finds what an account with every role would."""
    question = " ".join(question.replace("\x00", " ").split()[:MOST_WORDS])[:400]
    index.catch_up()
    if not (wants := _wants(question)):
        return []
    ranked = _ranked(wants, only._meta.db_table if only else None)
    hits = _openable(ranked, user or User(roles=list(EVERYONE)))
    _add_extracts(hits, wants, question)
    return list(hits.values())


def _wants(question: str) -> list[Want]:
    codes = [each for each in COMPOUND.findall(question) if any(map(str.isdigit, each))]
    # The parts of a code such as B1-245 would each match a thousand others.
    prose = COMPOUND.sub(
        lambda word: " " if word[0] in codes and not word[0].isalnum() else word[0], question
    )
    phrases = _other_names(question)
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT ARRAY(SELECT quote_literal(lexeme) FROM unnest(to_tsvector('english', %s))),
            ARRAY(SELECT phraseto_tsquery('english', phrase)::text FROM unnest(%s::text[]) phrase)""",
            [plain_words(prose), [plain_words(name) for names in phrases for name in names]],
        )
        stems, queries = cursor.fetchone()
    keys = keys_asked(question)
    if len(PART.findall(question)) <= 3:
        keys.append(key_of(question))
    wants = [Want(stem) for stem in stems] + [
        Want(f"'#{key}'", 3, is_code=True) for key in dict.fromkeys(keys) if key
    ]
    for names in phrases:
        either, queries = queries[: len(names)], queries[len(names) :]
        wants.append(Want(" | ".join(f"({query})" for query in either if query)))
    wants += [Want(f"'#station{int(hundreds)}'", 0.5) for hundreds, _ in MARKER.findall(question)]
    return [want for want in wants if want.query]


def _other_names(question: str) -> list[list[str]]:
    """All names of each glossary term that the question has one name of."""
    asked = f" {plain_words(question).casefold()} "
    terms = (term.names for term in Term.objects.only("name", "also_called").order_by())
    return [
        names
        for names in terms
        if any(f" {plain_words(name).casefold()}{end} " in asked for name in names for end in ("", "s"))
    ]


def _ranked(wants: list[Want], table: str | None) -> list[tuple[int, str, int]]:
    """Entries as (id, table, row), best first."""
    within = "AND table_name = %(table)s" if table else ""
    values = {f"q{n}": want.query for n, want in enumerate(wants)} | {"table": table or ""}
    matches = [f"words @@ %({name})s::tsquery" for name in values if name != "table"]
    with transaction.atomic(), connection.cursor() as cursor:
        # A LIMIT tempts the planner to read the table from its start, which is slow for a rare word.
        cursor.execute("SET LOCAL enable_seqscan = off")
        lists = (
            f"ARRAY(SELECT id FROM knowledge_searchentry WHERE {match} {within} LIMIT {COMMON})"
            for match in matches
        )
        cursor.execute(f"SELECT {', '.join(lists)}", values)
        holders = cursor.fetchone()
        cursor.execute("SET LOCAL enable_seqscan TO DEFAULT")
        holders = _without_parts_of_codes(wants, holders)
        rare = [ids for ids in holders if len(ids) < COMMON]
        candidates = {pk for ids in rare or holders for pk in ids}
        if len(rare) < len(holders):
            common = [want.query for want, ids in zip(wants, holders, strict=True) if len(ids) == COMMON]
            candidates |= _best_of_common(common, table)
        scores = [
            f"CASE WHEN {match} THEN {want.worth * math.log(1 + 4 * COMMON / (len(ids) + 1))} * "
            f"(0.6 + ts_rank('{{0.2, 0.3, 0.7, 1}}', words, %(q{n})s::tsquery)) ELSE 0 END"
            for n, (match, want, ids) in enumerate(zip(matches, wants, holders, strict=True))
            if ids
        ]
        if not scores:
            return []
        cursor.execute(
            f"""SELECT id, table_name, row_id FROM knowledge_searchentry WHERE id = ANY(%(ids)s)
            ORDER BY ({" + ".join(scores)})
            * CASE WHEN table_name = ANY(%(library)s) THEN 1.1 ELSE 1 END DESC, length(words), id""",
            {**values, "ids": list(candidates), "library": LIBRARY},
        )
        return list(cursor.fetchall())


def _without_parts_of_codes(wants: list[Want], holders: Sequence[list[int]]) -> list[list[int]]:
    """Where “b2 304” has turned out to be a code, its parts no longer match by themselves."""
    found = [want.query.strip("'#") for want, ids in zip(wants, holders, strict=True) if want.is_code and ids]
    kept = []
    for want, ids in zip(wants, holders, strict=True):
        word = want.query.strip("'#")
        is_part = any(word != code and word in code and not code.isalpha() for code in found)
        kept.append([] if is_part else ids)
    return kept


def _best_of_common(queries: list[str], table: str | None) -> set[int]:
    """The library's entries, and some of those that hold every common word."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"""SELECT id FROM knowledge_searchentry
            WHERE table_name = ANY(%(tables)s) AND words @@ %(any)s::tsquery
            UNION ALL (SELECT id FROM knowledge_searchentry WHERE words @@ %(all)s::tsquery
                AND (%(table)s::text IS NULL OR table_name = %(table)s) LIMIT {COMMON})""",
            {
                "tables": [] if table else LIBRARY,
                "any": " | ".join(f"({query})" for query in queries),
                "all": " & ".join(f"({query})" for query in queries),
                "table": table,
            },
        )
        return {pk for (pk,) in cursor.fetchall()}


def _openable(ranked: list[tuple[int, str, int]], user: User) -> dict[int, Hit]:
    """By entry, in order. It goes down the ranking a stretch at a time, until it has enough."""
    hits: dict[int, Hit] = {}
    shown: dict[str, int] = defaultdict(int)
    while ranked and len(hits) < SHOWN:
        stretch, later = defaultdict[str, dict[int, int]](dict), []
        order: list[int] = []
        for entry, table, row in ranked:
            if len(order) < SHOWN - len(hits) and shown[table] + len(stretch[table]) < MOST_OF_A_KIND:
                stretch[table][row] = entry
                order.append(entry)
            elif shown[table] < MOST_OF_A_KIND:
                later.append((entry, table, row))
        found = {}
        for table, entries in stretch.items():
            for hit in _hits(table, list(entries), user) if entries else ():
                found[entries[hit.record.pk]] = hit
                shown[table] += 1
        hits |= {entry: found[entry] for entry in order if entry in found}
        ranked = later
    return hits


def _hits(table: str, ids: list[int], user: User) -> list[Hit]:
    model = index.sources()[table].model
    records = (in_force() if model is FailureMode else model.objects).filter(pk__in=ids)
    parents = [
        field.name
        for field in model._meta.concrete_fields
        if field.name in ("line", "asset", "circuit", "hazard") and field.is_relation
    ]
    hits = []
    for record in records.select_related(*parents) if parents else records:
        owner = record.about if isinstance(record, Attachment) else record
        resource = resource_of(owner)
        if resource and may_open(user, owner):
            hits.append(Hit(record, owner, "attachment" if owner is not record else resource.noun))
    return hits


def _add_extracts(hits: dict[int, Hit], wants: list[Want], question: str) -> None:
    marks = f"StartSel={START}, StopSel={STOP}"
    with connection.cursor() as cursor:
        # PostgreSQL would drop whatever looks like a tag, so angle brackets travel in disguise.
        cursor.execute(
            """SELECT id, left(text, 20000), ts_headline('english', translate(text, %s, %s), %s::tsquery,
                CASE WHEN length(text) < 240 THEN %s ELSE %s END)
            FROM knowledge_searchentry WHERE id = ANY(%s)""",
            [
                f"<>{START}{STOP}",
                f"{BRACKETS}  ",
                " | ".join(f"({want.query})" for want in wants),
                f"{marks}, HighlightAll=true",
                f'{marks}, MaxFragments=2, MaxWords=22, MinWords=10, FragmentDelimiter=" … "',
                list(hits),
            ],
        )
        extracts = cursor.fetchall()
    keys = set(keys_asked(question))
    for entry, text, headline in extracts:
        extract = headline.translate(str.maketrans(BRACKETS, "<>"))
        if START not in extract and len(text) > len(extract):
            codes = (word.start() for word in COMPOUND.finditer(text) if key_of(word[0]) in keys)
            if at := next(codes, 0):
                extract = text[text.rfind(" ", 0, max(at - 80, 0)) + 1 : at + 100]
        hits[entry].extract = _mark_codes(" ".join(extract.strip().replace("\n", " · ").split()), keys)


def _mark_codes(extract: str, keys: set[str]) -> str:
    def mark(word: re.Match[str]) -> str:
        is_marked = extract[: word.start()].endswith(START)
        return f"{START}{word[0]}{STOP}" if key_of(word[0]) in keys and not is_marked else word[0]

    return COMPOUND.sub(mark, extract)
