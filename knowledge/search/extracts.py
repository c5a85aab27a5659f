"""Cuts from each entry the part that holds a question's words, with those words marked."""

import re
from collections.abc import Collection

from django.db import connection

from knowledge.search.questions import FILLER, Question, quoted
from knowledge.search.words import COMPOUND, key_of, keys_asked, unpadded_key_of

START, STOP, BRACKETS = "\x02", "\x03", "\x04\x05"


def extracts(entries: Collection[int], question: Question) -> dict[int, str]:
    marks = f"StartSel={START}, StopSel={STOP}"
    telling = [want for want in question.wants if want.worth != FILLER] or question.wants
    lexemes = {lexeme for want in telling for way in want.ways for phrase in way.phrases for lexeme in phrase}
    with connection.cursor() as cursor:
        # PostgreSQL would drop whatever looks like a tag, so angle brackets travel in disguise.
        cursor.execute(
            """SELECT id, left(text, 20000), ts_headline('english', translate(text, %s, %s), %s::tsquery,
                CASE WHEN length(text) < 240 THEN %s ELSE %s END)
            FROM knowledge_searchentry WHERE id = ANY(%s)""",
            [
                f"<>{START}{STOP}",
                f"{BRACKETS}  ",
                " | ".join(map(quoted, lexemes)),
                f"{marks}, HighlightAll=true",
                f'{marks}, MaxFragments=2, MaxWords=22, MinWords=10, FragmentDelimiter=" … "',
                list(entries),
            ],
        )
        rows = cursor.fetchall()
    keys = set(keys_asked(question.text))
    return {entry: _extract(text, headline, keys) for entry, text, headline in rows}


def _extract(text: str, headline: str, keys: set[str]) -> str:
    extract = headline.translate(str.maketrans(BRACKETS, "<>"))
    if keys and START not in extract and len(text) > len(extract):
        codes = (word.start() for word in COMPOUND.finditer(text) if key_of(word[0]) in keys)
        if at := next(codes, 0):
            extract = text[text.rfind(" ", 0, max(at - 80, 0)) + 1 : at + 100]
    extract = " ".join(extract.strip().replace("\n", " · ").split())
    return _mark_codes(extract, keys) if keys else extract


def _mark_codes(extract: str, keys: set[str]) -> str:
    def mark(word: re.Match[str]) -> str:
        is_asked = key_of(word[0]) in keys or unpadded_key_of(word[0]) in keys
        is_marked = extract[: word.start()].endswith(START)
        return f"{START}{word[0]}{STOP}" if is_asked and not is_marked else word[0]

    return COMPOUND.sub(mark, extract)
