"""Picks the entries of the index that may answer a question, and puts them in order."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from django.db import connection, transaction
from django.db.backends.utils import CursorWrapper

from assets.models import Asset
from hazards.models import Hazard
from knowledge.models import Case, FailureMode, Term
from knowledge.search.places import Placed
from knowledge.search.questions import CODE, Question, Want, Way, quoted
from knowledge.search.scoring import COMMON, Held, Scorer, rarity
from knowledge.search.words import COMPOUND, key_of
from maintenance.models import Measurement, Procedure

LIBRARY = [model._meta.db_table for model in (FailureMode, Case, Term)]
ASSETS, HAZARDS = Asset._meta.db_table, Hazard._meta.db_table
# A question in words is most often for the library or a procedure, and seldom for one step of a procedure.
FAVOR = dict.fromkeys([*LIBRARY, Procedure._meta.db_table], 1.25) | {Measurement._meta.db_table: 0.7}
# How many entries are scored of those that hold only common words.
SAMPLE = 60
SHORTEST_START = 3


class Match(NamedTuple):
    entry: int
    table: str
    row: int
    words: frozenset[str] = frozenset()


class Matches(NamedTuple):
    """`question` is without the words that turned out to be parts of a code."""

    question: Question
    best_first: list[Match]


def matches(question: Question, placed: Mapping[int, Placed], table: str | None) -> Matches:
    with _through_the_index() as cursor:
        holders = _holders(cursor, question, table)
        question = _without_parts_of_codes(question, holders)
        rows = _candidates(cursor, question, holders, list(placed), table)
        if not rows:
            return _by_start_of_code(cursor, question, table)
    scorer = Scorer(question, {way: len(ids) for way, ids in holders.items()})
    ranked = []
    for entry, entry_table, row, tsvector, length, name_length in rows:
        points, words = scorer.score(Held.of(tsvector, length, name_length))
        if entry_table == ASSETS and row in placed:
            # As much as a whole code that only it has, in a question with nothing else.
            points += placed[row].fit * 3 * CODE * rarity(1)
        if points:
            order = (-points * FAVOR.get(entry_table, 1), length, entry)
            ranked.append((order, Match(entry, entry_table, row, words)))
    return Matches(question, [match for _, match in sorted(ranked)])


@contextmanager
def _through_the_index() -> Iterator[CursorWrapper]:
    """A LIMIT tempts the planner to read the table from its start, which is slow for a rare word."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL enable_seqscan = off")
        yield cursor
        cursor.execute("SET LOCAL enable_seqscan TO DEFAULT")


def _holding(query: str, limit: int, table: str | None) -> tuple[str, list[str]]:
    """SQL for an array of entries' ids, and its values."""
    within = "AND table_name = %s" if table else ""
    sql = f"ARRAY(SELECT id FROM knowledge_searchentry WHERE words @@ %s::tsquery {within} LIMIT {limit})"
    return sql, [query, table] if table else [query]


def _lists(cursor: CursorWrapper, arrays: Sequence[tuple[str, list[str]]]) -> Sequence[list[int]]:
    columns = ", ".join(sql for sql, _ in arrays)
    cursor.execute(f"SELECT {columns}", [value for _, values in arrays for value in values])
    return list(cursor.fetchone())


def _holders(cursor: CursorWrapper, question: Question, table: str | None) -> dict[Way, list[int]]:
    ways = list(dict.fromkeys(way for want in question.wants for way in want.ways))
    return dict(zip(ways, _lists(cursor, [_holding(way.query, COMMON, table) for way in ways]), strict=True))


def _without_parts_of_codes(question: Question, holders: Mapping[Way, list[int]]) -> Question:
    """Where “b2 304” has turned out to be a code, its parts no longer match by themselves."""
    found = [want.lexeme[1:] for want in question.wants if want.is_code and holders[want.ways[0]]]
    codes = [code for code in found if not code.isalpha()]

    def is_part(want: Want) -> bool:
        word = want.lexeme.lstrip("#")
        return any(word != code and (code.startswith(word) or code.endswith(word)) for code in codes)

    # A word such as “n5” that has turned out to be a code is not missing, though no text may have it.
    kept = [want for want in question.wants if not is_part(want)]
    for want in kept:
        if want.lexeme in found:
            want.typed = ""
    return replace(question, wants=kept)


def _candidates(
    cursor: CursorWrapper,
    question: Question,
    holders: Mapping[Way, list[int]],
    assets: list[int],
    table: str | None,
) -> list[tuple[int, str, int, str, int, int]]:
    """Each with the part of its tsvector that the question asks about, its length and that of its name."""
    promise: dict[int, float] = defaultdict(float)
    for want in question.wants:
        for way in want.ways:
            ids = holders[way]
            for entry in ids if len(ids) < COMMON else ids[:SAMPLE]:
                promise[entry] += want.worth * way.worth * rarity(len(ids))
    ids = sorted(promise, key=promise.__getitem__, reverse=True)[:COMMON]
    # The holders of a common word are only a sample, so ask for those that hold all such words.
    common = [want for want in question.wants if any(len(holders[way]) == COMMON for way in want.ways)]
    if common:
        every = " & ".join(f"({' | '.join(way.query for way in want.ways)})" for want in common)
        tables = [table] if table else [None, HAZARDS]
        ids += [
            entry
            for more in _lists(cursor, [_holding(every, SAMPLE, each) for each in tables])
            for entry in more
        ]
    cursor.execute(
        """SELECT id, table_name, row_id,
            ts_delete(words, tsvector_to_array(ts_delete(words, %(lexemes)s::text[])))::text,
            length(words), length(ts_filter(words, '{a}'))
        FROM knowledge_searchentry WHERE id = ANY(%(ids)s::bigint[]) OR table_name = ANY(%(whole)s::text[])
            OR (table_name = %(assets_table)s AND row_id = ANY(%(assets)s::bigint[]))""",
        {
            "lexemes": list(question.lexemes),
            "ids": ids,
            "whole": LIBRARY if not table and (common or len(promise) > COMMON) else [],
            "assets_table": ASSETS,
            "assets": assets,
        },
    )
    return list(cursor.fetchall())


def _by_start_of_code(cursor: CursorWrapper, question: Question, table: str | None) -> Matches:
    """Where nothing has the code B1-24, B1-245 may be meant."""
    key = key_of(question.text)
    if not COMPOUND.fullmatch(question.text) or len(key) < SHORTEST_START or key.isalpha():
        return Matches(question, [])
    sql, values = _holding(f"{quoted(f'#{key}')}:*A", COMMON, table)
    cursor.execute(
        f"""SELECT id, table_name, row_id FROM knowledge_searchentry WHERE id = ANY({sql})
        ORDER BY table_name <> %s, text""",
        [*values, ASSETS],
    )
    return Matches(question, [Match(*row) for row in cursor.fetchall()])
